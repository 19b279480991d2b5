"""Where the stress may jump: between materials, at a step in E or in the temperature, and across a load in the body.

The cells round a node fall into sides, which have numbers. The stress is averaged only within one side.
"""

import functools

import numpy as np

from axifem.physics._cellwise import Cellwise
from axifem.physics._problem import Problem
from axifem.physics._value import Value
from axifem.runtime._ranks import anywhere, comm, largest, together

_STEP = 1e-4  # of a value's largest magnitude: a smaller one is no jump


class Jumps:
    """Sides are given for each node of each local cell: (cells, nodes)."""

    def __init__(self, problem: Problem) -> None:
        self._problem, self._space = problem, problem.space
        given = [problem.loads[i].values["rise"] for i in problem.heating]
        cellwise = [each for each in (*given, *(part.scale for part in problem.parts)) if isinstance(each, Cellwise)]
        rises = [each for each in given if each not in cellwise] + [f for each in cellwise for f in each.formulas]
        self._regions = [cells for each in cellwise for cells in each.regions]
        self._steady = [rise for rise in rises if rise.in_space and not rise.in_time]
        self._unsteady = [rise for rise in rises if rise.in_time and rise.conditions]
        self._latest: tuple[float, np.ndarray] | None = None

    def sides(self, time: float) -> np.ndarray:
        """The same array for as long as the sides stay the same."""
        if not self._unsteady:
            return self._lasting
        if self._latest is None or self._latest[0] != time:
            sides = self._split_by(self._lasting, self._unsteady, time)
            same = self._latest is not None and not anywhere((sides != self._latest[1]).any())
            self._latest = time, self._latest[1] if self._latest and same else sides
        return self._latest[1]

    def ever(self) -> np.ndarray:
        """Sides that keep apart all that may jump at any time. A step that moves may come to any edge."""
        conditions = [condition for rise in self._unsteady for condition in rise.conditions]
        if any(condition.in_time for condition in conditions):
            original = np.asarray(self._space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64)
            return np.broadcast_to(original[:, None], self._lasting.shape)
        return self._split_by(self._lasting, conditions, 0.0)

    def within_materials(self, time: float) -> np.ndarray:
        """Which local nodes lie on a jump that something other than a joint between materials makes."""
        marks = np.zeros((self._space.local, 1))
        marks[self._space.cell_nodes[self.sides(time) >= len(self._problem.parts)]] = 1
        return self._space.summed(marks)[:, 0] > 0

    @functools.cached_property
    def _lasting(self) -> np.ndarray:
        problem, space = self._problem, self._space
        sides = np.broadcast_to(problem.part_of_cell[:, None], space.cell_nodes.shape)
        plain = [part for part in problem.parts if not isinstance(part.scale, Cellwise)]
        if any(part.scale.in_space for part in plain):
            moduli = np.zeros(sides.shape)
            with together():
                for part in plain:
                    moduli[part.cells] = part.scale.in_cells(space.points[space.cell_nodes[part.cells]])
            sides = self._split(sides, moduli, _STEP * largest(moduli))
        for cells in self._regions:
            inside = np.zeros(sides.shape)
            inside[cells] = 1
            sides = self._split(sides, inside, 0.5)
        sides = self._split_by(sides, self._steady, 0.0)
        loaded = [load.facets for load in problem.loads if load.facets is not None]
        held = [action.facets for action in problem.supports.actions if action.facets is not None]
        inside = np.setdiff1d(np.concatenate([space.mesh.exterior, *loaded, *held]), space.mesh.exterior)
        return self._split(sides, self._sectors(inside), 0.5) if anywhere(len(inside)) else sides

    def _split_by(self, sides: np.ndarray, values: list[Value], time: float) -> np.ndarray:
        for value in values:
            with together():
                seen = value.in_cells(self._space.points[self._space.cell_nodes], time)
            sides = self._split(sides, seen, _STEP * largest(seen))
        return sides

    def _split(self, sides: np.ndarray, seen: np.ndarray, step: float) -> np.ndarray:
        """Part the cells of one side of a node that see values there which are more than ``step`` apart."""
        space, nodes = self._space, self._space.cell_nodes
        sums = [np.bincount(nodes.ravel(), weights, space.local) for weights in (seen.ravel(), np.ones(seen.size))]
        added, count = space.summed(np.column_stack(sums).astype(float)).T
        marks = np.zeros((space.local, 1))
        marks[nodes[np.abs(seen - (added / count)[nodes]) > step / 4]] = 1
        doubtful = (space.summed(marks)[:, 0] > 0)[nodes]
        shares = comm.allgather((seen[doubtful], sides[doubtful], space.numbers[nodes[doubtful]]))
        values, old, numbers = map(np.concatenate, zip(*shares, strict=True))
        if not len(values):
            return sides
        order = np.lexsort((values, old, numbers))
        first = np.append(True, (np.diff(numbers[order]) != 0) | (np.diff(old[order]) != 0))
        steps = np.cumsum(first | np.append(True, np.diff(values[order]) > step))
        ranks = np.empty(len(order), dtype=np.int64)
        ranks[order] = steps - np.maximum.accumulate(np.where(first, steps, 0))
        start = sum(len(share[0]) for share in shares[: comm.rank])
        result = sides.copy()
        result[doubtful] += max(int(largest(sides)) + 1, len(self._problem.parts)) * ranks[start:][: doubtful.sum()]
        return result

    def _sectors(self, facets: np.ndarray) -> np.ndarray:
        """These facets, and the outline, part the cells round each of their nodes into sectors."""
        space = self._space
        edges = space.edge_nodes(np.concatenate([facets, space.mesh.exterior]))
        marks = np.zeros((space.local, 1))
        marks[edges[: len(facets)]] = 1
        on_line, places = space.summed(marks)[:, 0] > 0, space.points @ [1, 1j]
        nodes, ends = np.repeat(edges.ravel(), 2), np.repeat(edges[:, None, :2], edges.shape[1], axis=1).ravel()
        nodes, ends = (each[(nodes != ends) & on_line[nodes]] for each in (nodes, ends))
        shares = comm.allgather((space.numbers[nodes], np.angle(places[ends] - places[nodes])))
        numbers, angles = map(np.concatenate, zip(*shares, strict=True))
        rays = np.sort(8.0 * numbers + angles)  # by node, and then anticlockwise
        cells, within = np.nonzero(on_line[space.cell_nodes])
        at = space.cell_nodes[cells, within]
        towards = np.angle(places[space.cell_nodes[cells]].mean(axis=1) - places[at])
        first, passed, last = (np.searchsorted(rays, 8.0 * space.numbers[at] + turn) for turn in (-4, towards, 4))
        sectors = np.zeros(space.cell_nodes.shape)
        sectors[cells, within] = (passed - first) % (last - first)
        return sectors
