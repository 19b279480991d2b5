"""Steady and unsteady conduction against closed forms, and its refusals."""

import math

import numpy as np
import pytest
import ufl
from hypothesis import given, settings
from hypothesis import strategies as st
from ranks import shared
from scipy.special import erfc

import axifem as ax
from axifem.state._field import balance_of, read_field, store_field

UNIT = ax.Material(conductivity=1, density=1, specific_heat=1)
RISING = ax.Table([0, 200], [1, 3])  # 1 + T/100


def slab(cells=8, material=UNIT, **options):
    """Heat that flows along z alone, in a rod of unit area."""
    return ax.Heat(ax.rectangle(r=(0, math.pi**-0.5), z=(0, 1), cells=(1, cells)), material, **options)


def test_two_layers_of_a_tube_are_resistances_in_series():
    section = ax.rectangle(r=(1, 3), z=(0, 1), cells=(32, 1))
    section.name_region("in", lambda r, z: r <= 2)
    section.name_region("out", lambda r, z: r >= 2)
    heat = ax.Heat(section, {"in": ax.Material(conductivity=5), "out": ax.Material(conductivity=1)})
    heat.fix("inner", 100)
    heat.convection("outer", h=2, ambient=10)
    field, per_radian = ax.steady(heat), 90 / (math.log(2) / 5 + math.log(1.5) + 1 / 6)
    assert field.flow("inner") == pytest.approx(2 * math.pi * per_radian, rel=1e-6)
    assert field.flow(["inner", "outer", "top"]) == pytest.approx(0, abs=1e-9)
    assert field.flux([1.5, 2.5], 0.5).r == pytest.approx(per_radian / np.array([1.5, 2.5]), rel=1e-3)
    with pytest.warns(ax.AxifemWarning, match="on a joint"):
        field.flux(2, 0.5)


def test_fixed_edges_that_meet_each_get_their_own_flow():
    heat = ax.Heat(ax.rectangle(r=(1, 2), z=(0, 1), cells=(2, 1)), UNIT)
    for name in ("inner", "outer", "bottom", "top"):
        heat.fix(name, 5 * heat.z)
    field = ax.steady(heat)
    assert [field.flow(name) for name in ("inner", "top")] == pytest.approx([0, 15 * math.pi], abs=1e-10)


def test_a_conductivity_that_rises_follows_kirchhoffs_transform():
    heat = slab(16, ax.Material(conductivity=RISING))
    heat.fix("bottom", 0)
    heat.fix("top", 200)
    field = ax.steady(heat)  # T + T²/200 = 400 z
    assert field.flow("top") == pytest.approx(400, rel=1e-7)
    assert field.temperature(0, 0.5) == pytest.approx(100 * (5**0.5 - 1), rel=1e-6)


def test_a_specific_heat_that_rises_stores_its_integral():
    heat = slab(1, ax.Material(conductivity=1, density=2, specific_heat=RISING))
    heat.source(300)
    *_, last = ax.unsteady(heat, dt=0.2, steps=5, start=0)
    assert last.temperature(0, 0.3) == pytest.approx(100, rel=1e-10)  # 2 (T + T²/200) = 300 t
    with pytest.warns(ax.AxifemWarning, match="table from 0 to 200, but the temperature reaches"):
        list(ax.unsteady(heat, dt=1, steps=3, start=0))


@pytest.mark.parametrize(
    ("units", "flux", "hot"), [("m", 1, 726.85), ("mm", 1e-3, 726.85), ("in", 0.0254 / 4.4482216, 1340.33)]
)
def test_a_black_body_at_1000_kelvin_in_each_system(units, flux, hot):
    heat = slab(1, units=units)
    heat.flux("top", 56703.74419 * flux)
    heat.radiation("top", emissivity=1, ambient=ax.convert("0 K", units=units))
    assert ax.steady(heat).temperature(0, 0) == pytest.approx(hot, rel=1e-7)


def test_the_scheme_is_of_second_order():
    heat = slab(12)  # T = sin(3t) z², with a film that changes
    wave, h = ufl.sin(3 * heat.t), 1 + heat.t
    heat.source(3 * ufl.cos(3 * heat.t) * heat.z**2 - 2 * wave)
    heat.convection("top", h=h, ambient=wave * (1 + 2 / h))
    errors = [[*ax.unsteady(heat, dt=1 / n, steps=n, start=0)][-1].temperature(0, 1) - math.sin(3) for n in (20, 40)]
    assert errors[0] / errors[1] == pytest.approx(4, rel=0.15)


def test_a_shock_follows_the_error_function_from_its_first_steps():
    heat = slab(50)
    heat.fix("bottom", 1)
    z = np.linspace(0, 0.5, 21)
    for field in list(ax.unsteady(heat, dt=1e-3, steps=10, start=0))[2:]:
        assert field.temperature(0, z) == pytest.approx(erfc(z / (2 * field.time**0.5)), abs=0.025)
    assert field.flow("bottom") == pytest.approx((math.pi * field.time) ** -0.5, rel=0.01)


@settings(max_examples=12)
@given(st.floats(-2, 1.5), st.sampled_from([0.0, 5.5]))
def test_no_history_turns_back_after_a_step(power, delay):
    heat, dt = ax.Heat(ax.rectangle(r=(0, 1), z=(0, 1), cells=(6, 6)), UNIT), 10**power
    heat.fix(["outer", "top"], ax.Table([delay * dt - 1e-9, delay * dt], [0, 1]))
    history = np.array([f.temperature([0, 0.5, 0.9], 0) for f in ax.unsteady(heat, dt=dt, steps=16, start=0)])
    assert (np.maximum.accumulate(history) - history).max() < 0.01


