"""Static loads that vary round the axis, against closed forms."""

import cmath
import math

import numpy as np
import pytest
import ufl
from hypothesis import given
from hypothesis import strategies as st

import axifem as ax
from axifem.mesh._section import mesh_of
from axifem.physics._value import Value
from axifem.physics.around._circles import series_of
from axifem.state._wavenumber_report import balance_of, shares_of

STEEL = ax.Material(E=210e9, nu=0.3, density=7850, expansion=12e-6)


@pytest.fixture(scope="module")
def tube():
    return ax.rectangle(r=(1, 2), z=(0, 1), cells=(4, 3))


@pytest.fixture(scope="module")
def rod():
    return ax.rectangle(r=(0, 0.05), z=(0, 2), cells=(2, 20))


def clamped(section, wavenumber="all", material=STEEL):
    model = ax.Model(section, material, wavenumber=wavenumber)
    model.fix("bottom")
    return model


def resultants(reaction):
    names = ("force_x", "force_y", "force_z", "moment_x", "moment_y", "torque")
    return np.array([getattr(reaction, name) for name in names])


@given(first=st.floats(-6, 6), width=st.floats(1e-5, 2 * math.pi))
def test_any_sector_has_its_exact_resultant(tube, first, width):
    """The integrals of a pressure and of a shear over the sector, by hand."""
    model, sector = clamped(tube, [0, 1]), (first, first + width)
    model.pressure("outer", 3.0, sector=sector)
    model.traction("outer", theta=5.0, sector=sector)
    force = 2 * (-3 + 5j) * cmath.exp(1j * (first + width / 2)) * 2 * math.sin(width / 2)
    expected = [force.real, force.imag, 0, -force.imag / 2, force.real / 2, 20 * width]
    np.testing.assert_allclose(-resultants(ax.static(model).reaction("bottom")), expected, atol=1e-8 * width)


def test_a_force_on_a_spot_has_its_statics(tube):
    """F and x × F."""
    model, angle = clamped(tube, range(2)), 0.7
    model.force((1.6, 0.8), angle=angle, r=3, z=-2, torque=8, x=1, y=4)
    outwards, along = np.array([math.cos(angle), math.sin(angle), 0]), np.array([-math.sin(angle), math.cos(angle), 0])
    force = 3 * outwards + 5 * along + [1, 4, -2]
    expected = np.append(force, np.cross(1.6 * outwards + [0, 0, 0.8], force))
    state = ax.static(model)
    np.testing.assert_allclose(-resultants(state.reaction("bottom")), expected, atol=1e-9)
    for name, (applied, held) in balance_of(state).items():
        assert applied == pytest.approx(-held) == pytest.approx(-getattr(state.reaction("bottom"), name))


def test_a_shaft_bends_and_twists_as_a_beam(rod):
    """A cantilever with a force, a moment, a torque and its own weight, none of them in the same plane."""
    model = clamped(rod, material=ax.Material(E=210e9, nu=0, density=7850))
    model.force("top", y=300, moment_x=-200, moment_y=700, torque=500, z=1e4)
    model.gravity(9.81, direction=(3, 0, -4))
    state, inertia = ax.static(model), math.pi * 0.05**4 / 4
    weight, bending = 9.81 * model.mass, 210e9 * inertia
    assert state.wavenumbers == (0, 1) and state.truncation == 0
    tip = state.displacement(0, 2)
    assert tip.r == pytest.approx((700 * 2 + 0.6 * weight) / bending, rel=2e-3)
    assert tip.theta == pytest.approx((300 * 8 / 3 + 200 * 2) / bending, rel=2e-3)
    moment = complex(-200 - 300, 700 + 0.6 * weight / 4)  # at z = 1
    normal = abs(moment) * 0.05 / inertia + abs(1e4 - 0.4 * weight) / (math.pi * 0.05**2)
    shear = 500 * 0.05 / (2 * inertia)
    assert state.stress(0.05, 1, angle=cmath.phase(moment) + math.pi / 2).zz == pytest.approx(normal, rel=2e-3)
    assert state.stress(0.05, 1).von_mises == pytest.approx(math.hypot(normal, 3**0.5 * shear), rel=4e-3)
    assert state.stress(0.05, 1).tresca == pytest.approx(math.hypot(normal, 2 * shear), rel=4e-3)
    expected = [0.6 * weight, 300, 1e4 - 0.8 * weight, -800, 700 + 0.6 * weight, 500]
    np.testing.assert_allclose(-resultants(state.reaction("bottom")), expected, rtol=1e-7)


