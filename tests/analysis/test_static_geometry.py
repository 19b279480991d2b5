"""Distorted cells, curved outlines and the axis, against closed forms."""

import numpy as np
import pytest
from bars import scaled
from drawings import SHELL, TUBE, save
from pytest import approx

import axifem as ax
from axifem.runtime._ranks import on_root

QUADRILATERALS = "Transfinite Curve{:} = 3; Transfinite Surface{:}; Recombine Surface{:};\n"


def distort(x, y, z):
    """Moves the inner nodes, and the tube's bore to the axis."""
    bump = 0.06 * np.sin(np.pi * (x - 1)) * np.sin(2 * np.pi * y)
    return x - 1 + bump * np.cos(5 * x), y + bump * np.sin(7 * x), z


@pytest.mark.parametrize("shape", ["", QUADRILATERALS], ids=["triangles", "quadrilaterals"])
@pytest.mark.parametrize(("degree", "nu"), [(1, 0.3), (2, 0.3), (2, 0.4999)])
@scaled
def test_patch(tmp_path, shape, degree, nu):
    """A uniform stress is met to round-off, on the axis too. At degree 2 the cells are curved."""
    path = on_root(lambda: save(tmp_path / "a.msh", TUBE + shape, move=distort, ElementOrder=degree, MeshSizeMax=0.2))
    model = ax.Model(ax.read_mesh(path), ax.Material(E=7, nu=nu), degree=degree)
    model.fix("bottom", z=0)
    model.pressure("outer", 2)
    model.traction("top", z=3)
    state = ax.static(model)
    r, z = (x.ravel() for x in np.meshgrid(np.linspace(0, 1, 12), np.linspace(0, 0.5, 8)))
    u, stress = state.displacement(r, z), state.stress(r, z)
    assert u.r == approx(r * (-2 - nu) / 7, abs=1e-9)
    assert u.z == approx(z * (3 + 4 * nu) / 7, abs=1e-9)
    for name, value in {"rr": -2, "tt": -2, "zz": 3, "rz": 0, "rt": 0, "zt": 0, "von_mises": 5}.items():
        assert getattr(stress, name) == approx(value + 0 * r, abs=1e-8)


@pytest.mark.parametrize("unit", [1e-9, 1, 1e6])
def test_probes_find_a_curved_outline_at_any_scale(tmp_path, unit):
    """Lamé's hollow sphere, probed on the true circles, from which the cells' edges depart a little."""
    path = on_root(lambda: save(tmp_path / "shell.msh", SHELL, ElementOrder=2, MeshSizeMax=0.1))
    model = ax.Model(ax.read_mesh(path, scale=unit), ax.Material(nu=0.3))
    model.fix("bottom", z=0)
    model.pressure("inner", 7)
    state = ax.static(model)
    angles = np.linspace(0, np.pi / 2, 1001)
    for R in (1, 2):
        r, z = R * unit * np.cos(angles), R * unit * np.sin(angles)
        u, outward = state.displacement(r, z), 0.4 * R + 1.3 * 4 / R**2
        assert (u.r + 1j * u.z) / unit == approx(outward * np.exp(1j * angles), rel=1e-3)
        assert state.stress(r, z).tt == approx(1 + 4 / R**3 + 0 * r, rel=2e-2)
    for R in (0.99, 2.01):
        with pytest.raises(ax.AxifemError, match="outside"):
            state.displacement(0.6 * R * unit, 0.8 * R * unit)


@pytest.mark.parametrize("unit", [1e-9, 1e6])
def test_probes_find_a_sloping_outline_far_from_the_origin(tmp_path, unit):
    """A free cone that is heated grows by the same strain everywhere."""
    path = on_root(lambda: save(tmp_path / "cone.msh", move=lambda x, y, z: (x + y / 3 + 500, y - 900, z)))
    model = ax.Model(ax.read_mesh(path, scale=unit), ax.Material(nu=0.3, expansion=0.01))
    model.temperature(1)
    y = np.linspace(0, 0.5, 1001)
    r, z = unit * np.concatenate([501 + y / 3, 502 + y / 3]), unit * np.tile(y - 900, 2)
    assert ax.static(model).displacement(r, z).r / unit == approx(0.01 * r / unit, rel=1e-7)


@pytest.mark.parametrize("nu", [0.3, 0.49999])
def test_the_stress_on_the_axis_of_a_spinning_cylinder(nu):
    """In plane strain it is (3 - 2ν) ρ ω² R² / (8 (1 - ν)) (Timoshenko and Goodier)."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(20, 1)), ax.Material(nu=nu, density=2))
    model.fix(["bottom", "top"], z=0)
    model.spin(2)
    stress = ax.static(model).stress(0, 0.3)
    assert [stress.rr, stress.tt] == approx(2 * [(3 - 2 * nu) / (1 - nu)], rel=1e-3)


@pytest.mark.parametrize("nu", [0.3, 0.49999])
def test_heat_stresses_only_a_body_that_is_held(nu):
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(3, 3)), ax.Material(nu=nu, expansion=0.1))
    model.temperature(2)
    free = ax.static(model)
    assert [free.strain(0, 0.5).tt, free.stress(0, 0.5).rr, free.energy.strain] == approx([0.2, 0, 0], abs=1e-9)
    model.fix(["bottom", "top", "outer"])
    assert ax.static(model).stress(0.5, 0.5).rr == approx(-0.2 / (1 - 2 * nu))
