"""The nodes whose temperature is prescribed. Every rank knows all of them."""

import numpy as np

from axifem.physics.heat._problem import HeatProblem
from axifem.runtime._errors import warn
from axifem.runtime._ranks import comm


class Fixed:
    """``numbers`` are global, and rise. ``places`` are the ones that this rank owns, and ``own`` their indices."""

    def __init__(self, problem: HeatProblem) -> None:
        space, self._scale = problem.space, problem.scale
        self._conditions, self._points, numbers = problem.of_kind("fix"), [], []
        for condition in self._conditions:
            nodes = np.unique(space.edge_nodes(condition.where))
            shares = comm.allgather((space.numbers[nodes], space.points[nodes]))
            everyone, points = map(np.concatenate, zip(*shares, strict=True))
            unique, first = np.unique(everyone, return_index=True)
            numbers.append(unique)
            self._points.append(points[first])
        self.numbers, self._slots, self._counts = np.unique(
            np.concatenate([np.empty(0, dtype=np.int64), *numbers]), return_inverse=True, return_counts=True
        )
        self._owners = np.repeat(np.arange(len(numbers)), [len(each) for each in numbers])
        self.own = np.flatnonzero((space.first <= self.numbers) & (self.numbers < space.first + space.owned))
        self.places = self.numbers[self.own] - space.first
        self._latest: np.ndarray | None = None
        self._warned = False

    def at(self, t: float) -> np.ndarray:
        """Their temperatures. A corner that two conditions share takes the mean."""
        if self._latest is None or any(condition.varies for condition in self._conditions):
            values = [np.empty(0)]
            for condition, points in zip(self._conditions, self._points, strict=True):
                condition.check(points, t, self._scale)
                values.append(condition.entries["temperature"].at(points, t))
            given = np.concatenate(values)
            self._latest = np.bincount(self._slots, given, len(self.numbers)) / self._counts
            if len(given) and not self._warned:
                self._check_corners(given, np.abs(given - self._latest[self._slots]))
        return self._latest

    def _check_corners(self, given: np.ndarray, gaps: np.ndarray) -> None:
        if gaps.max() > 0.005 * np.ptp(given) + 1e-9 * np.abs(given).max():
            self._warned, meeting = True, np.flatnonzero(self._slots == self._slots[gaps.argmax()])
            names, (r, z) = (
                (self._conditions[i].name for i in self._owners[meeting]),
                np.vstack(self._points)[meeting[0]],
            )
            warn(
                f"{' and '.join(names)} give different temperatures at (r, z) = ({r:g}, {z:g}), which takes their "
                "mean. The flow between them has no finite value, and grows as cells shrink. Use convection on one."
            )