def test_pure_bending_has_its_peak_and_its_energy(rod):
    """σ = M a / I, on the side that the moment stretches, and U = M² L / 2EI."""
    model = clamped(rod, material=ax.Material(E=210e9, nu=0))
    model.force("top", moment_x=300, moment_y=400)
    state, inertia = ax.static(model), math.pi * 0.05**4 / 4
    peak, angle = state.peak("principal_1"), math.atan2(3, -4)
    assert peak.value == pytest.approx(500 * 0.05 / inertia, rel=1e-6)
    assert (peak.r, peak.angle, peak.singular) == (pytest.approx(0.05), pytest.approx(angle, abs=1e-4), False)
    assert peak.error < 1e-5
    assert state.energy.strain == pytest.approx(500**2 / (210e9 * inertia), rel=1e-6)
    assert shares_of(state) == pytest.approx({1: 1.0})
    assert state.linearize((0.05, 1), (0, 1), angle=angle).membrane.zz == pytest.approx(peak.value / 2, rel=1e-6)
    assert state.linearize((0.05, 1), (0, 1)).membrane.von_mises == pytest.approx(peak.value / 2, rel=1e-6)


def hondros(r, half):
    """σ_rr and σ_θθ on the loaded diameter of a unit disc, with a unit pressure on two arcs (Hondros, 1959)."""
    first = (1 - r**2) * math.sin(2 * half) / (1 - 2 * r**2 * math.cos(2 * half) + r**4)
    second = math.atan((1 + r**2) / (1 - r**2) * math.tan(half))
    return -2 / math.pi * (first + second), 2 / math.pi * (first - second)


def test_the_sum_converges_to_a_disc_between_two_arcs():
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 0.1), cells=(40, 1)), STEEL, wavenumber="all")
    model.fix(["bottom", "top"], z=0)
    for centre in (1, 1 + math.pi):
        model.pressure("outer", 1.0, sector=(centre - 0.4, centre + 0.4))
    state = ax.static(model)
    assert 0 < state.truncation <= 0.01 and not any(n % 2 for n in state.wavenumbers)
    for r in (0, 0.5, 0.8):
        stress = state.stress(r, 0.05, angle=1)
        assert (stress.rr, stress.tt) == pytest.approx(hondros(r, 0.4), abs=2e-3)
    with pytest.warns(ax.AxifemWarning, match="near the edge of a load"):
        state.stress(1, 0.05, angle=np.linspace(1.3, 1.5, 50))


def test_a_spot_says_that_it_has_no_limit(tube):
    model = clamped(tube, range(9))
    model.force((2, 1), angle=2, r=-1e3)
    state = ax.static(model)
    for field in ("von_mises", "displacement"):
        peak = state.peak(field)
        assert (peak.r, peak.z, peak.angle) == pytest.approx((2, 1, 2))
        assert peak.singular and peak.error == math.inf
    with pytest.warns(ax.AxifemWarning, match="has no limit"):
        state.displacement(2, 1, angle=2)
    assert state.displacement(1.5, 1, angle=2).r < 0 < state.truncation


