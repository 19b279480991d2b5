"""Order, conservation, damping and stability of the time schemes, against closed forms."""

import re

import numpy as np
import pytest
import ufl
from bars import bar, energy, history, last, motion, scaled
from pytest import approx

import axifem as ax


def manufactured(mass, stiffness, nu):
    """u = g(t) (0, z², r z²) lies in the element's space, so all error comes from time. g = sin(2t + 1), μ = ρ = 1."""
    section = ax.rectangle(r=(1, 2), z=(1, 3), cells=(1, 2))
    model = ax.Model(section, ax.Material(E=2 * (1 + nu), nu=nu, density=1))
    r, z, t, axial = model.r, model.z, model.t, 2 * (1 - nu) / (1 - 2 * nu)
    g, rate = ufl.sin(2 * t + 1), 2 * ufl.cos(2 * t + 1)
    model.damping(mass=mass, stiffness=stiffness)
    model.fix(["inner", "outer"], r=0)
    model.fix("bottom", z=1, theta=r, amplitude=g)
    model.body_force(z=z**2, theta=r * z**2, amplitude=-4 * g + mass * rate)
    model.body_force(z=-2 * axial, theta=-2 * r, amplitude=g + stiffness * rate)
    model.traction("top", z=6 * axial, theta=6 * r, amplitude=g + stiffness * rate)
    u, v = ((0, factor * z**2, factor * r * z**2) for factor in (np.sin(1), 2 * np.cos(1)))
    return model, ax.Start(displacement=u, velocity=v)


@pytest.mark.parametrize("damping", [(0, 0), (0.4, 0.05)], ids=["undamped", "damped"])
@pytest.mark.parametrize(
    ("scheme", "options", "nu"),
    [
        ("Newmark", {}, 0.25),
        ("Newmark", {"beta": 0}, 0.25),
        ("GeneralizedAlpha", {"rho_inf": 0.6}, 0.25),
        ("GeneralizedAlpha", {"rho_inf": 0}, 0.25),
        ("GeneralizedAlpha", {"rho_inf": 0.6}, 0.45),
    ],
)
@scaled
def test_second_order_in_time(scheme, options, nu, damping):
    model, start = manufactured(*damping, nu)
    r, z = np.array([1, 1.5, 2, 2]), np.array([1.5, 2, 2.5, 3])
    shape, errors = np.array([0 * r, z**2, r * z**2]), []
    for steps in (50, 100):
        end = last(ax.transient(model, dt=1 / steps, steps=steps, scheme=getattr(ax, scheme)(**options), start=start))
        misses = end.displacement(r, z) - np.sin(3) * shape, end.velocity(r, z) - 2 * np.cos(3) * shape
        errors.append(np.linalg.norm(misses, axis=2)[:, 1:])
    assert np.log2(errors[0] / errors[1]) == approx(np.full((2, 2), 2), abs=0.15)


@pytest.mark.parametrize(("dt", "nu"), [(1e-3, 0.3), (50.0, 0.3), (0.1, 0.4999)])
def test_energy_stays_for_a_thousand_steps(dt, nu):
    model = bar(nu=nu)
    model.fix("bottom")
    r, z = model.r, model.z
    _, totals = history(ax.transient(model, dt=dt, steps=1000, start=ax.Start(velocity=(r * z, z, r * z))), energy)
    assert totals[0] == approx(np.pi / 3, rel=1e-9)  # ½ ∫ (2 r² + 1) z² 2π r dr dz
    assert np.abs(totals / totals[0] - 1).max() < 1e-9


def twisted():
    """The bar in its first torsion mode, of ω = π/2."""
    model = bar(cells=8, E=2)
    model.fix("bottom")
    return model, ax.Start(displacement=(0, 0, model.r * ufl.sin(np.pi / 2 * model.z)))


@pytest.mark.parametrize(("mass", "stiffness"), [(0.2, 0), (0, 0.1), (0.2, 0.1)])
@scaled
def test_a_damped_mode_decays(mass, stiffness):
    model, start = twisted()
    model.damping(mass=mass, stiffness=stiffness)
    t, tip = history(ax.transient(model, dt=0.025, steps=320, start=start), lambda s: s.displacement(1, 1).theta)
    decay = (mass + stiffness * np.pi**2 / 4) / 2
    omega = np.sqrt(np.pi**2 / 4 - decay**2)
    assert tip == approx(np.exp(-decay * t) * (np.cos(omega * t) + decay / omega * np.sin(omega * t)), abs=1e-3)


@pytest.mark.parametrize("rho", [0, 0.5, 0.9, 1])
@scaled
def test_the_spectral_radius_is_rho_inf(rho):
    """As ω dt grows, all three roots tend to -rho_inf (Chung and Hulbert), so u obeys (shift + rho)³ u = 0."""
    model, start = twisted()
    states = ax.transient(model, dt=1e5, steps=60, scheme=ax.GeneralizedAlpha(rho_inf=rho), start=start)
    _, tip = history(states, lambda state: state.displacement(1, 1).theta)
    assert np.convolve(tip, np.poly([-rho] * 3), "valid") == approx(0, abs=1e-5 * np.abs(tip).max())
    if rho:  # the triple root leaves a factor of about n²
        assert -tip[60] / tip[59] == approx(rho, rel=0.04)


@pytest.mark.parametrize("beta", [0, 1 / 6])
def test_a_step_past_the_stability_limit_is_refused(beta):
    """The limit is 1 / (ω √(1/4 - β)), for the highest ω. One bilinear cell, free only in z at its top, has two."""
    section = ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 1))
    model = ax.Model(section, ax.Material(nu=0, density=1), degree=1)
    model.fix("bottom")
    model.fix("top", r=0, theta=0)
    model.pressure("top", model.r)
    # The shape (r - 2/3) z has ω² = 3 E + μ ∫ r dr / ∫ (r - 2/3)² r dr = 3 + 9.
    limit, scheme = 1 / np.sqrt(12 * (1 / 4 - beta)), ax.Newmark(beta=beta)
    with pytest.raises(ax.AxifemError, match="dt") as refusal:
        ax.transient(model, dt=1.001 * limit, steps=1, scheme=scheme)
    offered = [float(word) for word in re.findall(r"\d\.\d+", str(refusal.value))]
    (dt, *_) = [number for number in offered if 0.9 * limit < number <= limit]
    _, totals = history(ax.transient(model, dt=dt, steps=300, scheme=scheme), lambda state: state.energy.strain)
    assert totals[150:].max() < 1.5 * totals[:150].max()


@scaled
def test_central_differences_take_second_differences():
    model, start = twisted()
    _, values = history(ax.transient(model, dt=0.01, steps=20, scheme=ax.Newmark(beta=0), start=start), motion)
    u, v, a = values[:, :, 2].T
    assert (u[2:] - u[:-2]) / 0.02 == approx(v[1:-1], abs=1e-10)
    assert np.diff(u, 2) / 1e-4 == approx(a[1:-1], abs=1e-8)
