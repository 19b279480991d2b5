"""Motion in time under loads that vary round the axis. All terms step together, each wavenumber with one factor."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from axifem.algebra._operators import Operators
from axifem.algebra._terms import Terms
from axifem.analysis._missed_pulses import check_pulses
from axifem.analysis._progress import Progress
from axifem.analysis._start import Start
from axifem.analysis.around._choice import Choice, OneVoice
from axifem.analysis.around._start import starts_of
from axifem.analysis.around._terms import checked_sum, few
from axifem.physics._model import Model
from axifem.physics._problem import Problem
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._given import Wanted
from axifem.physics.around._waves import Key
from axifem.results._solution import Solution
from axifem.results.around._reader import SumReader
from axifem.runtime._errors import AxifemError
from axifem.state._state import State, solution_of
from axifem.state._summed import Summed

type March = Callable[[Operators, Start | State], Iterator[State]]

_MOST_FACTORISED = 5_000_000  # terms times unknowns
_LOOKS = 8  # at even times, in the trial of an endless series


def transient_sum(
    model: Model, wanted: Wanted, start: Start | State | None, dt: float, steps: int, march: March
) -> Iterator[Summed]:
    """An endless series is first run term by term, to find how many wavenumbers the motion needs."""
    body, voice = checked_sum(model, "transient").at(0.0), OneVoice()
    starts = starts_of(start, body)
    if wanted != "all" and (missed := sorted({n for n, _ in starts.keys} - set(wanted))):
        raise AxifemError(f'The start has the wavenumber {missed[0]}, which the model lacks. Use wavenumber="all".')
    looks = np.unique(np.linspace(0, steps, min(steps, 256) + 1).round()).astype(int)
    expansion = Expansion(body, wanted, few((starts.time + dt * looks).tolist()))
    terms, reader = Terms(expansion, body), SumReader(expansion, body)
    choice = Choice(expansion, body, most=_MOST_FACTORISED, more=starts.keys, least=starts.fade)
    check_pulses(body, starts.time, dt, steps)

    def runs(keys: list[Key]) -> Iterator[dict[Key, Iterator[State]]]:
        for families in terms.by_wavenumber(keys):
            for block in next(iter(families.values())).blocks:
                block.factors = {}
            yield {key: march(operators, starts.of_term(key, not choice.open)) for key, operators in families.items()}

    def trial(keys: list[Key]) -> dict[Key, list[Solution]]:
        solved = {}
        for families in runs(keys):
            for key, run in families.items():
                solved[key] = [_displacement(state) for step, state in enumerate(run) if step in telling]
            for key in families:
                solved[key][0].operators.release()
        return solved

    with voice():
        telling = _telling(body, starts.time, dt, looks) if choice.open else set()
        sizes = choice.solved(reader, trial)[0][0].sizes if choice.open else None
        live = {key: run for families in runs(choice.keys) for key, run in families.items()}

    def states() -> Iterator[Summed]:
        progress = Progress(steps, "Step")
        for step in range(steps + 1):
            with voice():
                summed = choice.sum({key: solution_of(next(run)) for key, run in live.items()})
            if step:
                progress.reached(step)
            yield Summed(replace(summed, sizes=sizes), reader)

    return states()


def _displacement(state: State) -> Solution:
    return replace(solution_of(state), motion=solution_of(state).motion[:1])


def _telling(body: Problem, began: float, dt: float, looks: np.ndarray) -> set[int]:
    """Some even steps, and those at which an amplitude is largest."""
    actions = [action for action in (*body.loads, *body.supports.actions) if action.amplitude.given]
    peaks = [looks[np.argmax([abs(action.amplitude(began + dt * step)) for step in looks])] for action in actions]
    return {*np.linspace(0, looks[-1], _LOOKS + 1).round().astype(int).tolist(), *sorted(set(map(int, peaks)))[:_LOOKS]}
