"""Each analysis does with each feature what the table in docs/features.md says."""

import functools
import inspect
import re
import warnings

import numpy as np
import pytest
from assemblies import blocks, lines
from launch import ROOT

import axifem as ax

STEEL = {"E": 200e9, "nu": 0.3, "density": 8000, "expansion": 1e-5}
FEATURES = {
    "`fix` at zero": lambda m: m.fix("a.top"),
    "`fix` at another value": lambda m: m.fix("a.top", z=-1e-3),
    "`traction`": lambda m: m.traction("a.top", z=-1e7),
    "`pressure`": lambda m: m.pressure(["a.inner", "a.outer", "a.top"], 1e5),
    "`force`": lambda m: m.force("a.top", r=1e7),
    "`end_cap`": lambda m: m.end_cap("a.top", 1e5),
    "`body_force`": lambda m: m.body_force(z=-1e5),
    "`gravity`": lambda m: m.gravity(10),
    "`spin`": lambda m: m.spin(50),
    "`temperature`": lambda m: m.temperature(1),
    "An amplitude, or `model.t`": lambda m: m.traction("a.top", z=-1e7, amplitude=1 + m.t),
    "`damping`": lambda m: m.damping(mass=10),
    "`loss_factor`": {"loss_factor": 0.1},
    "`absorb`": lambda m: m.absorb("a.top"),
    "No `density`": {"density": None},
    "`keep_plane`": lambda m: m.keep_plane("a.top"),
    "`slide`": lambda m: m.slide("a.top"),
    "`foundation`": lambda m: m.foundation("a.top", normal=1e9),
    "`bearing`": lambda m: m.bearing("a.top", side=1e8, axial=1e10),
    "`attach`": lambda m: m.attach("a.top", mass=1e5),
    "`bond`": lambda m: m.bond("a", "b"),
    "`contact`": lambda m: m.contact("a", "b", interference=2e-2),
    "`bolts`": lambda m: m.bolts("b.top", "a.top", stiffness=1e11, preload=1e6),
}


def table():
    page = (ROOT / "docs" / "features.md").read_text(encoding="utf-8")
    head, _, *rows = ([cell.strip() for cell in line.split("|")] for line in re.findall(r"^\|(.*)\|$", page, re.M))
    return {title: {row[0]: row[i] for row in rows} for i, title in enumerate(head) if i}


def loaded(model, sideways=False):
    if sideways:
        model.force("a.top", x=1e4)
    model.body_force(z=-1e5 * model.r, region="a")
    return model


def motion(states):
    *_, last = states
    return [last.displacement(1.2, z, angle=0.3, phase=0.3 if last.frequency else None) for z in (85, 90.6)]


def frequencies(modes):
    return [mode.frequency for mode in modes]


ANALYSES = {
    "`static`": (0, lambda m: motion([ax.static(loaded(m))])),
    "`quasistatic`": (0, lambda m: motion(ax.quasistatic(loaded(m), [0, 1]))),
    "`transient`": (0, lambda m: motion(ax.transient(loaded(m), dt=5e-3, steps=2))),
    "`modal`": (0, lambda m: frequencies(ax.modal(m, count=6))),
    "`harmonic`": (0, lambda m: motion(ax.harmonic(loaded(m), 10))),
    "`modal` with it in the `preload`": (0, lambda m: frequencies(ax.modal(m, count=6, preload=ax.static(loaded(m))))),
    "`buckling`": (0, lambda m: [mode.factor for mode in ax.buckling(loaded(m), wavenumbers=[1])]),
    "`campbell`, n = 1": (1, lambda m: frequencies(ax.campbell(m, [10], count=6).modes[0])),
    "`static`, n = 1": (1, lambda m: motion([ax.static(loaded(m))])),
    '`static`, `"all"`': ("all", lambda m: motion([ax.static(loaded(m, sideways=True))])),
    '`transient`, `"all"`': ("all", lambda m: motion(ax.transient(loaded(m, sideways=True), dt=5e-3, steps=2))),
    '`harmonic`, `"all"`': ("all", lambda m: motion(ax.harmonic(loaded(m, sideways=True), 10))),
}


@functools.cache
def section():
    return blocks(a=([1, 2], lines(0, 90, 14)), b=(lines(1, 2, 2), [90, 91]))


def answer(analysis, feature):
    wavenumber, solve = ANALYSES[analysis]
    material = ax.Material(**STEEL | (feature if isinstance(feature, dict) else {}))
    model = ax.Model(section(), material, wavenumber=wavenumber)
    model.fix(["a.bottom", "b.outer"])
    if callable(feature):
        feature(model)
    return np.array(solve(model))


def verdict(analysis, feature, bare):
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ax.AxifemWarning)
            found = answer(analysis, feature)
    except ax.AxifemError:
        return "refused"
    if any(issubclass(each.category, ax.AxifemWarning) for each in caught):
        return "warned of"
    return "used" if np.abs(found - bare).max() > 1e-8 * np.abs(bare).max() else "no effect"


@pytest.mark.parametrize("analysis", ANALYSES)
def test_a_column_of_the_table(analysis):
    bare = answer(analysis, None)
    column = table().get(analysis) or table()[analysis.removesuffix(', `"all"`')]
    assert {name: verdict(analysis, feature, bare) for name, feature in FEATURES.items()} == column


def test_the_table_has_every_analysis_and_every_call_of_a_model():
    assert list(table()) == list(ANALYSES)[:-2]
    calls = [name for name, member in inspect.getmembers(ax.Model, inspect.isfunction) if name[0] != "_"]
    assert [name for name in calls if not any(f"`{name}`" in feature for feature in FEATURES)] == []
