"""The steady response to oscillating loads that vary round the axis."""

import itertools
from collections.abc import Callable, Iterator

from axifem.algebra._operators import Operators
from axifem.algebra._terms import Terms
from axifem.analysis._progress import Progress
from axifem.analysis.around._choice import MOST_STORED, Choice, OneVoice
from axifem.analysis.around._terms import checked_sum
from axifem.physics._model import Model
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._given import Wanted
from axifem.physics.around._waves import Key
from axifem.results._solution import Solution
from axifem.results.around._reader import SumReader
from axifem.runtime._errors import warn
from axifem.state._state import State, solution_of
from axifem.state._summed import Summed

type Sweep = Callable[[Operators, list[float]], Iterator[State]]


def harmonic_sum(model: Model, wanted: Wanted, frequencies: list[float], sweep: Sweep) -> Iterator[Summed]:
    """Each term in turn goes through as many frequencies as there is room for, so that one factor is held at a time."""
    body, voice = checked_sum(model, "harmonic").at(0.0), OneVoice()
    expansion = Expansion(body, wanted, [0.0])
    terms, choice = Terms(expansion, body), Choice(expansion, body)
    if not expansion.keys:
        warn("The model has no load and no prescribed motion, so nothing moves. Add one.")
    room = MOST_STORED // (12 * body.space.count * (256 if choice.open else len(choice.keys)))

    def respond(batch: tuple[float, ...]) -> list[Summed]:
        def solve(keys: list[Key]) -> dict[Key, list[Solution]]:
            solved: dict[Key, list[Solution]] = {}
            for families in terms.by_wavenumber(keys):
                solved |= {key: list(map(solution_of, sweep(each, list(batch)))) for key, each in families.items()}
                for each in families.values():
                    each.release()
            return solved

        with voice():
            reader = SumReader(expansion, body)
            sums, errors = choice.solved(reader, solve)
        return [Summed(each, reader, errors.get(i)) for i, each in enumerate(sums)]

    batches = map(respond, itertools.batched(frequencies, max(room, 1)))
    states = itertools.chain(next(batches), itertools.chain.from_iterable(batches))  # faults show at once

    def watched() -> Iterator[Summed]:
        progress = Progress(len(frequencies), "Frequency")
        for done, state in enumerate(states, start=1):
            progress.reached(done)
            yield state

    return watched()
