"""Stress is never averaged across a jump, whatever makes it."""

import numpy as np
import pytest
import tubes
import ufl
from pytest import approx

import axifem as ax


def two_rings(cell="quadrilateral"):
    section = ax.rectangle(r=(1, 3), z=(0, 0.5), cells=(16, 2), cell=cell)
    section.name_region("shaft", lambda r, z: r < 2)
    section.name_region("hub", lambda r, z: r > 2)
    return section


def in_plane_strain(section, material):
    model = ax.Model(section, material)
    model.fix(["bottom", "top"], z=0)
    return model


def hoop_on_both_sides(state):
    return [state.stress(2, 0.25, region=side).tt for side in ("shaft", "hub")]


COOLINGS = {
    "by region": lambda m: m.temperature(-100, region="hub"),
    "by formula": lambda m: m.temperature(ufl.conditional(m.r > 2, -100, 0)),
    "by a formula in time": lambda m: m.temperature(ufl.conditional(m.r > 2, -100 * (1 + m.t), 0)),
}


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize("cooling", COOLINGS)
def test_a_step_in_temperature_gives_lames_fit(cooling, cell):
    model = in_plane_strain(two_rings(cell), ax.Material(E=1000, nu=0.3, expansion=1e-5))
    COOLINGS[cooling](model)
    layers = [tubes.isotropic(1000, 0.3), tubes.isotropic(1000, 0.3, thermal=[-1e-3] * 3)]
    lame = tubes.solve([1, 2, 3], layers, 0)
    assert hoop_on_both_sides(ax.static(model)) == approx([lame(2, 0)[3], lame(2, 1)[3]], rel=3e-3)


def test_a_step_in_the_modulus_gives_lames_compound_tube():
    section = two_rings()
    model = in_plane_strain(section, ax.Material(E=ufl.conditional(section.r > 2, 5000, 1000), nu=0.3))
    model.pressure("inner", 1)
    lame = tubes.solve([1, 2, 3], [tubes.isotropic(1000, 0.3), tubes.isotropic(5000, 0.3)], 1)
    assert hoop_on_both_sides(ax.static(model)) == approx([lame(2, 0)[3], lame(2, 1)[3]], abs=2e-3)


def two_lengths():
    """A rod with no Poisson's ratio, whose halves meet on the curve "joint" at z = 1."""
    lower = [(0, 0), ax.Edge(to=(1, 0), name="base"), (1, 1), ax.Edge(to=(0, 1), name="joint")]
    upper = [(0, 1), (1, 1), (1, 2), ax.Edge(to=(0, 2), name="end")]
    model = ax.Model(ax.outline({"lower": lower, "upper": upper}, size=0.5), ax.Material(E=1000, nu=0))
    model.fix("base", z=0)
    return model


def axial_on_both_sides(model):
    state = ax.static(model)
    return [state.stress(0.5, 1, region=side).zz for side in ("lower", "upper")]


def test_a_load_inside_the_body_is_carried_by_one_side():
    model = two_lengths()
    model.traction("joint", z=3)
    assert axial_on_both_sides(model) == approx([3, 0], abs=1e-9)


def test_a_support_inside_the_body_takes_the_load_of_one_side():
    model = two_lengths()
    model.fix("joint", z=0)
    model.traction("end", z=3)
    assert axial_on_both_sides(model) == approx([0, 3], abs=1e-9)


def test_a_probe_on_a_jump_asks_for_its_side_and_one_beside_it_does_not():
    model = two_lengths()
    model.traction("joint", z=3)
    state = ax.static(model)
    with pytest.warns(ax.AxifemWarning, match="region="):
        state.stress(0.5, 1)
    assert state.stress(0.5, np.array([0.99, 1.01])).zz == approx([3, 0], abs=1e-9)


def test_a_smooth_temperature_has_no_jump():
    """Timoshenko and Goodier's long cylinder with T = r², held at both ends."""
    section = ax.rectangle(r=(0, 1), z=(0, 0.25), cells=(16, 1))
    model = in_plane_strain(section, ax.Material(E=1000, nu=0.3, expansion=1e-5))
    model.temperature(100 * model.r**2)
    assert ax.static(model).stress(0.5, 0).tt == approx((1 - 3 * 0.5**2) / 4 / 0.7, abs=2e-3)


def test_a_step_inside_a_cell_is_warned_of():
    model = in_plane_strain(two_rings(), ax.Material(E=1000, nu=0.3, expansion=1e-5))
    with pytest.warns(ax.AxifemWarning, match="cell"):
        model.temperature(ufl.conditional(model.r > 2.06, -100, 0))
        ax.static(model)
