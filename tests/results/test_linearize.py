"""Stress through a wall. The three rules meet their published values in verification/published_assessment.py."""

import functools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import axifem as ax

STEEL = ax.Material(E=200e3, nu=0.3)


@functools.cache
def closed_pipe():
    pipe = ax.Model(ax.rectangle(r=(100, 120), z=(0, 100), cells=(6, 4)), STEEL)
    pipe.fix("bottom", z=0)
    pipe.pressure("inner", 10)
    pipe.end_cap("top", 10)
    return ax.static(pipe)


def test_an_end_cap_pulls_with_the_pressure_on_the_bore():
    state = closed_pipe()
    assert state.reaction("bottom").force_z == approx(-10 * math.pi * 100**2)
    assert state.stress(110, 50).zz == approx(10 * 100**2 / (120**2 - 100**2), rel=1e-3)


@given(z=st.floats(1, 99), rule=st.sampled_from(["plain", "ASME", "weighted"]), outside=st.booleans())
def test_the_membrane_hoop_stress_balances_the_pressure_from_either_face(z, rule, outside):
    line = closed_pipe().linearize((120 if outside else 100, z), rule=rule)
    assert line.membrane.tt == approx(10 * 100 / 20, rel=1e-4)
    assert line.bending[0].tt == approx(-line.bending[1].tt)
    assert (line.bending[0].tt < 0) == outside


@pytest.mark.parametrize("foil", [0.02, 0.001])
def test_a_thin_stiff_layer_counts_by_its_thickness(foil):
    """By equilibrium, the mean hoop stress is p a / t, whatever the wall is made of."""
    radii = {"inside": (1, 1.4), "foil": (1.4, 1.4 + foil), "outside": (1.4 + foil, 2)}
    layers = {
        name: [(a, 0), ax.Edge(to=(b, 0), name="ends"), (b, 0.1), ax.Edge(to=(a, 0.1), name="ends")]
        for name, (a, b) in radii.items()
    }
    section = ax.outline(layers, size=0.05)
    section.name_boundary("bore", near=(1, 0.05))
    model = ax.Model(section, {name: ax.Material(E=1e6 if name == "foil" else 1e3, nu=0.3) for name in radii})
    model.fix("ends", z=0)
    model.pressure("bore", 1)
    assert ax.static(model).linearize((1, 0.05), (2, 0.05)).membrane.tt == approx(1, rel=1e-3)


def test_the_line_follows_the_normal_of_a_curved_wall():
    """Lamé's sphere: the mean of its tangential stress through the wall."""
    arcs = [ax.Edge(to=(0, 12), centre=(0, 0)), (0, 10), ax.Edge(to=(10, 0), centre=(0, 0), name="inner")]
    model = ax.Model(ax.outline([(10, 0), ax.Edge(to=(12, 0), name="equator"), *arcs], size=0.7), STEEL)
    model.fix("equator", z=0)
    model.pressure("inner", 1)
    radius = np.linspace(10, 12, 2001)
    lame = 10**3 / (12**3 - 10**3) * (1 + 12**3 / (2 * radius**3))
    assert ax.static(model).linearize((6, 8)).membrane.tt == approx(np.trapezoid(lame, radius) / 2, rel=1e-3)


@pytest.mark.parametrize(("end", "words"), [((110, 50), "wall"), ((120, 70), "normal")])
def test_a_doubtful_line_is_warned_of(end, words):
    with pytest.warns(ax.AxifemWarning, match=words):
        closed_pipe().linearize((100, 50), end)


@pytest.mark.parametrize(
    ("start", "options", "words"),
    [((100, 50), {"rule": "asme8"}, "ASME"), ((110, 50), {}, "end"), ((100, 50), {"end": (130, 50)}, "outside|leaves")],
)
def test_a_bad_line_is_refused(start, options, words):
    with pytest.raises(ax.AxifemError, match=words):
        closed_pipe().linearize(start, **options)
