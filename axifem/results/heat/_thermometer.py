"""The temperature that loads a state."""

import weakref

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics._element import shapes
from axifem.physics._problem import Problem
from axifem.physics.heat._heated import temperature_of
from axifem.results._solution import Solution
from axifem.results.heat._gauges import Gauges
from axifem.runtime._errors import AxifemError, warn


class Thermometer:
    """For a wavenumber n ≥ 1 it reads the factor of cos nθ, which has no reference."""

    def __init__(self, problem: Problem) -> None:
        self._space, self._temperature = problem.space, temperature_of(problem, absolute=not problem.wavenumber)
        groups = np.zeros(problem.space.mesh.cell_count, dtype=np.int64)
        for i, cells in enumerate(self._temperature.regions):
            groups[cells] += 2 ** (i % 16)
        self._gauges = Gauges(problem.space, groups)

    def at_nodes(self, time: float) -> np.ndarray:
        """(cells, nodes)."""
        return self._temperature.values(time) @ shapes(self._temperature.basis, self._space.basis.points).T

    def at(self, time: float, points: np.ndarray, region: Names | None) -> np.ndarray:
        gauge = self._gauges.at(points, region)
        for r, z in points[gauge.found.on_joint][: int(region is None)]:
            warn(
                f"The point (r, z) = ({r:g}, {z:g}) lies on the edge of a region, where the temperature may jump. This "
                "is one side; choose with region=."
            )
        return gauge.read(self._temperature.basis, self._temperature.values(time)[gauge.found.cells])


def has_temperature(solution: Solution) -> bool:
    return bool(solution.problem.heating) and solution.frequency is None


def thermometer_of(solution: Solution) -> Thermometer:
    """One for all the states of a problem."""
    if not has_temperature(solution):
        raise AxifemError("This state has no temperature. Add model.temperature, and solve it statically or in time.")
    if solution.problem not in _made:
        _made[solution.problem] = Thermometer(solution.problem)
    return _made[solution.problem]


_made: "weakref.WeakKeyDictionary[Problem, Thermometer]" = weakref.WeakKeyDictionary()
