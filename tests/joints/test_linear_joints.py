"""Plane cuts, rollers, springs, attached bodies and bonds, against closed forms."""

import math

import numpy as np
import pytest
import ufl
from assemblies import blocks, lines, spherical
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import axifem as ax
from axifem.algebra._counting import Counter
from axifem.algebra._direct_response import DirectResponse
from axifem.algebra._operators import Operators
from axifem.physics._model import problem_of

E, NU, RHO = 200e9, 0.3, 8000.0
STEEL, PLAIN = ax.Material(E=E, nu=NU, density=RHO, expansion=1e-5), ax.Material(E=E, nu=0, density=RHO, expansion=1e-5)
AREA = 3 * math.pi


def tube(material=STEEL, cells=(6, 3), r=(1, 2), z=(0, 1), **options):
    return ax.Model(ax.rectangle(r=r, z=z, cells=cells), material, **options)


def test_a_plane_cut_gives_the_thermal_stress_of_a_long_tube():
    """Timoshenko and Goodier, with free ends: σ_zz = α E (mean T − T) / (1 − ν)."""
    model = tube(cells=(16, 1))
    model.fix("bottom", z=0)
    model.keep_plane("top")
    model.temperature(100 * model.r)
    state, mean = ax.static(model), 100 * 14 / 9
    assert state.stress(1.25, 1).zz == approx(1e-5 * E * (mean - 125) / (1 - NU), rel=2e-3)
    assert state.displacement([1, 2], 1).z == approx(1e-5 * mean, rel=1e-6)
    assert state.reaction("bottom").force_z == approx(0, abs=1e-2)


def test_a_plane_cut_follows_a_point_that_is_moved_and_tilts_for_wavenumber_1():
    model = tube(PLAIN)
    model.fix("bottom", z=0)
    model.keep_plane("top")
    model.fix((2, 1), z=1e-4)
    assert ax.static(model).reaction((2, 1)).force_z == approx(E * AREA * 1e-4)
    model.fix((1, 1), z=0)
    with pytest.raises(ax.AxifemError, match=r"keep_plane\('top'\) forbids"):
        ax.static(model)
    model = tube(PLAIN, r=(0, 2), wavenumber=1)
    model.fix("bottom")
    model.keep_plane("top")
    model.fix((2, 1), z=-2e-4)
    assert ax.static(model).reaction("bottom").moment == approx(-E * math.pi * 2**4 / 4 * 1e-4)


def test_rollers_on_a_cone_leave_a_hollow_sphere_as_lame_has_it():
    section = blocks(wall=(lines(1, 2, 8), lines(0.5, math.pi / 2, 8)), bent=spherical)
    model = ax.Model(section, STEEL)
    model.slide("wall.bottom")
    model.pressure("wall.inner", 7e6)
    state = ax.static(model)
    assert state.displacement(0, 1).z == approx(1e6 * ((1 - 2 * NU) + (1 + NU) * 4) / E, rel=2e-4)
    assert state.reaction("wall.bottom").force_z == approx(-7e6 * math.pi * math.cos(0.5) ** 2, rel=1e-6)


def test_curved_rollers_with_corners_keep_a_uniform_stress():
    model = ax.Model(blocks(wall=(lines(1, 2, 2), lines(0.5, math.pi / 2, 5)), bent=spherical), STEEL)
    model.slide(["wall.inner", "wall.bottom"])
    model.slide("wall.outer")
    model.temperature(10)
    state = ax.static(model)
    assert state.stress(0.7, 1.2).tt == approx(-E * 1e-4 / (1 - 2 * NU), rel=1e-5)
    assert state.reaction(["wall.inner", "wall.bottom", "wall.outer"]).force_z == approx(0, abs=1)


def test_a_bed_carries_weight_and_torque_and_stores_energy():
    model = tube(PLAIN)
    model.foundation("bottom", normal=1e9, tangential=2e9)
    model.attach("top", mass=5000)
    model.gravity(10)
    model.traction("bottom", theta=1e3 * model.r)
    state, weight = ax.static(model), 10 * (RHO * AREA + 5000)
    assert model.mass == approx(weight / 10)
    assert state.reaction("bottom")[1:3] == approx((weight, -1e3 * math.pi * 15 / 2))
    assert state.displacement(2, 0)[1:] == approx((-weight / AREA / 1e9, 2e3 / 2e9))
    model = tube(PLAIN)
    model.foundation(["bottom", "top"], normal=E)
    model.temperature(30)  # the bar and the two springs are equally stiff
    state, stress = ax.static(model), E * 1e-4
    assert state.energy.strain == approx(3 * stress**2 / (2 * E) * AREA)
    assert state.reaction("top").force_z == approx(-stress * AREA)


