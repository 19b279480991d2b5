"""The equilibrium of each term, with one factor in a rank's memory at a time."""

import itertools
import math
from collections.abc import Iterable

import numpy as np

from axifem.algebra._lobed import Lobed
from axifem.algebra._operators import Operators
from axifem.algebra._terms import Terms
from axifem.analysis._equilibrium import Equilibrium
from axifem.analysis._small_strain import SmallStrain
from axifem.analysis.around._terms import takes_the_quick_way
from axifem.physics.around._waves import Key
from axifem.results._solution import Solution
from axifem.runtime._ranks import comm, total
from axifem.state._state import solution_of

type Families = dict[Key, Operators]
type Solved = dict[Key, list[Solution]]

_DOUBTFUL = 1e-3  # the share of the work that round-off in K may do, before a term is looked at with care


class Equilibria:
    """Solves any terms at these times."""

    def __init__(self, terms: Terms, times: list[float]) -> None:
        self._terms, self._times = terms, times
        self._lobed: Lobed | None = None

    def __call__(self, keys: list[Key]) -> Solved:
        solved: Solved = {}
        runs = itertools.groupby(
            self._terms.by_wavenumber(keys), lambda each: takes_the_quick_way(next(iter(each.values())))
        )
        for quick, run in runs:
            solved |= (self._lobes if quick else self._in_turn)(run)
        return solved

    def _in_turn(self, run: Iterable[Families]) -> Solved:
        return {key: solutions for families in run for key, solutions in self._general(families).items()}

    def _general(self, families: Families) -> Solved:
        equilibrium, solved = None, {}
        for key, operators in families.items():
            equilibrium = Equilibrium(
                operators.problem, len(self._times), operators=operators, twin=equilibrium, family=key[1]
            )
            solved[key] = [solution_of(equilibrium.at(time)) for time in self._times]
        for operators in families.values():
            operators.release()
        return solved

    def _lobes(self, run: Iterable[Families]) -> Solved:
        solved: Solved = {}
        largest = (0.0, (0, 0), 0)
        for batch in itertools.batched(run, comm.size):
            if self._lobed is None:
                self._lobed = Lobed(self._terms.shared, next(iter(batch[0].values())).blocks[0])
            loads = [(next(iter(families))[0], self._forces(families)) for families in batch]
            for families, (n, forces), motions in zip(batch, loads, self._lobed.solve(loads), strict=True):
                weighted = 4 * math.ulp(0.5) * self._lobed.diagonal(n) * motions
                noise, work, size = total(
                    [np.einsum("lu,lu->l", motions, each) for each in (weighted, forces, motions)]
                )
                if not (noise <= _DOUBTFUL * work).all():
                    solved |= self._general(families)
                    continue
                for (key, operators), own in zip(families.items(), np.split(motions, len(families)), strict=True):
                    solved[key] = [self._solution(operators, u, t) for u, t in zip(own, self._times, strict=True)]
                    operators.release()
                family, index = divmod(int(size.argmax()), len(self._times))
                largest = max(largest, (n**2 * float(size.max()), list(families)[family], index))
        if largest[0]:
            most = solved[largest[1]][largest[2]]
            SmallStrain(most.problem).check(most)
        return solved

    def _forces(self, families: Families) -> np.ndarray:
        """Those of each family at each time, with what the prescribed motion adds."""
        rows = []
        for operators, time in itertools.product(families.values(), self._times):
            (block,), problem = operators.blocks, operators.problem
            rows.append(operators.loads.vector(block, time, problem.factors(time)))
            if problem.supports.moved(block.components):
                block.constraints.lifting(block.stiffness).subtract(problem.supports.displacement(time), rows[-1])
        return np.array(rows)

    @staticmethod
    def _solution(operators: Operators, u: np.ndarray, time: float) -> Solution:
        (block,), problem = operators.blocks, operators.problem
        if problem.supports.moved(block.components):
            block.constraints.impose(u, problem.supports.displacement(time))
        return Solution("static", operators, ({block: u},), problem.factors(time), time)
