"""Natural frequencies, against the closed forms of a rod: (2k − 1) c / 4L if one end is held, k c / 2L if free."""

import math

import numpy as np
import pytest
from published import drawing, orders
from pytest import approx

import axifem as ax

TWINS = """
SetFactory("OpenCASCADE");
Rectangle(1) = {0, 0, 0, 0.1, 1}; Rectangle(2) = {0, 2, 0, 0.1, 1}; Rectangle(3) = {0, 4, 0, 0.1, 1};
Transfinite Curve{1:11:2} = 3; Transfinite Curve{2:12:2} = 25; Transfinite Surface{:}; Recombine Surface{:};
"""


def rod(cells=(2, 40), length=1.0, modulus=1.0, density=1.0, held=True):
    """With ν = 0, waves run along it at √(E/ρ), and twists at √(E/2ρ)."""
    section = ax.rectangle(r=(0, 0.02 * length), z=(0, length), cells=cells)
    model = ax.Model(section, ax.Material(E=modulus, nu=0, density=density))
    if held:
        model.fix("bottom")
    return model


def rod_frequencies(halves):
    return sorted(k * speed / 4 for k in halves for speed in (1, math.sqrt(0.5)))


def test_a_held_rod_has_its_frequencies_masses_and_stress():
    model = rod()
    modes = ax.modal(model, count=4)
    assert [mode.frequency for mode in modes] == approx(rod_frequencies([1, 3]), rel=1e-6)
    assert [mode.torsional for mode in modes] == [True, False, True, False]
    share, omega = 8 / math.pi**2, math.pi / 2
    assert [mode.effective_mass / model.mass for mode in modes] == approx([0, share, 0, share / 9], rel=1e-5)
    assert modes[0].effective_inertia == approx(share * model.mass * 0.02**2 / 2, rel=1e-6)
    tip = modes[1].displacement(0, 1).z
    assert abs(tip) == approx(math.sqrt(2 / model.mass), rel=1e-6)  # unit mass
    assert modes[1].stress(0.01, 0).zz == approx(tip * omega, rel=1e-3)
    assert modes[1].reaction("bottom").force_z == approx(-tip * omega * math.pi * 0.02**2, rel=1e-6)
    assert modes[1].energy == approx((0, omega**2 / 2), rel=1e-6)


@pytest.mark.parametrize(
    ("length", "modulus", "density"), [(1e-6, 1.7e11, 2330), (1e3, 2e5, 7.85e-9), (1, 1e-20, 1e20)]
)
def test_a_free_rod_in_any_units(length, modulus, density):
    model = rod(length=length, modulus=modulus, density=density, held=False)
    modes = ax.modal(model, count=6)
    scaled = [mode.frequency * length / math.sqrt(modulus / density) for mode in modes]
    assert scaled == approx(rod_frequencies([0, 2, 4]), rel=1e-5)
    assert sum(mode.effective_mass for mode in modes) == approx(model.mass, rel=1e-9, abs=0)


@pytest.mark.parametrize("held", [True, False])
@pytest.mark.parametrize("near", [1e-9, 0.01, 0.75, 1.0, 1.37])
def test_near_finds_the_nearest_in_hertz(near, held):
    exact = rod_frequencies(range(held, 14, 2))
    expected = sorted(sorted(exact, key=lambda f: abs(f - near))[:4])
    assert [mode.frequency for mode in ax.modal(rod(held=held), count=4, near=near)] == approx(expected, rel=1e-4)


def test_three_equal_pieces_have_each_frequency_three_times():
    model = ax.Model(drawing(TWINS, None), ax.Material(nu=0, density=1))
    modes = ax.modal(model, count=15)
    assert [mode.frequency for mode in modes] == approx(np.repeat(rod_frequencies([0, 2, 4])[:5], 3), rel=1e-5)
    tips = [mode.displacement(0.1, [1, 3, 5]).z for mode in modes[9:12]]
    assert np.inner(tips, tips) == approx(np.eye(3) * 6 / model.mass, abs=1e-4 * 6 / model.mass)


