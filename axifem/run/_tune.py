"""``[tune]``: the value of a parameter at which a result meets its target."""

import re
import warnings
from collections.abc import Callable
from dataclasses import replace

from axifem.case._case import Case, varied
from axifem.case._key_place import Place
from axifem.case._parameters import Setting
from axifem.case.schema._values import Amount
from axifem.report._content import Summary
from axifem.report._sweep_tables import result_words, tuning_words
from axifem.report._terminal import say
from axifem.report._wording import numeral, with_unit, written
from axifem.run._summary import summarise
from axifem.run._trial import Sections, solved
from axifem.runtime._errors import AxifemError, AxifemWarning, unknown, warn
from axifem.runtime._root import once

_MET = 1e-7  # of the target, or of the results at the ends if that is 0
_NARROW = 1e-6  # of the range: a new mesh for each value makes finer steps meaningless
_STEP, _JUMP = 1e-3, 0.02  # misses, as parts of the target, that get a warning, and that are refused
_MOST_TRIALS = 60
_PLAIN = re.compile(
    r"frequencies|factors|critical_speeds|modes|model|probes|reactions|linearized|peaks\.(von_mises|displacement)"
)  # need no assessment


def tuned(
    case: Case, sections: Sections, *, aloud: bool = False, pause: Callable[[], object] = lambda: None
) -> tuple[Case, Summary]:
    """The case at that value, and the summary's part. ``pause`` is called after each state."""
    from scipy.optimize import brentq

    tune = case.tables["tune"]
    name, path, target, (model, *ends) = tune["vary"], tune["result"], tune["target"], tune["between"]
    trials: dict[float, tuple[Amount, float]] = {}

    def case_at(x: float) -> Case:
        return varied(case, {name: Setting(replace(model, term=float(x)), replace(tune.place, scope=Place.scope))})

    def result_at(x: float) -> float:
        if x not in trials:
            try:
                with warnings.catch_warnings(action="ignore", category=AxifemWarning):  # the last run gives its own
                    collector = solved(trial := case_at(x), sections, lambda *_: pause())
                    summary = summarise(collector, assessed=not (_PLAIN.match(path) and "error" not in path))
            except AxifemError as error:
                error.add_note(
                    f"That was in tuning, at {name} = {with_unit(numeral(x, 6), case.parameters[name].unit)}."
                )
                raise
            with (tune.place / "result").blamed():
                trials[x] = trial.parameters[name], once(lambda: _result(summary, path))  # all ranks take one path
            if aloud:
                say(f"  {told(x)}")
        return trials[x][1]

    def told(x: float) -> str:
        return f"{name} = {written(trials[x][0])} gives {result_words(case, path, trials[x][1])}"

    if aloud:
        say(f"Tuning {name} until {path} is {result_words(case, path, target)}")
    first, last = map(result_at, ends)
    scale = abs(target) or max(abs(first), abs(last))

    def miss(x: float) -> float:
        gap = result_at(x) - target
        return gap if abs(gap) > _MET * scale else 0.0

    if miss(ends[0]) * miss(ends[1]) > 0:
        raise (tune.place / "between").error(
            f"{told(ends[0])}, and {told(ends[1])}. The target, {result_words(case, path, target)}, is not between "
            "those. Choose other ends; a [sweep] shows how the result varies."
        )
    brentq(miss, *ends, xtol=_NARROW * abs(ends[1] - ends[0]), maxiter=_MOST_TRIALS, disp=False)
    best = min(trials, key=lambda x: abs(miss(x)))
    if (off := abs(miss(best))) > _STEP * scale:
        other = min((x for x in trials if miss(x) * miss(best) < 0), key=lambda x: abs(x - best))
        jump = f"{path} jumps over the target: {told(best)}, and {told(other)}."
        if off > _JUMP * scale:
            raise tune.place.error(f"{jump} Look at it with a [sweep], and tune a result that varies smoothly.")
        warn(f"{tune.place}: {jump} If that comes from a change of mesh, a smaller size helps.")
    part = {"vary": name, "value": trials[best][0], "result": path, "target": target, "reached": trials[best][1]}
    part["trials"] = [list(trial) for trial in trials.values()]
    if aloud:
        say(f"{tuning_words(case, part)}\n")
    return case_at(best), part


def _result(item: object, path: str) -> float:
    """The number at a path of the summary. A name in it may hold dots."""
    rest = path
    while rest:
        word = rest.partition(".")[0]
        if isinstance(item, dict):
            if not (fitting := [key for key in item if f"{rest}.".startswith(f"{key}.")]):
                raise AxifemError(f"{unknown('result', word, item)} Give a path in summary.json.")
            item = item[word := max(fitting, key=len)]
        elif not isinstance(item, list | tuple):
            raise AxifemError(f"There is nothing below {path[: -len(rest) - 1]} in summary.json. End the path there.")
        elif word.isascii() and word.isdigit() and len(word) < 9 and int(word) < len(item):
            item = item[int(word)]
        else:
            raise AxifemError(f"The list has {len(item)} items, counted from 0, so there is no {word!r}.")
        rest = rest[len(word) + 1 :]
    if isinstance(item, bool) or not isinstance(item, int | float):
        inner = list(item) if isinstance(item, dict) else [0] if isinstance(item, list | tuple) else []
        raise AxifemError(f"{path} is not a number in summary.json." + "".join(f" Try {path}.{x}." for x in inner[:1]))
    return float(item)
