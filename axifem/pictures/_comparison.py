"""An exact and a computed field as carpets over the section, with their difference beside them."""

import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from axifem.pictures import _captions
from axifem.pictures._colours import contour_bands, labelled, round_values
from axifem.pictures._edges import edges, triangles
from axifem.pictures._render import renderer
from axifem.pictures._scene import GREY, INK, Lines, Scene, Viewport, camera
from axifem.pictures._sheet import Sheet, house_style
from axifem.results._fields import Fields
from axifem.results._instant import Instant
from axifem.results._quantities import Quantity

_CAMERA = camera(np.radians(-128), np.radians(24))  # from the corner (0, 0) of the unit cube
_BOX = np.array([1.0, 1.0, 0.85])
_PANEL = (480, 470)
_TOP = 96


def comparison(fields: Fields, exact: np.ndarray, computed: np.ndarray, quantity: Quantity) -> Image.Image:
    """The picture, from the two values at each point of the grid."""
    grid, error = fields.grid, computed - exact
    found, faces = edges(grid), triangles(grid.cells)
    bands = contour_bands(min(exact.min(), computed.min()), max(exact.max(), computed.max()))
    low = np.append(grid.points.min(axis=0), bands.levels[0])
    high = np.append(grid.points.max(axis=0), bands.levels[-1])
    # Each of r and z runs uphill from the viewer, so that the carpet shows its face.
    slopes = np.linalg.lstsq(grid.points - grid.points.mean(axis=0), exact - exact.mean())[0]
    uphill = np.append(slopes * (high - low)[:2] > -0.01 * (high - low)[2], True)
    near, far = np.where(uphill, low, high), np.where(uphill, high, low)
    box = _project(np.array(np.meshgrid([0, 1], [0, 1], [0, 1])).reshape(3, -1).T)[:, :2]
    viewport = Viewport.around(np.array([box.min(axis=0) - 0.15, box.max(axis=0) + 0.03]), np.ones(2), _PANEL)
    height = viewport.pixels[1]

    with house_style(), renderer() as render:
        sheet = Sheet(1540, _TOP + height + 50)
        sheet.text(20, 36, f"{quantity.words} {quantity.symbol}", size=16)
        sheet.text(sheet.width - 20, 36, _captions.moment(Instant(fields)), size=14, ha="right")
        layers = []
        for left, title, values, mesh in ((20, "Exact", exact, False), (500, "Computed", computed, True)):
            points = _project((np.column_stack([grid.points, values]) - near) / (far - near))
            lines = (
                Lines(points, found.elements if mesh else found.elements[:0], INK, 0.7, 0.55),
                Lines(points, found.borders),
            )
            scene = Scene(points, faces, values, lines, shaded=True)
            layers.append((render.image(scene, viewport, bands), (left, _TOP)))
            _draw_box(sheet.axes(left, _TOP, viewport), near, far)
            sheet.text(left + viewport.pixels[0] / 2, _TOP - 12, title, size=13, ha="center")
        sheet.colour_bar(985, _TOP + 50, height - 110, bands)

        flat = np.column_stack([grid.points, np.zeros(len(error))])
        lines = (Lines(flat, found.elements, INK, 0.5, 0.3), Lines(flat, found.borders))
        margin = 0.03 * (high - low)[:2]
        panel = Viewport(low[:2] - margin, high[:2] + margin, (250, height - 30))
        errors = contour_bands(error.min(), error.max())
        layers.append((render.image(Scene(flat, faces, error, lines), panel, errors), (1160, _TOP + 10)))
        axes = sheet.axes(1160, _TOP + 10, panel)
        axes.set_xlabel("$r$")
        axes.set_ylabel("$z$", rotation=0, labelpad=10)
        axes.locator_params(nbins=5)
        sheet.text(1285, _TOP - 12, "Computed − exact", size=13, ha="center")
        sheet.colour_bar(1432, _TOP + 50, height - 110, errors)
        largest = f"largest difference at a node: {_captions.figure(np.abs(error).max(), 3)}"
        sheet.text(20, sheet.height - 16, largest, size=11)
        return sheet.image(*layers)


def _project(shares: np.ndarray) -> np.ndarray:
    """Points of the unit cube in the scene's coordinates."""
    return (shares * _BOX) @ _CAMERA.T


def _draw_box(axes: Axes, near: np.ndarray, far: np.ndarray) -> None:
    """The floor and the two far walls, ruled and numbered."""
    axes.set_axis_off()
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    for axis, side in enumerate((1, 1, 0)):
        wall = np.insert(square, axis, side, axis=1)
        axes.fill(*_project(wall)[:, :2].T, facecolor="#f6f7f9", edgecolor=GREY, linewidth=0.7)
    # For each axis: the path of its rule at zero, from the numbered end, and the direction in which numbers stand off.
    rules = (
        ("$r$", [[0, 0, 0], [0, 1, 0], [0, 1, 1]], [0, -1, 0]),
        ("$z$", [[0, 0, 0], [1, 0, 0], [1, 0, 1]], [-1, 0, 0]),
        ("", [[0, 1, 0], [1, 1, 0], [1, 0, 0]], [-0.62, 0.78, 0]),
    )
    for axis, (name, path, outwards) in enumerate(rules):
        along, away = np.eye(3)[axis], np.array(outwards)
        ticks = round_values(min(near[axis], far[axis]), max(near[axis], far[axis]), 6)
        labels, unit = labelled(ticks)
        for share, label in zip((ticks - near[axis]) / (far[axis] - near[axis]), labels, strict=True):
            if -1e-6 <= share <= 1 + 1e-6:
                rule = np.array(path) + share * along
                axes.plot(*_project(rule)[:, :2].T, color="#d5d8dd", linewidth=0.7)
                x, y, _ = _project(rule[0] + (0.03 if axis == 2 else 0.1) * away)
                axes.text(x, y, label, size=10, ha="right" if axis == 2 else "center", va="center")
        x, y, _ = _project(path[0] + 1.1 * along if axis == 2 else along / 2 + 0.27 * away)
        axes.text(x, y, name + (f" $×10^{{{unit}}}$" if unit else ""), size=13, ha="center", va="center")
