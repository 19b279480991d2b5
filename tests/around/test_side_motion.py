"""Sums in time and in frequency, against models of one wavenumber and against Newton's law."""

import math

import numpy as np
import pytest
import ufl
from ranks import shared

import axifem as ax

STEEL = ax.Material(E=210e9, nu=0.3, density=7850)


@pytest.fixture(scope="module")
def tube():
    return ax.rectangle(r=(1, 1.2), z=(0, 1), cells=(1, 3))


def clamped(section, wavenumber):
    model = ax.Model(section, STEEL, wavenumber=wavenumber)
    model.fix("bottom")
    model.damping(stiffness=1e-5)
    return model


@pytest.mark.parametrize("hidden", [lambda value: value, lambda value: ufl.ln(ufl.exp(value))])
def test_a_turning_load_is_two_standing_ones(tube, hidden):
    model, standing = clamped(tube, [2]), []
    model.pressure("outer", 1e6 * hidden(ufl.cos(2 * model.theta - 900 * model.t)))
    for wave in (ufl.cos, ufl.sin):
        (one := clamped(tube, 2)).pressure("outer", 1e6, amplitude=wave(900 * one.t))
        standing.append(list(ax.transient(one, dt=1e-4, steps=6))[-1])
    *_, half = ax.transient(model, dt=1e-4, steps=3)
    *_, state = ax.transient(model, dt=1e-4, steps=3, start=half)
    for probe in ("displacement", "velocity", "acceleration"):
        first, second = (
            getattr(s, probe)(1, 1, angle=a) for s, a in zip(standing, (0.3, 0.3 - math.pi / 4), strict=True)
        )
        np.testing.assert_allclose(getattr(state, probe)(1, 1, angle=0.3), np.add(first, second), rtol=1e-7)
    np.testing.assert_allclose(state.energy, np.add(*(each.energy for each in standing)), rtol=1e-7)


def test_a_free_body_flies_off_sideways(tube):
    """x = v t + g t²/2."""
    model = ax.Model(tube, STEEL, wavenumber="all")
    model.gravity(10, direction=(0, 1, 0))
    start = ax.Start(velocity=(2 * ufl.cos(model.theta), 0, -2 * ufl.sin(model.theta)))
    *_, state = ax.transient(model, dt=1e-3, steps=4, start=start)
    assert state.displacement(1, 0.5) == pytest.approx((8e-3, 0, 8e-5), abs=1e-10)


def test_an_endless_series_converges_in_time_and_in_frequency(tube):
    """Against the plain sum of many more terms, whose coefficients fall as 1/n²."""

    def results(wavenumber):
        model = clamped(tube, wavenumber)
        model.pressure("outer", 1e6 * ufl.max_value(ufl.cos(model.theta), 0))
        states = list(ax.transient(model, dt=1e-4, steps=3))[-1], *ax.harmonic(model, [300])
        return states, np.array([state.stress(1, 0.5, angle=[0, 1, 3]).tt for state in states])

    (states, found), (_, expected) = results("all"), results(range(120))
    assert all(0 < state.truncation <= 0.01 for state in states)
    np.testing.assert_allclose(found, expected, atol=2e-3 * np.abs(expected).max())


def test_a_harmonic_sum_is_that_of_its_wavenumbers(tube):
    whole, mean, side = (clamped(tube, n) for n in ("all", 0, 1))
    whole.force("top", y=1e3, torque=400)
    mean.force("top", torque=400)
    side.force("top", r=1e3)
    for state, first, second in zip(*(ax.harmonic(m, [200, 700]) for m in (whole, mean, side)), strict=True):
        expected = np.add(first.stress(1, 0.5)[:6], second.stress(1, 0.5, angle=1 - math.pi / 2)[:6])
        np.testing.assert_allclose(state.stress(1, 0.5, angle=1)[:6], expected, rtol=1e-7)
        assert state.stress(1, 0.5, angle=1, phase=0.4).zt == pytest.approx((expected[5] * np.exp(0.4j)).real)
        assert state.reaction("bottom").force_y == pytest.approx(second.reaction("bottom").force_x)
        np.testing.assert_allclose(state.energy, np.add(first.energy, second.energy), rtol=1e-7)
        peak = state.peak("von_mises", "top")
        assert state.stress(peak.r, peak.z).von_mises == pytest.approx(peak.value, rel=1e-6)


def test_a_slow_history_follows_a_turning_force(tube):
    model = clamped(tube, "all")
    model.force("top", x=ufl.cos(model.t), y=ufl.sin(model.t))
    model.pressure("outer", 1.0, sector=(-1, 1), amplitude=ax.Table([0, 2], [0, 2]))
    for state in ax.quasistatic(model, [0, 1, 2]):
        reaction, t = state.reaction("bottom"), state.time
        expected = 2.4 * math.sin(1) * t - math.cos(t), -math.sin(t)
        assert (reaction.force_x, reaction.force_y) == pytest.approx(expected, abs=1e-8)


