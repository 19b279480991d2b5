"""The deformed half cross-section, seen flat."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from axifem.pictures._captions import degrees
from axifem.pictures._edges import edges, triangles
from axifem.pictures._magnification import magnification, stretch
from axifem.pictures._scene import GREY, INK, Lines, Scene
from axifem.results._fields import Fields
from axifem.results._instant import Instant
from axifem.results._quantities import Quantity

_MOST_ELEMENTS = 3000  # the lines of a finer mesh would hide the colours
_FINEST = 0.006  # of the section's size; so would closer ones, as in a thin wall


class SectionView:
    """r runs to the right and z up, unless the section is long: then it lies on its side, as shafts are drawn."""

    def __init__(self, frames: Sequence[Fields], quantity: Quantity, scale: float | None) -> None:
        self._grid, self._wavenumber, self._quantity = frames[0].grid, frames[0].wavenumber, quantity
        self._edges, self._angle = edges(self._grid), frames[0].angle
        self._triangles = triangles(self._grid.cells)
        self._meshed = len(np.unique(self._grid.element)) <= _MOST_ELEMENTS
        extent = np.ptp(self._grid.points, axis=0)
        sides = np.linalg.norm(np.ptp(self._grid.points[self._edges.elements], axis=1) * stretch(extent), axis=1)
        if len(sides) and np.median(sides) < _FINEST * (extent * stretch(extent)).max():
            self._meshed = False
        self._order = [1, 0] if extent[1] > 3 * extent[0] else [0, 1]
        self.factors = stretch(extent)
        self.stretch = self.factors[self._order]
        self.scale = magnification(frames, extent, revolve=False) if scale is None else scale

    def scene(self, instant: Instant) -> Scene:
        """The section at one instant, over its undeformed outline."""
        grid, by_region = self._grid, self._quantity.source == "region"
        moved = self.place(grid.points + self.scale * instant.displacement()[:, :2])
        lines = (
            Lines(self.place(grid.points), self._edges.borders, GREY),
            Lines(moved, self._edges.elements if self._meshed else self._edges.elements[:0], INK, 0.5, 0.3),
            Lines(moved, self._edges.borders),
        )
        if by_region:
            return Scene(moved, self._triangles, np.repeat(grid.region, grid.cells.shape[1] - 2), lines, True)
        return Scene(moved, self._triangles, instant.on_section(self._quantity), lines)

    def place(self, points: np.ndarray) -> np.ndarray:
        """Points (r, z) in the scene's coordinates."""
        return np.column_stack([points[:, self._order], np.zeros(len(points))])

    def remarks(self) -> list[str]:
        """What a reader must know of the angles shown."""
        n, quantity = self._wavenumber, self._quantity
        if self._angle is not None:
            return [f"section at θ = {degrees(self._angle)}"]
        if n == 0 or quantity.source == "region":
            return []
        if quantity.component is None:
            return ["largest over θ", "shape at θ = 0"]
        return [f"factor of {'sin' if quantity.sine else 'cos'} {n if n > 1 else ''}θ", "shape at θ = 0"]

    def annotate(self, axes: Axes) -> None:
        """Label the axes, and draw the axis of revolution where it is in sight."""
        across, up = (("$r$", "$z$")[index] for index in self._order)
        axes.set_xlabel(across)
        axes.set_ylabel(up, rotation=0, labelpad=10, va="center")
        axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
        (axes.axvline if self._order[0] == 0 else axes.axhline)(0, color=GREY, linewidth=0.8, dashes=(14, 3, 2, 3))
