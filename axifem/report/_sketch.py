"""A drawing of the undeformed section, to which names, supports and loads are added."""

import io
import textwrap
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from axifem.mesh._elements import combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.pictures._magnification import stretch
from axifem.pictures._scene import GREY, INK
from axifem.report._edge_curves import EdgeCurves
from axifem.report._labels import Label, write_labels
from axifem.report._picture_file import MAKER
from axifem.runtime._dimensions import LENGTH

type Style = dict[str, Any]  # keywords for matplotlib

_FILLS = ("#d5dde8", "#f0ddbd", "#cfe5cf", "#e6d3e6", "#f3cfcb", "#cce6e8", "#e6e6bd", "#dcd2c8")
_MOST_CELLS = 6000  # the lines of a finer mesh would hide all else
_MOST_KEYS = 30


class Spots(NamedTuple):
    """Places for symbols, with the outward normal as it looks in the drawing."""

    points: np.ndarray
    normals: np.ndarray


class Window(NamedTuple):
    """A square part of the section, which is drawn again, larger."""

    name: str
    centre: np.ndarray
    reach: float  # half its width

    def has(self, points: np.typing.ArrayLike) -> np.ndarray:
        return (np.abs(np.asarray(points) - self.centre) <= self.reach).all(axis=-1)