def test_a_ring_of_many_forces_is_not_taken_for_a_smooth_one():
    """Twenty equal forces have only the multiples of 20."""
    model = clamped(ax.rectangle(r=(1, 1.1), z=(0, 0.3), cells=(2, 6)))
    for i in range(20):
        model.force((1.05, 0.3), angle=i * math.pi / 10, z=1.0)
    state = ax.static(model)
    assert state.wavenumbers[:4] == (0, 20, 40, 60)
    assert state.reaction("bottom").force_z == pytest.approx(-20)


def test_a_linear_temperature_leaves_no_stress(tube):
    """Boley and Weiner, section 3.9."""
    model = ax.Model(tube, STEEL, wavenumber="all")
    model.temperature(20 + model.r * (30 * ufl.cos(model.theta) + 40 * ufl.sin(model.theta)), reference=20)
    state, angles = ax.static(model), np.linspace(0, 6, 5)
    rises = 1.5 * (30 * np.cos(angles) + 40 * np.sin(angles))
    np.testing.assert_allclose(state.temperature(1.5, 0.5, angle=angles), 20 + rises)
    np.testing.assert_allclose(state.strain(1.5, 0.5, angle=angles).zz, 12e-6 * rises, rtol=1e-8)
    assert state.wavenumbers == (1,) and state.peak().value < 1e-9 * 210e9 * 12e-6 * 100


def test_water_in_a_lying_tank_has_its_thrust():
    """On an end of radius 1, to the level h: the area of the segment times the depth of its centroid."""
    model, level = clamped(ax.rectangle(r=(0, 1), z=(0, 0.5), cells=(16, 2)), [0, 1]), 0.3
    depth = ufl.max_value(level - model.r * ufl.sin(model.theta), 0)
    model.pressure(["top", "outer"], depth)
    area = math.pi - math.acos(level) + level * math.sqrt(1 - level**2)
    reaction = ax.static(model).reaction("bottom")
    assert reaction.force_z == pytest.approx(level * area + 2 / 3 * (1 - level**2) ** 1.5, rel=1e-6)
    assert reaction.force_y == pytest.approx(-0.5 * area, rel=1e-8)


@pytest.mark.parametrize("kind", ["body_force", "temperature", "fix", "traction"])
def test_a_formula_that_does_not_separate_gives_the_same(tube, kind):
    """The logarithm of an exponential hides the product from the solver."""

    def solved(hidden):
        model = clamped(tube)
        value = hidden(model.z * ufl.sin(2 * model.theta + 1) + model.r)
        {
            "body_force": lambda: model.body_force(theta=value),
            "temperature": lambda: model.temperature(value),
            "fix": lambda: model.fix("top", theta=1e-6 * value),
            "traction": lambda: model.traction("inner", r=value, theta=value),
        }[kind]()
        return ax.static(model)

    plain, hidden = solved(lambda value: value), solved(lambda value: ufl.ln(ufl.exp(value)))
    assert plain.wavenumbers == hidden.wavenumbers == (0, 2)
    expected = plain.stress(1.4, 0.6, angle=0.9)
    assert hidden.stress(1.4, 0.6, angle=0.9) == pytest.approx(expected, abs=1e-7 * expected.von_mises)


def test_a_formula_that_vanishes_in_the_middle_of_each_cell_is_not_lost():
    """It is (r − 1.5)² cos^(2/3) θ on half of each circle, whose integral is a beta function."""
    model = clamped(ax.rectangle(r=(1, 2), z=(0, 1), cells=(1, 1)), [0])
    model.body_force(z=ufl.max_value((model.r - 1.5) ** 3 * ufl.cos(model.theta), 0) ** (2 / 3))
    mean = math.gamma(5 / 6) / math.gamma(4 / 3) / math.sqrt(math.pi) / 2
    assert ax.static(model).reaction("bottom").force_z == pytest.approx(-mean * 3 * math.pi / 12, rel=1e-3)


