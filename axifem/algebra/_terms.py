"""The operators of each term of a sum round the axis, from one assembly."""

import copy
import itertools
from collections.abc import Iterator

from axifem.algebra._operators import Operators
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.physics._problem import Problem
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._waves import Key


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
