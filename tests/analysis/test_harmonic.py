"""Harmonic response, against the closed form of a rod with ν = 0: u'' + k² u = 0, with a complex k under damping."""

import cmath
import math

import numpy as np
import pytest
import ufl
from pytest import approx

import axifem as ax

AREA = math.pi * 0.1**2


def rod(cells=40, **material):
    section = ax.rectangle(r=(0, 0.1), z=(0, 1), cells=(1, cells))
    return ax.Model(section, ax.Material(nu=0, density=1, **material))


@pytest.mark.parametrize(("loss", "mass", "stiffness"), [(0, 0, 0), (0.05, 0, 0), (0, 0.3, 0), (0.02, 0.1, 0.01)])
def test_a_driven_rod(loss, mass, stiffness):
    model = rod(loss_factor=loss)
    model.fix("bottom")
    model.traction("top", z=1)
    model.damping(mass=mass, stiffness=stiffness)
    frequencies = [0, 0.1, 0.3, 0.7, 0.2]
    states = list(ax.harmonic(model, frequencies))
    assert [state.frequency for state in states] == frequencies
    assert states[0].displacement(0, 1).z == approx(1 / (1 + 1j * loss))
    for state in states[1:]:
        omega = math.tau * state.frequency
        modulus = 1 + 1j * (loss + omega * stiffness)
        k = cmath.sqrt((omega**2 - 1j * omega * mass) / modulus)
        tip = cmath.tan(k) / (modulus * k)
        assert state.displacement(0.05, 1).z == approx(tip, rel=1e-5)
        assert state.velocity(0.05, 1).z == approx(1j * omega * tip, rel=1e-5)
        assert state.acceleration(0.05, 1, phase=0.4).z == approx((-(omega**2) * tip * cmath.exp(0.4j)).real, rel=1e-5)
        assert state.reaction("bottom").force_z == approx(-AREA / cmath.cos(k), rel=1e-5)
        assert state.stress(0, 0).zz == approx((1 + 1j * loss) / modulus / cmath.cos(k), rel=2e-3)
        z = (np.arange(2000) + 0.5) / 2000
        u, slope = tip * np.sin(k * z) / np.sin(k), tip * k * np.cos(k * z) / np.sin(k)
        assert state.energy == approx([AREA / 4 * np.mean(np.abs(f) ** 2) for f in (omega * u, slope)], rel=1e-4)


def test_a_shaken_rod_with_an_absorbing_end_carries_outgoing_waves():
    model = rod()
    model.fix("bottom", z=1, theta=model.r)
    model.absorb("top")
    (state,) = ax.harmonic(model, [0.6])
    omega = math.tau * 0.6
    _, u_z, u_theta = state.displacement(0.1, 0.7)
    assert (u_z, u_theta) == approx((cmath.exp(-0.7j * omega), 0.1 * cmath.exp(-0.7j * omega * 2**0.5)), rel=1e-5)
    assert state.reaction("bottom").force_z == approx(1j * omega * AREA, rel=1e-5)
    total = state.u.x.array + 1j * state.u_imag.x.array
    assert np.abs(total[1::3]) == approx(1, rel=1e-4)


def test_each_material_has_its_own_loss():
    section = ax.rectangle(r=(0, 0.1), z=(0, 1), cells=(1, 4))
    section.name_region("low", lambda r, z: z < 0.5)
    section.name_region("high", lambda r, z: z > 0.5)
    model = ax.Model(
        section, {"low": ax.Material(nu=0, density=1), "high": ax.Material(E=2, nu=0, density=1, loss_factor=0.5)}
    )
    model.fix("bottom")
    model.traction("top", z=1)
    (state,) = ax.harmonic(model, [0])
    assert state.displacement(0, 1).z == approx(0.5 + 0.5 / (2 + 1j))
    assert state.stress(0, [0.2, 0.8]).zz == approx([1, 1])


