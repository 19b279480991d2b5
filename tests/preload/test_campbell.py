"""Campbell diagrams, against the closed forms of rigid rotors and of rings."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from PIL import Image
from published_preload import long_tube, pinned_shaft
from ranks import shared

import axifem as ax
from axifem.state.preload._diagram import branches_of

STEEL = ax.Material(E=210e9, nu=0.3, density=7850)
MASS = 7850 * math.pi * 0.1**2 * 0.1
POLAR, DIAMETRAL = MASS * 0.1**2 / 2, MASS * (0.1**2 / 4 + 0.1**2 / 12)


@pytest.fixture(scope="module")
def block():
    return ax.rectangle(r=(0, 0.1), z=(0, 0.1), cells=(3, 3))


def signed(modes):
    return [math.tau * mode.frequency * (1 if mode.forward else -1) for mode in modes]


def tilting(speed, polar, diametral, spring):
    """The two roots of diametral ω² − polar Ω ω = spring."""
    return np.sort(np.roots([diametral, -polar * speed, -spring]))


def test_a_free_cylinder_precesses(block):
    for modes in ax.campbell(ax.Model(block, STEEL, wavenumber=1), [10, 300], count=5).modes:
        assert signed(modes)[:3] == [0, 0, 0]
        speed = math.tau * modes[0].rotating_frequency
        assert signed(modes)[3] == pytest.approx(speed * POLAR / DIAMETRAL, rel=1e-4)


@settings(max_examples=4)
@given(mass=st.floats(0, 100), polar=st.floats(0, 2), diametral=st.floats(0.01, 2), speed=st.floats(1, 500))
def test_an_attached_body_adds_its_gyroscopic_moment(block, mass, polar, diametral, speed):
    model = ax.Model(block, STEEL, wavenumber=1)
    model.bearing("outer", side=1e5, tilt=1e3)
    model.attach("outer", mass=mass, polar=polar, diametral=diametral)
    side = math.sqrt(1e5 / (MASS + mass))
    exact = [-side, side, *tilting(speed, POLAR + polar, DIAMETRAL + diametral, 1e3)]
    assert sorted(signed(ax.campbell(model, speed, count=4).modes[0])) == pytest.approx(sorted(exact), rel=5e-3)


def test_branches_cross_and_critical_speeds_are_exact(block, tmp_path):
    model = ax.Model(block, STEEL, wavenumber=1)
    model.bearing("outer", side=1e6, tilt=1e3)
    speeds, side = np.linspace(0, 400, 9), math.sqrt(1e6 / MASS)
    diagram = ax.campbell(model, speeds[::-1], count=4)
    exact = np.array([[*tilting(speed, POLAR, DIAMETRAL, 1e3), -side, side] for speed in speeds]).T
    assert exact[1, 0] < side < exact[1, -1]
    assert math.tau * np.array([each.frequencies for each in branches_of(diagram)]) == pytest.approx(exact, rel=1e-3)
    assert diagram.critical_speeds() == pytest.approx([side], rel=1e-4)  # the forward tilt of a disc outruns the spin
    assert diagram.critical_speeds(-1) == pytest.approx([math.sqrt(1e3 / (DIAMETRAL + POLAR)), side], rel=1e-4)
    assert diagram.critical_speeds(2) == pytest.approx(
        [side / 2, math.sqrt(1e3 / (4 * DIAMETRAL - 2 * POLAR))], rel=1e-3
    )
    assert diagram.critical_speeds(0) == []
    mode = diagram.modes[-1][2]
    assert mode.reaction("outer").force_r == pytest.approx(-1e6 * mode.displacement(0.1, 0.05).r, rel=1e-3)
    diagram.plot(path := shared(tmp_path) / "diagram.png", orders=[1, 2])
    colours = {colour[:3] for _, colour in Image.open(path).getcolors(10**6)}
    assert {(0x1F, 0x63, 0xB5), (0xD9, 0x59, 0x0B)} <= colours  # forward and backward


def test_a_free_shaft_has_critical_speeds_where_its_waves_meet_the_spin():
    """No closed form: the direct solve must agree with a diagram at that speed."""
    model = ax.Model(pinned_shaft().section, STEEL, wavenumber=1)
    (speed,) = ax.campbell(model, 3000, count=1).critical_speeds()
    assert signed(ax.campbell(model, speed, count=6).modes[0])[5] == pytest.approx(speed, rel=1e-6)


def test_at_rest_the_waves_are_the_modes_twice():
    disc = ax.Model(ax.rectangle(r=(0, 0.5), z=(0, 0.05), cells=(20, 2)), STEEL, wavenumber=2)
    modes = ax.campbell(disc, [0, 500], count=6).modes[0]
    assert [mode.forward for mode in modes] == [False, True] * 3
    twice = np.repeat([mode.frequency for mode in ax.modal(disc, count=3)], 2)
    assert [mode.frequency for mode in modes] == pytest.approx(twice, rel=1e-6)
    assert modes[0].effective_mass == 0


@pytest.mark.parametrize("n", [2, 5])
def test_a_ring_with_a_pressure_in_it_follows_bryans_formula(n):
    """ω = 2nΩ/(n² + 1) ± √(ω₀² + Ω² n² (n² − 1)²/(n² + 1)²) on the ring, backward for the plus."""
    loaded = long_tube()
    loaded.pressure("inner", 5e5)
    rest = n**2 * (n**2 - 1) * ((n**2 - 1) * 200e9 * 0.01**3 / (12 * 0.91) + 5e5) / (7850 * 0.01 * (n**2 + 1))
    diagram = ax.campbell(long_tube(n, loaded.section), [30, 150], count=2, preload=ax.static(loaded))
    for speed, modes in zip(diagram.speeds, diagram.modes, strict=True):
        root = math.sqrt(rest + (speed * n * (n**2 - 1) / (n**2 + 1)) ** 2)
        drift = 2 * n * speed / (n**2 + 1)
        assert [math.tau * mode.rotating_frequency for mode in modes] == pytest.approx(
            [root + drift, root - drift], rel=5e-3
        )
        assert signed(modes)[1] == pytest.approx(n * speed + root - drift, rel=5e-3)


def test_a_free_ring_breathes_faster_as_it_spins():
    """It keeps its angular momentum, and its hoop stress stiffens it: ω² = ω₀² + 4 Ω². It is still free to turn."""
    (turn, breathing), rest = ax.campbell(long_tube(), 500, count=2).modes[0], 200e9 / 0.91 / 7850
    assert (turn.frequency, turn.torsional, breathing.forward) == (0, True, False)
    assert (math.tau * breathing.frequency) ** 2 - rest == pytest.approx(4 * 500**2, rel=0.01)


@pytest.mark.parametrize(
    ("speeds", "count", "message"),
    [
        ([], 2, "from 1 to 5,000 speeds"),
        (range(10**12), 2, "from 1 to 5,000 speeds"),
        ([-1], 2, "0 or more"),
        ("fast", 2, "real number"),
        ([math.nan], 2, "finite"),
        (1, 201, "from 1 to 200"),
        (1e6, 2, "would strain the body.*rpm"),
    ],
)
def test_bad_arguments_are_refused(block, speeds, count, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.campbell(ax.Model(block, STEEL, wavenumber=1), speeds, count=count)


def test_what_a_diagram_cannot_use_is_told(block):
    model = ax.Model(block, STEEL)
    model.damping(mass=1)
    with pytest.warns(ax.AxifemWarning, match="undamped"):
        diagram = ax.campbell(model, 10, count=3)
    for ask, message in (
        (lambda: diagram.plot("one.png"), "two speeds"),
        (lambda: diagram.critical_speeds(1e9), "multiple of the speed"),
        (lambda: diagram.modes[0][2].error, "modal"),
    ):
        with pytest.raises(ax.AxifemError, match=message):
            ask()
    model.spin(10)
    with pytest.raises(ax.AxifemError, match="Leave spin out"):
        ax.campbell(model, 10, count=3)
