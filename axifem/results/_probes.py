"""Fields at any points."""

import functools

import numpy as np

from axifem.algebra._operators import Operators
from axifem.mesh._locate import Found, locate
from axifem.mesh._mesh import Names
from axifem.physics._element import shapes
from axifem.physics._problem import Problem
from axifem.results._elastic import Elastic
from axifem.results._solution import Solution
from axifem.results._stress import at_nodes, surrounding
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import total


class _Place:
    """Points that have been found."""

    def __init__(self, problem: Problem, found: Found) -> None:
        self._space, self.found = problem.space, found
        self._weights = shapes(problem.space.basis, found.reference)

    @functools.cached_property
    def patch(self) -> np.ndarray:
        return surrounding(self._space, self.found.cells)

    def interpolate(self, values: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """From ``values``, whose ``rows`` (points, nodes) belong to the nodes of each point's cell."""
        result = np.zeros((len(self.found.groups), values.shape[1]), dtype=values.dtype)
        result[self.found.points] = np.einsum("pn,pnk->pk", self._weights, values[rows])
        return total(result)


class Probes:
    """Shared by all states of an analysis, so that a gauge is found only once."""

    def __init__(self, operators: Operators) -> None:
        self._operators, self._problem = operators, operators.problem
        self._recent: dict[tuple[bytes, str], _Place] = {}

    @functools.cached_property
    def elastic(self) -> Elastic:
        return Elastic(self._operators)

    def motion(self, solution: Solution, order: int, points: np.ndarray) -> np.ndarray:
        """The displacement or one of its rates at (points, 2): (points, 3)."""
        place = self._place(points, None)
        return place.interpolate(solution.nodal(order), self._problem.space.cell_nodes[place.found.cells])

    def tensors(self, solution: Solution, points: np.ndarray, region: Names | None = None) -> np.ndarray:
        """The stress, then the strain: (points, 12)."""
        place = self._place(points, region)
        if region is None and place.found.on_joint.any():
            i = place.found.on_joint.argmax()
            warn(
                f"The point (r, z) = ({points[i, 0]:g}, {points[i, 1]:g}) lies on a joint, where stress and strain "
                f"jump. This is the side with {self._problem.parts[place.found.groups[i]].name}; choose with region=."
            )
        values = at_nodes(self.elastic, solution, place.patch)
        rows = np.searchsorted(place.patch, place.found.cells)[:, None] * values.shape[1] + np.arange(values.shape[1])
        return place.interpolate(values.reshape(-1, 12), rows)

    def find(self, points: np.ndarray, region: Names | None = None) -> Found:
        problem = self._problem
        if region is None:
            return locate(problem.space.mesh, points, problem.part_of_cell)
        cells = problem.space.mesh.cells(region)
        groups = np.full_like(problem.part_of_cell, -1)
        groups[cells] = problem.part_of_cell[cells]
        return locate(problem.space.mesh, points, groups, f"the region {region!r}")

    def _place(self, points: np.ndarray, region: Names | None) -> _Place:
        if len(points) > 1000:
            return _Place(self._problem, self.find(points, region))
        key = points.tobytes(), repr(region) if isinstance(region, str | list | tuple | None) else ""
        if key not in self._recent or not key[1]:
            if len(self._recent) >= 256:
                self._recent.clear()
            self._recent[key] = _Place(self._problem, self.find(points, region))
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
