"""One transient of 60,000 unknowns, from a case file and from Python. Usage: axifem_case.py case|python

The time of a step is the difference of a long run and a short one, so it leaves out the set-up and the last files.
"""

import contextlib
import io
import json
import sys
import tempfile
import time
from pathlib import Path

import axifem as ax
from axifem.cli import main

CASE = """
mesh = { r = [0.02, 0.05], z = [0, 0.06], cells = [50, 100] }
material = { E = 210e9, nu = 0.3, density = 7850 }
fix = { where = "bottom" }
pressure = { where = "top", p = 1e6 }
analysis = { type = "transient", dt = 2e-7, steps = STEPS }
probes = { tip = [0.035, 0.06] }
output = { every = 1000000, report = false }
"""


def from_case(steps: int) -> float:
    with tempfile.TemporaryDirectory() as folder, contextlib.redirect_stdout(io.StringIO()):
        Path(folder, "tube.toml").write_text(CASE.replace("STEPS", str(steps)))
        main(["run", f"{folder}/tube.toml"])
        return json.loads(Path(folder, "tube", "summary.json").read_text())["model"]["unknowns"]


def from_python(steps: int) -> float:
    tube = ax.rectangle(r=(0.02, 0.05), z=(0, 0.06), cells=(50, 100))
    model = ax.Model(tube, ax.Material(E=210e9, nu=0.3, density=7850))
    model.fix("bottom")
    model.pressure("top", 1e6)
    for _ in ax.transient(model, dt=2e-7, steps=steps):
        pass
    return model.unknowns


run, seconds = {"case": from_case, "python": from_python}[sys.argv[1]], []
for count in (1, 200, 800):
    began = time.perf_counter()
    unknowns = run(count)
    seconds.append(time.perf_counter() - began)
print(f"ms a step: {1e3 * (seconds[2] - seconds[1]) / 600:.3f}\nAnswer: {unknowns}")
