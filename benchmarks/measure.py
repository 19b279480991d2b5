"""Timing whole processes."""

import math
import os
import re
import statistics
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / ".venv-peers"
CALCULIX = PEERS / "calculix" / "bin" / "ccx"

type Command = Sequence[str]


class Measured(NamedTuple):
    seconds: float
    megabytes: float  # the peak of the largest process
    step: float  # the seconds of one step, where the program tells them
    answer: list[float]


def python(script: str, *arguments: object, ranks: int = 1) -> Command:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, sys.executable, str(ROOT / script), *map(str, arguments)]


def peer(script: str, *arguments: object) -> Command:
    return [str(PEERS / "bin" / "python"), str(ROOT / script), *map(str, arguments)]


def once(command: Command) -> Measured:
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stdin=subprocess.DEVNULL, text=True) as process:
        assert process.stdout is not None
        text = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - began
    if status:
        sys.exit(f"{' '.join(command)} failed:\n{text}")
    step = re.search(r"^ms a step: (.*)$", text, re.MULTILINE)
    answer = re.findall(r"^(?:Norm of error|Answer): (.*)$", text, re.MULTILINE)[-1]
    megabytes = usage.ru_maxrss * 1024 / 1e6
    return Measured(seconds, megabytes, float(step[1]) / 1e3 if step else 0.0, list(map(float, answer.split())))


def agree(runs: Mapping[str, Measured], tolerance: float) -> None:
    first, *others = (run.answer for run in runs.values())
    if not all(math.isclose(a, b, rel_tol=tolerance) for each in others for a, b in zip(first, each, strict=True)):
        sys.exit(f"The answers differ: { {name: run.answer for name, run in runs.items()} }")


def side_by_side(commands: Mapping[str, Command], repeats: int) -> dict[str, Measured]:
    """The medians. The commands take turns, so that a slow spell of the machine falls on all alike."""
    runs: dict[str, list[Measured]] = {name: [] for name in commands}
    for _ in range(repeats):
        for name, command in commands.items():
            runs[name].append(last := once(command))
            print(f"  {name}: {last.seconds:.2f} s, {last.megabytes:.0f} MB", flush=True)
    return {
        name: Measured(*(statistics.median(run[i] for run in each) for i in range(3)), each[0].answer)
        for name, each in runs.items()
    }
