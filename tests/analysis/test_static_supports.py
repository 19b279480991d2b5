"""Reactions, free bodies and supports that meet. Expected values follow from equilibrium."""

import numpy as np
import pytest
from drawings import save
from pytest import approx

import axifem as ax
from axifem.runtime._ranks import on_root

RING = 3 * np.pi  # the area of an end of the tube
TWO_RINGS = """SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.4;
Rectangle(1) = {1, 0, 0, 1, 1}; Rectangle(2) = {1, 2, 0, 1, 1};
"""


def tube(material=None):
    section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(3, 3))
    return ax.Model(section, material or ax.Material(nu=0.3, density=2))


@pytest.fixture
def rings(tmp_path):
    section = ax.read_mesh(on_root(lambda: save(tmp_path / "rings.msh", TWO_RINGS)))
    for height in range(4):
        section.name_boundary(f"z{height}", lambda r, z, height=height: np.isclose(z, height))
    return ax.Model(section, ax.Material(nu=0.3))


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_reactions_balance_every_kind_of_load(nu):
    model = tube(ax.Material(nu=nu, density=2, expansion=0.1))
    model.fix("bottom")
    model.pressure("top", 5)
    model.pressure("inner", 9)
    model.traction("outer", z=0.25, theta=0.5)
    model.traction("bottom", z=7)  # on the support itself
    model.force("top", z=11, torque=13)
    model.force((1.0, 1.0), z=17, torque=19)
    model.body_force(z=3, theta=1.5)
    model.gravity(10)
    model.spin(2)
    model.temperature(3)
    reaction = ax.static(model).reaction("bottom")
    assert reaction.force_z == approx(-(RING * (-5 + 7 + 3 - 20) + np.pi + 11 + 17), rel=1e-10)
    assert reaction.torque == approx(-(4 * np.pi + 13 + 19 + 7 * np.pi), rel=1e-10)


def test_a_graded_density_weighs_its_integral():
    section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(3, 3))
    model = ax.Model(section, ax.Material(nu=0.3, density=3 * section.r))
    model.fix("bottom", z=0)
    model.gravity(10)
    assert ax.static(model).reaction("bottom").force_z == approx(140 * np.pi, rel=1e-10)


def test_a_shared_node_counts_once_and_for_the_support_that_holds_it():
    model = tube()
    model.fix("bottom", z=0)
    model.fix("inner", r=0, theta=0)
    model.fix("outer", z=0)
    model.force("top", z=1, torque=2)
    state = ax.static(model)
    assert state.reaction(["bottom", "outer"]).force_z == approx(-1, rel=1e-10)
    assert [state.reaction("inner").force_z, state.reaction("inner").torque] == approx([0, -2], abs=1e-10)
    assert state.reaction("bottom").torque == 0


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_a_free_body_takes_balanced_loads(nu):
    """It stretches and twists about its middle."""
    model = tube(ax.Material(nu=nu))
    model.force("top", z=RING, torque=7.5 * np.pi)
    model.force("bottom", z=-RING, torque=-7.5 * np.pi)
    state = ax.static(model)
    assert state.displacement(2, 1) == approx((-2 * nu, 0.5, 2 * (1 + nu)), abs=1e-8)
    assert state.stress(2, 0.4).zt == approx(2)


@pytest.mark.parametrize(("load", "message"), [({"z": 4.25}, r"force.*4\.25"), ({"torque": 4.25}, r"torque.*4\.25")])
def test_unbalanced_loads_are_refused_with_their_sum(load, message):
    model = tube()
    model.pressure("inner", 1e6)  # balanced, and far larger
    model.force("top", **load)
    with pytest.raises(ax.AxifemError, match=message):
        ax.static(model)


def test_each_piece_balances_by_itself(rings):
    rings.fix("z0", z=0)
    rings.pressure("z1", 1)
    rings.pressure(["z2", "z3"], 2)
    state = ax.static(rings)
    heights = np.array([1.0, 2.0, 3.0])
    assert state.displacement(1.5 + 0 * heights, heights).z == approx([-1, 1, -1])
    assert state.reaction("z0").force_z == approx(RING)


def test_loads_on_two_pieces_do_not_balance_each_other(rings):
    rings.force("z0", z=4.25)
    rings.force("z3", z=-4.25)
    with pytest.raises(ax.AxifemError, match=r"4\.25"):
        ax.static(rings)


def test_a_support_on_one_piece_does_not_hold_the_other(rings):
    rings.fix("z0")
    rings.force("z3", torque=4.25)
    with pytest.raises(ax.AxifemError, match=r"torque.*4\.25"):
        ax.static(rings)


@pytest.mark.parametrize("size", [1, 1e-12])
def test_supports_that_disagree_at_a_node_are_refused(size):
    model = tube()
    model.fix("bottom")
    model.fix("inner", r=size)
    with pytest.raises(ax.AxifemError, match=r"(?s)(?=.*bottom)(?=.*inner)"):
        ax.static(model)


def test_supports_that_disagree_only_later_are_refused():
    model = tube()
    model.fix("bottom")
    model.fix("inner", r=1, amplitude=ax.Table([0, 1, 2], [0, 0, 1]))
    with pytest.raises(ax.AxifemError, match=r"(?s)(?=.*bottom)(?=.*inner)"):
        list(ax.transient(model, dt=0.5, steps=4))


def test_a_support_that_disagrees_with_the_axis_is_refused():
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(2, 2)), ax.Material(nu=0.3))
    model.fix("bottom", r=1, z=0)
    with pytest.raises(ax.AxifemError, match="axis"):
        ax.static(model)


def test_supports_that_agree_at_a_node_do_not_add():
    model = tube()
    model.fix("bottom", z=0.5)
    model.fix("inner", z=0.25, amplitude=lambda t: 2)
    assert ax.static(model).displacement(2, 1).z == approx(0.5)
