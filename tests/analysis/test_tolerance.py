"""Stated errors and tolerance=, against Lamé's tube and the closed forms of a rod."""

import math

import numpy as np
import pytest
import ufl
from hypothesis import given, settings
from hypothesis import strategies as st

import axifem as ax
from axifem.mesh._bisect import Refinement
from axifem.mesh._section import mesh_of, section_of
from axifem.state._assessment import singular_points


def lame(cells, nu=0.3, cell="quadrilateral", outer=3):
    """The hoop stress is 1 + b²/r²."""
    model = ax.Model(ax.rectangle(r=(1, outer), z=(0, 1), cells=cells, cell=cell), ax.Material(E=1e6, nu=nu))
    model.fix(["bottom", "top"], z=0)
    model.pressure("inner", outer**2 - 1)
    return model


@pytest.mark.parametrize(("nu", "cell"), [(0.3, "quadrilateral"), (0.3, "triangle"), (0.499, "quadrilateral")])
@pytest.mark.parametrize(("cells", "outer"), [((1, 1), 1.3), ((2, 1), 3), ((8, 3), 3), ((32, 8), 3)])
def test_the_stated_error_is_near_the_true_one(nu, cell, cells, outer):
    peak = ax.static(lame(cells, nu, cell, outer)).peak()
    true = abs(peak.value / math.sqrt(3 * outer**4 + (1 - 2 * nu) ** 2) - 1)
    assert true / 3 <= peak.error <= 30 * true


@pytest.mark.parametrize(("nu", "tolerance"), [(0.3, 1e-2), (0.3, 1e-4), (0.499, 1e-2)])
def test_the_tolerance_bounds_the_true_error_everywhere(nu, tolerance):
    model = lame((2, 1), nu)
    before, state = model.unknowns, ax.static(model, tolerance=tolerance)
    r, z = np.meshgrid(np.linspace(1, 3, 41), np.linspace(0, 1, 7))
    assert np.abs(state.stress(r, z).tt - (1 + 9 / r**2)).max() <= tolerance * 10
    assert model.unknowns == before < state.unknowns and state.section.boundaries == model.section.boundaries


def test_a_singular_point_is_not_chased():
    model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 3), cells=(2, 6)), ax.Material(E=1e6, nu=0.3))
    model.fix("bottom")
    model.traction("top", z=1)
    state = ax.static(model, tolerance=0.01)
    assert len(singular_points(state)) == 2 and state.peak().singular and state.unknowns < 10_000


def test_a_tolerance_out_of_reach_says_how_far_it_came():
    model = lame((2, 2))
    model.pressure("inner", ufl.conditional(model.z > 0.5, 4, 0))
    with pytest.warns(ax.AxifemWarning, match="was not reached: the stress is within about 0.*a load has a step"):
        ax.static(model, tolerance=0.01)


def test_the_two_ends_of_a_slight_taper_do_not_hold_up_a_tolerance():
    points = [(1, 0), ax.Edge(to=(2.3, 0), name="base"), (2.3, 2), (2, 4), (2, 6), ax.Edge(to=(1, 6), name="top")]
    model = ax.Model(ax.outline(points, size=0.5), ax.Material(E=1e6, nu=0.3))
    model.fix("base", z=0)
    model.traction("top", z=1)
    assert [point[:2] for point in singular_points(ax.static(model, tolerance=0.003))] == [pytest.approx((2, 4))]


@pytest.mark.parametrize("tolerance", [0, 1, 1e-9, "1 %", math.nan])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(ax.AxifemError, match="tolerance"):
        ax.static(lame((2, 1)), tolerance=tolerance)


def test_each_frequency_states_its_error_and_meets_a_tolerance():
    model = ax.Model(ax.rectangle(r=(0, 0.02), z=(0, 1), cells=(1, 4)), ax.Material(E=1.0, nu=0, density=1.0))
    model.fix("bottom")
    exact = sorted(k / 4 * speed for k in (1, 3, 5) for speed in (1, math.sqrt(0.5)))[:5]  # along the rod, and twisting
    for mode, frequency in zip(ax.modal(model, count=5), exact, strict=True):
        assert 1 / 3 < mode.error / (mode.frequency / frequency - 1) < 3
    assert [mode.frequency for mode in ax.modal(model, count=5, tolerance=1e-5)] == pytest.approx(exact, rel=1e-5)


@settings(max_examples=8)
@given(st.integers(0, 2**16))
def test_any_refinement_keeps_the_volume_and_the_names(seed):
    section = ax.rectangle(r=(0, 2), z=(0, 1), cells=(3, 2))
    mesh = mesh_of(section)
    refinement, wishes = Refinement(mesh), np.random.default_rng(seed).integers(0, 4, 1000)
    for _ in range(2):
        mesh = refinement.finer(mesh, wishes[np.asarray(mesh.dolfinx.topology.original_cell_index)], 2)
    model = ax.Model(section_of(mesh), ax.Material(E=1e6, nu=0.3, density=1.0))
    model.fix("bottom", z=0)
    model.traction("top", z=1)
    assert (model.mass, -ax.static(model).reaction("bottom").force_z) == pytest.approx((4 * math.pi,) * 2)
