"""The lowest buckling factors over many wavenumbers. Most cost one count of pivots, which shows that they have none."""

import functools
import itertools
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from axifem.algebra._operators import Operators
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.algebra.preload._lowest import TIE, Pencil, UnstableError
from axifem.algebra.preload._neutral import Neutral
from axifem.algebra.preload._operators import Preloaded
from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._term import Factoriser, Term
from axifem.analysis.preload._stability import check_rigid, ladder, past_buckling
from axifem.physics._problem import Problem
from axifem.physics.preload._twins import enriched, with_wavenumber
from axifem.runtime._errors import AxifemError

_NEAR = 1.3  # between two rungs of the ladder, the factor dips by less than this
_ALWAYS, _GAPLESS = 12, 200  # all wavenumbers up to the first are searched, and up to the second if any beyond are
_LONG, _CRUSHED = 16, 0.1  # past this wavenumber, the search leaves out factors that strain the body by this much


class Buckled(NamedTuple):
    factor: float
    wavenumber: int
    place: tuple[int, int]  # which block it is in, and which of that block's factors it is
    operators: Preloaded
    pencil: Pencil
    shape: np.ndarray


class Search:
    """``found`` has the ``count`` lowest so far, and ``searched`` the wavenumbers that they are the lowest of."""

    def __init__(self, problem: Problem, loads: Stiffening, steady: Stiffening | None, count: int) -> None:
        lossless = replace(problem, parts=[replace(part, loss_factor=0.0) for part in problem.parts])
        self._problem, self.loads, self._steady, self._count = with_wavenumber(lossless, 0), loads, steady, count
        self.limit = 1 / loads.prestress.strain  # the factor at which the strain is 1
        self.found: list[Buckled] = []
        self.searched: set[int] = set()
        self._wavenumbers, self._factorise = Wavenumbers(self._problem), Factoriser()
        self._lowest: dict[int, float] = {}

    def among(self, wavenumbers: Iterable[int]) -> None:
        """From coarse steps to fine ones, so that few are lower than all before them."""
        for n in sorted(set(wavenumbers) - self.searched, key=_coarse_first):
            self._visit(n, self._bound())

    def everywhere(self) -> None:
        """Climb a ladder to the shortest waves, and then fill it in as far as any rung comes near to the lowest."""
        rungs = ladder(self._problem.space)
        for n in [2, 1, *rungs[5::3]]:
            self._visit(n, self._bound(n))
        near = [n for n in rungs[:0:-1] if self._is_near(n)]
        near = [n for n in near if self._lowest.get(n, 0.0) < _NEAR * self._bound(n)]
        gaps = [range(low, high) for low, high in itertools.pairwise(rungs)]
        top = max([_ALWAYS, *(gap.stop for gap in gaps if gap.start in near)])
        self.among(range(min(top, _GAPLESS) + 1))
        self.among(n for gap in gaps if gap.start in near or gap.stop in near for n in gap)

    def pencils(self, n: int) -> tuple[Preloaded, list[Pencil]]:
        problem = with_wavenumber(self._problem, n)
        links = self.loads.links(problem)
        plain: Operators = self._wavenumbers.operators(problem)
        operators, pencils = Preloaded(plain, self._steady, links, coupled=self.loads.prestress.twisted), []
        for block in operators.blocks:
            stiffening = Term.of(block, self.loads, links)
            pencils.append(
                Pencil(Term.stiffness(block), stiffening, Neutral(block, (self.loads, stiffening)), self._factorise)
            )
        return operators, pencils

    def lowest_of(self, n: int) -> float:
        """To three or four digits. It is infinite if there is none below the limit."""
        if n not in self._lowest:
            roots = [root for pencil in self.pencils(n)[1] for root in pencil.lowest(1, self.limit, tolerance=1e-3)]
            self._lowest[n] = min((root.factor for root in roots), default=math.inf)
        return self._lowest[n]

    @functools.cached_property
    def richer(self) -> "Search":
        """The same with elements of one degree more, and the stress as it is."""
        problem = enriched(self._problem)
        steady = self._steady and Stiffening(self._steady.prestress, problem.space)
        return Search(problem, Stiffening(self.loads.prestress, problem.space), steady, self._count)

    def release(self) -> None:
        """Free the memory of the factors, and of the richer matrices."""
        self._factorise.release()
        self.__dict__.pop("richer", None)

    def _bound(self, n: int = 0) -> float:
        """What a factor must be below to be of interest."""
        bound = self.found[-1].factor * (1 - TIE / 10) if len(self.found) == self._count else self.limit
        return min(bound, _CRUSHED * self.limit) if n > _LONG else bound

    def _is_near(self, n: int) -> bool:
        if n not in self._lowest and any(pencil.below(_NEAR * self._bound(n)) for pencil in self.pencils(n)[1]):
            if n not in self.searched:
                self._visit(n, self._bound(n))
            return True
        self.searched.add(n)
        return n in self._lowest

    def _visit(self, n: int, bound: float) -> None:
        operators, pencils = self.pencils(n)
        for index, pencil in enumerate(pencils):
            check_rigid(pencil.neutral, "the loads")
            try:
                roots = pencil.lowest(self._count, min(bound, self._bound()))
            except UnstableError:
                raise self._unstable(n) from None
            found = [Buckled(root.factor, n, (index, i), operators, pencil, root.shape) for i, root in enumerate(roots)]
            self.found = sorted(self.found + found, key=lambda each: each.factor)[: self._count]
            if roots:
                self._lowest[n] = min(roots[0].factor, self._lowest.get(n, math.inf))
        self.searched.add(n)

    def _unstable(self, n: int) -> AxifemError:
        if self._steady is not None:
            return past_buckling(n)
        return AxifemError(
            f"With wavenumber {n}, the body has a motion that costs it no energy, or that round-off hides. Hold each "
            "part with fix, and use fewer cells across a thin wall."
        )


def _coarse_first(n: int) -> tuple[bool, bool, int, int]:
    """A column's and a ring's come first, and wavenumber 0 last, whose torsion has only crowded, high factors."""
    return n == 0, n > 2, -(n & -n), n
