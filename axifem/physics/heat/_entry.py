"""A value that may also be a table: of times in a condition, and of temperatures in a material."""

import copy
from typing import Self

import numpy as np
from mpi4py import MPI

from axifem.mesh._mesh import Mesh
from axifem.physics._table import Table
from axifem.physics._value import Given, Value
from axifem.runtime._errors import warn
from axifem.runtime._ranks import total


class Entry:
    """In its methods, ``x`` is what a table would be read at."""

    def __init__(self, mesh: Mesh, name: str, given: Given | Table, of: str = "xt") -> None:
        self.name, self.table = name, given if isinstance(given, Table) else None
        self.value = Value(mesh, name, 1.0 if isinstance(given, Table) else given, of)
        self.varies = self.table is not None or self.value.in_time

    def frozen(self) -> Self:
        twin = copy.copy(self)
        twin.value = self.value.frozen()
        return twin

    def at(self, points: np.ndarray, x: float | np.ndarray) -> np.ndarray:
        """At points (..., 2). It may not be finite."""
        if self.table is None:
            return self.value.unchecked(points, x)
        return np.broadcast_to(looked_up(self.table, x), points.shape[:-1])

    def slope(self, x: np.ndarray) -> np.ndarray | float:
        if self.table is None:
            return 0.0
        slopes = np.concatenate([[0], np.diff(self.table.factors) / np.diff(self.table.times), [0]])
        return slopes[np.searchsorted(self.table.times, x)]

    def integral(self, points: np.ndarray, x: np.ndarray) -> np.ndarray:
        """Over x, from an arbitrary start."""
        if self.table is None:
            return self.at(points, x) * x
        knots, values = self.table.times, self.table.factors
        sums = np.append(0, np.cumsum(np.diff(knots) * (values[1:] + values[:-1]) / 2))
        i = np.maximum(np.searchsorted(knots, x) - 1, 0)
        within = np.clip(x, knots[0], knots[-1])
        last = looked_up(self.table, x)
        return sums[i] + (within - knots[i]) * (values[i] + last) / 2 + (x - within) * last


def looked_up(table: Table, x: float | np.ndarray) -> np.ndarray:
    return np.asarray(np.interp(x, table.times, table.factors) if np.ndim(x) else table(float(x)))


class Ranges:
    """Warns, once for each table, of temperatures that leave it by more than 1 % of its range."""

    def __init__(self) -> None:
        self._warned: set[str] = set()

    def check(self, name: str, table: Table, temperatures: np.ndarray) -> None:
        first, last = table.times[[0, -1]]
        if name in self._warned or first == last:
            return
        low, high = span(temperatures)
        if max(first - low, high - last) > 0.01 * (last - first):
            self._warned.add(name)
            warn(
                f"{name} has a table from {first:g} to {last:g}, but the temperature reaches "
                f"{low if first - low > high - last else high:.4g}. Its end value is used there. Extend the table."
            )


def span(values: np.ndarray) -> tuple[float, float]:
    """The least and the largest on any rank."""
    low, high = total([-values.min(initial=np.inf), values.max(initial=-np.inf)], MPI.MAX)
    return -float(low), float(high)