def test_a_patch_that_the_mesh_misses_is_warned_of(tube):
    model = clamped(tube, [0, 1])
    model.pressure("outer", ufl.conditional((model.z - 0.45) ** 2 + model.theta**2 < 0.03**2, 1, 0))
    model.pressure("inner", 1)
    with pytest.warns(ax.AxifemWarning, match="too sharply for this mesh"):
        ax.static(model)


@given(n=st.integers(0, 40), m=st.integers(-9, 9), power=st.integers(1, 3), phase=st.floats(-3, 3), half=st.booleans())
def test_a_formula_has_the_series_of_its_samples(tube, n, m, power, phase, half):
    """Against numpy's FFT. Half a wave has no short series, though its square has."""

    def formula(library, theta):
        wave = library.sin((m + 0.5) * theta) ** 2 if half else library.sin(m * (theta - phase)) ** power
        return 1 + library.cos(n * theta + phase) * wave / 3

    angles = np.arange(256) * math.tau / 256
    expected = np.fft.rfft(formula(np, angles)).conj()[:100] / 256 * np.where(np.arange(100), 2, 1)
    value = Value(mesh_of(tube), "It", formula(ufl, clamped(tube).theta), "a")
    series = series_of(value.expression, value.name)
    np.testing.assert_allclose(series.factors[:100], expected, atol=1e-12)


def test_a_series_may_have_hundreds_of_terms(tube):
    """Only the term in cos θ has a resultant."""
    model = clamped(tube, [1])
    model.pressure("outer", 3 * sum(ufl.cos(n * model.theta) / (1 + n) for n in range(400)))
    assert ax.static(model).reaction("bottom").force_x == pytest.approx(3 * math.pi)


def test_a_prescribed_motion_may_be_any_shape(tube):
    """A rigid shift and tilt of the base carries the whole body with it."""
    model = ax.Model(tube, STEEL, wavenumber="all")
    across, along = ufl.sin(model.theta), ufl.cos(model.theta)
    model.fix("bottom", r=1e-3 * across, theta=1e-3 * along, z=-2e-3 * model.r * along)
    top = ax.static(model).displacement(1, 1, angle=0)
    assert top == pytest.approx((2e-3, -2e-3, 1e-3))


ORTHOTROPIC = ax.Orthotropic(
    E_r=9e9, E_z=2e10, E_t=5e10, nu_rz=0.1, nu_rt=0.05, nu_zt=0.1, G_rz=3e9, G_rt=4e9, G_zt=5e9
)


@pytest.mark.parametrize("variant", ["steel", "rubber", "orthotropic", "springs", "moved"])
def test_each_family_is_a_model_of_one_wavenumber_turned(tube, variant):
    material = {"rubber": ax.Material(E=1e7, nu=0.4999), "orthotropic": ORTHOTROPIC}.get(variant, STEEL)

    def solved(wavenumber, shapes):
        model = ax.Model(tube, material, wavenumber=wavenumber)
        cos, sin = shapes(model)
        if variant == "springs":
            model.foundation("bottom", normal=1e11, tangential=1e10)
        else:
            model.fix("bottom", r=1e-7 * cos * (variant == "moved"), z=0, theta=0)
        model.pressure("outer", 1e4 * model.z * cos)
        model.traction("top", theta=2e4 * sin)
        return ax.static(model)

    one = solved(3, lambda _: (1, 1))
    whole = solved("all", lambda model: (ufl.cos(3 * model.theta - 1.2), ufl.sin(3 * model.theta - 1.2)))
    assert whole.wavenumbers == (3,)
    for probe in ("displacement", "stress", "strain"):
        expected = getattr(one, probe)(1.3, 0.7, angle=0.25)
        assert getattr(whole, probe)(1.3, 0.7, angle=0.65) == pytest.approx(expected, rel=1e-6, abs=0)
    assert whole.energy.strain == pytest.approx(one.energy.strain, rel=1e-7)
    found, expected = whole.peak("tresca", "inner"), one.peak("tresca", "inner")
    assert found.value == pytest.approx(expected.value, rel=1e-5)
    assert one.stress(expected.r, expected.z, angle=expected.angle).tresca == pytest.approx(expected.value, rel=1e-4)
    assert whole.stress(found.r, found.z, angle=found.angle).tresca == pytest.approx(found.value, rel=1e-4)


