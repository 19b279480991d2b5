"""Waves and absorbing boundaries, against d'Alembert's and Sharpe's solutions."""

import numpy as np
import pytest
import ufl
from bars import bar, energy, history, last, scaled
from drawings import SHELL, save
from pytest import approx

import axifem as ax
from axifem.runtime._ranks import on_root


def pulse(t):
    return np.sin(np.pi * t) ** 4 if 0 < t < 1 else 0.0


def check_pulse(model, radius, component, speed, height):
    """A pulse of velocity passes z = 2 on time and whole, then leaves at z = 4."""
    model.absorb("top")
    states = ax.transient(model, dt=0.01, steps=round(100 * (4 / speed + 1.3)))
    t, values = history(states, lambda state: (getattr(state.velocity(radius, 2), component), energy(state)))
    velocity, totals = values.T
    assert (t * velocity**2).sum() / (velocity**2).sum() - 0.5 == approx(2 / speed, rel=3e-3)
    assert velocity / height == approx([pulse(time - 2 / speed) for time in t], abs=0.02)
    assert totals[-1] < 1e-4 * totals.max()


def test_a_torsion_pulse_arrives_and_leaves():
    model = bar(length=4, cells=40, E=31.2, nu=0.3, density=3)  # μ = 12
    model.force("bottom", torque=np.pi / 2, amplitude=pulse)
    check_pulse(model, 1, "theta", speed=2, height=1 / 6)


@pytest.mark.parametrize("nu", [0.25, 0.45])
def test_a_pressure_pulse_arrives_and_leaves(nu):
    model = bar(length=4, cells=40, E=12 * (1 + nu) * (1 - 2 * nu) / (1 - nu), nu=nu, density=3)  # λ + 2μ = 12
    model.fix("outer", r=0)
    model.pressure("bottom", 1, amplitude=pulse)
    check_pulse(model, 0.5, "z", speed=2, height=1 / 6)


def test_a_shear_pulse_arrives_and_leaves():
    """Far from the axis, a strip that is held in z carries a plane shear wave."""
    section = ax.rectangle(r=(1e4, 1e4 + 1), z=(0, 4), cells=(1, 40))
    model = ax.Model(section, ax.Material(E=24, nu=0, density=3))
    model.fix(["inner", "outer"], z=0)
    model.traction("bottom", r=1, amplitude=pulse)
    check_pulse(model, 1e4, "r", speed=2, height=1 / 6)


@scaled
def test_sharpes_cavity(tmp_path):
    """A step pressure in a spherical cavity of radius 1 (Sharpe, 1942). μ = λ = ρ = 1. No echo is back by t = 4.6."""
    script = SHELL.replace("{2, 0, 0}", "{5, 0, 0}").replace("{0, 2, 0}", "{0, 5, 0}")
    script += "Transfinite Curve{1, 3} = 81; Transfinite Curve{2, 4} = 9; Transfinite Surface{1}; Recombine Surface{1};"
    section = ax.read_mesh(on_root(lambda: save(tmp_path / "cavity.msh", script + "\n", ElementOrder=2)))
    model = ax.Model(section, ax.Material(E=2.5, nu=0.25, density=1))
    model.fix("bottom", z=0)
    model.pressure("inner", 4)
    r, z = np.array([1, 0.6, 0]), np.array([0, 0.8, 1])
    states = ax.transient(model, dt=0.015, steps=300, scheme=ax.GeneralizedAlpha(rho_inf=0.5))
    t, wall = history(states, lambda state: np.hypot(*state.displacement(r, z)[:2]))
    decay, omega = 2 / np.sqrt(3), np.sqrt(8 / 3)
    exact = 1 - np.exp(-decay * t) * (np.cos(omega * t) - decay / omega * np.sin(omega * t))
    assert np.abs(wall - exact[:, None]).max() < 0.01


@pytest.mark.parametrize("rho_inf", [None, 0.7])
def test_a_shaken_bar_keeps_its_acceleration_and_reaction(rho_inf):
    """u = sin t cos(1 - z) / cos 1, so the support pushes with -π tan 1 sin t."""
    model = bar()
    model.fix("bottom", z=1, amplitude=ufl.sin(model.t))
    start = ax.Start(velocity=(0, ufl.cos(1 - model.z) / np.cos(1), 0))
    scheme = ax.Newmark() if rho_inf is None else ax.GeneralizedAlpha(rho_inf=rho_inf)
    tenth = last(ax.transient(model, dt=np.pi / 50, steps=1000, scheme=scheme, start=start))
    states = ax.transient(model, dt=np.pi / 50, steps=100, scheme=scheme, start=tenth)
    t, values = history(states, lambda state: (state.acceleration(0.5, 0).z, state.reaction("bottom").force_z))
    assert values[:, 0] == approx(-np.sin(t), abs=1e-9)
    assert values[:, 1] / (np.pi * np.tan(1)) == approx(-np.sin(t), abs=5e-3)


def test_an_orthotropic_bar_meets_its_own_impedances():
    """Pushed against an absorbing end, it settles at the velocity traction / √(ρ modulus)."""
    constants = {"E_r": 1, "E_z": 4, "E_t": 2, "nu_rz": 0, "nu_rt": 0, "nu_zt": 0, "G_rz": 1, "G_rt": 2, "G_zt": 9}
    model = ax.Model(bar().section, ax.Orthotropic(**constants, density=1))
    model.absorb("top")
    model.force("bottom", z=np.pi, torque=np.pi / 2)
    end = last(ax.transient(model, dt=0.2, steps=100, scheme=ax.GeneralizedAlpha(rho_inf=0)))
    assert end.velocity(1, 1) == approx((0, 1 / 2, 1 / 3), abs=1e-7)


@pytest.mark.parametrize("kind", ["UFL", "function", "table"])
def test_a_support_that_stops_between_two_steps(kind):
    """The bar moves as a whole until its base stops; then a front of rest runs up it."""
    model = bar(cells=20)
    ramps = {"UFL": ufl.min_value(model.t, 0.503), "function": lambda t: min(t, 0.503)}
    model.fix("bottom", z=1, amplitude=ramps.get(kind, ax.Table([0, 0.503], [0, 0.503])))
    end, z = last(ax.transient(model, dt=0.01, steps=120, start=ax.Start(velocity=(0, 1, 0)))), np.array([0.3, 1])
    assert end.displacement(0, z).z == approx([0.803, 1.2], abs=5e-3)