@pytest.mark.parametrize(("n", "moved"), [(0, 1), (1, 1), (2, 0)])
def test_all_modes_of_a_small_model(n, moved):
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 2)), ax.Material(nu=0.499, density=2), wavenumber=n)
    modes = ax.modal(model, count=model.unknowns)
    assert sum(mode.frequency == 0 for mode in modes) == 2 * moved
    assert sum(mode.effective_mass for mode in modes) == approx(moved * 2 * math.pi)
    assert [2 * mode.energy.strain for mode in modes] == approx(
        [(math.tau * m.frequency) ** 2 for m in modes], abs=1e-9
    )
    with pytest.raises(ax.AxifemError, match=f"has {model.unknowns} unknowns"):
        ax.modal(model, count=model.unknowns + 1)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
def test_rubber_converges_as_fast_as_steel(cell):
    """A tube between smooth walls, against the root of Lamé and Navier's radial equation with Bessel functions."""
    from scipy import optimize, special

    def errors(nu):
        stiffness = (1 - nu) / (1 + nu) / (1 - 2 * nu)

        def determinant(k):
            def traction(bessel, r):
                return stiffness * k * bessel(0, k * r) - bessel(1, k * r) / r / (1 + nu)

            return traction(special.jv, 1) * traction(special.yv, 2) - traction(special.jv, 2) * traction(special.yv, 1)

        root = math.sqrt(stiffness)
        exact = optimize.brentq(determinant, 0.3 / root, 1.2 / root, xtol=1e-16) * root / math.tau
        for count in (4, 8, 16):
            section = ax.rectangle(r=(1, 2), z=(0, 0.25), cells=(count, count // 4), cell=cell)
            model = ax.Model(section, ax.Material(nu=nu, density=1))
            model.fix(["bottom", "top"], z=0, theta=0)
            yield abs(ax.modal(model, count=1)[0].frequency / exact - 1)

    steel, rubber, stiffest = (np.array(list(errors(nu))) for nu in (0.3, 0.4999, 0.49999))
    assert orders(steel)[-1] == approx(4, abs=0.2)
    assert (rubber < 1.5 * steel).all()
    assert (stiffest < 1.5 * steel + 1e-6).all()  # round-off: 1e-16 times a condition number of 1e10


def test_a_mode_as_a_start_swings_at_its_frequency():
    model = rod(cells=(1, 8))
    mode = ax.modal(model, count=2)[1]
    *_, half = ax.transient(model, dt=0.005 / mode.frequency, steps=100, start=mode)
    assert half.displacement(0, 1).z == approx(-mode.displacement(0, 1).z, rel=1e-6)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda model: model.spin(100), "spin and preload do not stiffen"),
        (lambda model: model.pressure("top", 1), "pressure"),
        (lambda model: model.fix("top", z=0.1), "holds at zero"),
        (lambda model: model.damping(mass=1), "undamped"),
        (lambda model: model.absorb("top"), "undamped"),
    ],
)
def test_what_the_modes_leave_out_gets_a_warning(change, message):
    change(model := rod(cells=(1, 4)))
    with pytest.warns(ax.AxifemWarning, match=message):
        ax.modal(model, count=1)


@pytest.mark.parametrize("count", [8, 12])
def test_modes_that_crowd_at_the_ring_frequency(count):
    """Membrane theory: (Ω² − 1)(Ω² − k²) = ν² k², with Ω = ω R / c_plate and k = (2j − 1) π R / 2L; and torsion."""
    section = ax.rectangle(r=(1, 1.001), z=(0, 5), cells=(1, 200))
    model = ax.Model(section, ax.Material(E=210e9, nu=0.3, density=7850))
    model.fix("bottom")
    k = (2 * np.arange(1, 20) - 1) * np.pi * 1.0005 / 10
    lower = np.sqrt((1 + k**2 - np.sqrt((1 - k**2) ** 2 + 0.36 * k**2)) / 2) / np.sqrt(0.91)
    expected = np.sort([*lower, *k / np.sqrt(2.6)]) * np.sqrt(210e9 / 7850) / (2 * np.pi * 1.0005)
    assert [mode.frequency for mode in ax.modal(model, count=count)] == approx(expected[:count], rel=2e-3)
