"""Equilibrium under loads that vary round the axis, at one time or at many."""

import itertools
import weakref
from collections.abc import Iterator

import numpy as np

from axifem.algebra._terms import Terms
from axifem.analysis._progress import Progress
from axifem.analysis._tolerance import Verdict, checked_tolerance, judge_search, refined_until
from axifem.analysis.around._choice import AIM, MOST_STORED, Choice, OneVoice
from axifem.analysis.around._equilibria import Equilibria
from axifem.analysis.around._terms import checked_sum, few
from axifem.physics._model import Model
from axifem.physics.around._expansion import Expansion
from axifem.physics.around._given import Wanted
from axifem.physics.heat._heated import Heated, histories
from axifem.results.around._peak import Slice, singular_spots
from axifem.results.around._reader import SumReader
from axifem.runtime._errors import warn
from axifem.runtime._ranks import anywhere, largest
from axifem.state._summed import Summed, parts_of


def static_sum(model: Model, wanted: Wanted, time: float, tolerance: float | None) -> Summed:
    if tolerance is None:
        return _solve(model, wanted, time, AIM)
    share = checked_tolerance(tolerance)
    return refined_until(
        model, share, lambda each: _solve(each, wanted, time, min(AIM, share)), _judge, "the stress is"
    )


def _solve(model: Model, wanted: Wanted, time: float, aim: float) -> Summed:
    (state,) = _follow(checked_sum(model, "static"), wanted, [time], aim)
    if not _moves(state):
        warn(f"All loads vanish at t = {time:g}, so nothing moves. Add a load, or choose another time=.")
    return state


def quasistatic_sum(model: Model, wanted: Wanted, times: list[float]) -> Iterator[Summed]:
    heated = checked_sum(model, "quasistatic")
    for history, end in itertools.product(histories(heated.problem), (0, -1)):
        history.covered(times[end])
    states = _follow(heated, wanted, times, AIM)

    def watched() -> Iterator[Summed]:
        progress, moved = Progress(len(times), "Time"), False
        for done, state in enumerate(states, start=1):
            moved = moved or _moves(state)
            if done == len(times) and not moved:
                warn("All loads vanish at all of these times, so nothing moves. Add a load, or choose other times.")
            progress.reached(done)
            yield state

    return watched()


def _follow(heated: Heated, wanted: Wanted, times: list[float], aim: float) -> Iterator[Summed]:
    """As many times as there is room for share each factor. Heat may be streamed, and so goes time by time."""
    expansion, voice = Expansion(heated.problem, wanted, few(times)), OneVoice()
    choice = Choice(expansion, heated.problem)
    room = MOST_STORED // (6 * heated.problem.space.count * (512 if choice.open else len(choice.keys)))
    step = 1 if heated.varies or histories(heated.problem) else max(room, 1)

    def states() -> Iterator[Summed]:
        terms = None
        for batch in itertools.batched(times, step):
            temperatures = [history.at(batch[0]) for history in histories(heated.problem)]
            if terms is None or heated.varies:
                terms = Terms(expansion, heated.at(batch[0]))
            with voice():
                reader = SumReader(expansion, terms.body)
                sums, errors = choice.solved(reader, Equilibria(terms, list(batch)), aim)
            weakref.finalize(sums[0], temperatures.clear)  # they must last as long as the state
            yield from (Summed(each, reader, errors.get(i)) for i, each in enumerate(sums))

    return states()


def _moves(state: Summed) -> bool:
    terms = parts_of(state)[0].terms.values()
    return anywhere(any(u.any() for term in terms for u in term.vectors(0).values()))


def _judge(state: Summed, aim: float, degrees_to_come: int) -> Verdict:
    """The sections at the peak and at some other angles, each against the stress of the whole body.

    One through a force on a spot has no finite energy, so a section beside it takes its place.
    """
    summed, reader = parts_of(state)
    found, space = singular_spots(reader, summed), summed.mean.problem.space
    angles = [state.peak().angle, *(2.4 * np.arange(1, 6) if summed.waves.numbers.any() else ())]
    slices = [Slice(reader, summed, reader.spots.beside(angle), found) for angle in angles]
    sizes = np.array([largest(each.tensors[:6]) for each in slices])
    shares = np.maximum(sizes / (sizes.max() or 1.0), 1e-9)
    verdicts = [
        judge_search(each, space, aim / share, degrees_to_come) for each, share in zip(slices, shares, strict=True)
    ]
    return Verdict(
        float(max(shares * [v.error for v in verdicts])), space.mesh, np.max([v.halvings for v in verdicts], axis=0)
    )