def busy(h=3.0, q=40.0, linear=True):
    material = UNIT if linear else ax.Material(conductivity=RISING, density=1, specific_heat=RISING)
    heat = ax.Heat(ax.rectangle(r=(1, 2), z=(0, 1), cells=(3, 3)), material, units="m")
    heat.fix("inner", ax.Table([0, 1], [50, 90]))
    heat.convection("outer", h=h, ambient=20)
    heat.flux("top", q)
    heat.source(ax.Table([0, 1], [q, 0]))
    if not linear:
        heat.radiation("bottom", emissivity=0.5, ambient=80)
    return heat


@settings(max_examples=4)
@given(st.floats(0, 50), st.floats(-20, 100), st.booleans())
def test_the_heat_balances_to_round_off(h, q, linear):
    heat = busy(h, q, linear)
    for field in [ax.steady(heat), *ax.unsteady(heat, dt=0.1, steps=5, start=50)]:
        balance = balance_of(field)
        assert balance.imbalance == pytest.approx(0, abs=1e-8)
        assert balance.flows["flux('top')"] == pytest.approx(3 * math.pi * q)
        assert balance.source == pytest.approx(3 * math.pi * q * (1 - field.time))


@pytest.mark.parametrize("linear", [True, False])
def test_a_stored_field_goes_on_exactly(linear, tmp_path):
    heat, path = busy(linear=linear), shared(tmp_path) / "field.npz"
    whole = list(ax.unsteady(heat, dt=0.1, steps=7, start=50))
    for stop in (1, 5):
        store_field(whole[stop], path)
        rest = list(ax.unsteady(heat, dt=0.1, steps=7 - stop, start=read_field(path, heat)))
        assert [field.time for field in rest] == [field.time for field in whole[stop:]]
        assert [f.flow("inner") for f in rest] == pytest.approx([f.flow("inner") for f in whole[stop:]], rel=1e-11)
    with pytest.raises(ax.AxifemError, match="another mesh"):
        read_field(path, slab())


def test_a_run_under_new_conditions_forgets_the_old_rate():
    heat = slab(1)
    heat.source(1)
    *_, warm = ax.unsteady(heat, dt=1, steps=5, start=0)
    heat.source(-1)
    assert [f.temperature(0, 0) for f in ax.unsteady(heat, dt=1, steps=2, start=warm)] == pytest.approx([5, 5, 5])


@pytest.mark.parametrize(
    ("calls", "words"),
    [
        (lambda h: h.flux("top", 1), "nowhere for heat to leave"),
        (lambda h: h.convection("top", h=0, ambient=1), "nowhere for heat to leave"),
        (lambda h: h.convection("top", h=-1, ambient=1), "cannot be negative"),
        (lambda h: h.radiation("top", emissivity=80, ambient=1), "between 0 and 1"),
        (lambda h: h.fix("top", -300), "below absolute zero"),
        (lambda h: (h.fix("top", 0), h.flux("bottom", -500)), "falls to -500"),
        (lambda h: (h.radiation("top", emissivity=1, ambient=0), h.source(-1e3)), "below absolute zero"),
        (lambda h: (h.radiation("top", emissivity=1, ambient=0), h.source(1e200)), "iteration .* failed"),
        (lambda h: (h.fix("top", 0), h.fix(["top", "bottom"], 1)), "the same edge"),
        (lambda h: h.fix("top", 1 / h.r), "is inf at"),
        (lambda h: h.fix((0, 0), 1), "not a point"),
        (lambda h: ax.unsteady(h, dt=1, steps=1, start=-274), "below absolute zero"),
        (lambda h: slab().radiation("top", emissivity=1, ambient=0), "needs the units"),
        (lambda h: slab(material=ax.Material(nu=0.3)), "needs the conductivity"),
        (lambda h: ax.unsteady(slab(material=ax.Material(conductivity=1)), dt=1, steps=1, start=0), "the density"),
        (lambda h: ax.Material(conductivity=ax.Table([0, 1], [1, 0])), "must be positive"),
    ],
)
def test_bad_input_gets_its_cause(calls, words):
    heat = slab(2, units="m")
    with pytest.raises(ax.AxifemError, match=words):
        calls(heat)
        ax.steady(heat)


@pytest.mark.parametrize(
    ("calls", "dt", "words"),
    [
        (lambda h: h.fix("top", 1), 1e-3, "too large for its sudden change"),
        (lambda h: h.convection("top", h=99, ambient=ax.Table([4e-3, 5e-3], [0, 1])), 1e-3, "too large for its sudden"),
        (lambda h: (h.fix("top", 0), h.flux("top", 1)), 1, "has no effect"),
        (lambda h: (h.fix("top", 0), h.fix("outer", 1)), 1, "different temperatures"),
        (lambda h: h.source(ax.Table([0.2, 0.3, 0.4], [0, 1, 0])), 1, "skips over a peak"),
    ],
)
def test_doubtful_input_gets_a_warning(calls, dt, words):
    calls(heat := slab(4))
    with pytest.warns(ax.AxifemWarning, match=words):
        ax.unsteady(heat, dt=dt, steps=10, start=0)


def test_a_slow_ramp_is_no_shock():
    heat = slab(4)
    heat.fix("top", ax.Table([0, 1], [0, 1]))
    assert next(ax.unsteady(heat, dt=1e-3, steps=1000, start=0)).time == 0  # a warning would be an error
