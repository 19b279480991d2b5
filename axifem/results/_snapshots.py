"""From a solution to the plain arrays that files and pictures are made of."""

import numpy as np

from axifem.physics._element import Basis
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.results._fields import Fields, Grid
from axifem.results._gather import Gatherer
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress
from axifem.results._tensors import largest_von_mises
from axifem.results.heat._thermometer import has_temperature, thermometer_of
from axifem.runtime._ranks import total


class Snapshots:
    def __init__(self, problem: Problem, sides: np.ndarray) -> None:
        self._gatherer = Gatherer(problem.space, sides)
        self._grid = grid_of(problem.space, problem.regions, self._gatherer)

    def take(self, stress: NodalStress, solution: Solution) -> Fields | None:
        """The fields on rank 0; None on the others."""
        problem = solution.problem
        motion = [solution.nodal(order) for order in range(3 if solution.kind == "transient" else 1)]
        heat = [thermometer_of(solution).at_nodes(solution.time)[..., None]] if has_temperature(solution) else []
        gathered = self._gatherer.nodes(stress(solution).T[stress.spots], *motion, *heat)
        if gathered is None or self._grid is None:
            return None
        temperature = gathered.pop()[:, 0] if heat else None
        tensors, u, *rates = gathered
        v, a = rates or (None, None)
        parts, n = (tensors[:, :6], tensors[:, 6:]), problem.wavenumber
        von_mises = largest_von_mises(parts[0], n)
        return Fields(self._grid, n, solution.time, solution.frequency, u, v, a, *parts, von_mises, temperature)


def grid_of(space: Space, regions: dict[str, np.ndarray], gatherer: Gatherer) -> Grid | None:
    """On rank 0; None on the others."""
    index, names = _regions(space, regions)
    points, region = gatherer.nodes(space.points), gatherer.cells(index)
    if points is None or region is None:
        return None
    pieces = _pieces(space.basis)
    cells = gatherer.cell_nodes[:, pieces].reshape(-1, pieces.shape[1])
    r, z = np.moveaxis(points[0][cells] - points[0][cells[:, :1]], -1, 0)
    clockwise = (r * np.roll(z, -1, axis=1) - z * np.roll(r, -1, axis=1)).sum(axis=1) < 0
    cells[clockwise] = cells[clockwise, ::-1]
    element = np.repeat(np.arange(len(region)), len(pieces))
    return Grid(points[0], cells, element, region[element], names)


def region_of_cells(problem: Problem) -> tuple[np.ndarray, tuple[str, ...]]:
    """One region for each local cell: of those that overlap there, the one with the fewest cells."""
    return _regions(problem.space, problem.regions)


def _regions(space: Space, regions: dict[str, np.ndarray]) -> tuple[np.ndarray, tuple[str, ...]]:
    names, members = list(regions), list(regions.values())
    index = np.full(space.mesh.cell_count, len(names))
    for i in np.argsort(-total([len(cells) for cells in members]), kind="stable"):
        index[members[i]] = i
    if total((index == len(names)).sum()):
        names.append("(unnamed)" if names else "body")
    return index, tuple(names)


def _pieces(basis: Basis) -> np.ndarray:
    """The straight cells between the nodes of one element."""
    x, y = np.round(basis.points, 9).T
    if len(basis.entity_dofs[0]) == 4:
        lattice = np.lexsort((x, y)).reshape(basis.degree + 1, -1)
        return np.stack([lattice[:-1, :-1], lattice[:-1, 1:], lattice[1:, 1:], lattice[1:, :-1]], axis=-1).reshape(
            -1, 4
        )
    if basis.dim in (3, 6):
        return np.array([[0, 1, 2]] if basis.dim == 3 else [[0, 5, 4], [5, 1, 3], [4, 3, 2], [3, 4, 5]])
    from scipy.spatial import Delaunay

    even = np.column_stack([x + y / 2, y * np.sqrt(3) / 2])
    triangles = Delaunay(even).simplices
    return triangles[np.abs(np.linalg.det(even[triangles[:, 1:]] - even[triangles[:, :1]])) > 1e-6]
