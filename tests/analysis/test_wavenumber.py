"""Wavenumbers of 1 and more."""

import math

import numpy as np
import pytest
from pytest import approx

import axifem as ax


def solid(n, radius=1.0, length=2.0, cells=(2, 4), nu=0.3, **options):
    section = ax.rectangle(r=(0, radius), z=(0, length), cells=cells)
    return ax.Model(section, ax.Material(nu=nu, density=1, expansion=1), wavenumber=n, **options)


@pytest.mark.parametrize("nu", [0.3, 0.499])
def test_the_rigid_motions_of_wavenumber_one_store_no_energy(nu):
    model = solid(1, nu=nu)
    r, z = model.r, model.z
    for motion, inertia in [((1, 0, -1), 2 * math.pi), ((z, -r, -z), 2 * math.pi * (1 / 4 + 4 / 3))]:
        start = ax.Start(displacement=motion, velocity=motion)
        first, *_, last = ax.transient(model, dt=0.5, steps=4, start=start)
        assert first.energy == approx((inertia / 2, 0), abs=1e-12)
        assert last.energy == approx((inertia / 2, 0), abs=1e-9)
        assert last.displacement(0, 2) == approx(3 * np.array(first.displacement(0, 2)))


@pytest.mark.parametrize("where", ["top", (0.05, 2)])
def test_a_side_force_bends_a_cantilever_as_timoshenko_says(where):
    model = solid(1, radius=0.05, cells=(2, 80), nu=0)
    model.fix("bottom")
    model.force(where, r=3)
    state, second_moment, area = ax.static(model), math.pi * 0.05**4 / 4, math.pi * 0.05**2
    assert state.displacement(0, 2).r == approx(3 * 2**3 / (3 * second_moment) + 3 * 2 / (6 / 7 * area / 2), rel=1e-4)
    assert state.reaction("bottom") == approx((-3, 0, 0, -6), rel=1e-7)
    bending = -3 * 1 * 0.05 / second_moment
    assert state.stress(0.05, 1, angle=[0, math.pi / 2, math.pi]).zz == approx(
        [bending, 0, -bending], rel=1e-3, abs=1e-6
    )
    assert state.displacement(0, 2, angle=math.pi / 2).theta == approx(-state.displacement(0, 2).r)
    assert state.stress(0, 1).rz == approx(1.5 * 3 / area, rel=0.1)  # Saint-Venant's, on the axis


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_pure_shear_is_wavenumber_two(nu):
    """σ_xx = 1 and σ_yy = −1 everywhere, on the axis too."""
    model = solid(2, nu=nu)
    model.traction("outer", r=1, theta=-1)
    state = ax.static(model)
    assert state.displacement(0.6, 1) == approx((0.6 * (1 + nu), 0, -0.6 * (1 + nu)), abs=1e-9)
    for r in (0, 0.6):
        assert state.stress(r, 1) == approx((1, 0, -1, 0, -1, 0, math.sqrt(3)), abs=1e-8)
    assert state.energy.strain == approx((1 + nu) * 2 * math.pi)


def test_a_hole_in_a_sheared_plate_is_kirschs():
    model = ax.Model(ax.rectangle(r=(1, 3), z=(0, 0.1), cells=(24, 1)), ax.Material(nu=0.3), wavenumber=2, degree=3)
    model.fix(["bottom", "top"], z=0)
    model.traction("outer", r=1 - 4 / 9 + 3 / 81, theta=-(1 + 2 / 9 - 3 / 81))
    assert ax.static(model).stress(1, 0).tt == approx(-4, rel=2e-3)


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_a_temperature_that_is_linear_across_a_free_body_bends_it_without_stress(nu):
    model = solid(1, nu=nu)
    model.temperature(model.r)
    state = ax.static(model)
    assert np.abs(state.stress([0, 0.4, 1], [0, 1, 2])).max() < 1e-7
    assert state.strain(0.4, 1).zz == approx(0.4)


def test_a_free_body_under_a_side_force_is_refused_or_accelerates():
    model = solid(1)
    model.force("outer", r=5)
    with pytest.raises(ax.AxifemError, match=r"slide sideways.*net side force of 5"):
        ax.static(model)
    model.fix((0, 0.5), r=0)
    with pytest.raises(ax.AxifemError, match=r"tilt about z = 0\.5.*net moment of 2\.5"):
        ax.static(model)
    model = solid(1)
    model.body_force(r=2, theta=-2)
    *_, last = ax.transient(model, dt=0.25, steps=4)
    assert last.displacement(0, 1) == approx((1, 0, -1), abs=1e-12)


def test_the_axis_takes_its_conditions_by_itself():
    nodes, on_axis = 5 * 9, 9
    assert [3 * nodes - solid(n).unknowns for n in (0, 1, 2, 5)] == [2 * on_axis, 2 * on_axis, 3 * on_axis, 3 * on_axis]
    model = solid(1)
    model.fix("bottom", r=1, z=0, theta=0)
    with pytest.raises(ax.AxifemError, match="u_theta must be −u_r on the axis"):
        ax.static(model)


@pytest.mark.parametrize(
    ("n", "load"),
    [
        (1, lambda model: model.spin(1)),
        (2, lambda model: model.gravity(1)),
        (1, lambda model: model.force("top", z=1)),
        (1, lambda model: model.force("top", torque=1)),
        (2, lambda model: model.force("top", r=1)),
    ],
)
def test_a_load_of_another_wavenumber_is_refused(n, load):
    with pytest.raises(ax.AxifemError, match="wavenumber"):
        load(solid(n))
