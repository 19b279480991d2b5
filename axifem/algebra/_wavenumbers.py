"""The operators of any wavenumber from one assembly, since K(n) = K₀ + n K₁ + n² K₂.

K₁ couples u_θ with u_r and u_z, and K₀ and K₂ never do. So two arrays hold all three, and the form of any one
wavenumber gives them when it is assembled twice. The mass and the dashpots do not depend on n.
"""

import copy
import functools
from collections.abc import Callable

import numpy as np
from dolfinx import fem

from axifem.algebra._assembly import Assembler, Components
from axifem.algebra._componentwise import Componentwise
from axifem.algebra._operators import Operators
from axifem.algebra._pattern import Pattern
from axifem.physics._forms import stiffnesses
from axifem.physics._kinematics import ring
from axifem.physics._parts import Part
from axifem.physics._problem import Problem
from axifem.physics._supports import Supports

type Forms = dict[tuple[Components, Part, float], Callable[[int], fem.Form]]

_FAR = 2**30  # a wavenumber at which K₂ stands clear of the round-off of K₀
ODD = np.not_equal.outer(*[np.arange(3) == 2] * 2)  # the entries of K₁


def growth_factors(n: float) -> np.ndarray:
    """Those on each (3, 3) block of the growth, to go from K(1) to K(n)."""
    return np.where(ODD, n - 1.0, n**2 - 1.0)


class Wavenumbers:
    """For problems that have the space and the parts of this one. Nothing is assembled until it is needed."""

    def __init__(self, problem: Problem) -> None:
        self._forms: Forms = {}
        self.problem, self.first = problem, _Sharing(_relabelled(problem, 1), self._forms)
        self._stiffness: dict[tuple[tuple[float, ...], bool], tuple[np.ndarray, np.ndarray]] = {}
        self._dashpots: dict[bytes, np.ndarray] = {}

    def at(self, n: int) -> Operators:
        """The operators of the problem's body and supports with another wavenumber. The loads stay as they are."""
        supports = Supports(self.problem.space, n, self.problem.supports.actions)
        return self.operators(_relabelled(self.problem, n, supports))

    def operators(self, problem: Problem) -> Operators:
        """As ``Operators(problem)``, with no assembly of its own."""
        operators = Operators(problem)
        operators.assembler = _Derived(problem, self)
        for block in operators.blocks:
            block.assembler = operators.assembler
        return operators

    def stiffness(self, weights: list[float] | None = None, *, soft: bool = False) -> tuple[np.ndarray, np.ndarray]:
        """The data of K(1), and of K₁ + K₂: its growth. The arguments are those of ``Assembler.stiffness``."""
        weights = weights or [1.0] * len(self.problem.parts)
        if (key := (tuple(weights), soft)) not in self._stiffness:
            first = self.first.stiffness((0, 1, 2), weights, soft=soft)
            far = _Sharing(_relabelled(self.problem, _FAR), self._forms)
            far.pattern = self.first.pattern
            growth = far.stiffness((0, 1, 2), weights, soft=soft)
            growth -= first
            growth /= growth_factors(_FAR)
            self._stiffness[key] = first, growth
            self._forms.clear()
        return self._stiffness[key]

    def dashpots(self, facets: np.ndarray) -> np.ndarray:
        if (key := facets.tobytes()) not in self._dashpots:
            self._dashpots[key] = self.first.dashpots((0, 1, 2), facets)
        return self._dashpots[key]

    @property
    def pattern(self) -> Pattern:
        self.stiffness()
        return self.first.pattern


class _Sharing(Assembler):
    """For a wavenumber from 1 on. Those with the same ``made`` write and look up each form only once."""

    def __init__(self, problem: Problem, made: Forms) -> None:
        super().__init__(problem)
        self._made = made

    def _form(self, components: Components, part: Part, weight: float) -> fem.Form:
        if (key := (components, part, weight)) not in self._made:
            self._made[key] = stiffnesses(self._space, self._n, components, part, weight)
        return self._made[key](self._n)


class _Derived(Assembler):
    """Wavenumber 0 has twice the ring's integral, and takes each of its blocks out of the whole."""

    def __init__(self, problem: Problem, source: Wavenumbers) -> None:
        super().__init__(problem)
        self._source, self._ring = source, ring(problem.wavenumber) / ring(1)

    @property
    def pattern(self) -> Pattern:  # type: ignore[override]
        return self._source.pattern

    def stiffness(self, components: Components, weights: list[float], *, soft: bool = False) -> np.ndarray:
        first, growth = self._source.stiffness(weights, soft=soft)
        data = growth.reshape(-1, 9) * growth_factors(self._n).ravel()
        data += first.reshape(-1, 9)
        return self._own(data.reshape(-1, 3, 3), components)

    @functools.cached_property
    def mass(self) -> np.ndarray:
        return self._source.first.mass if self._n else self._ring * self._source.first.mass

    @functools.cached_property
    def inertia(self) -> Componentwise:
        return self._source.first.inertia if self._n else Componentwise(self.pattern, self.mass)

    def volume(self) -> np.ndarray:
        return self._ring * self._source.first.volume()

    def dashpots(self, components: Components, facets: np.ndarray) -> np.ndarray:
        return self._own(self._source.dashpots(facets), components)

    def _own(self, data: np.ndarray, components: Components) -> np.ndarray:
        within = slice(components[0], components[-1] + 1)
        return data if self._n else self._ring * data[:, within, within]


def _relabelled(problem: Problem, n: int, supports: Supports | None = None) -> Problem:
    twin = copy.copy(problem)
    vars(twin).update(wavenumber=n, supports=supports or problem.supports)
    return twin
