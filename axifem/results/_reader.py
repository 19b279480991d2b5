"""All that the states of one analysis share in working out their results. Each part is built on first use."""

import functools

import numpy as np

from axifem.algebra._operators import Operators
from axifem.physics._loads import Point
from axifem.results._energy import Energies
from axifem.results._fields import Fields
from axifem.results._frequency_error import FrequencyErrors
from axifem.results._gather import Gatherer
from axifem.results._history import Row
from axifem.results._jumps import Jumps
from axifem.results._linearize import Line
from axifem.results._peak import PeakSearch
from axifem.results._peaks import Peaks
from axifem.results._probes import Probes
from axifem.results._reactions import Reactions
from axifem.results._recovery import Recovery
from axifem.results._singular import POINT_SUPPORT, Spot, spots
from axifem.results._snapshots import Snapshots
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress
from axifem.runtime._ranks import anywhere, largest


class Reader:
    def __init__(self, operators: Operators) -> None:
        self._operators, self._problem, self._jumps = operators, operators.problem, Jumps(operators.problem)
        self.probes, self.reactions = Probes(operators, self._jumps), Reactions(operators)
        self.energies = Energies(operators)
        self._stress: NodalStress | None = None
        self._peaks: Peaks | None = None
        self._recovery: Recovery | None = None
        self._spots: dict[frozenset[int], list[Spot]] = {}
        self.frequency_errors = FrequencyErrors(operators)
        self._lines: dict[tuple[Point, Point], Line] = {}

    def stress(self, time: float) -> NodalStress:
        """At all local nodes."""
        sides = self._jumps.sides(time)
        if self._stress is None or self._stress.sides is not sides:
            self._stress = NodalStress(self._operators, sides, self._problem.space.mesh.cells())
        return self._stress

    def peaks(self, solution: Solution) -> Row:
        stress = self.stress(solution.time)
        if self._peaks is None or self._peaks.stress is not stress:
            self._peaks = Peaks(self._problem, stress)
        return self._peaks(solution)

    def search(self, solution: Solution) -> PeakSearch:
        return PeakSearch(
            solution, self.stress(solution.time), self.spots(solution), lambda: self.recovered(solution.time)
        )

    def spots(self, solution: Solution) -> list[Spot]:
        """The singular and the rough points. A point support that carries nothing is none."""
        moving = frozenset(c for block, u in solution.vectors(0).items() if anywhere(u.any()) for c in block.components)
        if moving not in self._spots:
            self._spots[moving] = spots(self._problem, set(moving))
        return [spot for spot in self._spots[moving] if spot.cause != POINT_SUPPORT or self._carries(solution, spot)]

    def _carries(self, solution: Solution, spot: Spot) -> bool:
        """Whether its reaction is more than round-off beside the forces within the body."""
        if self._problem.wavenumber > 1:
            return True
        force = np.abs(self.reactions(solution, (spot.point.real, spot.point.imag)))
        inner = max(largest(block.diagonal() * u) for block, u in solution.vectors(0).items())
        return bool((force / [1, 1, *[self._problem.space.mesh.size] * 2]).max() > 1e-9 * inner)

    def recovered(self, time: float) -> Recovery:
        if self._recovery is None or self._recovery.stress is not self.stress(time):
            self._recovery = Recovery(self._problem.space, self.stress(time))
        return self._recovery

    def line(self, start: Point, end: Point) -> Line:
        if (start, end) not in self._lines:
            if len(self._lines) >= 256:
                self._lines.clear()
            self._lines[start, end] = Line(self._operators, self._jumps, start, end)
        return self._lines[start, end]

    def fields(self, solution: Solution) -> Fields | None:
        """On rank 0; on the others, None."""
        return self._snapshots.take(self.stress(solution.time), solution)

    @functools.cached_property
    def gatherer(self) -> Gatherer:
        return Gatherer(self._problem.space)

    @functools.cached_property
    def _snapshots(self) -> Snapshots:
        return Snapshots(self._problem, self._jumps.ever())
