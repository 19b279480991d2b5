"""The start of a transient, term by term."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from axifem.analysis._start import FIELDS, Start
from axifem.physics._amplitude import Amplitude
from axifem.physics._loads import COMPONENTS, Action
from axifem.physics._problem import Problem
from axifem.physics._value import Value
from axifem.physics.around._expansion import share_of
from axifem.physics.around._separate import separated
from axifem.physics.around._splitting import split_value
from axifem.physics.around._waves import Key
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere
from axifem.state._state import State, solution_of
from axifem.state._summed import Summed, parts_of


class Starts(NamedTuple):
    time: float
    keys: set[Key]  # the terms that it sets in motion
    fade: int | None
    of_term: Callable[[Key, bool], Start | State]  # with True, as it has faded


def starts_of(start: Start | State | None, body: Problem) -> Starts:
    if start is None or isinstance(start, Start):
        return _of_formulas(start or Start(), body)
    if not isinstance(start, State):
        raise AxifemError(f"start must be a Start or a state, not {start!r}. For a file, use read_checkpoint.")
    fade, weights, terms = None, dict[Key, float](), dict[Key, Solution]()
    if isinstance(start, Summed):
        summed, reader = parts_of(start)
        fade, terms, weights = summed.fade, summed.terms, dict(zip(summed.terms, summed.waves.weights, strict=True))
    else:
        terms[solution_of(start).problem.wavenumber, 0] = solution_of(start)
    still = Start(
        displacement=0, velocity=0 if next(iter(terms.values())).kind == "transient" else None, time=start.time
    )

    def of_term(key: Key, faded: bool) -> Start | State:
        if key not in terms or not weights:
            return start if key in terms else still
        weight = weights[key] if faded else 1.0
        motion = tuple({block: weight * u for block, u in each.items()} for each in terms[key].motion)
        return State(replace(terms[key], motion=motion), reader.reader)

    vectors = {key: [u for each in term.motion for u in each.values()] for key, term in terms.items()}
    return Starts(start.time, {key for key in terms if anywhere(any(u.any() for u in vectors[key]))}, fade, of_term)


def _of_formulas(start: Start, body: Problem) -> Starts:
    mesh, split = body.space.mesh, {}
    for name in (name for name in FIELDS if getattr(start, name) is not None):
        for component, given in zip(COMPONENTS, getattr(start, name), strict=True):
            value = Value(mesh, f"The start's {name} along {component}", given, "xta").frozen()
            action = Action("body_force", value.name, {component: value}, Amplitude(mesh, value.name, None))
            pieces = None if separated(value.expression) is None else split_value(body, action, component, [start.time])
            if pieces is None or any(piece.endless for piece in pieces):
                raise AxifemError(
                    f"{value.name} must be a short sum of terms in cos nθ and sin nθ. For any other shape, start from "
                    "a static state."
                )
            split[name, component] = pieces, value

    def of_term(key: Key, faded: bool) -> Start:
        shares = {place: share_of(pieces, key, value).expression for place, (pieces, value) in split.items()}
        return Start(time=start.time, **{name: [shares[name, c] for c in COMPONENTS] for name, _ in split})

    keys = {key for pieces, _ in split.values() for piece in pieces for key in piece.keys}
    return Starts(float(start.time), keys, None, of_term)
