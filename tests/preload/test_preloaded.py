"""Modes and harmonic response about a static state."""

import math

import numpy as np
import pytest
from published_preload import free_disc, long_tube, rod, with_shear

import axifem as ax

STEEL = ax.Material(E=210e9, nu=0, density=7850, expansion=12e-6)
AREA, BENDING = math.pi * 0.05**2, 210e9 * math.pi * 0.05**4 / 4
EULER = 210e9 * AREA * with_shear(math.pi**2 * BENDING / 2**2 / (210e9 * AREA), 0)  # with both ends pinned


@pytest.fixture(scope="module")
def section():
    return rod(40).section


def pinned(section, material=STEEL):
    model = ax.Model(section, material, wavenumber=1)
    model.bearing("bottom", side=math.inf)
    model.bearing("top", side=math.inf)
    return model


def pulled(section, force):
    model = ax.Model(section, STEEL)
    model.fix("bottom", z=0)
    model.force("top", z=force)
    return ax.static(model)


@pytest.mark.parametrize("share", [-0.75, 3])
def test_the_square_of_a_beams_frequency_is_linear_in_its_tension(section, share):
    """ω² = ω₀² (1 + P / P_Euler)."""
    (rest,) = ax.modal(pinned(section), count=1)
    (mode,) = ax.modal(pinned(section), count=1, preload=pulled(section, share * EULER))
    assert (mode.frequency / rest.frequency) ** 2 == pytest.approx(1 + share, rel=2e-3)
    assert mode.energy.strain == pytest.approx((math.tau * mode.frequency) ** 2 / 2, rel=1e-6)


def test_a_field_of_heat_softens_a_held_bar(section):
    heat = ax.Heat(section, ax.Material(conductivity=50))
    heat.fix("bottom", 20)
    heat.fix("top", 20 + EULER / (210e9 * AREA * 12e-6))  # on average, half of what buckles it
    held = ax.Model(section, STEEL)
    held.fix(["bottom", "top"], z=0)
    held.temperature(ax.steady(heat), reference=20)
    rest, warm = (ax.modal(pinned(section), count=1, preload=each)[0] for each in (None, ax.static(held)))
    assert (warm.frequency / rest.frequency) ** 2 == pytest.approx(0.5, rel=0.01)


def test_a_table_of_e_is_read_at_the_preloads_temperature(section):
    material = ax.Material(E=ax.Table([0, 200], [210e9, 52.5e9]), nu=0, density=7850, expansion=12e-6)
    warm = ax.Model(section, material)
    warm.temperature(200, reference=0)
    (mode,) = ax.modal(pinned(section, material), count=1, preload=ax.static(warm))
    assert mode.frequency == pytest.approx(ax.modal(pinned(section), count=1)[0].frequency / 2, rel=1e-5)


def test_a_hanging_rod_is_a_pendulum(section):
    hung, free = ax.Model(section, STEEL), ax.Model(section, STEEL, wavenumber=1)
    hung.bearing("top", axial=math.inf)
    hung.gravity(9.81)
    free.bearing("top", side=math.inf)
    (swing,) = ax.modal(free, count=1, preload=ax.static(hung))
    assert math.tau * swing.frequency == pytest.approx(math.sqrt(9.81 * 1 / (2**2 / 3 + 0.05**2 / 4)), rel=1e-3)


def test_a_pressure_leaves_the_rigid_modes_of_a_closed_body_alone():
    section = ax.rectangle(r=(0, 0.1), z=(0, 0.3), cells=(3, 6))
    loaded = ax.Model(section, STEEL)
    loaded.pressure(["outer", "bottom", "top"], 1e8)
    for n in (0, 1):
        model = loaded if n == 0 else ax.Model(section, STEEL, wavenumber=1)  # its own loads get no warning
        modes = ax.modal(model, count=3, preload=ax.static(loaded))
        rest = ax.modal(ax.Model(section, STEEL, wavenumber=n), count=3)
        assert [mode.frequency for mode in modes] == [0, 0, pytest.approx(rest[2].frequency, rel=2e-3)]


def test_a_spinning_shaft_twists_as_at_rest_with_no_warning():
    """c / 4L. The Coriolis force of a twist only swells the shaft, which is stiff that way."""
    shaft = ax.Model(ax.rectangle(r=(0, 0.1), z=(0, 3), cells=(1, 6)), ax.Material(E=210e9, nu=0.3, density=7850))
    shaft.fix("bottom")
    shaft.spin(1000)
    (mode,) = ax.modal(shaft, count=1, preload=ax.static(shaft))
    assert mode.torsional and mode.frequency == pytest.approx((210e9 / 2.6 / 7850) ** 0.5 / 12, rel=1e-3)


