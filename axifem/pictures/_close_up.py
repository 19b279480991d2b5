"""A small part of the undeformed section, with its mesh, beside a map of where it lies. It needs no OpenGL."""

import io
from collections.abc import Callable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.tri import Triangulation

from axifem.pictures._captions import Labels
from axifem.pictures._colours import contour_bands
from axifem.pictures._edges import edges, triangles
from axifem.pictures._scene import GREY, INK
from axifem.pictures._sheet import house_style
from axifem.results._fields import Fields
from axifem.results._instant import Instant
from axifem.results._quantities import Quantity

_MOST_LINES = 12_000  # of the mesh; more would hide the colours
_HALO = [withStroke(linewidth=4.5, foreground="white")]


class CloseUp:
    def __init__(self, fields: Fields) -> None:
        self._fields, self._points = fields, fields.grid.points
        self._edges, self._triangles = edges(fields.grid), triangles(fields.grid.cells)
        self._values: dict[Quantity, np.ndarray] = {}

    def reach(self, quantity: Quantity, point: np.ndarray) -> float:
        """Half the width of a view that shows how a peak falls off, and a few cells."""
        values, gaps = self._field(quantity), np.linalg.norm(self._points - point, axis=1)
        peak = values[nearest := gaps.argmin()]
        fallen = gaps[np.abs(values - peak) > 0.35 * abs(peak)]
        cell = np.ptp(self._points[self._triangles[(self._triangles == nearest).any(axis=1)].ravel()], axis=0).max()
        whole = np.ptp(self._points, axis=0).max()
        return float(min(max(min(4 * fallen.min(initial=whole), whole / 8), 3 * cell), 0.55 * whole))

    def of_peak(self, quantity: Quantity, point: np.ndarray, reach: float, labels: Labels) -> bytes:
        def mark(axes: Axes) -> None:
            axes.plot(*point, "o", color=INK, markersize=12, fillstyle="none", markeredgewidth=1.5, path_effects=_HALO)

        low, high = self._points.min(axis=0) + 0.85 * reach, self._points.max(axis=0) - 0.85 * reach
        centre = np.where(low < high, np.clip(point, low, high), (low + high) / 2)  # with little empty space
        return self._picture(quantity, centre, reach, labels, mark)

    def of_line(self, quantity: Quantity, ends: np.ndarray, labels: Labels) -> bytes:
        def mark(axes: Axes) -> None:
            axes.plot(*ends.T, color=INK, linewidth=2, marker="o", markevery=[0], path_effects=_HALO)

        whole = np.ptp(self._points, axis=0).max()
        length = float(np.linalg.norm(ends[1] - ends[0]))
        return self._picture(quantity, ends.mean(axis=0), min(1.6 * length, 0.6 * max(whole, length)), labels, mark)

    def _field(self, quantity: Quantity) -> np.ndarray:
        if quantity not in self._values:
            self._values[quantity] = Instant.at_peak(self._fields, quantity).on_section(quantity)
        return self._values[quantity]

    def _within(self, pieces: np.ndarray, centre: np.ndarray, reach: float) -> np.ndarray:
        corners = self._points[pieces] - centre
        return pieces[((corners.min(axis=1) < reach) & (corners.max(axis=1) > -reach)).all(axis=1)]

    def _picture(
        self, quantity: Quantity, centre: np.ndarray, reach: float, labels: Labels, mark: Callable[[Axes], None]
    ) -> bytes:
        shown, values = self._within(self._triangles, centre, reach), self._field(quantity)
        used, local = np.unique(shown, return_inverse=True)
        bands = contour_bands(float(values[used].min()), float(values[used].max()))
        mesh, borders = (self._within(each, centre, reach) for each in (self._edges.elements, self._edges.borders))
        with house_style():
            figure = Figure(figsize=(6.4, 4.4))
            axes = figure.add_axes((0.305, 0.125, 0.5328, 0.775))
            inside = values[used].clip(bands.levels[0], bands.levels[-1])
            (r, z), corners = self._points[used].T, local.reshape(-1, 3)
            axes.tricontourf(Triangulation(r, z, corners), inside, levels=bands.levels, colors=bands.colours)
            if len(mesh) <= _MOST_LINES:
                axes.add_collection(LineCollection(list(self._points[mesh]), colors=INK, linewidths=0.35, alpha=0.55))
            axes.add_collection(LineCollection(list(self._points[borders]), colors=INK, linewidths=1))
            axes.axvline(0, color=GREY, linewidth=0.8, dashes=(14, 3, 2, 3))
            mark(axes)
            (left, bottom), (right, top), length = (
                centre - reach,
                centre + reach,
                f", {labels.length}" * bool(labels.length),
            )
            axes.set(xlim=(left, right), ylim=(bottom, top))
            axes.set_xlabel(f"r{length}", fontsize=11)
            axes.set_ylabel(f"z{length}", fontsize=11)
            axes.locator_params(nbins=4, steps=[1, 2, 5, 10])
            axes.ticklabel_format(useOffset=False)
            axes.tick_params(labelsize=10)
            key = ScalarMappable(BoundaryNorm(bands.levels, len(bands.colours)), ListedColormap(bands.colours))
            bar = figure.colorbar(key, cax=figure.add_axes((0.86, 0.125, 0.025, 0.72))).ax
            bar.set_yticks(bands.ticks, bands.labels, fontsize=10)
            bar.minorticks_off()
            if bands.power:
                bar.set_title(f"$×10^{{{bands.power}}}$", fontsize=10, loc="left")
            figure.text(0.305, 0.945, quantity.words + f", {labels.value}" * bool(labels.value), fontsize=12)
            self._map(figure.add_axes((0.005, 0.125, 0.15, 0.775)), centre, reach)
            file = io.BytesIO()
            figure.savefig(file, format="png", dpi=140, pil_kwargs={"compress_level": 4})
            return file.getvalue()

    def _map(self, axes: Axes, centre: np.ndarray, reach: float) -> None:
        axes.add_collection(LineCollection(list(self._points[self._edges.borders]), colors=GREY, linewidths=0.6))
        half = max(reach, np.ptp(self._points, axis=0).max() / 60)
        axes.add_patch(Rectangle(tuple(centre - half), 2 * half, 2 * half, fill=False, color="#c8362b", zorder=3))
        axes.autoscale_view()
        axes.set_aspect("equal")
        axes.set_axis_off()
