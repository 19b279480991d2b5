"""Conduction in time: ρ c ∂T/∂t = div(k grad T) + q."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from axifem.algebra._conduction import Conduction
from axifem.analysis._missed_pulses import check_entries
from axifem.analysis._progress import Progress
from axifem.analysis.heat._bdf2 import Bdf2
from axifem.analysis.heat._checks import Watch, check_heat
from axifem.analysis.heat._shock import check_shock
from axifem.physics._value import Given, Value
from axifem.physics.heat._entry import span
from axifem.physics.heat._heat import Heat
from axifem.physics.heat._transfer import Transfer
from axifem.results.heat._reader import HeatReader
from axifem.results.heat._solution import HeatSolution, Memory
from axifem.runtime._errors import AxifemError, number, whole
from axifem.runtime._ranks import anywhere, together
from axifem.state._field import Field, heat_solution_of


def unsteady(heat: Heat, *, dt: float, steps: int, start: Given | Field) -> Iterator[Field]:
    """Step through time. Yields ``steps`` + 1 fields, the initial one first. The model is checked and copied at once.

    Args:
        heat: The body with its conditions. Every material needs a density and a specific heat.
        dt: The time step.
        steps: How many steps to take.
        start: The temperature at t = 0, as a number or in ``heat.r`` and ``heat.z``; or a field to go on from.

    >>> heat = ax.Heat(tube, ax.Material(conductivity=50, density=8000, specific_heat=500))
    >>> heat.source(4e6)
    >>> [round(field.temperature(1, 0), 6) for field in ax.unsteady(heat, dt=10, steps=2, start=20)]
    [20.0, 30.0, 40.0]
    """
    dt, steps = number("dt", dt, above=0), whole("steps", steps, at_least=0)
    if not 1e-150 < dt < 1e150:
        raise AxifemError(f"dt = {dt:g} is too extreme to work with in floating point. Choose another unit of time.")
    problem = check_heat(heat, "unsteady")
    first, watch = _initial(Conduction(problem), start), Watch(problem, steady=False)
    if (low := span(first.values)[0]) < problem.scale.zero - 1e-9 and not isinstance(start, Field):
        raise AxifemError(f"start is {low:g}, below absolute zero, {problem.scale.zero:.5g}. Check its sign and units.")
    watch.before(first.time + min(steps, 1) * dt)
    first.conduction.fixed.at(first.time + min(steps, 1) * dt)
    if steps:
        check_entries([e for each in problem.conditions for e in each.entries.values()], first.time, dt, steps)
        check_shock(first, dt, steps)
    return _march(first, watch, dt, steps)


def _initial(conduction: Conduction, start: Given | Field) -> HeatSolution:
    space = conduction.space
    if not isinstance(start, Field):
        value = Value(space.mesh, "start", start, of="x").frozen()
        with together():
            values = np.array(value.at(space.points))
        return HeatSolution(conduction, values, 0.0)
    earlier = heat_solution_of(start)
    if earlier.conduction.space is space:
        same = earlier.memory and _goes_on(earlier, conduction)
        return (
            replace(earlier, conduction=conduction) if same else HeatSolution(conduction, earlier.values, earlier.time)
        )
    moved = Transfer(earlier.conduction.space, space, space.basis.points, space.mesh.cells())(earlier.values)
    return HeatSolution(conduction, conduction.local(space.from_cells(moved)[: space.owned]), earlier.time)


def _goes_on(earlier: HeatSolution, conduction: Conduction) -> bool:
    """Whether the field solves these equations too. If not, they change suddenly, and its memory would mislead."""
    old, new = (
        np.concatenate([each.residual(earlier.values, earlier.time, earlier.levels), each.fixed.at(earlier.time)])
        for each in (earlier.conduction, conduction)
    )
    return not anywhere(not np.array_equal(old, new))


def _march(now: HeatSolution, watch: Watch, dt: float, steps: int) -> Iterator[Field]:
    reader = HeatReader(now.conduction.problem)
    yield Field(now, reader)
    if not steps:
        return
    scheme, progress = Bdf2(now.conduction, watch, steps), Progress(steps, "Step")
    for step in range(1, steps + 1):
        memory = now.memory if now.memory and now.memory.dt == dt else Memory(now.time, dt, 0, now.values)
        now = scheme.advance(now, memory)
        progress.reached(step)
        yield Field(now, reader)
