"""The results of a small motion about a static state, where they differ from those of a body at rest."""

import functools
from collections.abc import Iterator

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.algebra.preload._operators import Preloaded
from axifem.algebra.preload._stiffening import Stiffening
from axifem.physics.preload._twins import enriched
from axifem.results._energy import Energies
from axifem.results._frequency_error import FrequencyErrors
from axifem.results._reactions import Reactions
from axifem.results._reader import Reader
from axifem.results._solution import Solution


class PreloadedReader(Reader):
    def __init__(self, operators: Preloaded) -> None:
        super().__init__(operators)
        self.energies, self.frequency_errors = _Energies(operators), _FrequencyErrors(operators)


class _Energies(Energies):
    """The strain energy has the work against the preload in it, which only the matrix knows."""

    def _noise(self, block: Block) -> float:
        return 0.0


class _FrequencyErrors(FrequencyErrors):
    """The preload's stress is taken as it is."""

    def __init__(self, operators: Preloaded) -> None:
        super().__init__(operators)
        self._steady = operators.steady

    @functools.cached_property
    def _richer(self) -> Operators:
        problem = enriched(self._problem)
        return Preloaded(Operators(problem), self._steady and Stiffening(self._steady.prestress, problem.space))


class ReactionsOf(Reactions):
    """Those of a mode whose residual is given, since it has terms that the operators lack."""

    def __init__(self, operators: Operators, residual: np.ndarray) -> None:
        super().__init__(operators)
        self._residual = residual

    def _terms(self, solution: Solution, block: Block) -> Iterator[tuple[str, complex, np.ndarray]]:
        yield "", 1.0, self._residual
