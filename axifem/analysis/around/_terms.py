"""The operators of each term, from one assembly."""

import copy
import itertools
from collections.abc import Iterator

from axifem.algebra._operators import Operators
from axifem.algebra._solvers import suits_each_rank
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.analysis._checks import Analysis, checked
from axifem.physics._model import Model, as_written
from axifem.physics._problem import Problem
from axifem.physics.around._expansion import Expansion, refuse_coupling
from axifem.physics.around._waves import Key
from axifem.physics.heat._heated import Heated


def checked_sum(model: Model, analysis: Analysis) -> Heated:
    heated = checked(as_written(model), analysis)
    refuse_coupling(heated.problem)
    return heated


def takes_the_quick_way(operators: Operators) -> bool:
    """Whether ``Lobed`` can solve them. Rigid motions, joints and rubber need the general way."""
    problem = operators.problem
    plain = operators.blocks[0].links is None and not any(part.stiff for part in problem.parts)
    return problem.wavenumber > 1 and plain and suits_each_rank(problem.space)


def few(times: list[float]) -> list[float]:
    """Enough of a run's times to show what its loads are like."""
    return times[:: -(-len(times) // 32)]


class Terms:
    def __init__(self, expansion: Expansion, body: Problem) -> None:
        self.expansion, self.body, self.shared = expansion, body, Wavenumbers(body)

    def by_wavenumber(self, keys: list[Key]) -> Iterator[dict[Key, Operators]]:
        """The families of each in turn. They have the same blocks, and so the same matrices and factors."""
        for _, group in itertools.groupby(keys, key=lambda key: key[0]):
            first, *others = group
            families = {first: self.shared.operators(self.expansion.term(first, self.body))}
            for key in others:
                families[key] = copy.copy(families[first])
                families[key].problem = self.expansion.term(key, self.body)
            yield families
