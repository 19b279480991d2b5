"""Steady conduction: div(k grad T) + q = 0."""

import numpy as np

from axifem.algebra._conduction import Conduction
from axifem.algebra._linear_heat import LinearHeat
from axifem.algebra._nonlinear_heat import NonlinearHeat
from axifem.analysis.heat._checks import Watch, check_heat, check_outlets
from axifem.physics.heat._entry import span
from axifem.physics.heat._heat import Heat
from axifem.results.heat._reader import HeatReader
from axifem.results.heat._solution import HeatSolution
from axifem.runtime._errors import number
from axifem.state._field import Field


def steady(heat: Heat, *, time: float = 0.0) -> Field:
    """Solve for the temperature that no longer changes.

    The field has ``temperature(r, z)``, ``flux(r, z)``, ``flow(where)``, ``time``, ``plot`` and ``save``.

    Args:
        heat: The body with its conditions. Heat must have somewhere to leave.
        time: The time at which tables and ``heat.t`` are taken.

    >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
    >>> heat.flux("inner", 1000)
    >>> heat.convection("outer", h=10, ambient=20)
    >>> field = ax.steady(heat)
    >>> round(field.temperature(2, 0.5), 6), round(field.flow("outer") / (2 * np.pi), 6)
    (70.0, -1000.0)
    """
    time, problem = number("time", time), check_heat(heat, "steady")
    watch = Watch(problem, steady=True)
    watch.before(time)
    check_outlets(problem, time)
    conduction = Conduction(problem)
    solver = LinearHeat(conduction, steady=True) if problem.is_linear(steady=True) else NonlinearHeat(conduction)
    values = solver.solve(np.full(problem.space.local, _guess(conduction, time)), time, 0.0, (), 2)
    watch.after(values, time)
    return Field(HeatSolution(conduction, values, time, steady=True), HeatReader(problem))


def _guess(conduction: Conduction, t: float) -> float:
    """The middle of the given temperatures. Near absolute zero, radiation would have no slope to follow."""
    problem = conduction.problem
    ambient = [
        c.entries["ambient"].at(problem.points(c), t).ravel() for c in problem.of_kind("convection", "radiation")
    ]
    middle = sum(span(np.concatenate([conduction.fixed.at(t), *ambient]))) / 2
    return max(middle, 0.0) if problem.of_kind("radiation") else middle
