"""A section with each cell cut into four."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from axifem.mesh._distribute import Checked, checked, distributed, gathered
from axifem.mesh._elements import EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._mesh import Mesh
from axifem.mesh._shapes import anticlockwise
from axifem.runtime._errors import AxifemError

# The corners of the four children, among the parent's corners, the middles of its edges, and its centre.
_CHILDREN = {
    3: np.array([[0, 5, 4], [5, 1, 3], [4, 3, 2], [3, 4, 5]]),
    4: np.array([[0, 4, 5, 8], [4, 1, 8, 6], [5, 8, 2, 7], [8, 6, 7, 3]]),
}


def refined(mesh: Mesh) -> Mesh:
    """The section with cells of half the size, and all its names. One from a drawing follows the true curves."""
    coarse = gathered(mesh)

    def make() -> Checked:
        assert coarse is not None
        fine = _quartered(coarse)
        if mesh.true_shape is not None and coarse.degree > 1:
            fine = replace(fine, coordinates=fine.coordinates + _correction(coarse, mesh.true_shape, mesh.cuts))
        r = fine.coordinates[..., 0]
        r[r < 1e-12 * r.max()] = 0.0
        return checked(fine, [])

    result = distributed(make)
    result.true_shape, result.cuts = mesh.true_shape, mesh.cuts + 1
    result.first = mesh.first or coarse
    return result


def _quartered(grid: Grid) -> Grid:
    """The children of cell i are the cells 4i to 4i + 3."""
    count, vertices = len(grid.corners), len(grid.vertices)
    centres = vertices + len(grid.edges.keys) + np.arange(count)
    nodes = np.column_stack([grid.corners, vertices + grid.edges.of_cells, centres])
    boundaries = {}
    for name, ends in grid.boundaries.items():
        boundaries[name] = np.column_stack([ends.ravel(), (vertices + grid.find_edges(ends)).repeat(2)])
    regions = {name: np.add.outer(4 * cells, np.arange(4)).ravel() for name, cells in grid.regions.items()}
    corners = nodes[:, _CHILDREN[grid.sides]].reshape(-1, grid.sides)
    return Grid(corners, _sampled(grid, grid.degree, 1), grid.degree, boundaries, regions, grid.joints, grid.apart)


def _sampled(grid: Grid, degree: int, cuts: int) -> np.ndarray:
    """The coordinates of the cells of this degree that come of quartering the grid ``cuts`` times."""
    corners, nodes = lagrange(grid.sides, 1).points, lagrange(grid.sides, degree).points
    children = np.vstack([corners, corners[EDGES[grid.sides]].mean(axis=1), [0.5, 0.5]])[_CHILDREN[grid.sides]]
    points = nodes
    for _ in range(cuts):
        points = (shapes(grid.sides, 1, points) @ children).reshape(-1, 2)
    return combine(shapes(grid.sides, grid.degree, points), grid.coordinates).reshape(-1, len(nodes), 2)


def _correction(coarse: Grid, true_shape: Callable[[int], Grid], cuts: int) -> np.ndarray:
    """How far the nodes of the quartered cells must move to lie on the true curves."""
    true = anticlockwise(true_shape(min(coarse.degree * 2 ** (cuts + 1), 8)))
    seen = _sampled(true, coarse.degree, cuts)
    first, expected = seen[:: 4**cuts, 0], coarse.coordinates[:: 4**cuts, 0]
    if seen.shape != coarse.coordinates.shape or np.abs(first - expected).max() > 1e-6 * coarse.widths.max():
        raise AxifemError("The .geo file no longer gives the mesh that was read from it. Read it again, then refine.")
    return _sampled(true, coarse.degree, cuts + 1) - _sampled(replace(coarse, coordinates=seen), coarse.degree, 1)
