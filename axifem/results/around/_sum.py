"""The numbers of one state that is a sum of wavenumbers."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from axifem.physics.around._expansion import Expansion
from axifem.physics.around._waves import Key, Waves
from axifem.results._solution import Solution


class Sizes(NamedTuple):
    stress: float
    displacement: float


@dataclass(frozen=True, eq=False)
class Sum:
    """``terms`` is sorted, and always has the mean, which may be at rest."""

    expansion: Expansion
    terms: dict[Key, Solution]
    present: frozenset[Key]  # all the terms that the exact answer has, up to the highest wavenumber
    fade: int | None = None  # the wavenumber by which an endless series has faded out
    sizes: Sizes | None = None  # of the run, beside which the error of a probe is judged

    @property
    def mean(self) -> Solution:
        return self.terms[0, 0]

    @functools.cached_property
    def waves(self) -> Waves:
        return Waves.of(list(self.terms), self.fade)

    @functools.cached_property
    def _solved(self) -> set[Key]:
        return {key for key in self.terms if key in self.present and (key[0] or self.expansion.with_mean)}

    @functools.cached_property
    def wavenumbers(self) -> tuple[int, ...]:
        return tuple(sorted({n for n, _ in self._solved}))

    @functools.cached_property
    def complete(self) -> bool:
        return self.fade is None and self.present == self._solved

    @functools.cached_property
    def halved(self) -> Waves | None:
        """The sum to half the wavenumber, whose distance from this one estimates its error. None if that cannot."""
        if self.complete or self.fade:
            return Waves.of(list(self.terms), self.fade and self.fade / 2)
        top = max(self.wavenumbers, default=0)
        if top < 4 or any(key[0] <= top for key in self.present - self._solved):
            return None
        return self.waves._replace(weights=(2 * self.waves.numbers <= top).astype(np.float64))
