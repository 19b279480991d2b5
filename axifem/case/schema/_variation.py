"""The keys that vary a case's parameters: ``[sweep]``, ``[cases.NAME]`` and ``[tune]``."""

from dataclasses import replace

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case._parameters import Setting, Settings, check_declared, like
from axifem.case._result_kinds import kind_of_result
from axifem.case.formulas._measure import one_scale
from axifem.case.formulas._terms import Formula
from axifem.case.schema import _values as v
from axifem.case.schema._shared import keys, spaced
from axifem.case.schema._values import Block
from axifem.runtime._dimensions import PURE
from axifem.runtime._errors import AxifemError
from axifem.runtime._units import tidy


def _own(place: Place) -> Formula:
    """The parameter that this key names."""
    check_declared(name := str(place.keys[-1]), place)
    return place.scope.parameters[name]


def _setting(own: Formula, given: object, place: Place) -> Setting:
    like(own, given, place)  # a slip shows before any run
    return Setting(given, replace(place, scope=Place.scope))


def _ends(own: Formula, given: list[object], place: Place) -> tuple[Formula, float, float]:
    """One end, whose measure serves for all values between the two, and their numbers."""
    first, last = (like(own, each, place) for each in given)
    assert isinstance(first.term, float) and isinstance(last.term, float)
    stated = [each.measure for each in (first, last) if each.measure.stated]
    if len({each.dimension for each in stated}) > 1 or not one_scale(first.measure.zeros | last.measure.zeros):
        raise AxifemError("Give both ends in one kind of unit, and temperatures on one scale.")
    if first.term == last.term:
        raise AxifemError("Give two different ends.")
    return first if first.measure.stated else last, first.term, last.term


def _swept(given: object, place: Place) -> list[Setting]:
    own = _own(place)
    if not isinstance(given, dict):
        if isinstance(given, list) and len(given) > _limits.RUNS:
            raise AxifemError(f"{len(given):,} runs are past the limit of {_limits.RUNS:,}.")
        return v.one_or_more(lambda each, at: _setting(own, each, at))(given, place)
    ends = {"from": v.as_given, "to": v.as_given, "count": v.whole(2, _limits.RUNS)}
    sweep = keys(ends, spacing=v.choice("linear", "log"))(given, place)
    model, first, last = _ends(own, [sweep["from"], sweep["to"]], place)
    numbers = map(tidy, spaced(first, last, sweep["count"], sweep.get("spacing")))
    return [Setting(Formula(repr(x), x, model.measure), replace(place, scope=Place.scope)) for x in numbers]


def _case(given: object, place: Place) -> Settings:
    return dict(v.by_name(lambda each, at: _setting(_own(at), each, at))(given, place))


def _tune(given: object, place: Place) -> Block:
    two = v.row(v.as_given, 2, "[100, 140]")
    tune = keys({"vary": v.name, "between": two, "result": v.name, "target": v.as_given})(given, place)
    check_declared(tune["vary"], place / "vary")
    with (place / "between").blamed():
        tune["between"] = _ends(place.scope.parameters[tune["vary"]], list(tune["between"]), place / "between")
    kind = kind_of_result(tune["result"])
    tune["target"] = v.read(v.real(kind or PURE), tune["target"], place / "target")
    return tune


VARIATIONS = {"sweep": v.by_name(_swept), "cases": v.by_name(_case), "tune": _tune}