@pytest.mark.parametrize("cells", [(1, 1), (8, 4)], ids=["dense", "sparse"])
def test_a_stiff_rotor_on_soft_bearings_has_the_modes_of_a_rigid_body(cells):
    def rotor(n):
        model = tube(cells=cells, z=(-1, 1), wavenumber=n)
        model.bearing("inner", side=1e6, axial=4e6, tilt=9e6)
        model.attach("outer", mass=1e5, polar=3e5, diametral=2e5)
        return model

    own = RHO * AREA * 2
    mass, polar, diametral = own + 1e5, own * 2.5 + 3e5, own * (15 + 4) / 12 + 2e5
    turn, bounce = ax.modal(rotor(0), count=2)
    assert (turn.frequency, turn.effective_inertia) == (0, approx(polar))
    assert (bounce.frequency, bounce.effective_mass) == approx((math.sqrt(4e6 / mass) / math.tau, mass), rel=1e-4)
    sway, rock = ax.modal(rotor(1), count=2)
    assert (sway.frequency, sway.effective_mass) == approx((math.sqrt(1e6 / mass) / math.tau, mass), rel=1e-4)
    assert (rock.frequency, rock.effective_inertia) == approx(
        (math.sqrt(9e6 / diametral) / math.tau, diametral), rel=1e-4
    )
    assert sway.reaction("inner").force_r == approx(-1e6 * sway.displacement(1, 0).r, rel=1e-4)
    assert ax.modal(rotor(2), count=1)[0].frequency == approx(
        ax.modal(tube(cells=cells, z=(-1, 1), wavenumber=2), count=1)[0].frequency
    )


def test_rigid_bearings_pin_a_shaft_as_in_eulers_beam():
    def shaft(*ends):
        model = tube(PLAIN, cells=(1, 24), r=(0, 0.01), z=(0, 2), wavenumber=1, degree=3)
        for end in ends:
            model.bearing(end, side=math.inf)
        return model

    first = math.pi / 8 * math.sqrt(E / RHO) * 0.005
    model = shaft("bottom", "top")
    assert [mode.frequency for mode in ax.modal(model, count=2)] == approx([first, 4 * first], rel=1e-3)
    counter = Counter(Operators(problem_of(model)).blocks[0])
    assert [counter.below(math.tau * first * ratio) for ratio in (0.9, 1.1, 9.1)] == [0, 1, 3]
    model.force((0.01, 0.5), r=8)
    assert [ax.static(model).reaction(end).force_r for end in ("bottom", "top")] == approx([-6, -2], rel=1e-5)
    model = shaft("top")
    assert ax.modal(model, count=2)[0].frequency == 0
    model.force((0.01, 0.5), r=8)
    with pytest.raises(ax.AxifemError, match="free to tilt about z = 2,"):
        ax.static(model)


def test_a_rod_with_a_spring_and_a_mass_responds_as_the_wave_equation_says():
    model = tube(ax.Material(E=E, nu=0, density=RHO, loss_factor=0.05), cells=(2, 24))
    model.fix("bottom", z=1e-6)
    model.keep_plane("top")
    model.bearing("top", axial=E)
    model.attach("top", mass=2e4)
    model.damping(mass=50, stiffness=2e-6)
    omega = 6000.0
    modulus, inertia = E * (1 + 0.05j + 2e-6j * omega), omega**2 - 50j * omega
    k, spring = np.sqrt(RHO * inertia / modulus), E * (1 + 2e-6j * omega)
    top = 1e-6 / (np.cos(k) + (spring - 2e4 * inertia) / (modulus * AREA * k) * np.sin(k))
    (state,) = ax.harmonic(model, omega / math.tau)
    assert state.displacement(1.5, 1).z == approx(top, rel=1e-6)
    assert state.reaction("top").force_z == approx(-spring * top, rel=1e-6)
    block = Operators(problem := problem_of(model)).blocks[0]
    u = DirectResponse(block).respond(omega, np.zeros(2 * problem.space.owned), problem.supports.displacement(0))
    at_top = problem.space.points[: problem.space.owned, 1] == 1
    assert u[1::2][at_top] == approx(top, rel=1e-6)


