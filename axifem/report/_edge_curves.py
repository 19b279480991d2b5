"""The edges of a mesh as curves."""

from collections.abc import Iterable

import numpy as np

from axifem.mesh._elements import EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid


class EdgeCurves:
    def __init__(self, grid: Grid) -> None:
        self._grid = grid
        self._exterior = np.bincount(grid.edges.of_cells.ravel()) == 1
        self._side_of_edge = np.unique(grid.edges.of_cells, return_index=True)[1]

    def named(self, names: Iterable[str]) -> np.ndarray:
        """The edges of the named boundaries; of the whole outline for none."""
        found = [self._grid.find_edges(self._grid.boundaries[name]) for name in names]
        return np.unique(np.concatenate(found)) if found else np.flatnonzero(self._exterior)

    def centres(self, edges: np.ndarray) -> np.ndarray:
        """That of a cell beside each edge."""
        return self._grid.coordinates[self._side_of_edge[edges] // self._grid.sides].mean(axis=1)

    def points(self, edges: np.ndarray, count: int) -> np.ndarray:
        """So many points on each edge: (edges, count, 2)."""
        grid, curves = self._grid, np.empty((len(edges), count, 2))
        cells, sides = np.divmod(self._side_of_edge[edges], grid.sides)
        for side, (start, end) in enumerate(lagrange(grid.sides, 1).points[EDGES[grid.sides]]):
            weights = shapes(grid.sides, grid.degree, np.linspace(start, end, count))
            curves[sides == side] = combine(weights, grid.coordinates[cells[sides == side]])
        return curves

    def thickness(self) -> float:
        """That of an even wall with the section's area and outline."""
        outline = self.named(())
        curves = self.points(outline, 3)
        length = np.linalg.norm(np.diff(curves, axis=1), axis=-1).sum()
        a, b, c, d = np.moveaxis(self._grid.coordinates[:, [0, 1, 2, self._grid.sides - 1]], 1, 0)
        (u, v), (x, y) = (d - a).T, (c - b).T  # the diagonals, also of a triangle
        return float(np.abs(u * y - v * x).sum() / length)
