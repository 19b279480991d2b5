"""Finer cells where they are wanted, by Rivara's halving of the longest edge.

Each triangle remembers its place in the first cell that it was cut from. So new nodes lie on that cell's curves, which
are the drawing's own if there is one. Quadrilaterals are first cut into triangles.
"""

import contextlib

import numpy as np

from axifem.mesh._arcs import with_arcs
from axifem.mesh._distribute import Checked, checked, distributed, gathered
from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._mesh import Mesh
from axifem.mesh._shapes import anticlockwise, curved_cells, straightened
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm

_TRUE_DEGREE = 6
_SPAN = 1 << 31  # more than there are vertices


class Refinement:
    """A section that is cut finer again and again. The cells are on rank 0."""

    def __init__(self, mesh: Mesh) -> None:
        self._first, self._begun, grid = mesh, False, gathered(mesh)
        self._triangles = None if grid is None else _Triangles(grid)

    def finer(self, last: Mesh, halvings: np.ndarray, degree: int) -> Mesh:
        """The next section, in which each local cell of the last one has its area halved so often."""
        mesh, begun, self._begun = self._first, self._begun, True
        shares = comm.gather((np.asarray(last.dolfinx.topology.original_cell_index), halvings))

        def make() -> Checked:
            assert self._triangles is not None and shares is not None
            cells, counts = map(np.concatenate, zip(*shares, strict=True))
            counts = counts[np.argsort(cells)]
            if begun:
                self._triangles.halve(counts)
                return checked(self._triangles.grid(degree), [])
            self._triangles.halve(counts[self._triangles.roots])
            if mesh.true_shape is not None and not mesh.cuts and mesh.dolfinx.geometry.cmaps[0].degree > 1:
                with contextlib.suppress(AxifemError):  # the mesher may have had to bend cells that would fold
                    return checked(self._triangles.grid(degree, anticlockwise(mesh.true_shape(_TRUE_DEGREE))), [])
            first = self._triangles.first
            if first.degree == 2:
                with contextlib.suppress(AxifemError):
                    return checked(self._triangles.grid(degree, with_arcs(first, _TRUE_DEGREE)), [])
            return checked(self._triangles.grid(degree, first), [])

        result = distributed(make)
        result.outlines, result.numbered = set(mesh.outlines), set(mesh.numbered)
        return result


class _Triangles:
    def __init__(self, grid: Grid) -> None:
        self.first = self._shape = grid
        halves = np.array([[0, 1, 2]] if grid.sides == 3 else [[0, 1, 3], [0, 3, 2]])
        self.roots = np.repeat(np.arange(len(grid.corners)), len(halves))
        self._corners = grid.corners[:, halves].reshape(-1, 3)
        self._places = np.tile(lagrange(grid.sides, 1).points[halves], (len(grid.corners), 1, 1))
        self._vertices, self._boundaries = grid.vertices, dict(grid.boundaries)

    def halve(self, counts: np.ndarray) -> None:
        cut, middles = np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64)  # edges by key, and their new vertices
        while True:
            ends = self._corners[:, EDGES[3]]
            keys = _keys(ends)
            chosen = np.flatnonzero((counts > 0) | np.isin(keys, cut).any(axis=1))
            if not len(chosen):
                break
            lengths = np.linalg.norm(np.diff(self._vertices[ends[chosen]], axis=2)[:, :, 0], axis=2)
            # A side is numbered as the corner opposite. Among sides that are as long, neighbours must agree.
            apex = np.where(lengths >= (1 - 1e-9) * lengths.max(axis=1, keepdims=True), keys[chosen], -1).argmax(axis=1)
            new = np.setdiff1d(keys[chosen, apex], cut)
            cut, middles = np.append(cut, new), np.append(middles, len(self._vertices) + np.arange(len(new)))
            cut, middles = cut[order := np.argsort(cut)], middles[order]
            self._vertices = np.vstack([self._vertices, self._vertices[np.array(np.divmod(new, _SPAN))].mean(axis=0)])
            self._cut(chosen, apex, middles[np.searchsorted(cut, keys[chosen, apex])])
            counts = np.append(counts - np.isin(np.arange(len(counts)), chosen), counts[chosen] - 1)
        for name, edges in self._boundaries.items():
            while (split := np.isin(_keys(edges), cut)).any():
                middle = middles[np.searchsorted(cut, _keys(edges[split]))]
                edges = np.vstack([edges[~split], np.column_stack([edges[split].ravel(), middle.repeat(2)])])
            self._boundaries[name] = edges

    def _cut(self, chosen: np.ndarray, apex: np.ndarray, middle: np.ndarray) -> None:
        """One half takes the place of each triangle, and the other goes at the end."""
        rows, after, before = np.arange(len(chosen)), (apex + 1) % 3, (apex + 2) % 3
        corners, places = self._corners[chosen], self._places[chosen]
        between = (places[rows, after] + places[rows, before]) / 2
        self._corners[chosen, after], self._places[chosen, after] = middle, between
        corners[rows, before], places[rows, before] = middle, between
        self._corners, self._places = np.vstack([self._corners, corners]), np.vstack([self._places, places])
        self.roots = np.append(self.roots, self.roots[chosen])

    def grid(self, degree: int, shape: Grid | None = None) -> Grid:
        """``shape`` is the first cells, whose curves this and later grids follow."""
        first, shape = self.first, shape or self._shape
        corners = slice(first.sides)
        if (
            len(shape.corners) != len(first.corners)
            or np.abs(shape.coordinates[:, corners] - first.coordinates[:, corners]).max() > 1e-6 * first.widths.max()
        ):
            raise AxifemError("The drawing no longer gives the mesh that was read from it.")
        self._shape, degree = shape, max(degree, first.degree)
        places, curved = (
            shapes(3, 1, lagrange(3, degree).points) @ self._places,
            np.isin(self.roots, curved_cells(shape)),
        )
        coordinates = np.empty_like(places)
        for cells, source in (curved, shape), (~curved, straightened(shape)):
            if cells.any():
                weights = shapes(source.sides, source.degree, places[cells].reshape(-1, 2)).reshape(
                    cells.sum(), places.shape[1], -1
                )
                coordinates[cells] = weights @ source.coordinates[self.roots[cells]]
        r = coordinates[..., 0]
        r[r < 1e-12 * r.max()] = 0.0
        regions = {name: np.flatnonzero(np.isin(self.roots, cells)) for name, cells in first.regions.items()}
        return Grid(
            self._corners.copy(), coordinates, degree, dict(self._boundaries), regions, first.joints, first.apart
        )


def _keys(ends: np.ndarray) -> np.ndarray:
    return ends.min(axis=-1).astype(np.int64) * _SPAN + ends.max(axis=-1)
