"""The keys of the supports and the loads."""

import contextlib
import re

from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._amplitude import amplitude, one_unit
from axifem.case.schema._shared import NAME_LIST, POINT, field, keys
from axifem.case.schema._values import Block, Reader
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError


def _where(given: object, place: Place) -> list[str] | tuple[float, float]:
    """Names as a list, or a point as a tuple. Two plain words are names, unless the section has none such."""
    if isinstance(given, list) and any(isinstance(item, int | float) for item in given):
        return POINT(given, place)
    if isinstance(given, list) and len(given) == 2 and not all(re.fullmatch(r"[\w-]+", str(item)) for item in given):
        with contextlib.suppress(AxifemError):
            return POINT(given, place)
    return NAME_LIST(given, place)


def _vector(kind: d.Kind) -> dict[str, Reader]:
    return dict.fromkeys(("r", "z", "theta"), field(kind))


def _load(kinds: tuple[d.Kind, ...], required: dict[str, Reader], **optional: Reader) -> Reader:
    """``kinds`` are those that the factors of its table may have."""
    entry = keys(required, **optional, amplitude=amplitude(kinds), preload=v.flag)
    return v.one_or_more(lambda given, place: one_unit(entry(given, place)))


def _temperature(given: object, place: Place) -> Block:
    """Beside a reference, the rise is a temperature on the same scale, and not a difference."""
    kind = d.TEMPERATURE if isinstance(given, dict) and "reference" in given else d.RISE
    others = {"reference": v.real(d.TEMPERATURE), "region": NAME_LIST, "amplitude": amplitude((d.RISE,))}
    return one_unit(keys({"rise": field(kind)}, **others, preload=v.flag)(given, place))


_TOTALS = {"r": v.value("t", d.FORCE), "z": v.value("t", d.FORCE), "torque": v.value("t", d.MOMENT)}
LOADS = {
    "fix": _load((d.LENGTH,), {"where": _where}, **_vector(d.LENGTH)),
    "traction": _load((d.STRESS,), {"where": NAME_LIST}, **_vector(d.STRESS)),
    "pressure": _load((d.STRESS,), {"where": NAME_LIST, "p": field(d.STRESS)}),
    "end_cap": _load((d.STRESS,), {"where": NAME_LIST, "p": v.value("t", d.STRESS)}),
    "force": _load((d.FORCE, d.MOMENT), {"where": _where}, **_TOTALS),
    "body_force": _load((d.FORCE_PER_VOLUME,), {}, region=NAME_LIST, **_vector(d.FORCE_PER_VOLUME)),
    "gravity": _load((d.ACCELERATION,), {"g": field(d.ACCELERATION)}),
    "spin": _load((), {"omega": field(d.ANGULAR_SPEED)}),
    "temperature": v.one_or_more(_temperature),
}
