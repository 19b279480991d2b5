"""Materials that all but forbid a strain, against Lamé's tube and Lekhnitskii's."""

import numpy as np
import pytest
import tubes
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import axifem as ax
from axifem.physics._stiff_modes import split

SHEAR = {"G_rz": 1, "G_rt": 1, "G_zt": 1}
CORDS = {
    "along z": {"E_r": 4, "E_t": 4, "E_z": 1e4, "nu_rt": 0.9988, "nu_zt": 0.5, "nu_rz": 2e-4},
    "round the axis": {"E_r": 4, "E_t": 1e4, "E_z": 4, "nu_rz": 0.9988, "nu_zt": 2e-4, "nu_rt": 2e-4},
}


def tube(material, cell="quadrilateral", cells=(6, 3)):
    model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 0.5), cells=cells, cell=cell), material)
    model.fix(["bottom", "top"], z=0)
    return model


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize("cords", CORDS)
def test_rubber_with_cords(cords, cell):
    model = tube(ax.Orthotropic(**CORDS[cords], **SHEAR), cell, (6, 3) if cords == "along z" else (40, 20))
    model.pressure("inner", 0.01)
    state, exact = ax.static(model), tubes.solve([1, 2], [tubes.layer(tubes.stiffness(**CORDS[cords]))], 0.01)
    u, rr, _, tt = exact(1)
    assert state.displacement(1, 0.25).r == approx(u, rel=2e-3)
    assert [state.stress(1, 0.25).rr, state.stress(1, 0.25).tt] == approx([rr, tt], abs=0.02 * tt)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize(
    "material",
    [ax.Material(E=3, nu=0.5), ax.Orthotropic(E_r=3, E_z=3, E_t=3, nu_rz=0.5, nu_rt=0.5, nu_zt=0.5, **SHEAR)],
)
def test_an_incompressible_tube(material, cell):
    model = tube(material, cell, (8, 4))
    model.pressure("inner", 0.03)
    state = ax.static(model)
    assert state.displacement(1, 0.25).r == approx(0.02, rel=1e-3)
    assert state.stress(1, 0.25)[:3] == approx([-0.03, 0.01, 0.05], abs=5e-4)


def test_an_incompressible_body_may_swell_only_where_it_is_free():
    model = tube(ax.Material(E=3, nu=0.5, expansion=1e-4))
    model.temperature(10)
    assert ax.static(model).stress(1.5, 0.25).zz == approx(-3e-3, rel=1e-5)
    model.fix(["inner", "outer"], r=0)
    with pytest.warns(ax.AxifemWarning, match="force a change of volume"):
        ax.static(model)
    with pytest.raises(ax.AxifemError, match="Only the mixed formulation"):
        ax.Model(model.section, ax.Material(nu=0.5), formulation="displacement")


def test_a_stiff_shear_keeps_its_stress():
    """A sleeve in simple shear: σ_rz = τ a / r."""
    soft = {"E_r": 1, "E_z": 1, "E_t": 1, "nu_rz": 0, "nu_rt": 0, "nu_zt": 0}
    model = ax.Model(
        ax.rectangle(r=(1, 2), z=(0, 1), cells=(12, 2)), ax.Orthotropic(**soft, G_rz=1e4, G_rt=1e4, G_zt=1)
    )
    model.fix("outer")
    model.fix(["bottom", "top"], r=0)
    model.traction("inner", z=1, theta=1)
    state = ax.static(model)
    assert [state.stress(1.5, 0.5).rz, state.stress(1.5, 0.5).rt] == approx([-1 / 1.5, -1 / 1.5**2], rel=3e-3)
    assert state.displacement(1, 0.5).z == approx(np.log(2) / 1e4, rel=1e-4)


@given(st.lists(st.floats(-3, 3), min_size=9, max_size=9), st.lists(st.floats(0, 6), min_size=6, max_size=6))
def test_the_soft_moduli_and_the_stiff_modes_add_up_to_the_material(turn, powers):
    axes = np.linalg.qr(np.reshape(turn, (3, 3)) + 10 * np.eye(3))[0]
    normal, shear = axes * 10.0 ** np.array(powers[:3]) @ axes.T, 10.0 ** np.array(powers[3:])
    soft, soft_shear, modes = split(normal, shear)
    stiff = sum((mode.modulus * np.outer(mode.stress, mode.direction) for mode in modes), np.zeros((6, 6)))
    assert soft + stiff[:3, :3] == approx(normal, abs=1e-8 * normal.max())
    assert 2 * soft_shear + np.diag(stiff)[3:] == approx(2 * shear)
    assert np.linalg.eigvalsh(soft)[0] > 0
