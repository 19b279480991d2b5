"""The command under mpirun."""

from pathlib import Path

import pytest
from launch import python

BATCH = """
import axifem as ax
from axifem.cli import main

statuses = [main(line.split()) for line in open("commands")]
ax.echo(statuses)
"""
ANALYSES = {
    "static": 'type = "static"',
    "refined": 'type = "static"\ntolerance = 0.01',
    "transient": 'type = "transient"\ndt = 0.01\nsteps = 3',
    "modal": 'type = "modal"\ncount = 3',
    "harmonic": 'type = "harmonic"\nfrequencies = [1, 2]',
}
LINE = "[linearize]\nwall = { start = [1, 0.25] }"


def test_more_ranks_than_cells_give_the_same_results_and_speak_once(tube, axifem, results):
    held = ("z = 0\n", "z = 0\ntheta = 0\n"), ("[8, 2]", "[3, 1]")
    for name, analysis in ANALYSES.items():
        axifem("run", tube(*held, analysis=analysis, name=f"{name}.toml", add=LINE), "--out", f"{name}-alone")
    tube(("inner", "iner"), name="wrong.toml")
    commands = [f"run {name}.toml" for name in ANALYSES] + ["check static.toml", "run wrong.toml", "run absent.toml"]
    Path("commands").write_text("\n".join([*commands, "run static.toml --converge --out finer"]))
    done = python("-c", BATCH, ranks=4, timeout=120)
    assert done.stdout.splitlines()[-1] == "[0, 0, 0, 0, 0, 0, 2, 2, 0]"
    assert (done.stdout.count("is valid"), done.stderr.count("error:")) == (1, 2)
    for name in ANALYSES:
        shared, alone = results(name).columns, results(f"{name}-alone").columns
        assert list(shared) == list(alone)
        for title in (next(iter(alone)), "bore.von_mises", "max_von_mises", "max_von_mises_r", "max_displacement"):
            assert shared[title] == pytest.approx(alone[title], rel=1e-7, abs=1e-9), (name, title)
        assert shared["wall.membrane_tresca"] == pytest.approx(alone["wall.membrane_tresca"], rel=1e-7, abs=1e-9)
        if name != "modal":
            peaks = [results(folder).summary["peaks"]["tresca"] for folder in (name, f"{name}-alone")]
            values = [[peak[key] or 0.0 for key in ("value", "r", "error")] for peak in peaks]
            assert values[0] == pytest.approx(values[1], rel=1e-6, abs=1e-9), name


def test_the_launcher_passes_on_the_status_of_a_mistake(tube):
    done = python("-m", "axifem", "run", tube(("density", "densty")), ranks=2, check=False, timeout=60)
    assert (done.returncode, done.stderr.count("densty'"), "Traceback" in done.stderr) == (2, 1, False)
