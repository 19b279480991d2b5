"""Each joint in each analysis does what the manual's table says."""

import re

import numpy as np
import pytest
from assemblies import blocks, lines
from launch import ROOT
from ranks import shared

import axifem as ax

STEEL = ax.Material(E=200e9, nu=0.3, density=8000)
JOINTS = {
    "keep_plane": lambda m: m.keep_plane("a.top"),
    "slide": lambda m: m.slide("a.outer"),
    "foundation": lambda m: m.foundation("a.top", normal=1e11),
    "bearing": lambda m: m.bearing("a.top", side=1e12, axial=1e12),
    "attach": lambda m: m.attach("a.top", mass=1e5),
    "bond": lambda m: m.bond("a", "b"),
    "contact": lambda m: m.contact("a", "b", interference=1e-6),
    "bolts": lambda m: m.bolts("b.top", "a.top", stiffness=1e11, preload=1e6),
}


def table():
    page = (ROOT / "docs" / "assemblies.md").read_text(encoding="utf-8").split("## Joints and analyses")[1]
    head, _, *rows = ([cell.strip(" `") for cell in line.split("|")] for line in re.findall(r"^\|(.*)\|$", page, re.M))
    return {row[0]: dict(zip(head[1:], row[1:], strict=True)) for row in rows}


def answer(section, analysis, joint, folder):
    model = ax.Model(section, STEEL, wavenumber=int(analysis == "wavenumber ≥ 1"))
    model.fix(["a.bottom", "b.outer"])
    joint(model)
    if analysis in ("modal", "wavenumber ≥ 1"):
        return np.array([mode.frequency for mode in ax.modal(model, count=8)])
    model.traction("a.top", z=1e6 * model.r)
    if analysis in ("static", "quasistatic", "checkpoint"):
        model.gravity(10)
    state = {
        "quasistatic": lambda: next(ax.quasistatic(model, [0])),
        "transient": lambda: list(ax.transient(model, dt=2e-4, steps=2))[-1],
        "harmonic": lambda: next(ax.harmonic(model, 500)),
    }.get(analysis, lambda: ax.static(model))()
    if analysis == "checkpoint":
        state.checkpoint(folder / "state.npz")
        state = ax.read_checkpoint(folder / "state.npz", model)
    return np.array(state.displacement(1.2, 0.9))


@pytest.mark.parametrize("analysis", table()["slide"])
def test_the_table_of_joints_and_analyses(analysis, tmp_path):
    section, folder = blocks(a=(lines(1, 2, 2), [0, 1]), b=(lines(1, 2, 3), [1, 2])), shared(tmp_path)
    bare = answer(section, analysis, lambda model: None, folder)
    assert list(table()) == list(JOINTS)
    for name, row in table().items():
        if row[analysis] == "refused":
            with pytest.raises(ax.AxifemError, match=rf"{name}\("):
                answer(section, analysis, JOINTS[name], folder)
        else:
            assert row[analysis] == "used"
            assert np.abs(answer(section, analysis, JOINTS[name], folder) - bare).max() > 1e-3 * np.abs(bare).max(), (
                name
            )
