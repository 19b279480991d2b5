"""Temperatures of a linear problem: one product and one solve for each step."""

from typing import NamedTuple

import numpy as np

from axifem.algebra._componentwise import Componentwise
from axifem.algebra._conduction import Conduction
from axifem.algebra._solvers import Solver, factorise
from axifem.physics.heat._conditions import Condition
from axifem.physics.heat._forms import Levels
from axifem.runtime._ranks import anywhere


class _Factor(NamedTuple):
    solver: Solver
    lifting: np.ndarray  # the entries in the columns of fixed nodes


class LinearHeat:
    """(weight · M + K + film) T = load − M Σ past. It keeps a factor for each weight while the film stays the same."""

    def __init__(self, conduction: Conduction, *, steady: bool) -> None:
        self._conduction, self._zero = conduction, np.zeros(conduction.space.local)
        problem, pattern, entries = conduction.problem, conduction.pattern, conduction.in_fixed_columns
        self._conductance = conduction.tangent(self._zero, 0.0, 0.0, surfaces=False)
        if not steady:
            self._capacity = conduction.tangent(self._zero, 0.0, 1.0, cells=False, surfaces=False)
            self._product = Componentwise(pattern, self._capacity)
        self._rows, self._slots = np.unique(pattern.rows[entries], return_inverse=True)
        self._columns = np.searchsorted(conduction.fixed.numbers, pattern.columns[entries])
        self._films = [each for each in problem.of_kind("convection") if each.entries["h"].varies]
        self._film = np.empty(0)
        self._factors: dict[float, _Factor] = {}
        self._sources: dict[Condition, np.ndarray] = {}
        self._b, self._x = pattern.vector(1), pattern.vector(1)

    def solve(self, guess: np.ndarray, t: float, weight: float, past: Levels, solves: int) -> np.ndarray:
        """``solves`` is about how often this weight will come."""
        conduction, fixed, count = self._conduction, self._conduction.fixed, self._conduction.space.owned
        factor, held = self._factor(t, weight, solves), fixed.at(t)
        load = conduction.owned(sum(self._source(each, t) for each in self._heaters) + conduction.surfaces.inflow(0, t))
        if past:
            self._x.array[:] = sum(by * each[:count] for by, each in past)
            self._product.mult(self._x, self._b)
            load -= self._b.array_r
        load[self._rows] -= np.bincount(self._slots, factor.lifting * held[self._columns], len(self._rows))
        temperature = self._solved(factor, load)
        temperature[fixed.places] = held[fixed.own]
        if not past:  # one step of refinement wins back the digits that a weak film costs
            temperature -= self._solved(factor, conduction.residual(conduction.local(temperature), t, ()))
        return conduction.local(temperature)

    @property
    def _heaters(self) -> list[Condition]:
        return self._conduction.problem.of_kind("source")

    def _source(self, source: Condition, t: float) -> np.ndarray:
        """Assembled once, unless its shape changes."""
        interior, q = self._conduction.interior, source.entries["q"]
        if q.value.in_space and q.varies:
            return interior.load(interior.source([source], t))
        if source not in self._sources:
            values = np.zeros(interior.volumes.shape)
            values[source.where] = 1.0
            self._sources[source] = interior.load(values if q.varies else interior.source([source], t))
        return self._sources[source] * (q.at(np.zeros(2), t) if q.varies else 1.0)

    def _solved(self, factor: _Factor, load: np.ndarray) -> np.ndarray:
        self._b.array[:] = load
        self._b.array[self._conduction.fixed.places] = 0.0
        factor.solver.solve(self._b, self._x)
        return np.array(self._x.array_r)

    def _factor(self, t: float, weight: float, solves: int) -> _Factor:
        conduction = self._conduction
        if self._films:
            film = np.concatenate([c.entries["h"].at(conduction.problem.points(c), t).ravel() for c in self._films])
            if anywhere(not np.array_equal(film, self._film)):
                self._factors.clear()
            self._film, solves = film, 1
        if weight not in self._factors:
            data = self._conductance + conduction.tangent(self._zero, t, 0.0, cells=False)
            if weight:
                data += weight * self._capacity
            lifting = data[conduction.in_fixed_columns, 0, 0]
            solver = factorise(conduction.pattern, conduction.restrict(data), solves=solves)
            self._factors[weight] = _Factor(solver, lifting)
        return self._factors[weight]