class Sketch:
    """Takes points as (r, z). A long section lies on its side, as in the contour pictures."""

    def __init__(self, grid: Grid, units: str | None = None, window: Window | None = None) -> None:
        self._grid, self.window, self.edges = grid, window, EdgeCurves(grid)
        self._box = np.array([grid.vertices.min(axis=0), grid.vertices.max(axis=0)])
        if window:
            self._box = window.centre + np.array([[-window.reach], [window.reach]])
        extent = np.ptp(self._box, axis=0)
        self.on_side = bool(extent[1] > 3 * extent[0])
        self.factors = stretch(extent)
        self.unit = (0.07 if window else 0.045) * float((extent * self.factors).max())  # the length of a symbol
        self._figure = Figure(figsize=(3.9, 3.9) if window else (9, 4.5) if self.on_side else (6.6, 6))
        self.axes = self._figure.add_subplot()
        self._keys: list[tuple[Artist, str]] = []
        self._labels: list[Label] = []
        self._outline = self.along((), 0.1)
        self._busy = [self._outline.points, self.within((), 0.3).points]  # what a label should not cover
        self._draw_cells()
        self._draw_axes(LENGTH.unit(units))

    def placed(self, points: np.typing.ArrayLike) -> np.ndarray:
        """Points in the coordinates of the axes."""
        return np.asarray(points)[..., :: -1 if self.on_side else 1]

    def moved(self, points: np.ndarray, by: np.ndarray) -> np.ndarray:
        """Points shifted by so many symbol lengths, however the drawing is stretched."""
        return points + self.unit * by / self.factors

    def key(self, handle: Artist, words: str) -> None:
        self._keys.append((handle, textwrap.fill(words, 80 if self.on_side else 38, max_lines=4)))

    def trace(self, names: Iterable[str], **style: object) -> None:
        """Draw a line along the named boundaries."""
        lines = LineCollection(list(self.placed(self.edges.points(self.edges.named(names), 5))))
        lines.update(style)
        self.axes.add_collection(lines)

    def label(self, point: np.typing.ArrayLike, words: str, colour: str = INK) -> None:
        """Write beside a point. The place is chosen last, when all else has been drawn."""
        if not self.window or self.window.has(point):
            self._labels.append(Label(self.placed(point), words[:40], colour))

    def keep_clear(self, points: np.ndarray) -> None:
        self._busy.append(points.reshape(-1, 2))

    def along(self, names: Iterable[str], spacing: float) -> Spots:
        """Evenly spaced spots on the named boundaries."""
        edges = self.edges.named(names)
        lengths = np.linalg.norm(np.ptp(self.edges.points(edges, 2) * self.factors, axis=1), axis=1)
        count = int(np.clip(10 * lengths.max(initial=0) / self.unit, 2, 3 + 100_000 // max(len(edges), 1)))
        curves = self.edges.points(edges, count) * self.factors
        centres = self.edges.centres(edges) * self.factors
        normals = np.gradient(curves, axis=1)[..., ::-1] * [1, -1]
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        normals *= np.sign(np.sum(normals.mean(axis=1) * (curves.mean(axis=1) - centres), axis=1))[:, None, None]
        chosen = self._spread(points := curves.reshape(-1, 2) / self.factors, spacing)
        return Spots(points[chosen], normals.reshape(-1, 2)[chosen])

    def at(self, point: tuple[float, float]) -> Spots:
        """One spot, with the normal of the nearest edge of the outline."""
        near = self._outline
        if not len(near.points) or (self.window and not self.window.has(point)):
            return Spots(np.empty((0, 2)), np.empty((0, 2)))
        nearest = np.linalg.norm((near.points - point) * self.factors, axis=1).argmin()
        return Spots(np.array([point]), near.normals[[nearest]])

    def within(self, names: Iterable[str], spacing: float) -> Spots:
        """Evenly spaced spots in the named regions; in the whole section for none."""
        cells = [self._grid.regions[name] for name in names]
        centres = self._grid.coordinates[np.concatenate(cells) if cells else slice(None)].mean(axis=1)
        points = centres[self._spread(centres, spacing)]
        return Spots(points, np.zeros_like(points))

    def png(self) -> bytes:
        if left_out := write_labels(self.axes, self._labels, self.placed(np.concatenate(self._busy))):
            self._keys.insert(0, (Patch(visible=False), f"no room for {left_out} of the names"))
        if len(self._keys) > _MOST_KEYS:
            self._keys[_MOST_KEYS:] = [(Patch(visible=False), f"and {len(self._keys) - _MOST_KEYS} more")]
        if self._keys and not self.window:
            anchor, gap = ((0, 0), 4.2) if self.on_side else ((1, 1), 3.4)
            place: Style = {"loc": "upper left", "bbox_to_anchor": anchor, "borderaxespad": gap}
            legend = self.axes.legend(*zip(*self._keys, strict=True), frameon=False, fontsize=9.5, **place)
            for text in legend.get_texts():
                text.set_parse_math(False)
        file = io.BytesIO()
        self._figure.savefig(file, format="png", dpi=130, bbox_inches="tight", metadata={"Software": MAKER})
        return file.getvalue()

    def _spread(self, points: np.ndarray, spacing: float) -> np.ndarray:
        seen = np.flatnonzero(self.window.has(points)) if self.window else np.arange(len(points))
        return seen[_spaced(points[seen] * self.factors, spacing * self.unit)]

    def _draw_cells(self) -> None:
        grid = self._grid
        corners = lagrange(grid.sides, 1).points[[0, 1, 2] if grid.sides == 3 else [0, 1, 3, 2]]
        seen = ((grid.coordinates.max(axis=1) >= self._box[0]) & (grid.coordinates.min(axis=1) <= self._box[1])).all(1)
        fine = seen.sum() > _MOST_CELLS
        rim = np.linspace(corners, np.roll(corners, -1, axis=0), 1 if fine else 4, endpoint=False, axis=1)
        polygons = self.placed(combine(shapes(grid.sides, grid.degree, rim.reshape(-1, 2)), grid.coordinates))
        fills = np.full(len(polygons), "#eceef1")
        # Small regions last, so that those within another show.
        for i, name in enumerate(sorted(grid.regions, key=lambda name: -len(grid.regions[name]))):
            fills[grid.regions[name]] = fill = _FILLS[i % len(_FILLS)]
            self.key(Patch(facecolor=fill, edgecolor=GREY, linewidth=0.5), f"region {name}")
        lines = "face" if fine else GREY
        self.axes.add_collection(
            PolyCollection(list(polygons[seen]), facecolors=fills[seen], edgecolors=lines, linewidths=0.25)
        )
        self.trace((), color=INK, linewidth=0.8)

    def _draw_axes(self, unit: str) -> None:
        margin = np.full(2, 0.0 if self.window else 2.2)
        low, high = self.placed([self.moved(self._box[0], -margin), self.moved(self._box[1], margin)])
        stretched = [
            f", {unit}" * bool(unit) + f", stretched × {factor:g}" * bool(factor != 1) for factor in self.factors
        ]
        across, up = self.placed([f"$r${stretched[0]}", f"$z${stretched[1]}"])
        wide, tall = self.placed(self.factors)
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel=across, ylabel=up, aspect=tall / wide)
        self.axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        self.axes.spines[["top", "right"]].set_visible(bool(self.window))
        if self.window:
            self.axes.xaxis.label.set_fontsize(11)
            self.axes.yaxis.label.set_fontsize(11)
            self.axes.set_title(self.window.name, loc="left", fontsize=11)
        (self.axes.axhline if self.on_side else self.axes.axvline)(0, color=GREY, linewidth=0.8, dashes=(14, 3, 2, 3))


def _spaced(points: np.ndarray, gap: float) -> list[int]:
    """Some of the points, no two of them closer than ``gap``."""
    chosen, left = [], np.lexsort(np.round(points / gap, 6).T)
    while len(left):
        chosen.append(int(left[0]))
        left = left[np.linalg.norm(points[left] - points[left[0]], axis=1) >= gap]
    return chosen
