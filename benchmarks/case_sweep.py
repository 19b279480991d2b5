"""Time a sweep of 100 small runs beside one whole run of the same case. Also runs by itself."""

import argparse
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

CASE = """\
units = "mm"

[parameters]
wall = 10

[mesh]
{mesh}

[material]
E = "210 GPa"
nu = 0.3

[[fix]]
where = "bottom"
z = 0

[[pressure]]
where = "inner"
p = "100 bar"

[analysis]
type = "static"

[probes]
bore = [50, 20]

[output]
report = false
"""
MESHES = {
    "a rectangle": 'r = [50, "50 + wall"]\nz = [0, 40]\ncells = [4, 16]',
    "an outline": 'outline = [[50, 0], { to = ["50 + wall", 0], name = "bottom" }, { to = ["50 + wall", 40], '
    'fillet = 2 }, [50, 40], { to = [50, 0], name = "inner" }]',
}
SWEEP = "[sweep]\nwall = { from = 5, to = 15, count = 100 }\n"


def seconds(case: Path) -> float:
    began = time.perf_counter()
    subprocess.run([sys.executable, "-m", "axifem", "run", case], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def case_sweep(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    """Each run has a new mesh. There is no report, whose pictures would make the one run several times as long."""
    for title, mesh in MESHES.items():
        with tempfile.TemporaryDirectory() as scratch:
            single, swept = Path(scratch, "single.toml"), Path(scratch, "swept.toml")
            single.write_text(CASE.format(mesh=mesh))
            swept.write_text(CASE.format(mesh=mesh) + SWEEP)
            seconds(single)  # compiles the forms
            pairs = [(seconds(swept), seconds(single)) for _ in range(args.repeats)]
        many, one = map(statistics.median, zip(*pairs, strict=True))
        yield f"100 runs of {title}: time over that of one", f"{many / one:.1f}", f"{many:.2f} s and {one:.2f} s"


if __name__ == "__main__":
    for row in case_sweep(argparse.Namespace(repeats=1)):
        print(*row, sep="; ")
