"""A history of loads, slow enough for equilibrium at every time."""

import itertools
import weakref
from collections.abc import Iterable, Iterator

from axifem.analysis._checks import checked
from axifem.analysis._equilibrium import Equilibrium
from axifem.analysis._progress import Progress
from axifem.physics._model import Model, summed_in
from axifem.physics.heat._heated import Heated, histories
from axifem.runtime._errors import AxifemError, number, warn
from axifem.state._state import State, solution_of


def quasistatic(model: Model, times: Iterable[float]) -> Iterator[State]:
    """Yield a state in equilibrium for each time, with no inertia. The model is checked and copied at once.

    The stiffness is factorised once, unless E follows a temperature that changes.

    Args:
        model: The body with its supports and loads.
        times: Numbers that increase, at which amplitudes, ``model.t`` and fields of temperature are taken.

    >>> model.temperature(50 * model.t)
    >>> [round(state.strain(1, 0).tt / 12e-6, 6) for state in ax.quasistatic(model, [1, 2])]
    [50.0, 100.0]
    """
    if isinstance(times, str) or not isinstance(times, Iterable) or getattr(times, "ndim", 1) != 1:
        raise AxifemError(f"times must be a list of numbers, such as [0, 1, 2], not {times!r}. For one, use static.")
    moments = [number("Each time", each) for each in times]
    if not moments:
        raise AxifemError("There are no times. Give at least one.")
    for before, after in itertools.pairwise(moments):
        if after <= before:
            raise AxifemError(f"The times must increase, but {after:g} follows {before:g}. Sort them.")
    if wanted := summed_in(model):
        from axifem.analysis.around._static import quasistatic_sum

        return quasistatic_sum(model, wanted, moments)
    heated = checked(model, "quasistatic")
    for history, end in itertools.product(histories(heated.problem), (0, -1)):
        history.covered(moments[end])
    return _follow(heated, moments)


def _follow(heated: Heated, times: list[float]) -> Iterator[State]:
    progress, equilibrium, loaded = Progress(len(times), "Time"), None, False
    for done, time in enumerate(times, start=1):
        temperatures = [history.at(time) for history in histories(heated.problem)]
        if equilibrium is None or heated.varies:
            equilibrium = Equilibrium(heated.at(time), 1 if heated.varies else len(times), after=equilibrium)
        state = equilibrium.at(time)
        # The stress is worked out when it is asked for, so a streamed temperature must last as long as its state.
        weakref.finalize(solution_of(state), temperatures.clear)
        loaded |= equilibrium.loaded
        if done == len(times) and not loaded:
            warn("All loads vanish at all of these times, so nothing moves. Add a load, or choose other times.")
        progress.reached(done)
        yield state