def test_bearings_carry_a_shaft_and_its_wheel(rod):
    """Each of two bearings has half of the shaft, and the one under the wheel has all of that."""
    model = ax.Model(rod, STEEL, wavenumber="all")
    model.bearing("bottom", side=math.inf)
    model.bearing("top", side=1e8)
    shaft = model.mass
    model.attach("top", mass=50)
    model.gravity(10, direction=(0, -1, 0))
    state = ax.static(model)
    assert [state.reaction(end).force_y for end in ("bottom", "top")] == pytest.approx([5 * shaft, 5 * shaft + 500])


def test_a_tolerance_refines_for_the_whole_body():
    """Kirsch's hole in a wide plate under a tension at 40°: three times that tension, at right angles to it."""
    model = ax.Model(ax.rectangle(r=(1, 6), z=(0, 1), cells=(3, 1)), STEEL, wavenumber="all")
    model.fix(["bottom", "top"], z=0)
    turn, near = 2 * (model.theta - math.radians(40)), 1 / 36
    radial = (1 - near + (1 - 4 * near + 3 * near**2) * ufl.cos(turn)) / 2
    model.traction("outer", r=radial, theta=-(1 + 2 * near - 3 * near**2) * ufl.sin(turn) / 2)
    coarse, peak = ax.static(model).peak("stress_tt"), ax.static(model, tolerance=0.01).peak("stress_tt")
    assert 0.01 < abs(coarse.value / 3 - 1) < 3 * coarse.error
    assert peak.value == pytest.approx(3, rel=0.01) and peak.error < 0.01
    assert math.degrees(peak.angle) == pytest.approx(-50, abs=0.01)


def test_a_field_of_heat_adds_to_a_side_load(tube):
    """Superposition: the mean is a model of wavenumber 0, and the rest one of wavenumber 1 with that modulus."""
    material = ax.Material(E=ax.Table([0, 200], [210e9, 190e9]), nu=0.3, expansion=12e-6, conductivity=40)
    heat = ax.Heat(tube, material)
    heat.fix(["inner", "outer"], 100)
    whole, mean = clamped(tube, material=material), clamped(tube, 0, material)
    side = clamped(tube, 1, ax.Material(E=200e9, nu=0.3))
    for model in (whole, mean):
        model.temperature(ax.steady(heat), reference=20)
    whole.force("top", x=1e8)
    side.force("top", r=1e8)
    states = [ax.static(model).displacement(2, 1, angle=1.0) for model in (whole, mean, side)]
    np.testing.assert_allclose(states[0], np.add(*states[1:]), rtol=1e-8)


def one(section):
    return ax.Model(section, STEEL)


def with_value(section, call):
    call(model := clamped(section))
    return ax.static(model)


def floating(section, **loads):
    model = ax.Model(section, STEEL, wavenumber="all")
    model.force("top", **loads)
    return ax.static(model)


