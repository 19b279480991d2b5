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

from axifem.mesh._elements import EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.pictures._magnification import stretch
from axifem.pictures._scene import GREY, INK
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


class Sketch:
    """Takes points as (r, z). A long section lies on its side, as in the contour pictures."""

    def __init__(self, grid: Grid, units: str | None = None) -> None:
        self._grid, extent = grid, np.ptp(grid.vertices, axis=0)
        self.on_side = bool(extent[1] > 3 * extent[0])
        self._factors = stretch(extent)
        self.unit = 0.045 * float((extent * self._factors).max())  # the length of a symbol
        self._figure = Figure(figsize=(9, 4.5) if self.on_side else (6.6, 6))
        self.axes = self._figure.add_subplot()
        self._keys: list[tuple[Artist, str]] = []
        self._exterior = np.bincount(grid.edges.of_cells.ravel()) == 1
        self._side_of_edge = np.unique(grid.edges.of_cells, return_index=True)[1]
        self._outline = self.along((), 0.1)
        self._draw_cells()
        self._draw_axes(LENGTH.unit(units))

    def placed(self, points: np.typing.ArrayLike) -> np.ndarray:
        """Points in the coordinates of the axes."""
        return np.asarray(points)[..., :: -1 if self.on_side else 1]

    def moved(self, points: np.ndarray, by: np.ndarray) -> np.ndarray:
        """Points shifted by so many symbol lengths, however the drawing is stretched."""
        return points + self.unit * by / self._factors

    def key(self, handle: Artist, words: str) -> None:
        self._keys.append((handle, textwrap.fill(words, 80 if self.on_side else 38, max_lines=4)))

    def trace(self, names: Iterable[str], **style: object) -> None:
        """Draw a line along the named boundaries."""
        lines = LineCollection(list(self.placed(self._curves(self._edges(names), 5))))
        lines.update(style)
        self.axes.add_collection(lines)

    def label(self, point: tuple[float, float], words: str, colour: str = INK) -> None:
        """Write beside a point, on the side away from the body."""
        out = self.placed(self.at(point).normals[0])
        across, up = np.round(out).astype(int)
        align = {"ha": ("center", "left", "right")[across], "va": ("center", "bottom", "top")[up]}
        style: Style = {"fontsize": 9.5, "parse_math": False, "zorder": 9, "color": colour, **align}
        style["bbox"] = {"boxstyle": "round,pad=0.15", "facecolor": "white", "linewidth": 0, "alpha": 0.85}
        self.axes.annotate(words[:40], tuple(self.placed(point)), tuple(7 * out), textcoords="offset points", **style)

    def along(self, names: Iterable[str], spacing: float) -> Spots:
        """Evenly spaced spots on the named boundaries."""
        edges = self._edges(names)
        curves = self._curves(edges, max(2, 1500 // max(len(edges), 1))) * self._factors
        centres = self._grid.coordinates[self._side_of_edge[edges] // self._grid.sides].mean(axis=1) * self._factors
        normals = np.gradient(curves, axis=1)[..., ::-1] * [1, -1]
        normals /= np.linalg.norm(normals, axis=-1, keepdims=True)
        normals *= np.sign(np.sum(normals.mean(axis=1) * (curves.mean(axis=1) - centres), axis=1))[:, None, None]
        chosen = _spaced(curves.reshape(-1, 2), spacing * self.unit)
        return Spots(curves.reshape(-1, 2)[chosen] / self._factors, normals.reshape(-1, 2)[chosen])

    def at(self, point: tuple[float, float]) -> Spots:
        """One spot, with the normal of the nearest edge of the outline."""
        near = self._outline
        nearest = np.linalg.norm((near.points - point) * self._factors, axis=1).argmin()
        return Spots(np.array([point]), near.normals[[nearest]])

    def within(self, names: Iterable[str], spacing: float) -> Spots:
        """Evenly spaced spots in the named regions; in the whole section for none."""
        cells = [self._grid.regions[name] for name in names]
        centres = self._grid.coordinates[np.concatenate(cells) if cells else slice(None)].mean(axis=1)
        points = centres[_spaced(centres * self._factors, spacing * self.unit)]
        return Spots(points, np.zeros_like(points))

    def png(self) -> bytes:
        if len(self._keys) > _MOST_KEYS:
            self._keys[_MOST_KEYS:] = [(Patch(visible=False), f"and {len(self._keys) - _MOST_KEYS} more")]
        if self._keys:
            anchor, gap = ((0, 0), 4.2) if self.on_side else ((1, 1), 1.2)
            place: Style = {"loc": "upper left", "bbox_to_anchor": anchor, "borderaxespad": gap}
            legend = self.axes.legend(*zip(*self._keys, strict=True), frameon=False, fontsize=9.5, **place)
            for text in legend.get_texts():
                text.set_parse_math(False)
        file = io.BytesIO()
        self._figure.savefig(file, format="png", dpi=130, bbox_inches="tight", metadata={"Software": MAKER})
        return file.getvalue()

    def _edges(self, names: Iterable[str]) -> np.ndarray:
        """The edges of the named boundaries; of the whole outline for none."""
        found = [self._grid.find_edges(self._grid.boundaries[name]) for name in names]
        return np.unique(np.concatenate(found)) if found else np.flatnonzero(self._exterior)

    def _curves(self, edges: np.ndarray, count: int) -> np.ndarray:
        """So many points on each edge: (edges, count, 2)."""
        grid, curves = self._grid, np.empty((len(edges), count, 2))
        cells, sides = np.divmod(self._side_of_edge[edges], grid.sides)
        for side, (start, end) in enumerate(lagrange(grid.sides, 1).points[EDGES[grid.sides]]):
            weights = shapes(grid.sides, grid.degree, np.linspace(start, end, count))
            curves[sides == side] = combine(weights, grid.coordinates[cells[sides == side]])
        return curves

    def _draw_cells(self) -> None:
        grid = self._grid
        corners = lagrange(grid.sides, 1).points[[0, 1, 2] if grid.sides == 3 else [0, 1, 3, 2]]
        fine = len(grid.corners) > _MOST_CELLS
        rim = np.linspace(corners, np.roll(corners, -1, axis=0), 1 if fine else 4, endpoint=False, axis=1)
        polygons = self.placed(combine(shapes(grid.sides, grid.degree, rim.reshape(-1, 2)), grid.coordinates))
        fills = np.full(len(polygons), "#eceef1")
        # Small regions last, so that those within another show.
        for i, name in enumerate(sorted(grid.regions, key=lambda name: -len(grid.regions[name]))):
            fills[grid.regions[name]] = fill = _FILLS[i % len(_FILLS)]
            self.key(Patch(facecolor=fill, edgecolor=GREY, linewidth=0.5), f"region {name}")
        lines = "face" if fine else GREY
        self.axes.add_collection(PolyCollection(list(polygons), facecolors=fills, edgecolors=lines, linewidths=0.25))
        self.trace((), color=INK, linewidth=0.8)

    def _draw_axes(self, unit: str) -> None:
        vertices, margin = self._grid.vertices, np.full(2, 2.2)
        low, high = self.placed([self.moved(vertices.min(axis=0), -margin), self.moved(vertices.max(axis=0), margin)])
        stretched = [
            f", {unit}" * bool(unit) + f", stretched × {factor:g}" * bool(factor != 1) for factor in self._factors
        ]
        across, up = self.placed([f"$r${stretched[0]}", f"$z${stretched[1]}"])
        wide, tall = self.placed(self._factors)
        self.axes.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), xlabel=across, ylabel=up, aspect=tall / wide)
        self.axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        self.axes.spines[["top", "right"]].set_visible(False)
        (self.axes.axhline if self.on_side else self.axes.axvline)(0, color=GREY, linewidth=0.8, dashes=(14, 3, 2, 3))


def _spaced(points: np.ndarray, gap: float) -> list[int]:
    """Some of the points, no two of them closer than ``gap``."""
    chosen, left = [], np.lexsort(np.round(points / gap, 6).T)
    while len(left):
        chosen.append(int(left[0]))
        left = left[np.linalg.norm(points[left] - points[left[0]], axis=1) >= gap]
    return chosen
