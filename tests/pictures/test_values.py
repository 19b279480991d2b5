"""What a picture shows, before any pixel is drawn. Expected values are closed forms or dense samples of them."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from synthetic import fields, grid

from axifem.pictures._captions import extremes, moment
from axifem.pictures._colours import colour_range, contour_bands
from axifem.pictures._edges import edges
from axifem.pictures._magnification import magnification
from axifem.pictures._revolved_view import RevolvedView, cartesian
from axifem.pictures._thinning import thinned
from axifem.results._instant import Instant
from axifem.results._quantities import check_field

POINTS = np.array([[1.0, 0.0], [2.0, 0.5], [0.5, 3.0], [0.0, 1.0]])
ANGLES = np.array([0.0, 1.0, 2.5, 4.0])
R, Z = POINTS.T
AT_REST = np.column_stack([R * np.cos(ANGLES), R * np.sin(ANGLES), Z])


def test_positive_twist_turns_x_towards_y_without_swelling():
    c, s = np.cos(0.7), np.sin(0.7)
    moved = cartesian(POINTS, ANGLES, np.column_stack([0 * R, 0 * R, 0.7 * R]), 0)
    np.testing.assert_allclose(moved, AT_REST @ np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]]).T, atol=1e-14)


def test_rigid_motions_of_wavenumber_one_are_drawn_rigid():
    shift = cartesian(POINTS, ANGLES, np.tile([0.3, 0, -0.3], (4, 1)), 1) - AT_REST
    np.testing.assert_allclose(shift, np.tile([0.3, 0, 0], (4, 1)), atol=1e-14)
    tilt = cartesian(POINTS, ANGLES, np.column_stack([Z, -R, -Z]), 1) - AT_REST
    np.testing.assert_allclose(tilt, np.cross([0, 1, 0], AT_REST), atol=1e-14)


@pytest.mark.parametrize("length", [1.0, 10.0], ids=["upright", "on its side"])
def test_cut_away_body_is_closed_and_not_mirrored(length):
    """By the divergence theorem, outward triangles enclose three quarters of the tube; a mirror changes the sign."""
    state = fields(grid(z=(0, length)), lambda r, z: (0, 0, 0))
    scene = RevolvedView([state], check_field("u_r"), 0.0).scene(Instant(state))
    volume = np.linalg.det(scene.points[scene.triangles]).sum() / 6
    assert volume == pytest.approx(0.75 * np.pi * (1 - 0.5**2) * length, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "wave"), [("u_z", np.cos), ("u_theta", np.sin), ("stress_rz", np.cos), ("stress_zt", np.sin)]
)
def test_components_go_round_with_cosine_or_sine(name, wave):
    state = fields(grid(), lambda r, z: (2, 2, 2), lambda r, z: (2,) * 6, wavenumber=3)
    np.testing.assert_allclose(Instant(state).on_body(check_field(name), np.arange(4), ANGLES), 2 * wave(3 * ANGLES))


@given(st.integers(0, 1000), st.integers(0, 3))
def test_length_of_a_harmonic_displacement_is_its_largest_over_angle_and_phase(seed, n):
    u = np.random.default_rng(seed).normal(size=(3, 2)) @ [1, 1j]
    quantity = check_field("displacement")
    drawn = Instant.at_peak(fields(grid(), lambda r, z: u, wavenumber=n, frequency=1.0), quantity).on_section(quantity)
    angle, phase = np.meshgrid(np.linspace(0, np.pi, 361), np.linspace(0, np.pi, 361))
    waves = (np.cos(angle), np.cos(angle), np.sin(angle)) if n else (1, 1, 1)
    squares = sum((wave * np.real(part * np.exp(1j * phase))) ** 2 for part, wave in zip(u, waves, strict=True))
    np.testing.assert_allclose(drawn, np.sqrt(squares.max()), rtol=1e-4)


def test_harmonic_component_is_shown_at_the_phase_of_its_peak():
    state = fields(grid(), lambda r, z: (0, z * np.exp(-1j * np.pi / 3), 0), frequency=50.0)
    instant = Instant.at_peak(state, check_field("u_z"))
    np.testing.assert_allclose(instant.on_section(check_field("u_z")), state.grid.points[:, 1])
    assert moment(instant) == "50 Hz,  phase 60°"


def test_caption_gives_the_extremes_and_their_places():
    state = fields(grid(), lambda r, z: (r - z, 0, 0))
    words = extremes([Instant(state)], check_field("u_r"), both_signs=False)
    assert words.split("     ") == ["min −0.5 at (0.5, 1)", "max 1 at (1, 0)"]
    far = fields(grid(z=(12345, 12345.5)), lambda r, z: (r * z, 0, 0))
    assert extremes([Instant(far)], check_field("u_r"), both_signs=False).endswith("at (1, 12345.5)")


@given(st.integers(-1000, 1000), st.integers(1, 2000), st.integers(-30, 30))
def test_bands_cover_the_range_and_labels_tell_the_truth(start, width, power):
    low, high = start * 10.0**power, (start + width) * 10.0**power
    bands = contour_bands(low, high)
    first, last = bands.position(np.array([low, high]))
    assert -1e-5 < first < 0.2
    assert 0.8 < last < 1 + 1e-5
    read = np.array([float(label.replace("−", "-")) for label in bands.labels]) * 10.0**bands.power
    np.testing.assert_allclose(read, bands.ticks, atol=1e-4 * (high - low))


@given(st.integers(-9, 9), st.integers(-12, 3))
def test_magnified_motion_is_plain_at_any_scale(length, strain):
    size = 10.0**length
    state = fields(grid(r=(0, 3 * size), z=(0, 4 * size)), lambda r, z: (10.0**strain * r, 0, 0))
    scale = magnification([state], np.array([3, 4]) * size, revolve=False)
    assert 0.039 < scale * state.displacement.max() / (5 * size) < 0.081


def test_round_off_is_not_magnified():
    state = fields(grid(), lambda r, z: (1e-16 * z, 0, r))
    assert magnification([state], np.array([0.5, 1]), revolve=False) == 1
    assert not Instant(state).on_section(check_field("u_r")).any()


def test_edges_are_sorted_into_outline_joints_and_elements():
    found = edges(grid(cells=(4, 8), names=("a", "b")))
    assert (len(found.outline), len(found.borders), len(found.elements)) == (24, 24 + 4, 8 + 3 * 4)


@given(st.integers(0, 700), st.integers(1, 100))
def test_thinning_keeps_the_densest_even_choice(count, most):
    stride = next(2**power for power in range(11) if len(range(0, count, 2**power)) <= most)
    assert thinned(iter(range(count)), most) == list(range(0, count, stride))


def test_an_animation_cuts_its_colour_range_only_for_a_brief_or_local_peak():
    shape, time = np.array([-1, -0.9, 0.9, 1]), np.linspace(0, 20, 101)[:, None]
    assert colour_range(shape * np.abs(np.cos(time))) == (-1, 1, "neither")
    assert colour_range(shape * (time > 15)) == (-1, 1, "neither")
    assert colour_range(shape * np.where(time < 1, 1, 0.1)) == (pytest.approx(-0.15), pytest.approx(0.15), "both")
    spike = np.array([[0, 0, 0.2, 1]])
    assert colour_range(spike.repeat(2, axis=0)) == (0, 0.2, "max")
    assert colour_range(spike) == (0, 1, "neither")
