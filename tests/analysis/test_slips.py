"""Slips that give a wrong number, and so deserve a warning; and their sound twins, which get none."""

import math
import re

import pytest
import ufl
from bars import last
from pytest import approx

import axifem as ax


def rod(E=210e9, wavenumber=0):
    section = ax.rectangle(r=(0, 0.01), z=(0, 1), cells=(1, 40))
    model = ax.Model(section, ax.Material(E=E, nu=0.3, density=7850), wavenumber=wavenumber)
    model.fix("bottom")
    return model


def pulse(t, begin=0.0):
    return ufl.conditional(ufl.And(t >= begin, t < begin + 2e-5), ufl.sin(math.pi * (t - begin) / 2e-5), 0)


MISSED = {
    "a formula": lambda m: m.pressure("top", 1e6, amplitude=pulse(m.t)),
    "a late pulse": lambda m: m.pressure("top", 1e6, amplitude=pulse(m.t, 4.3e-3)),
    "a function": lambda m: m.pressure("top", 1e6, amplitude=lambda t: math.sin(math.pi * t / 2e-5) * (t < 2e-5)),
    "a value": lambda m: m.force("top", z=100 * pulse(m.t)),
    "a field": lambda m: m.pressure("top", 1e8 * m.r * pulse(m.t)),
    "a support": lambda m: m.fix("top", z=1e-6, amplitude=pulse(m.t, 1.5e-3)),
    "a sine in step with dt": lambda m: m.pressure("top", 1e6, amplitude=ufl.sin(2e3 * math.pi * m.t)),
    "a pulse that one step sees": lambda m: m.pressure("top", 1e6, amplitude=ufl.conditional(m.t < 2e-5, 1, 0)),
}


@pytest.mark.parametrize("name", MISSED)
def test_a_pulse_between_two_steps_gets_a_step_that_would_do(name):
    MISSED[name](model := rod())
    with pytest.warns(ax.AxifemWarning, match=r"dt = 0.001 .*\('top'\)") as caught:
        ax.transient(model, dt=1e-3, steps=10)
    dt = float(re.search(r"Shorten dt to (\S+) or less", str(caught[0].message))[1])
    assert 5e-7 < dt < 2e-4
    ax.transient(model, dt=dt, steps=round(5e-3 / dt))


def test_loads_that_the_steps_follow_get_no_warning():
    model = rod()
    for amplitude in (ufl.sin(200 * math.pi * model.t), ufl.conditional(model.t > 3.5e-3, 1, 0), ufl.sqrt(model.t)):
        model.pressure("top", 1e6, amplitude=amplitude)
    model.pressure("outer", ufl.conditional(abs(model.z - 50 * model.t) < 0.1, 1e6, 0))
    model.pressure("top", 1e6, amplitude=lambda t: {round(i * 1e-3, 9): 1.0 for i in range(21)}[round(t, 9)])
    assert last(ax.transient(model, dt=1e-3, steps=20)).time == approx(0.02)


@pytest.mark.parametrize(
    "solve",
    [ax.static, lambda m: last(ax.transient(m, dt=1, steps=5)), lambda m: list(ax.harmonic(m, [1e-3, 2e-3]))],
)
def test_a_modulus_in_gigapascals(solve):
    model = rod(E=210)
    model.pressure("top", 1e6)
    with pytest.warns(ax.AxifemWarning, match="strain is not small.*units") as caught:
        solve(model)
    assert len(caught) == 1


def test_a_large_rotation_with_small_strains():
    """The tip of a cantilever turns by F L² / 2EI."""
    unit = 2 * 210e9 * math.pi * 0.01**4 / 4
    model = rod(wavenumber=1)
    model.force("top", r=0.15 * unit)
    ax.static(model)
    model.force("top", r=0.15 * unit)
    with pytest.warns(ax.AxifemWarning, match=r"rotation is not small: it reaches 0\.(3|29)"):
        ax.static(model)


def test_modes_rigid_motions_and_a_twist_are_exempt():
    model = rod()
    mode = ax.modal(model, count=1)[0]
    assert last(ax.transient(model, dt=1e-5, steps=30, start=mode)).energy.strain > 0
    model.fix("top", theta=model.r)
    assert ax.static(model).displacement(0.01, 1).theta == approx(0.01)
    falling = ax.Model(model.section, ax.Material(E=210e9, nu=0.3, density=7850))
    falling.gravity(10)
    assert last(ax.transient(falling, dt=0.1, steps=30)).displacement(0, 0).z == approx(-45)
