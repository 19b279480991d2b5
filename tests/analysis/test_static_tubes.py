"""Thick tubes in plane strain, against the closed forms in tubes.py."""

import numpy as np
import pytest
import tubes
from bars import scaled
from drawings import SAME_TUBE, TUBE, save
from pytest import approx

import axifem as ax
from axifem.runtime._ranks import on_root

RADII = np.array([1, 1.23, 1.5, 2])


def tube(cells=(24, 1), **options):
    return ax.rectangle(r=(1, 2), z=(0, 0.5), cells=cells, **options)


def pressed(section, material, **options):
    model = ax.Model(section, material, **options)
    model.fix(["bottom", "top"], z=0)
    model.pressure("inner", 1)
    return model


def compare(state, exact, radii=RADII, *, region=None, u=1e-4, stress=3e-3):
    """Stresses are measured against the largest of them."""
    expected = np.array([exact(r) for r in radii]).T
    found = state.stress(radii, 0.2 + 0 * radii, region=region)
    assert state.displacement(radii, 0.2 + 0 * radii).r == approx(expected[0], abs=u * abs(expected[0]).max())
    assert np.array([found.rr, found.zz, found.tt]) == approx(expected[1:], abs=stress * abs(expected[1:]).max())


def test_the_closed_form_is_lames():
    u, rr, zz, tt = tubes.solve([1, 2], [tubes.isotropic(1, 0.3)], 1)(1)
    assert [u, rr, zz, tt] == approx([1.3 * (0.4 + 4) / 3, -1, 0.2, 5 / 3])


@pytest.mark.parametrize("kind", [*SAME_TUBE, "script"])
def test_each_kind_of_mesh_gives_lames_answer(tmp_path, kind):
    path = on_root(lambda: save(tmp_path / "tube.msh", **SAME_TUBE.get(kind, {"script": TUBE})))
    section = ax.read_mesh(path.with_suffix(".geo") if kind == "script" else path)
    state = ax.static(pressed(section, {"wall": ax.Material(nu=0.3)}))
    compare(state, tubes.solve([1, 2], [tubes.isotropic(1, 0.3)], 1), stress=5e-3)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize("nu", [0.41, 0.479, 0.49999])
def test_rubber_does_not_lock(cell, nu):
    state = ax.static(pressed(tube((12, 6), cell=cell), ax.Material(nu=nu)))
    compare(state, tubes.solve([1, 2], [tubes.isotropic(1, nu)], 1), stress=1e-2)


def test_rubber_of_degree_one_is_warned_of():
    with pytest.warns(ax.AxifemWarning, match="(?i)degree"):
        ax.static(pressed(tube(), ax.Material(nu=0.49), degree=1))


@pytest.mark.parametrize(("E", "nu"), [(5, 0.2), (0.05, 0.4999)], ids=["stiff liner", "rubber liner"])
def test_a_heated_tube_of_two_materials(E, nu):
    """The hoop stress jumps at the joint, and each side keeps its own."""
    section = tube()
    section.name_region("liner", lambda r, z: r < 1.5)
    section.name_region("jacket", lambda r, z: r > 1.5)
    materials = {"liner": ax.Material(E=E, nu=nu, expansion=0.03), "jacket": ax.Material(nu=0.3, expansion=0.01)}
    model = pressed(section, materials)
    model.temperature(10)
    state = ax.static(model)
    layers = [tubes.isotropic(E, nu, thermal=[0.3] * 3), tubes.isotropic(1, 0.3, thermal=[0.1] * 3)]
    exact = tubes.solve([1, 1.5, 2], layers, 1)
    compare(state, lambda r: exact(r, 0), RADII[:3], region="liner")
    compare(state, lambda r: exact(r, 1), RADII[2:], region="jacket")


def test_a_graded_tube():
    """Horgan and Chan's power law, E = r²."""
    section = tube()
    state = ax.static(pressed(section, ax.Material(E=section.r**2, nu=0.3)))
    compare(state, tubes.solve([1, 2], [tubes.isotropic(1, 0.3, grading=2)], 1))


NORMAL = {"E_r": 2, "E_z": 3, "E_t": 9, "nu_rz": 0.3, "nu_rt": 0.1, "nu_zt": 0.15}
SHEAR = {"G_rz": 0.7, "G_rt": 1.1, "G_zt": 1.9}


@scaled
def test_a_heated_orthotropic_tube():
    model = pressed(tube(), ax.Orthotropic(**NORMAL, **SHEAR, expansion=(0.05, 0.02, 0.01)))
    model.temperature(10)
    exact = tubes.solve([1, 2], [tubes.layer(tubes.stiffness(**NORMAL), thermal=[0.5, 0.2, 0.1])], 1)
    compare(ax.static(model), exact)


@scaled
def test_each_shear_modulus_acts_in_its_own_plane():
    """A sleeve slid and turned on its bore, then a twisted tube."""
    section, material = tube(), ax.Orthotropic(**NORMAL, **SHEAR)
    sleeve = ax.Model(section, material)
    sleeve.fix("inner")
    sleeve.fix(["bottom", "top"], r=0)
    sleeve.traction("outer", z=1, theta=1)
    moved = ax.static(sleeve).displacement(2, 0.2)
    assert [moved.z, moved.theta] == approx([2 * np.log(2) / 0.7, 3 / 1.1], rel=1e-5)
    shaft = ax.Model(section, material)
    shaft.fix("bottom")
    shaft.force("top", torque=1)
    assert ax.static(shaft).displacement(2, 0.5).theta == approx(1 / (1.9 * 7.5 * np.pi))


def test_linearize_splits_lames_stress():
    """The hoop stress (1 + 4/r²)/3 has the mean 1, and 6 ∫ σ (3/2 - r) dr = 6 - 8 ln 2."""
    line = ax.static(pressed(tube(), ax.Material(nu=0.3))).linearize((1, 0.2), (2, 0.2))
    bending = 6 - 8 * np.log(2)
    assert [line.membrane.tt, line.membrane.zz] == approx([1, 0.2], abs=1e-3)
    assert [end.tt for end in line.bending] == approx([bending, -bending], abs=1e-3)
    assert [end.tt for end in line.peak] == approx([2 / 3 - bending, bending - 1 / 3], abs=3e-3)
    rr, zz, tt = line.membrane.rr, line.membrane.zz, line.membrane.tt
    assert line.membrane.von_mises == approx(np.sqrt(((rr - zz) ** 2 + (zz - tt) ** 2 + (tt - rr) ** 2) / 2))
