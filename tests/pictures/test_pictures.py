"""The files that are drawn, read back pixel by pixel, and the requests that are refused."""

import numpy as np
import pytest
from launch import python
from matplotlib.mathtext import MathTextParser
from PIL import Image, ImageSequence
from synthetic import fields, grid

from axifem import AxifemError
from axifem.pictures._colours import contour_bands
from axifem.pictures._draw import animate, compare, plot
from axifem.results._quantities import FIELD_NAMES, check_field

RAMP = fields(grid(), lambda r, z: (0, 2 * z - 1, 0))


def places(image, colour):
    """The rows and columns that have this colour, left of the key."""
    pixels = np.asarray(image.convert("RGB"), dtype=int)[:, :470]
    return np.nonzero(np.abs(pixels - 255 * colour[:3]).max(axis=-1) < 1.5)


@pytest.mark.parametrize("suffix", [".png", ".gif"])
def test_section_has_the_colours_of_its_key_in_the_right_places(tmp_path, suffix):
    """u_z rises evenly from −1 to 1, so the bands are evenly spaced stripes, with the lowest at the bottom."""
    (plot if suffix == ".png" else animate)(RAMP, "u_z", tmp_path / f"a{suffix}", scale=0)
    with Image.open(tmp_path / f"a{suffix}") as image:
        stripes = [places(image, colour)[0] for colour in contour_bands(-1, 1).colours[1:-1]]
    assert min(map(len, stripes)) > 3000
    gaps = np.diff([np.median(rows) for rows in stripes])
    np.testing.assert_allclose(gaps, -np.abs(gaps).mean(), atol=4)


def test_section_is_drawn_deformed_by_the_scale_asked_for(tmp_path):
    """The section is 0.5 × 1, and twice u_z = −z / 4 makes it a square."""
    plot(fields(grid(), lambda r, z: (0, -z / 4, 0)), "u_r", tmp_path / "a.png", scale=2)
    with Image.open(tmp_path / "a.png") as image:
        rows, columns = places(image, contour_bands(0, 0).colours[0])
    assert np.ptp(rows) == pytest.approx(np.ptp(columns), abs=3)


@pytest.mark.parametrize("revolve", [False, True])
def test_body_looks_the_same_at_any_size_and_place_on_the_axis(tmp_path, revolve):
    areas = []
    for size, start in ((1, 0), (1e-7, 1e-3), (1e3, -1e7)):
        state = fields(grid(r=(size / 2, size), z=(start, start + size)), lambda r, z: (0, 0, 0))
        plot(state, "u_r", tmp_path / "a.png", revolve=revolve)
        with Image.open(tmp_path / "a.png") as image:
            areas.append(np.count_nonzero(np.ptp(np.asarray(image), axis=-1) > 60))
    assert areas[0] > 100_000
    np.testing.assert_allclose(areas, areas[0], rtol=0.01)


def test_every_field_has_a_title_of_its_own_that_can_be_typeset():
    titles = {f"{quantity.words} {quantity.symbol}" for quantity in map(check_field, FIELD_NAMES)}
    assert len(titles) == len(FIELD_NAMES)
    assert all(MathTextParser("path").parse(title).width > 0 for title in titles)


@pytest.mark.parametrize("revolve", [False, True])
def test_names_of_regions_stay_text(tmp_path, revolve):
    """Between dollar signs, matplotlib would read the first as a formula, and fail."""
    state = fields(grid(names=(r"$\nonsense{$", "Gummi <ü> 鋼")), lambda r, z: (0, 0, 0))
    plot(state, "region", tmp_path / "new folder" / "é.JPG", revolve=revolve)
    with Image.open(tmp_path / "new folder" / "é.JPG") as image:
        assert image.format == "JPEG"