def test_a_released_sum_keeps_its_energy(tube):
    """The trapezoidal rule has no damping."""
    loaded, released = (ax.Model(tube, STEEL, wavenumber="all") for _ in range(2))
    for model in (loaded, released):
        model.fix("bottom")
    loaded.pressure("outer", 1e6 * ufl.exp(ufl.sin(loaded.theta)))
    start = ax.static(loaded)
    *_, state = ax.transient(released, dt=1e-4, steps=3, start=start)
    assert state.wavenumbers == start.wavenumbers
    assert state.energy.kinetic > 0 and sum(state.energy) == pytest.approx(start.energy.strain, rel=1e-9)
    with pytest.raises(ax.AxifemError, match="sum of several"):
        ax.transient(clamped(tube, 0), dt=1e-4, steps=1, start=start)


def test_a_checkpoint_continues_a_sum(tube, tmp_path):
    """Against the run that never stopped."""
    model, path = clamped(tube, "all"), shared(tmp_path) / "sum.npz"
    model.pressure("outer", 1e6 * ufl.exp(ufl.sin(model.theta)), amplitude=ufl.sin(900 * model.t))
    scheme = ax.GeneralizedAlpha(rho_inf=0.6)
    states = list(ax.transient(model, dt=1e-4, steps=4, scheme=scheme))
    states[2].checkpoint(path)
    read = ax.read_checkpoint(path, model)
    *_, last = ax.transient(model, dt=1e-4, steps=2, scheme=scheme, start=read)
    for found, expected in ((read, states[2]), (last, states[4])):
        assert (found.time, found.wavenumbers) == (pytest.approx(expected.time), expected.wavenumbers)
        assert found.stress(1, 0.5, angle=1) == pytest.approx(expected.stress(1, 0.5, angle=1))
        assert found.reaction("bottom").force_y == pytest.approx(expected.reaction("bottom").force_y)
    for wavenumber, message in ((0, "has a sum of wavenumbers"), (range(3), "wavenumber 3, which the model lacks")):
        with pytest.raises(ax.AxifemError, match=message):
            ax.read_checkpoint(path, clamped(tube, wavenumber))


def test_a_start_keeps_its_shape_under_other_loads(tube, tmp_path):
    """An endless series that has faded out must neither fade a later load nor swallow a start of many waves."""
    endless, lobed, path = clamped(tube, "all"), clamped(tube, "all"), shared(tmp_path) / "sum.npz"
    endless.pressure("outer", 1e6 * ufl.max_value(ufl.cos(endless.theta), 0))
    lobed.pressure("outer", 1e8 * ufl.cos(50 * lobed.theta))
    (bent := ax.static(endless)).checkpoint(path)
    read = ax.read_checkpoint(path, endless)
    assert read.truncation == pytest.approx(bent.truncation)
    first, last = ax.transient(lobed, dt=1e-5, steps=1, start=read)
    assert first.stress(1.2, 0.5, angle=1.5) == pytest.approx(bent.stress(1.2, 0.5, angle=1.5))
    parts = (
        list(ax.transient(m, dt=1e-5, steps=1, start=s))[-1] for m, s in ((lobed, None), (clamped(tube, "all"), bent))
    )
    assert last.velocity(1.2, 1).r == pytest.approx(sum(part.velocity(1.2, 1).r for part in parts))
    wavy = ax.static(lobed)
    (first,) = ax.transient(endless, dt=1e-5, steps=0, start=wavy)
    assert first.displacement(1.2, 1).r == pytest.approx(wavy.displacement(1.2, 1).r, rel=0.01)


def test_a_pinched_ring_responds_as_its_modes_do():
    """The sum of a thin ring's inextensional modes, and of its breathing."""
    ring = ax.rectangle(r=(0.995, 1.005), z=(0, 0.01), cells=(1, 1))
    model = ax.Model(ring, ax.Material(E=210e9, nu=0, density=7850), wavenumber=range(0, 20, 2))
    for angle in (0.4, 0.4 + math.pi):
        model.force("outer", angle=angle, r=1)
    (state,), n, square = ax.harmonic(model, 15), np.arange(2, 20, 2), (15 * math.tau) ** 2
    squares = 210e9 * 0.01**2 / 12 / 7850 * (n * (n**2 - 1)) ** 2 / (n**2 + 1)
    expected = (4 * np.cos(n) / (1 + 1 / n**2) / (squares - square)).sum() + 2 / (210e9 / 7850 - square)
    assert state.displacement(1, 0.005, angle=1.4).r == pytest.approx(expected / model.mass, rel=1e-3)
