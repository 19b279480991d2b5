"""Fields at any points."""

import functools
import weakref

import numpy as np

from axifem.algebra._operators import Operators
from axifem.mesh._locate import locate
from axifem.mesh._mesh import Names
from axifem.physics._element import shapes
from axifem.results._jumps import Jumps
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress, surrounding
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import total


class Place:
    """Points that have been found, with what it takes to read any state of one analysis there."""

    def __init__(self, operators: Operators, jumps: Jumps, points: np.ndarray, region: Names | None = None) -> None:
        problem = operators.problem
        self._operators, self._space, self._jumps, self._points = operators, problem.space, jumps, points
        groups, within = problem.part_of_cell, "the body"
        if region is not None:
            cells = problem.space.mesh.cells(region)
            groups, within = np.full_like(groups, -1), f"the region {region!r}"
            groups[cells] = problem.part_of_cell[cells]
        self._found = locate(problem.space.mesh, points, groups, within)
        self._weights = shapes(problem.space.basis, self._found.reference)
        self._nodes = problem.space.cell_nodes[self._found.cells]
        self._stress: NodalStress | None = None

    def motion(self, solution: Solution, order: int) -> np.ndarray:
        """The displacement or one of its rates: (points, 3)."""
        nodes, weights = self._owned
        result = np.zeros((len(self._points), 3), dtype=complex if solution.kind == "harmonic" else float)
        for block, vector in solution.vectors(order).items() if self._space.owned else ():
            result[:, block.components] = (weights @ vector.reshape(-1, block.width)[nodes])[:, 0]
        return total(result)

    @functools.cached_property
    def _owned(self) -> tuple[np.ndarray, np.ndarray]:
        """For every point, its nodes and their weights. Those of other ranks have none, so no ghost is needed."""
        space, shape = self._space, (len(self._points), self._space.basis.dim)
        numbers, weights = np.zeros(shape, dtype=np.int64), np.zeros(shape)
        numbers[self._found.points], weights[self._found.points] = space.numbers[self._nodes], self._weights
        nodes = total(numbers) - space.first
        mine = (nodes >= 0) & (nodes < space.owned)
        return nodes * mine, (total(weights) * mine)[:, None]

    def tensors(self, solution: Solution) -> np.ndarray:
        """The stress, then the strain: (points, 12)."""
        stress = self._prepared(solution.time)
        return self._interpolated(stress(solution).T[stress.spots[self._rows]])

    def on_jump(self, time: float) -> np.ndarray:
        """Which points have another stress on each side."""
        self._prepared(time)
        return self._on_jump

    def warn_of_jump(self, time: float) -> None:
        for i in np.flatnonzero(self.on_jump(time))[:1]:
            point = "The point (r, z) = ({:g}, {:g})".format(*self._points[i])
            if self._found.on_joint[i]:
                side = self._operators.problem.parts[self._found.groups[i]].name
                warn(
                    f"{point} lies on a joint, where stress and strain jump. This is the side with {side}; choose with "
                    "region=."
                )
            else:
                warn(
                    f"{point} lies where the stress jumps, at a step in temperature or E, or at a load or a support "
                    "inside the body. This is one side; choose with region=, or move the point a little."
                )

    def _prepared(self, time: float) -> NodalStress:
        sides = self._jumps.sides(time)
        if self._stress is None or self._stress.sides is not sides:
            patch = surrounding(self._space, self._found.cells)
            self._stress = NodalStress(self._operators, sides, patch)
            self._rows = np.searchsorted(patch, self._found.cells)
            # On an edge or a corner, only the nodes there have any weight.
            idle, marked = np.abs(self._weights) < 1e-8, self._jumps.within_materials(time)[self._nodes]
            flags = self._found.on_joint.astype(int)
            flags[self._found.points] += idle.any(axis=1) & (idle | marked).all(axis=1)
            self._on_jump = total(flags) > 0
        return self._stress

    def _interpolated(self, values: np.ndarray) -> np.ndarray:
        result = np.zeros((len(self._points), values.shape[2]), dtype=values.dtype)
        result[self._found.points] = np.einsum("pn,pnk->pk", self._weights, values)
        return total(result)


class Probes:
    """Shared by all states of an analysis, so that a gauge is found only once."""

    def __init__(self, operators: Operators, jumps: Jumps) -> None:
        self._operators, self._jumps = operators, jumps
        self._recent: dict[tuple[bytes, str], Place] = {}
        self._latest: tuple[weakref.ref[Solution], Place, np.ndarray] | None = None

    def motion(self, solution: Solution, order: int, points: np.ndarray) -> np.ndarray:
        return self.place(points, None).motion(solution, order)

    def tensors(self, solution: Solution, points: np.ndarray, region: Names | None = None) -> np.ndarray:
        place = self.place(points, region)
        if region is None:
            place.warn_of_jump(solution.time)
        if self._latest is None or self._latest[0]() is not solution or self._latest[1] is not place:
            self._latest = weakref.ref(solution), place, place.tensors(solution)  # the strain often follows the stress
        return self._latest[2].copy()

    def place(self, points: np.ndarray, region: Names | None) -> Place:
        if len(points) > 10_000 or not isinstance(region, str | list | tuple | None):
            return Place(self._operators, self._jumps, points, region)
        key = points.tobytes(), repr(region)
        if key not in self._recent:
            if len(self._recent) >= 2048 or sum(len(each) for each, _ in self._recent) > 16 * 100_000:
                self._recent.clear()
            self._recent[key] = Place(self._operators, self._jumps, points, region)
        return self._recent[key]


def real_arrays(**given: object) -> list[np.ndarray]:
    """Finite real arrays of one shape."""
    arrays = []
    for name, value in given.items():
        try:
            array = np.asarray(value)
        except ValueError:
            array = np.array(None)
        if array.dtype.kind not in "iuf" or not np.isfinite(array).all():
            raise AxifemError(f"{name} must be a finite real number, or an array of them, not {value!r}.")
        arrays.append(array.astype(float))
    try:
        return list(np.broadcast_arrays(*arrays))
    except ValueError:
        found = " and ".join(f"{name} has {array.shape}" for name, array in zip(given, arrays, strict=True))
        raise AxifemError(f"The shapes do not match: {found}. Give arrays of one shape, or single numbers.") from None