@pytest.mark.parametrize(("n", "nu"), [(0, 0.3), (1, 0.49), (2, 0.3)])
def test_a_damped_transient_settles_to_the_harmonic_answer(n, nu):
    def body(amplitude):
        model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(3, 3)), ax.Material(nu=nu, density=1), wavenumber=n)
        factor = amplitude(model.t)
        model.fix("bottom", r=0, z=0.2 * model.r, theta=0, amplitude=factor)
        model.traction("outer", r=1, theta=model.z, amplitude=factor)
        model.damping(mass=1, stiffness=0.1)
        model.absorb("top")
        return model

    (steady,) = ax.harmonic(body(lambda t: None), [0.25])
    run = ax.transient(body(lambda t: ufl.cos(math.pi / 2 * t) * ufl.tanh(t) ** 2), dt=0.04, steps=725)
    *_, crest, quarter = (state for step, state in enumerate(run) if step % 25 == 0)
    for probe in ("displacement", "strain"):
        at_crest, later, expected = (np.array(getattr(s, probe)(0.7, 0.6)) for s in (crest, quarter, steady))
        assert at_crest - 1j * later == approx(expected, abs=2e-3 * np.abs(expected).max())


def test_von_mises_is_the_largest_over_angle_and_phase():
    material = ax.Material(nu=0.3, density=1, loss_factor=0.4)
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(3, 3)), material, wavenumber=2)
    model.fix("bottom")
    model.traction("outer", r=1, theta=2)
    (state,) = ax.harmonic(model, [0.4])
    angle, phase = np.meshgrid(np.linspace(0, math.pi / 2, 13), np.linspace(0, math.pi, 181))
    for r, z in [(0.7, 0.1), (0.9, 0.9)]:
        sampled = state.stress(r, z, angle=angle, phase=phase).von_mises
        assert state.stress(r, z).von_mises == approx(sampled.max(), rel=1e-4)
        assert state.stress(r, z, angle=angle[0]).von_mises == approx(sampled.max(axis=0), rel=1e-4)
        assert state.stress(r, z, phase=phase[:, 0]).von_mises == approx(sampled.max(axis=1), rel=1e-9)


def test_an_undamped_resonance_is_refused_and_a_near_one_warned_of():
    model = rod()
    model.fix("bottom")
    resonance = ax.modal(model, count=2)[1].frequency
    model.traction("top", z=1)
    with pytest.raises(ax.AxifemError, match="on an undamped resonance"):
        list(ax.harmonic(model, [0.1, resonance]))
    with pytest.warns(ax.AxifemWarning, match="of an undamped resonance"):
        list(ax.harmonic(model, [resonance * (1 + 1e-5)]))
    model.damping(stiffness=1e-5)
    (state,) = ax.harmonic(model, [resonance])
    assert state.displacement(0, 1).z == approx(-8j / math.pi**2 / (1e-5 * math.pi / 2), rel=1e-3)


def test_a_free_body_follows_newton_but_not_at_zero_hertz():
    model = rod()
    model.force("top", z=1)
    (state,) = ax.harmonic(model, [1e-3])
    assert state.acceleration(0, 0.5).z == approx(1 / AREA, rel=1e-4)
    with pytest.raises(ax.AxifemError, match="resonance at 0 Hz"):
        ax.harmonic(model, [0, 1])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda model: model.pressure("top", 1, amplitude=math.sin), "no meaning"),
        (lambda model: model.pressure("top", model.t), "no meaning"),
        (lambda model: model.fix("top", z=1, amplitude=ax.Table([0, 1], [0, 1])), "no meaning"),
        (lambda model: model.gravity(9.81), "steady load"),
        (lambda model: model.spin(1), "steady load"),
        (lambda model: model.temperature(1), "steady load"),
    ],
)
def test_what_has_no_meaning_is_refused(change, message):
    change(model := rod(cells=2, expansion=1))
    with pytest.raises(ax.AxifemError, match=message):
        ax.harmonic(model, [1])
