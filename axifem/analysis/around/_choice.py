"""Which wavenumbers to solve: those that the loads have, or more and more until the sum has converged."""

import contextlib
import re
import warnings
from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

import numpy as np

from axifem.analysis._progress import unreported
from axifem.physics._problem import Problem
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._given import HIGHEST
from axifem.physics.around._waves import Key
from axifem.results._solution import Solution
from axifem.results.around._reader import SumReader
from axifem.results.around._sum import Sum
from axifem.results.around._truncation import truncation
from axifem.runtime._errors import AxifemError, AxifemWarning, warn
from axifem.runtime._ranks import total

type Solve = Callable[[list[Key]], dict[Key, list[Solution]]]  # each term at the same times or frequencies

AIM = 0.01
MOST_STORED = 50_000_000  # terms times unknowns
_TOPS = (16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024, 1536, HIGHEST)


class Choice:
    """``more`` are terms that move for another reason than the loads, and ``least`` is where their series faded out."""

    def __init__(
        self,
        expansion: Expansion,
        body: Problem,
        *,
        most: int = MOST_STORED,
        more: Collection[Key] = (),
        least: int | None = None,
    ) -> None:
        wanted = expansion.wanted
        self._expansion, self._present = expansion, frozenset([*expansion.keys, *more])
        self._most = max(most // (3 * body.space.count), 3)
        self.open = wanted == "all" and expansion.endless
        self.fade: int | None = None
        if wanted == "all":
            first = min(max(4 * expansion.leading, least or 4 * max(more, default=(0, 0))[0]), HIGHEST)
            self._tops = [top for top in _TOPS if top >= first]
            self.keys = self._up_to(self._tops[0] if self.open else HIGHEST)
        else:
            self.keys = sorted({(0, 0), *(key for key in self._present if key[0] in wanted)})
            if missed := expansion.untouched(wanted):
                warn(f'The sum leaves out {" and ".join(missed)}, with none of its wavenumbers. Use wavenumber="all".')
        if len(self.keys) > self._most:
            raise AxifemError(
                f"This analysis has room for {self._most} terms on this mesh, and the sum has {len(self.keys)}. Use "
                "fewer cells, or give the model a shorter range of wavenumbers."
            )

    def _up_to(self, top: int) -> list[Key]:
        return sorted({(0, 0), *(key for key in self._present if key[0] <= top)})

    def sum(self, terms: dict[Key, Solution]) -> Sum:
        return Sum(self._expansion, terms, self._present, self.fade)

    def solved(self, reader: SumReader, solve: Solve, aim: float = AIM) -> tuple[list[Sum], dict[int, float]]:
        """The sum at each time or frequency, and the errors of those that have been worked out."""
        if not self.open:
            terms = solve(self.keys)
            return self._sums(terms), {}
        terms = {}
        for top, following in zip(self._tops, [*self._tops[1:], None], strict=True):
            self.keys, self.fade = self._up_to(top), top
            terms |= solve([key for key in self.keys if key not in terms])
            sums = self._sums(terms)
            verdicts = [truncation(reader, [sums[i] for i in group]) for group in _watched(sums)]
            error, apart_from_peak, sizes = map(max, zip(*verdicts, strict=True))
            reader.forget()
            # Once the load's shape is there, a peak that still creeps lies on its edge, and will never settle.
            shaped = top >= max(2 * self._expansion.sharpness, 256)
            if (apart_from_peak if shaped else error) <= aim and not _resonant(reader, sums):
                break
            if following is None or len(self._up_to(following)) > self._most:
                warn(
                    f"The sum has not converged by wavenumber {top}, which is the most "
                    f"{'that it takes' if following is None else 'that there is room for on this mesh'}: its error "
                    f"is about {error:.2g}. Spread the load over a wider sector, or round off its edges."
                )
                break
        return [replace(each, sizes=sizes) for each in sums], {0: error} if len(sums) == 1 else {}

    def _sums(self, terms: dict[Key, list[Solution]]) -> list[Sum]:
        return [self.sum({key: terms[key][i] for key in self.keys}) for i in range(len(terms[0, 0]))]


def _watched(sums: list[Sum]) -> list[list[int]]:
    """The sums that move most, and most in their high terms. Each frequency is judged alone, and times together."""
    if len(sums) == 1:
        return [[0]]
    squares = [[sum(np.vdot(u, u).real for u in t.vectors(0).values()) for t in each.terms.values()] for each in sums]
    motion, waves = total(np.array(squares, dtype=float)), sums[0].waves
    whole, high = motion.sum(axis=1), motion @ (waves.numbers > (sums[0].fade or 0) / 4)
    if sums[0].mean.kind != "harmonic":
        return [sorted({int(whole.argmax()), int(high.argmax()), len(sums) - 1})]
    frequencies = [each.mean.frequency or 0.0 for each in sums]
    chosen = np.argmin(frequencies), np.argmax(frequencies), np.argmax(high / np.where(whole > 0, whole, 1))
    return [[i] for i in sorted(set(map(int, chosen)))]


def _resonant(reader: SumReader, sums: list[Sum]) -> bool:
    """Whether inertia still rules the highest term, so that a higher one may resonate."""
    fastest = max(sums, key=lambda each: each.mean.frequency or 0.0)
    if not fastest.mean.frequency:
        return False
    energy = reader.energy(list(fastest.terms.values())[-1])
    return energy.kinetic > 0.25 * energy.strain


class OneVoice:
    """Lets the terms of a run give each kind of warning once, and tell nothing of their progress."""

    def __init__(self) -> None:
        self._said: set[str] = set()

    @contextlib.contextmanager
    def __call__(self) -> Iterator[None]:
        caught: list[warnings.WarningMessage] = []
        try:
            with warnings.catch_warnings(record=True, action="always", category=AxifemWarning) as caught, unreported():
                yield
        finally:
            for each in caught:
                if (kind := re.sub(r"[-+.e]*\d[-+.e\d]*", "", str(each.message))) not in self._said:
                    self._said.add(kind)
                    warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
