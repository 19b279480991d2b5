"""All that the fields of one analysis share in working out their results. Each part is built on first use."""

import functools

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics.heat._media import Medium
from axifem.physics.heat._problem import HeatProblem
from axifem.results._fields import Fields, Grid
from axifem.results._gather import Gatherer
from axifem.results._snapshots import grid_of
from axifem.results.heat._gauges import Gauges
from axifem.results.heat._solution import HeatSolution
from axifem.runtime._errors import warn


class HeatReader:
    def __init__(self, problem: HeatProblem) -> None:
        self._problem, self._space = problem, problem.space
        self._gauges = Gauges(problem.space, problem.medium_of_cell)

    def temperature(self, solution: HeatSolution, points: np.ndarray, region: Names | None) -> np.ndarray:
        gauge = self._gauges.at(points, region)
        return gauge.read(self._space.basis, solution.values[self._space.cell_nodes[gauge.found.cells]])

    def flux(self, solution: HeatSolution, points: np.ndarray, region: Names | None) -> np.ndarray:
        gauge = self._gauges.at(points, region)
        for i in np.flatnonzero(gauge.found.on_joint)[: int(region is None)]:
            warn(
                f"The point (r, z) = ({points[i, 0]:g}, {points[i, 1]:g}) lies on a joint, where the flux along it "
                f"jumps. This is the side with {self._problem.media[gauge.found.groups[i]].name}; choose with region=."
            )
        return gauge.read(self._space.basis, self._flux(solution)[gauge.found.cells])

    def fields(self, solution: HeatSolution) -> Fields | None:
        """On rank 0; on the others, None."""
        gatherer, grid = self._snapshots
        gathered = gatherer.nodes(solution.values[:, None], self._flux(solution))
        if gathered is None or grid is None:
            return None
        rest, flux = np.broadcast_to(0.0, (len(grid.points), 6)), np.pad(gathered[1], ((0, 0), (0, 1)))
        motion = rest[:, :3], None, None, rest, rest, rest[:, 0]
        return Fields(grid, 0, solution.time, None, *motion, temperature=gathered[0][:, 0], flux=flux)

    @functools.cached_property
    def gatherer(self) -> Gatherer:
        return Gatherer(self._space)

    @functools.cached_property
    def _snapshots(self) -> tuple[Gatherer, Grid | None]:
        problem = self._problem
        gatherer = Gatherer(self._space, problem.medium_of_cell[:, None])
        return gatherer, grid_of(self._space, problem.regions, gatherer)

    def _flux(self, solution: HeatSolution) -> np.ndarray:
        """−k grad T at the nodes of each cell: the mean of the cells of one material there. (cells, nodes, 2)."""
        problem, space = self._problem, self._space
        seen, (slopes, points, apart) = solution.values[space.cell_nodes], self._geometry
        k = problem.material(Medium.conductivity, slice(None), points, seen)
        flux = -k[..., None] * np.einsum("cpin,cn->cpi", slopes, seen)
        for medium in problem.media:
            nodes, own = space.cell_nodes[medium.cells], flux[medium.cells]
            sums = [np.bincount(nodes.ravel(), each, space.local) for each in (*own.reshape(-1, 2).T, None)]
            added = space.summed(np.column_stack(sums).astype(float))[nodes]
            flux[medium.cells] = np.where(apart[nodes, None], own, added[..., :2] / added[..., 2:])
        flux[space.points[space.cell_nodes, 0] == 0, 0] = 0.0
        return flux

    @functools.cached_property
    def _geometry(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The shape functions' slopes, points just inside each cell's nodes, and the nodes where heat enters within."""
        space, reference = self._space, self._space.basis.points
        marks = np.zeros((space.local, 1))
        for condition in self._problem.edges:
            marks[space.edge_nodes(np.setdiff1d(condition.where, space.mesh.exterior))] = 1
        points = space.cell_points(reference + 1e-9 * (reference.mean(axis=0) - reference))
        return space.slopes(reference, space.mesh.cells()), points, space.summed(marks)[:, 0] > 0
