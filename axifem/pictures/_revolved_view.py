"""The deformed body in three dimensions, with a quarter cut away."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from axifem.pictures._captions import figure
from axifem.pictures._edges import edges, sharp_points, triangles
from axifem.pictures._magnification import magnification, stretch, twist
from axifem.pictures._scene import GREY, INK, Lines, Scene, camera
from axifem.results._fields import Fields
from axifem.results._instant import Instant
from axifem.results._quantities import Quantity
from axifem.results._tensors import at_angle

_SWEEP = 1.5 * np.pi
_MERIDIANS = 9  # gaps between the lines that show a twist: one for each 30°


def cartesian(points: np.ndarray, angles: np.ndarray, motion: np.ndarray, wavenumber: int) -> np.ndarray:
    """Where points (r, z) at these angles go under ``motion``: (u_r, u_z, u_θ), or their factors for n ≥ 1.

    (x, y, z) is right-handed, and θ runs from x towards y.
    """
    u_r, u_z, u_theta = at_angle(motion, wavenumber, angles).T
    radius = points[:, 0] + u_r
    if wavenumber == 0:  # along the circle: a magnified step along its tangent would look like swelling
        angles, u_theta = angles + twist(points[:, 0], u_theta), np.zeros(len(points))
    cos, sin = np.cos(angles), np.sin(angles)
    return np.column_stack([radius * cos - u_theta * sin, radius * sin + u_theta * cos, points[:, 1] + u_z])


def _sections(frames: Sequence[Fields]) -> Iterator[Fields]:
    """Those that set the magnification. Only the mean of a sum twists the body."""
    for fields in frames:
        if (around := fields.around) is None:
            yield fields
            continue
        yield from (replace(fields.whole((fields.angle or 0) + i * np.pi / 4), wavenumber=1) for i in range(8))
        yield replace(fields, displacement=around.tables["displacement"][around.waves.numbers == 0].sum(axis=0))


class RevolvedView:
    """The surface that the outline sweeps, closed by the section at both ends."""

    def __init__(self, frames: Sequence[Fields], quantity: Quantity, scale: float | None) -> None:
        self._grid, self._wavenumber, self._quantity = frames[0].grid, frames[0].wavenumber, quantity
        extent = np.array([2 * self._grid.points[:, 0].max(), np.ptp(self._grid.points[:, 1])])
        self.factors = stretch(extent)
        self.stretch = np.ones(2)
        self._around = frames[0].around
        self.scale = magnification(_sections(frames), extent, revolve=True) if scale is None else scale
        # A field that goes with sin nθ vanishes at θ = 0, so its cut is made where it peaks.
        self._start = np.pi / (2 * self._wavenumber) if quantity.sine and self._wavenumber else frames[0].angle or 0.0
        if extent[1] > 2.5 * extent[0]:  # a long body lies on its side, with z to the right
            self._camera = np.array([[0, 1, 0], [-1, 0, 0], [0, 0, 1]]) @ camera(self._start - 0.6, 0.42)
        else:
            self._camera = camera(self._start - 0.95, 0.45)
        self._build_surface()

    def _build_surface(self) -> None:
        """Each vertex is a point of the grid at an angle. The two cut faces come first, and then the rings."""
        grid, found = self._grid, edges(self._grid)
        count, radius = len(grid.points), grid.points[:, 0]
        off_axis = radius[found.outline].max(axis=1) > 1e-9 * radius.max()
        rim, sides = np.unique(found.outline[off_axis], return_inverse=True)
        waves = self._wavenumber if self._around is None else len(self._around.waves.circle(1, 8))
        steps = _MERIDIANS * int(np.clip(2 * waves, 8, 60))
        angles = self._start + np.linspace(0, _SWEEP, steps + 1)
        self._points = np.concatenate([np.arange(count), np.arange(count), np.tile(rim, steps + 1)])
        self._angles = np.concatenate([np.repeat(angles[[0, -1]], count), np.repeat(angles, len(rim))])
        rings = 2 * count + np.arange((steps + 1) * len(rim)).reshape(steps + 1, -1)

        ends = rings[:, sides.reshape(-1, 2)]
        swept = np.concatenate([ends[:-1, :, ::-1], ends[1:]], axis=-1).reshape(-1, 4)
        face = triangles(grid.cells)
        self._triangles = np.concatenate([face, count + face[:, ::-1], triangles(swept)])
        on_face = np.repeat(grid.region, grid.cells.shape[1] - 2)
        on_rim = np.repeat(grid.region[found.outline_cells[off_axis]], 2)
        self._regions = np.concatenate([on_face, on_face, np.tile(on_rim, steps)])

        circles = rings[:, np.isin(rim, sharp_points(grid.points, found.outline))]
        self._cuts = np.concatenate([found.borders, count + found.borders])
        self._creases = np.concatenate([self._cuts, np.stack([circles[:-1], circles[1:]], axis=-1).reshape(-1, 2)])
        self._meridians = ends[:: steps // _MERIDIANS][1:-1].reshape(-1, 2)

    def scene(self, instant: Instant) -> Scene:
        """The body at one instant, with the undeformed outline of its cut faces."""
        if self._around is None:
            motion, rest = instant.displacement()[self._points], np.zeros((len(self._points), 3))
        else:
            motion, rest = instant.motion_round(self._points, self._angles)
        moved = self._place(self.scale * motion, self.scale * rest)
        lines = (
            Lines(self._place(0 * motion, 0 * rest), self._cuts, GREY),
            Lines(moved, self._meridians, INK, 0.6, 0.4),
            Lines(moved, self._creases),
        )
        by_region = self._quantity.source == "region"
        values = self._regions if by_region else instant.on_body(self._quantity, self._points, self._angles)
        return Scene(moved, self._triangles, values, lines, by_region, shaded=True)

    def _place(self, motion: np.ndarray, rest: np.ndarray) -> np.ndarray:
        """``rest`` is the true displacement of the other wavenumbers of a sum."""
        points = cartesian(self._grid.points[self._points], self._angles, motion, self._wavenumber)
        across = (rest[:, 0] + 1j * rest[:, 2]) * np.exp(1j * self._angles)
        points += np.column_stack([across.real, across.imag, rest[:, 1]])
        points[:, 2] -= self._grid.points[0, 1]  # far along the axis, the body would pass behind the camera
        return (points * self.factors[[0, 0, 1]]) @ self._camera.T

    def remarks(self) -> list[str]:
        """What a reader must know of the angles shown."""
        first, last = np.degrees([self._start, self._start + _SWEEP])
        return [f"θ from {figure(first)}° to {figure(last)}°"] if self._wavenumber or self._around else []

    def annotate(self, axes: Axes) -> None:
        """Draw the directions of x, y and z beside the body."""
        axes.set_axis_off()
        triad = {"xy": (-32, 28), "xycoords": "axes pixels", "textcoords": "offset pixels", "annotation_clip": False}
        for name, direction in zip("xyz", self._camera[:2].T, strict=True):
            stalk = {"arrowstyle": "<|-", "color": GREY, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", xytext=34 * direction, arrowprops=stalk, **triad)  # type: ignore[arg-type]
            tip = 34 * direction + 9 * direction / np.linalg.norm(direction)
            axes.annotate(f"${name}$", xytext=tip, ha="center", va="center", **triad)  # type: ignore[arg-type]
