"""Peaks, principal stresses and singular points."""

import functools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import axifem as ax
from axifem.physics._model import problem_of
from axifem.results._singular import spots

STEEL = ax.Material(E=200e3, nu=0.3)


@functools.cache
def pulled_and_twisted():
    """A tube with σ_zz = 30, and σ_zθ = 20 at its surface."""
    model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 3), cells=(2, 3)), STEEL)
    model.fix("bottom", z=0, theta=0)
    model.traction("top", z=30, theta=10 * model.r)
    return ax.static(model)


@given(r=st.floats(1, 2), z=st.floats(0, 3))
def test_principal_stresses_are_those_of_mohrs_circle(r, z):
    stress, radius = pulled_and_twisted().stress(r, z), math.hypot(15, 10 * r)
    assert tuple(stress.principal) == approx((15 + radius, 0, 15 - radius), abs=1e-7)
    assert stress.tresca == approx(2 * radius)
    assert stress.von_mises <= stress.tresca <= 2 / math.sqrt(3) * stress.von_mises


@pytest.mark.parametrize(
    ("field", "value"), [("principal_1", 40), ("principal_3", -10), ("tresca", 50), ("von_mises", math.sqrt(2100))]
)
def test_the_peak_of_each_field_is_on_the_surface(field, value):
    peak = pulled_and_twisted().peak(field)
    assert (peak.value, peak.r) == approx((value, 2))
    assert not peak.singular and peak.error < 1e-6


def test_a_peak_keeps_to_its_boundary():
    peak = pulled_and_twisted().peak("tresca", where="inner")
    assert (peak.value, peak.r) == approx((2 * math.hypot(15, 10), 1))


def test_a_peak_between_nodes_is_found():
    """A rod with no Poisson's ratio, held at both ends under a uniform force per volume: a parabola in z."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 2), cells=(1, 1)), ax.Material(E=1000, nu=0))
    model.fix("bottom", z=0)
    model.fix("top", z=0.001)
    model.body_force(z=2)
    peak = ax.static(model).peak("u_z")  # u = z (2.5 - z) / 1000
    assert (peak.value, peak.z) == approx((1.25**2 / 1000, 1.25), rel=1e-4)


def test_the_peak_of_a_wave_is_over_all_angles():
    """Pure bending: σ = M r / I."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 4), cells=(1, 4)), STEEL, wavenumber=1)
    model.fix("bottom", z=0)
    model.traction("top", z=-7 * model.r)
    state = ax.static(model)
    assert [state.peak(field).value for field in ("von_mises", "tresca", "principal_1")] == approx([7, 7, 7])


def stepped(**corner):
    step = ax.Edge(to=(10, 30), corner="root", **corner) if corner else (10, 30)
    outline = [(0, 0), ax.Edge(to=(15, 0), name="base"), (15, 30), step, (10, 60), ax.Edge(to=(0, 60), name="end")]
    model = ax.Model(ax.outline(outline), STEEL)
    model.fix("base", z=0)
    return model


@pytest.mark.parametrize("load", [{"z": 1e4}, {"torque": 1e4}])
def test_a_sharp_shoulder_is_singular_and_a_fillet_is_not(load):
    sharp, rounded = stepped(), stepped(fillet=2)
    for model in (sharp, rounded):
        model.fix("base", theta=0)
        model.force("end", **load)
    peak = ax.static(sharp).peak()
    assert peak.singular and peak.error == math.inf and (peak.r, peak.z) == approx((10, 30))
    peak = ax.static(rounded).peak()
    assert not peak.singular and 0 < peak.error < 0.1


@pytest.mark.parametrize(("nu", "singular"), [(0.3, True), (0, False)])
def test_the_end_of_a_clamp_is_singular_as_williams_found(nu, singular):
    """At a right angle between a clamped and a free face, the exponent is 0.71 for ν = 0.3, and 1 for ν = 0."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 2), cells=(6, 12)), ax.Material(E=1000, nu=nu))
    model.fix("bottom")
    model.traction("top", z=1)
    assert ax.static(model).peak("stress_zz").singular == singular


@pytest.mark.parametrize(("r", "across"), [((0, 0.01), 0.02), ((1, 1.002), 0.002)])
def test_a_singular_point_reaches_a_quarter_of_the_way_across_however_long_the_cells_are(r, across):
    model = ax.Model(ax.rectangle(r=r, z=(0, 1), cells=(1, 10)), STEEL)
    model.fix("bottom")
    model.traction("top", z=1)
    reaches = [spot.reach for spot in spots(problem_of(model), {0, 1}) if spot.singular]
    assert reaches and reaches == approx([across / 4] * len(reaches))


def test_a_point_load_is_singular():
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(4, 4)), STEEL)
    model.fix("bottom", z=0)
    model.force((0, 1), z=-1)
    state = ax.static(model)
    assert state.peak().singular and (state.peak().r, state.peak().z) == approx((0, 1))
    assert not state.peak(where="bottom").singular


def test_the_end_of_a_joint_between_materials_is_singular_as_bogy_found():
    section = ax.rectangle(r=(0, 1), z=(0, 2), cells=(8, 16))
    section.name_region("soft", lambda r, z: z < 1)
    section.name_region("stiff", lambda r, z: z > 1)
    model = ax.Model(section, {"soft": ax.Material(E=3e3, nu=0.38), "stiff": STEEL})
    model.fix("bottom", z=0)
    model.traction("top", z=1)
    peak = ax.static(model).peak("stress_zz")
    assert peak.singular and (peak.r, peak.z) == approx((1, 1))


@pytest.mark.parametrize(("options", "words"), [({"field": "mises"}, "von_mises"), ({"where": "iner"}, "inner")])
def test_a_slip_of_the_pen_gets_the_right_name(options, words):
    with pytest.raises(ax.AxifemError, match=words):
        pulled_and_twisted().peak(**options)


def test_the_principal_values_of_many_points_come_at_once():
    first, second, third = pulled_and_twisted().stress(np.linspace(1, 2, 5), 1).principal
    assert first.shape == (5,) and (first >= second).all() and (second >= third).all()
