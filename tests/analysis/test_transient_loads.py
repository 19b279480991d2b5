"""Loads that vary in time, and runs that go wrong."""

import gc
import tracemalloc

import numpy as np
import pytest
import ufl
from bars import bar, history, last, motion
from pytest import approx

import axifem as ax

LOADS = {
    "fix": lambda model, **how: model.fix("top", z=1, **how),
    "traction": lambda model, **how: model.traction("top", r=1, theta=2, **how),
    "pressure": lambda model, **how: model.pressure("outer", 1, **how),
    "force": lambda model, **how: model.force((1.0, 1.0), z=1, torque=1, **how),
    "body_force": lambda model, **how: model.body_force(z=1, **how),
    "gravity": lambda model, **how: model.gravity(1, **how),
    "spin": lambda model, **how: model.spin(2, **how),
    "temperature": lambda model, **how: model.temperature(1, **how),
}


def clamped():
    section = ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 4))
    model = ax.Model(section, ax.Material(nu=0.3, density=1, expansion=1))
    model.fix("bottom")
    return model


@pytest.mark.parametrize("load", LOADS)
def test_each_kind_of_amplitude_gives_the_same_run(load):
    """Under the ramp 3t, a body that starts with the static rate follows the static solution."""
    unit = clamped()
    LOADS[load](unit)
    shape = ax.static(unit)
    runs = []
    for amplitude in (lambda m: 3 * m.t, lambda m: lambda t: 3 * t, lambda m: ax.Table([0, 1, 4], [0, 3, 12])):
        model = clamped()
        LOADS[load](model, amplitude=amplitude(model))
        assert ax.static(model, time=2).stress(0.7, 0.6).zz == approx(6 * shape.stress(0.7, 0.6).zz)
        runs.append(history(ax.transient(model, dt=0.25, steps=6), motion)[1])
    assert np.abs(runs[0]).max() > 0.01
    assert runs[1] == approx(runs[0], abs=1e-6)
    assert runs[2] == approx(runs[0], abs=1e-9)


@pytest.mark.parametrize("rho_inf", [1, 0.5])
def test_a_travelling_load_is_the_sum_of_two_standing_ones(rho_inf):
    travelling, standing = clamped(), clamped()
    travelling.pressure("outer", ufl.sin(travelling.z - travelling.t))
    standing.pressure("outer", ufl.sin(standing.z), amplitude=np.cos)
    standing.pressure("outer", ufl.cos(standing.z), amplitude=lambda t: -np.sin(t))
    scheme = ax.GeneralizedAlpha(rho_inf=rho_inf)
    one, other = (last(ax.transient(model, dt=0.2, steps=8, scheme=scheme)) for model in (travelling, standing))
    assert motion(one) == approx(motion(other), abs=1e-6)


def test_a_pressure_front_pushes_a_stiff_disc():
    """A front that has reached r = t pushes with π t², so a disc of mass π moves by -t⁴/12."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(20, 1)), ax.Material(E=1e7, nu=0.3, density=1))
    model.pressure("top", ufl.conditional(model.r < model.t, 1, 0))
    t, heights = history(ax.transient(model, dt=0.05, steps=20), lambda state: state.displacement(0.5, 0.5).z)
    assert heights == approx(-(t**4) / 12, abs=5e-4)


def test_skipping_a_tables_peak_warns_once():
    model = clamped()
    spikes = ax.Table([0, 0.12, 0.15, 0.18, 0.32, 0.35, 0.38], [0, 0, 1, 0, 0, -1, 0])
    model.pressure("top", 1, amplitude=spikes)
    with pytest.warns(ax.AxifemWarning, match="peak") as caught:
        last(ax.transient(model, dt=0.1, steps=5))
    assert len(caught) == 1
    last(ax.transient(model, dt=0.01, steps=50))  # warnings are errors here
    last(ax.transient(model, dt=0.1, steps=1))  # it ends before the peak


@pytest.mark.parametrize("late", [np.nan, np.inf, 1e308])
def test_a_run_that_stops_being_finite_keeps_what_it_gave(late):
    model = clamped()
    model.pressure("top", 1e10, amplitude=lambda t: 1 if t < 0.25 else late)
    states = []
    with pytest.raises(ax.AxifemError, match="finite"):
        states.extend(ax.transient(model, dt=0.1, steps=9))
    assert [state.time for state in states] == approx([0, 0.1, 0.2])
    assert np.isfinite(motion(states[-1])).all()


def test_a_run_is_untouched_by_later_edits_and_other_runs():
    model = clamped()
    model.pressure("top", model.t)
    expected = history(ax.transient(model, dt=0.1, steps=4), lambda s: (*motion(s).ravel(), s.reaction("bottom")[1]))
    run, other = ax.transient(model, dt=0.1, steps=4), ax.transient(model, dt=0.7, steps=4)
    model.gravity(5)
    kept = [state for state, _ in zip(run, other, strict=True)]
    assert history(kept, lambda s: (*motion(s).ravel(), s.reaction("bottom")[1]))[1] == approx(expected[1])


def test_memory_does_not_grow_with_the_steps():
    model = bar(cells=100)
    model.pressure("top", 1, amplitude=np.sin)
    model.fix("bottom", z=1, amplitude=np.sin)
    held = []
    tracemalloc.start()
    try:
        for step, state in enumerate(ax.transient(model, dt=0.1, steps=120)):
            state.stress(0.5, 0.5), state.energy, state.reaction("bottom")
            if step in (20, 120):
                gc.collect()
                held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[1] - held[0] < 50_000  # one field has 14,000 bytes