def test_a_body_dropped_on_a_bed_swings_to_twice_its_sag_and_keeps_its_energy():
    model = tube(PLAIN, cells=(2, 2))
    model.foundation("bottom", normal=1e6)
    model.slide("inner")
    model.attach("top", mass=RHO * AREA)
    model.gravity(10)
    omega, weight = math.sqrt(1e6 / (2 * RHO)), 20 * RHO * AREA
    first, *_, last = ax.transient(model, dt=math.pi / omega / 100, steps=100)
    assert first.acceleration(1.5, 1).z == approx(-10)
    assert last.displacement(1.5, 0).z == approx(-20 / omega**2, rel=1e-4)
    assert last.reaction("bottom").force_z == approx(2 * weight, rel=1e-4)
    assert sum(last.energy) == approx(weight * 20 / omega**2, rel=1e-4)


def test_a_plane_cut_follows_a_moving_point_in_time():
    def run(tied):
        model = tube(PLAIN, cells=(2, 4))
        model.fix("bottom", z=0)
        if tied:
            model.keep_plane("top")
        model.fix((2, 1) if tied else "top", z=1e-5, amplitude=1 - ufl.cos(5000 * model.t))
        *_, last = ax.transient(model, dt=2e-5, steps=20)
        return last.displacement(1, 0.5).z, last.reaction((2, 1) if tied else "top").force_z

    assert run(True) == approx(run(False), rel=1e-8)


@settings(max_examples=6, deadline=None, derandomize=True, database=None)
@given(st.integers(1, 5), st.integers(1, 5), st.sampled_from([0, 1]), st.booleans())
def test_a_bond_passes_the_patch_test(below, above, bore, by_regions):
    section = blocks(a=(lines(bore, 2, below), [0, 1]), b=(bore + (2 - bore) * lines(0, 1, above) ** 1.3, [1, 2]))
    model = ax.Model(section, STEEL)
    model.bond(*(("a", "b") if by_regions else ("a.top", "b.bottom")))
    model.fix("a.bottom", z=0)
    model.pressure("b.top", 1e6)
    state = ax.static(model)
    assert state.stress([1.1, 1.9, 1.5], [0.99, 1.01, 2]).zz == approx(-1e6, rel=1e-9)
    assert state.reaction("a.bottom").force_z == approx(1e6 * math.pi * (4 - bore**2))


@pytest.mark.parametrize("n", [0, 1, 2])
def test_a_bonded_sphere_has_the_modes_of_a_whole_one(n):
    half = math.pi / 2
    whole = blocks(a=(lines(1, 2, 4), lines(-half, half, 20)), bent=spherical)
    parts = blocks(
        a=(lines(1, 1.5, 2), lines(-half, half, 17)), b=(lines(1.5, 2, 2), lines(-half, half, 23)), bent=spherical
    )
    model = ax.Model(parts, STEEL, wavenumber=n)
    model.bond("a", "b")
    expected = [mode.frequency for mode in ax.modal(ax.Model(whole, STEEL, wavenumber=n), count=4)]
    assert [mode.frequency for mode in ax.modal(model, count=4)] == approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.keep_plane(["a.top", "a.bottom"]), "one flat end"),
        (lambda m: m.slide((1, 0)), "not a point"),
        (lambda m: m.foundation("a.top", normal=-1), "0 or more"),
        (lambda m: m.foundation("a.top", normal=math.inf), "finite"),
        (lambda m: m.bearing("a.top"), "has no value"),
        (lambda m: m.attach("a.inner", mass=1), "on the axis"),
        (lambda m: m.bond("a", "a"), "in common"),
        (lambda m: m.bond("a", "b"), "do not touch"),
    ],
)
def test_bad_joints_are_refused(call, message):
    model = ax.Model(blocks(a=([0, 1], [0, 1]), b=([0, 1], [1.2, 2])), STEEL)
    with pytest.raises(ax.AxifemError, match=message):
        call(model)
        ax.static(model)
