"""Motion in time: M a + C v + K u = F."""

from collections.abc import Iterator

import numpy as np

from axifem.algebra._operators import Operators
from axifem.analysis._checks import check
from axifem.analysis._missed_pulses import check_pulses
from axifem.analysis._newmark import Stepper
from axifem.analysis._progress import Progress
from axifem.analysis._round_off import check_motion
from axifem.analysis._schemes import GeneralizedAlpha, Newmark, Scheme, Weights, weights_of
from axifem.analysis._small_strain import SmallStrain
from axifem.analysis._start import Start, initial
from axifem.analysis._step_checks import check_stability
from axifem.physics._model import Model, summed_in
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, number, whole
from axifem.runtime._ranks import total
from axifem.state._mode import Mode
from axifem.state._state import State

_TRAPEZOIDAL = Newmark()


def transient(
    model: Model, *, dt: float, steps: int, scheme: Scheme = _TRAPEZOIDAL, start: Start | State | None = None
) -> Iterator[State]:
    """Step through time. Yields ``steps`` + 1 states, the initial one first. The model is checked and copied at once.

    Args:
        model: The body with its supports and loads. Every material needs a density.
        dt: The time step.
        steps: How many steps to take.
        scheme: ``Newmark`` or ``GeneralizedAlpha``.
        start: A ``Start``, or a state of a model on the same section. By default the body is at rest.

    >>> model.pressure("inner", 1e6, amplitude=ax.Table([0, 1e-3], [0, 1]))
    >>> [state.time for state in ax.transient(model, dt=1e-4, steps=2)]
    [0.0, 0.0001, 0.0002]
    """
    dt, steps = number("dt", dt, above=0), whole("steps", steps, at_least=0)
    if not isinstance(scheme, Newmark | GeneralizedAlpha):
        raise AxifemError(f"scheme must be Newmark() or GeneralizedAlpha(rho_inf=...), not {scheme!r}.")
    if not 1e-150 < dt < 1e150:
        raise AxifemError(f"dt = {dt:g} has no square in floating point. Choose another unit of time.")
    if wanted := summed_in(model):
        from axifem.analysis.around._transient import transient_sum

        return transient_sum(
            model, wanted, start, dt, steps, lambda term, first: _begin(term, first, scheme, dt, steps)
        )
    problem = check(model, "transient")
    problem.need_linear("a transient one")
    return _begin(Operators(problem), start, scheme, dt, steps, whole=True)


def _begin(
    operators: Operators, start: Start | State | None, scheme: Scheme, dt: float, steps: int, *, whole: bool = False
) -> Iterator[State]:
    """The pulses of a sum have been checked for the ``whole`` of it."""
    problem, weights = operators.problem, weights_of(scheme)
    by_update = isinstance(scheme, Newmark) and scheme.support_rates == "update"
    if by_update and weights.beta < weights.gamma / 2:
        if problem.supports.moving:
            raise AxifemError('With beta below gamma/2, support_rates="update" diverges at any dt. Use "exact".')
        by_update = False
    first = initial(operators, start, dt)
    problem.supports.displacement(first.time + min(steps, 1) * dt)  # supports that agree only at the start
    if whole:
        check_pulses(problem, first.time, dt, steps)
    check_stability(first.motion[0], weights, dt)
    return _march(first, weights, by_update, dt, steps, SmallStrain(problem, exempt=isinstance(start, Mode)))


def _march(
    first: Solution, weights: Weights, by_update: bool, dt: float, steps: int, small: SmallStrain
) -> Iterator[State]:
    operators, problem, supports = first.operators, first.problem, first.problem.supports
    reader, began = Reader(operators), first.time
    yield State(first, reader)
    if not steps:
        return
    remembers = bool(weights.alpha_m or weights.alpha_f)
    start = [*first.motion[:3], first.motion[-1]][: 3 + remembers]
    steppers = {}
    for block in start[0]:
        check_motion(block, 1 / (steps * dt))
        steppers[block] = Stepper(block, weights, dt, steps, [each[block] for each in start])
    del first, start
    held, rates = np.zeros(len(supports.nodes)), None if by_update else np.zeros((2, len(supports.nodes)))
    progress = Progress(steps, "Step")
    for step in range(1, steps + 1):
        time = began + step * dt
        factors = problem.factors(time)
        if supports.moving or step == 1:
            held = supports.displacement(time)
        if supports.moving and not by_update:
            rates = supports.rates(time, dt)
        with np.errstate(all="ignore"):
            for block, stepper in steppers.items():
                stepper.advance(operators.loads.vector(block, time, factors), held, rates)
            motion = tuple({b: stepper.motion[i] for b, stepper in steppers.items()} for i in range(3 + remembers))
            size = total(sum(motion[0][block].sum() + motion[2][block].sum() for block in steppers) + 0.0)
        if not np.isfinite(size):
            raise AxifemError(
                f"The motion is no longer finite at step {step}, t = {time:g}. What was written until then is kept. "
                "Look for a load or an amplitude that grows without bound."
            )
        progress.reached(step)
        small.check(solution := Solution("transient", operators, motion, factors, time))
        yield State(solution, reader)
