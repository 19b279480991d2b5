"""Statics and dynamics on several ranks."""

import json

import launch
import numpy as np
from drawings import SHELL, save
from pytest import approx
from ranks import rerun

RUN = """
import json, sys
import axifem as ax
from bars import last, motion

section = ax.read_mesh("shell.msh")
section.name_region("rubber", lambda r, z: r > z)
section.name_region("steel", lambda r, z: r <= z)
model = ax.Model(section, {"rubber": ax.Material(nu=0.499, density=1), "steel": ax.Material(E=9, nu=0.3, density=2)})
model.fix("bottom", z=1, theta=0, amplitude=model.t**2)
model.pressure("inner", 1, amplitude=ax.Table([0, 0.5], [0, 1]))
model.force("inner", torque=1)
model.absorb("outer")
start = ax.read_checkpoint(sys.argv[2], model) if sys.argv[2:] else None
steps = int(sys.argv[1])
end = last(ax.transient(model, dt=0.1, steps=steps, scheme=ax.GeneralizedAlpha(rho_inf=0.8), start=start))
end.checkpoint(f"after-{steps}")
found = [end.time, *motion(end, 1.3, 0.4).ravel(), end.stress(1.3, 0.4).tt, end.reaction("bottom").force_z]
ax.echo(json.dumps(found))
"""


def test_a_run_stopped_on_two_ranks_continues_on_three(tmp_path):
    save(tmp_path / "shell.msh", SHELL, ElementOrder=2)
    unbroken = json.loads(launch.python("-c", RUN, 10, cwd=tmp_path).stdout)
    launch.python("-c", RUN, 4, ranks=2, cwd=tmp_path)
    continued = json.loads(launch.python("-c", RUN, 6, "after-4", ranks=3, cwd=tmp_path).stdout)
    assert np.abs(unbroken).min() > 1e-6
    assert continued == approx(unbroken, rel=1e-9)


def test_dynamics_on_two_ranks():
    parts = ("schemes", "waves", "starts", "loads")
    rerun(
        *(f"analysis/test_transient_{part}.py" for part in parts),
        "files/test_checkpoints.py",
        ranks=2,
        select="not memory",
    )


def test_statics_on_two_ranks():
    parts = ("tubes", "geometry", "supports")
    rerun(
        *(f"analysis/test_static_{part}.py" for part in parts),
        *(f"results/test_{part}.py" for part in ("jumps", "linearize", "peak")),
        ranks=2,
        select="not kind_of_mesh",
    )