def test_a_spinning_disc_meets_southwells_bound():
    """Lamb and Southwell's 769.42 rad/s. The Coriolis force does nothing to a motion along the axis."""
    disc = free_disc()
    spun = ax.Model(disc.section, ax.Material(E=210e9, nu=0.3, density=7850))
    spun.spin(500)
    (mode,) = ax.modal(disc, count=1, preload=ax.static(spun))
    assert math.tau * mode.frequency == pytest.approx(769.42, rel=1e-3)
    assert 0 < mode.error < 1e-4


def test_a_spinning_shaft_is_sent_to_campbell(section):
    for speed, caught in ((100, pytest.warns), (1000, pytest.raises)):
        spun = ax.Model(section, STEEL)
        spun.spin(speed)
        with caught((ax.AxifemWarning, ax.AxifemError)[speed > 100], match="campbell"):
            ax.modal(pinned(section), count=1, preload=ax.static(spun))


def test_a_harmonic_response_is_that_of_the_stiffened_ring():
    """One mode of a ring takes all of a pressure p cos 2θ. Only its bending has a loss factor."""
    loaded = long_tube()
    loaded.pressure("inner", 5e5)
    model = ax.Model(loaded.section, ax.Material(E=200e9, nu=0.3, density=7850, loss_factor=0.1), wavenumber=2)
    model.fix(["bottom", "top"], z=0)
    model.traction("inner", r=1 / 0.995)
    bending, mass = 9 * 200e9 * 0.01**3 / (12 * 0.91), 7850 * 0.01 * 5 / 4
    for state in ax.harmonic(model, [0, 10, 20.7, 30], preload=ax.static(loaded)):
        exact = 1 / (bending * (1 + 0.1j) + 3 * 5e5 - mass * (math.tau * state.frequency) ** 2)
        assert state.displacement(1, 0).r == pytest.approx(exact, rel=0.03)


def test_the_reactions_of_a_taut_beam_balance_its_load(section):
    model = pinned(section)
    model.body_force(r=1 / (2 * AREA), theta=-1 / (2 * AREA))
    (state,) = ax.harmonic(model, 0, preload=pulled(section, 10 * EULER))
    assert state.reaction("top").force_r == pytest.approx(-0.5, rel=1e-6)


@pytest.mark.parametrize(("friction", "layers"), [(0, 2), (0.3, 1)])
def test_a_shrunk_ring_bends_as_two_layers_or_as_one(friction, layers):
    """A ring's ω² = D n² (n² − 1)² / (ρ h R⁴ (n² + 1)). Hoop stresses that cancel do not stiffen it."""
    section = ax.rectangle(r=(0.995, 1.005), z=(0, 0.01), cells=(2, 1))
    section.name_region("liner", lambda r, z: r < 1)
    section.name_region("jacket", lambda r, z: r > 1)
    fit, model = ax.Model(section, STEEL), ax.Model(section, STEEL, wavenumber=2)
    fit.contact("liner", "jacket", interference=1e-4, friction=friction)
    fit.fix(["bottom", "top"], z=0)
    model.fix(["bottom", "top"], z=0)
    exact = math.sqrt(210e9 * (0.01 / layers) ** 2 / 12 / 7850 * 36 / 5) / math.tau
    assert ax.modal(model, count=1, preload=ax.static(fit))[0].frequency == pytest.approx(exact, rel=2e-3)
    model.contact("jacket", "liner", interference=1e-4, friction=friction)  # it may be repeated
    assert ax.modal(model, count=1, preload=ax.static(fit))[0].frequency == pytest.approx(exact, rel=2e-3)
    squeezed = ax.Model(section, STEEL)
    squeezed.fix(["bottom", "top"], z=0)
    squeezed.pressure("outer", 1)
    (mode,) = ax.buckling(squeezed, wavenumbers=[2, 3], preload=ax.static(fit))
    assert mode.factor == pytest.approx(3 * layers * 210e9 * (0.01 / layers) ** 3 / 12, rel=5e-3)
    with pytest.raises(ax.AxifemError, match="preload="):
        ax.buckling(fit)


