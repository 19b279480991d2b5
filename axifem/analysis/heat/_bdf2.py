"""The time scheme: BDF2, which is of second order, started by backward Euler.

Alone, BDF2 overshoots by some per cent after a sudden change, where dt is as long as the body takes to respond. So
the first steps, and those after a sudden change, are each made of several steps of backward Euler, which does not.
"""

import numpy as np

from axifem.algebra._conduction import Conduction
from axifem.algebra._linear_heat import LinearHeat
from axifem.algebra._nonlinear_heat import NonlinearHeat
from axifem.analysis.heat._checks import Watch
from axifem.results.heat._solution import HeatSolution, Memory
from axifem.runtime._ranks import comm

_CALM = 3  # steps that follow the start or a sudden change
_PARTS = 3  # of each of them


class Bdf2:
    def __init__(self, conduction: Conduction, watch: Watch, steps: int) -> None:
        self._conduction, self._watch, self._steps, problem = conduction, watch, steps, conduction.problem
        linear = problem.is_linear(steady=False)
        self._solver = LinearHeat(conduction, steady=False) if linear else NonlinearHeat(conduction)
        self._varying = []
        for condition in problem.conditions:
            for entry in condition.entries.values():
                if entry.varies:
                    points = problem.points(condition).mean(axis=1) if entry.value.in_space else np.zeros((1, 2))
                    self._varying.append((entry, points))

    def advance(self, now: HeatSolution, memory: Memory) -> HeatSolution:
        began, dt, step, before = memory
        time, values = began + (step + 1) * dt, now.values
        if step < _CALM or self._sudden(memory):
            weight = _PARTS / dt
            for left in reversed(range(_PARTS)):
                past = [(-weight, values)]
                self._watch.before(t := time - left * dt / _PARTS)
                values = self._solver.solve(values, t, weight, past, _CALM * _PARTS)
        else:
            weight, past = 1.5 / dt, [(-2 / dt, values), (0.5 / dt, before)]
            self._watch.before(time)
            values = self._solver.solve(values, time, weight, past, self._steps)
        self._watch.after(values, time)
        levels = [(weight, values), *past]
        return HeatSolution(self._conduction, values, time, False, levels, Memory(began, dt, step + 1, now.values))

    def _sudden(self, memory: Memory) -> bool:
        """Whether, in this step or one of the last few, a value changes far more than in the two steps after it."""
        if not self._varying:
            return False
        times = memory.began + memory.dt * (memory.step + np.arange(-_CALM, 4))
        sizes = []
        with np.errstate(all="ignore"):
            for entry, points in self._varying:
                seen = entry.at(np.broadcast_to(points[:, None], (len(points), len(times), 2)), times)
                changes = np.abs(np.diff(seen)) - 1e-9 * np.abs(seen[:, 1:])
                sizes.append(np.nan_to_num(changes).max(axis=0, initial=0))
            changes = np.max(comm.allgather(sizes), axis=0)
            return bool((changes[:, :-2] > 5 * np.maximum(changes[:, 1:-1], changes[:, 2:])).any())
