"""How a run starts, and what its supports carry. Expected values follow from Newton's second law."""

import numpy as np
import pytest
import ufl
from bars import bar, energy, history, last, motion, scaled
from pytest import approx

import axifem as ax


@pytest.fixture(params=["Newmark", "GeneralizedAlpha"])
def scheme(request):
    return ax.Newmark() if request.param == "Newmark" else ax.GeneralizedAlpha(rho_inf=0.5)


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_free_fall(scheme, nu):
    model = bar(nu=nu, density=3)
    model.gravity(9.81)
    t, values = history(ax.transient(model, dt=0.3, steps=5, scheme=scheme), motion)
    assert approx(-9.81 * np.array([t**2 / 2, t, 1 + 0 * t]), abs=1e-9) == values[:, :, 1].T


@pytest.mark.parametrize("nu", [0.3, 0.4999])
def test_a_static_state_stays_still_under_its_loads(scheme, nu):
    model = bar(nu=nu)
    model.fix("bottom", z=0.1, theta=0)
    model.pressure("outer", 1)
    model.force("top", z=2, torque=3)
    model.damping(mass=0.1, stiffness=0.1)
    rest = ax.static(model)
    for state in ax.transient(model, dt=0.1, steps=5, scheme=scheme, start=rest):
        assert motion(state) == approx(np.array([rest.displacement(0.7, 0.6), [0, 0, 0], [0, 0, 0]]), abs=1e-8)
        assert state.reaction("bottom").force_z == approx(-2)


def test_a_released_bar_springs_back():
    """The tip of a stretched rod moves as a triangle wave of period 4 L / c."""
    section, material = ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 30)), ax.Material(nu=0, density=1)
    pulled, released = ax.Model(section, material), ax.Model(section, material)
    for model in (pulled, released):
        model.fix("bottom")
    pulled.traction("top", z=1)
    states = ax.transient(released, dt=0.01, steps=300, start=ax.static(pulled))
    t, values = history(states, lambda state: (state.displacement(0, 1).z, energy(state)))
    assert values[:, 0] == approx(np.abs(t - 2) - 1, abs=0.03)
    assert values[:, 1] == approx(np.pi / 2 + 0 * t, rel=1e-9)


@pytest.mark.parametrize("kind", ["UFL amplitude", "function", "value"])
def test_a_support_that_moves_at_the_start(scheme, kind):
    model = bar()
    if kind == "value":
        model.fix("bottom", z=ufl.sin(3 * model.t))
    else:
        model.fix("bottom", z=1, amplitude=(lambda t: np.sin(3 * t)) if kind == "function" else ufl.sin(3 * model.t))
    states = ax.transient(model, dt=0.1, steps=4, scheme=scheme, start=ax.Start(time=0.2))
    t, values = history(states, lambda state: motion(state, z=0)[:, 1])
    assert t == approx(0.2 + 0.1 * np.arange(5))
    error = 1e-4 if kind == "function" else 1e-12  # a function's rates come from differences
    assert approx(np.array([np.sin(3 * t), 3 * np.cos(3 * t), -9 * np.sin(3 * t)]), rel=error) == values.T


def test_a_body_carried_by_a_ramp_is_not_strained(scheme):
    model = bar()
    model.fix("bottom", z=1, amplitude=ax.Table([0, 10], [0, 20]))
    states = ax.transient(model, dt=0.1, steps=5, scheme=scheme, start=ax.Start(velocity=(0, 2, 0)))
    t, values = history(states, motion)
    assert approx(np.array([2 * t, 2 + 0 * t, 0 * t]), abs=1e-9) == values[:, :, 1].T


@scaled
def test_reactions_hold_inertia_and_damping(scheme):
    """One cell, held at all its nodes as u_z = t² z, with E = 5 and ρ = 3. Its top carries a third of the mass."""
    section = ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 1))
    model = ax.Model(section, ax.Material(E=5, nu=0, density=3), degree=1)
    model.fix("bottom", z=0)
    model.fix("top", z=1, amplitude=model.t**2)
    model.damping(mass=0.5, stiffness=0.25)
    t, forces = history(ax.transient(model, dt=0.5, steps=4, scheme=scheme), lambda s: s.reaction("top").force_z)
    assert forces / np.pi == approx(5 * (t**2 + 0.25 * 2 * t) + (2 + 0.5 * 2 * t))


def test_a_reaction_is_the_rate_of_momentum():
    """With mass damping, R + F = ∫ ρ (a + 0.5 v) dV. Simpson's rule is exact for the rod's quadratic cells."""
    model = bar(cells=2, density=3)
    model.fix("bottom", z=1, amplitude=model.t**2)
    model.force("top", z=7)
    model.damping(mass=0.5, stiffness=0.25)
    end, z = last(ax.transient(model, dt=0.1, steps=7)), np.linspace(0, 1, 5)
    driven = (end.acceleration(0 * z, z).z + 0.5 * end.velocity(0 * z, z).z) @ [1, 4, 2, 4, 1] / 12
    assert end.reaction("bottom").force_z + 7 == approx(3 * np.pi * driven, rel=1e-9)


@pytest.mark.parametrize("onset", [0, 0.1 - 1e-14])
@pytest.mark.parametrize("as_value", [False, True])
def test_a_support_whose_acceleration_is_unbounded_at_its_onset(onset, as_value):
    """After d'Alembert, z = 0.3 repeats the support's motion 0.3 later."""
    model = bar(cells=20)
    shift = ufl.conditional(model.t > onset, abs(model.t - onset) ** 1.5, 0)
    model.fix("bottom", **{"z": shift} if as_value else {"z": 1, "amplitude": shift})
    end = last(ax.transient(model, dt=0.01, steps=80))
    assert end.displacement(0, 0.3).z == approx((0.5 - onset) ** 1.5, rel=5e-3)