def test_bolts_are_a_spring_and_do_not_tip_what_they_clamp(section):
    """A free bar between a spring k has the modes k = EA β cot(βL/2)·(−1/2), and tilts at no cost."""
    model = ax.Model(section, STEEL)
    model.bolts("top", "bottom", stiffness=210e9 * AREA / 2, preload=0.2 * EULER)
    state = ax.static(model)
    first = next(mode for mode in ax.modal(model, count=4, preload=state) if mode.frequency and not mode.torsional)
    half = math.tau * first.frequency / math.sqrt(210e9 / 7850)  # βL/2
    assert math.tan(half) == pytest.approx(-half, rel=1e-3)
    bending = ax.modal(ax.Model(section, STEEL, wavenumber=1), count=3, preload=state)
    assert [mode.frequency > 0 for mode in bending] == [False, False, True]
    with pytest.raises(ax.AxifemError, match="contacts or bolts"):
        _ = first.error


def test_a_torque_couples_twist_and_stretch_but_is_refused_for_waves(section):
    twisted = ax.Model(section, STEEL)
    twisted.fix("bottom")
    twisted.force("top", torque=1e4)
    modes = ax.modal(twisted, count=2, preload=ax.static(twisted))
    speeds = np.sqrt(np.array([105e9, 210e9]) / 7850)
    assert [mode.torsional for mode in modes] == [True, False]
    assert [mode.frequency for mode in modes] == pytest.approx(speeds / 8, rel=1e-3)
    with pytest.raises(ax.AxifemError, match="spiral"):
        ax.modal(pinned(section), count=1, preload=ax.static(twisted))


def test_a_preload_past_buckling_is_an_error():
    loaded = long_tube()
    loaded.pressure("outer", 6e4)  # Bresse's is 54,945
    state = ax.static(loaded)
    for analysis in (
        lambda model: ax.modal(model, count=1, preload=state),
        lambda model: ax.harmonic(model, 10, preload=state),
        lambda model: ax.campbell(model, 10, count=1, preload=state),
    ):
        with pytest.raises(ax.AxifemError, match="preload buckles the body, with wavenumber 2"):
            analysis(long_tube(2, loaded.section))
    with pytest.raises(ax.AxifemError, match="preload buckles"):
        ax.buckling(loaded, preload=state)
    with pytest.warns(ax.AxifemWarning, match="buckles the body with wavenumber 2"):
        ax.modal(long_tube(3, loaded.section), count=1, preload=state)


def test_what_cannot_be_a_preload_is_refused(section):
    bent = pinned(section)
    bent.force((0, 1), r=1)
    beck = ax.Model(section, STEEL)
    beck.fix("bottom")
    beck.pressure("top", 0.2 * EULER / AREA)
    clamped = ax.Model(section, STEEL, wavenumber=1)
    clamped.fix("bottom")
    for preload, message in (
        (ax.static(bent), "varies round the axis"),
        (ax.modal(ax.Model(section, STEEL), count=3)[2], "at rest"),
        (pulled(rod(3).section, 1), "another section"),
        (ax.static(beck), "not conservative"),
    ):
        with pytest.raises(ax.AxifemError, match=message):
            ax.modal(clamped, count=1, preload=preload)
    with pytest.raises(ax.AxifemError, match="tolerance"):
        ax.modal(clamped, count=1, preload=pulled(section, 1), tolerance=0.01)
    with pytest.warns(ax.AxifemWarning, match=r"leave out force\(\(0, 1\)\)"):
        ax.modal(bent, count=1, preload=pulled(section, 1))


@pytest.mark.parametrize("held", ["fix", "foundation"])
@pytest.mark.parametrize("nu", [0.3, 0.5])
def test_the_error_of_a_mode_is_told_for_rubber_and_joints(nu, held):
    """Beside the same mode on cells a fifth of the size."""
    material, modes = ax.Material(E=5e6, nu=nu, density=1100), []
    for fine in (1, 5):
        model = ax.Model(ax.rectangle(r=(0.1, 0.12), z=(0, 0.05), cells=(2 * fine, 5 * fine)), material, wavenumber=3)
        if held == "fix":
            model.fix("bottom")
        else:
            model.foundation("bottom", normal=1e11, tangential=1e11)
        modes += ax.modal(model, count=1)
    true = modes[0].frequency / modes[1].frequency - 1
    assert 0.5 * true < modes[0].error < 3 * true