REFUSED = {
    "whole number, a list": lambda s: ax.Model(s, STEEL, wavenumber="every"),
    "only once": lambda s: ax.Model(s, STEEL, wavenumber=[1, 1]),
    "from 0 to 2048": lambda s: ax.Model(s, STEEL, wavenumber=range(10**12)),
    'model.theta needs .*"all"': lambda s: one(s).theta,
    "sector= in .* needs": lambda s: one(s).pressure("outer", 1, sector=(0, 1)),
    "x= in .* needs": lambda s: one(s).force("top", x=1),
    "not along the axis needs": lambda s: one(s).gravity(1, direction=(1, 0, 0)),
    "points nowhere": lambda s: clamped(s).gravity(1, direction=(0, 0, 0)),
    "math.radians": lambda s: clamped(s).pressure("outer", 1, sector=(0, 90)),
    "must rise": lambda s: clamped(s).pressure("outer", 1, sector=(1, 0)),
    "cannot take a bending moment": lambda s: clamped(s).force((2, 1), angle=0, moment_x=1),
    "cannot depend on model.theta": lambda s: ax.Model(s, ax.Material(E=2 + ufl.cos(clamped(s).theta), nu=0.3)),
    "only a part of the circle.*sector=": lambda s: clamped(s).fix("outer", sector=(0, 1)),
    "has a step": lambda s: with_value(s, lambda m: m.fix("top", z=ufl.conditional(abs(m.theta) < 1, 1e-3, 0))),
    "not finite all round": lambda s: with_value(s, lambda m: m.pressure("outer", ufl.sqrt(m.theta))),
    "no bound": lambda s: with_value(s, lambda m: m.pressure("outer", 1 / ufl.sin(m.theta - 1) ** 2)),
    "too quickly": lambda s: with_value(s, lambda m: m.pressure("outer", 1 + ufl.cos(3000 * m.theta))),
    "sum of several": lambda s: with_value(s, lambda m: m.force("top", x=1)).u,
    "foundation cannot hold only a part": lambda s: clamped(s).foundation("outer", normal=1, sector=(0, 1)),
    "fix cannot hold only a part": lambda s: clamped(s).fix((2, 1), angle=0),
    "side in bearing cannot depend": lambda s: with_value(s, lambda m: m.bearing("top", side=2 + ufl.cos(m.theta))),
    "net force along y of 50": lambda s: floating(s, y=50),
    "net moment about x of 50": lambda s: floating(s, moment_x=50),
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_summed_is_refused(tube, message):
    with pytest.raises(ax.AxifemError, match=message):
        REFUSED[message](tube)


def test_what_couples_the_wavenumbers_is_refused():
    section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(2, 1))
    section.name_region("shaft", lambda r, z: r < 1.5)
    section.name_region("hub", lambda r, z: r > 1.5)
    model = clamped(section)
    with pytest.raises(ax.AxifemError, match="can open"):
        model.contact("shaft", "hub")
        ax.static(model)
    model = clamped(section, material=ax.Material(E=ax.Table([0, 100], [2e11, 1e11]), nu=0.3, expansion=1e-5))
    model.temperature(50 + ufl.cos(model.theta), reference=20)
    with pytest.raises(ax.AxifemError, match="couples the wavenumbers"):
        ax.static(model)


@pytest.mark.parametrize(
    "formula",
    [
        lambda theta: ufl.conditional(ufl.And(theta > 2, theta < 4), 1, 0),
        lambda theta: ufl.exp(-10 * (theta - math.pi) ** 2),
    ],
)
def test_a_formula_that_counts_on_a_whole_turn_is_warned_of(tube, formula):
    model = clamped(tube, [0, 1])
    model.pressure("outer", formula(model.theta))
    with pytest.warns(ax.AxifemWarning, match="from −π to π"):
        ax.static(model)


def test_steps_that_begin_at_minus_pi_are_sound(tube):
    """A pressure p on the half with y < 0 pushes with 2 p r h."""
    model = clamped(tube, [0, 1])
    model.pressure("outer", ufl.conditional(model.theta > 0, 1, ufl.conditional(model.theta > -math.pi, 4, 0)))
    assert ax.static(model).reaction("bottom").force_y == pytest.approx(-12)


def test_a_load_that_a_list_leaves_out_is_warned_of(tube):
    model = clamped(tube, [1])
    model.gravity(9.81)
    model.force("top", x=1)
    with pytest.warns(ax.AxifemWarning, match="leaves out gravity"):
        assert ax.static(model).reaction("bottom").force_z == 0