def test_a_mode_swings_through_a_cycle(tmp_path):
    mode = fields(grid(), lambda r, z: (1, 0, 0), frequency=5.0)
    animate(mode, "u_r", tmp_path / "a.gif")
    colours = contour_bands(-1, 1).colours
    with Image.open(tmp_path / "a.gif") as image:
        assert image.info["loop"] == 0
        frames = [frame.convert("RGB") for frame in ImageSequence.Iterator(image)]
    assert len(frames) == 24
    outmost, inmost = places(frames[0], colours[-1])[1], places(frames[12], colours[0])[1]
    assert min(len(outmost), len(inmost)) > 30_000
    assert np.median(outmost) > np.median(inmost) + 20


def test_comparison_shows_the_sign_of_the_difference(tmp_path):
    compare(RAMP, RAMP.displacement - 1e-3 * (RAMP.grid.points[:, 1:] - 0.5), "u_z", tmp_path / "a.png")
    with Image.open(tmp_path / "a.png") as image:
        panel = np.asarray(image, dtype=int)[:, 1200:1380]
    redness = np.median(panel[..., 0] - panel[..., 2], axis=1)
    assert redness[140:200].min() > 30
    assert redness[-150:-100].max() < -30


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot(RAMP, "von mises", "a.png"), "Did you mean 'von_mises'"),
        (lambda: plot(RAMP, "u_r", "a.pdf"), "End its name with .png"),
        (lambda: plot(RAMP, "u_r", 3), "must be text"),
        (lambda: plot(RAMP, "u_r", "a.png", scale="big"), 'scale must be "auto" or a number'),
        (lambda: plot(RAMP, "u_r", "a.png", scale=-1), "scale must be 0 or more"),
        (lambda: plot(RAMP, "u_r", "a.png", revolve=180), "revolve must be True"),
        (lambda: plot(RAMP, "v_r", "a.png"), "Only a transient state has a velocity"),
        (lambda: plot(RAMP, "u_r", "a.png/b.png"), "Choose another path"),
        (lambda: plot(fields(grid(), lambda r, z: (np.nan, 0, 0)), "u_r", "a.png"), "not finite"),
        (lambda: animate([], "u_r", "a.gif"), "no states to animate"),
        (lambda: animate([RAMP], "u_r", "a.mp4"), "End its name with .gif"),
        (lambda: animate([RAMP, fields(grid(r=(1, 2)), lambda r, z: (0, 0, 0))], "u_r", "a.gif"), "share a section"),
        (lambda: compare(RAMP, RAMP.displacement, "von_mises", "a.png"), "Only 'u_r'"),
        (lambda: compare(RAMP, RAMP.displacement + np.inf, "u_r", "a.png"), "not finite at every node"),
    ],
)
def test_bad_request_is_refused_and_spares_the_old_picture(tmp_path, monkeypatch, draw, message):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.png").write_text("old")
    with pytest.raises(AxifemError, match=message):
        draw()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.png", "old")]


WITHOUT_MEANS = """
import os, sys
from synthetic import fields, grid
from axifem.pictures._draw import plot
from axifem.pictures._screen import CannotDraw

def attempt(path):
    try:
        plot(fields(grid(), lambda r, z: (r, 0, 0)), "u_r", path)
    except CannotDraw as error:
        print(error)

sys.modules["pyvista"] = None
attempt("a.png")
del sys.modules["pyvista"]
os.environ.pop("DISPLAY", None)
attempt(None)
os.environ["LD_LIBRARY_PATH"] = "broken"
attempt("a.png")
"""


def test_without_the_means_to_draw_one_line_says_what_to_install(tmp_path):
    (tmp_path / "broken").mkdir()
    for library in ("libEGL.so", "libEGL.so.1", "libOSMesa.so", "libOSMesa.so.6", "libOSMesa.so.8"):
        (tmp_path / "broken" / library).touch()
    done = python("-c", WITHOUT_MEANS, cwd=tmp_path)
    package, screen, driver = done.stdout.splitlines()
    assert "pip install pyvista" in package
    assert "Give a path" in screen
    assert "apt-get install libegl1" in driver
    assert not done.stderr
