"""The keys of the supports and the loads."""

import contextlib
import re

from axifem.case._key_place import Place
from axifem.case.formulas._terms import depends_on
from axifem.case.schema import _values as v
from axifem.case.schema._amplitude import amplitude, one_unit
from axifem.case.schema._shared import ANGLE, NAME_LIST, POINT, field, field_round, keys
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
    return dict.fromkeys(("r", "z", "theta"), field_round(kind))


def _load(kinds: tuple[d.Kind, ...], required: dict[str, Reader], **optional: Reader) -> Reader:
    """``kinds`` are those that the factors of its table may have."""
    entry = keys(required, **optional, amplitude=amplitude(kinds), preload=v.flag)
    return v.one_or_more(lambda given, place: one_unit(entry(given, place)))


def _temperature(given: object, place: Place) -> Block:
    """Beside a reference, the rise is a temperature on the same scale, and not a difference."""
    kind = d.TEMPERATURE if isinstance(given, dict) and "reference" in given else d.RISE
    others = {"reference": v.real(d.TEMPERATURE), "region": NAME_LIST, "amplitude": amplitude((d.RISE,))}
    return one_unit(keys({"rise": field_round(kind)}, **others, preload=v.flag)(given, place))


_SECTOR = v.row(ANGLE, 2, '["-30 deg", "30 deg"]')
_TOTALS = {
    **dict.fromkeys(("r", "z", "x", "y"), v.value("t", d.FORCE)),
    **dict.fromkeys(("torque", "moment_x", "moment_y"), v.value("t", d.MOMENT)),
}
LOADS = {
    "fix": _load((d.LENGTH,), {"where": _where}, **_vector(d.LENGTH), sector=_SECTOR),
    "traction": _load((d.STRESS,), {"where": NAME_LIST}, **_vector(d.STRESS), sector=_SECTOR),
    "pressure": _load((d.STRESS,), {"where": NAME_LIST, "p": field_round(d.STRESS)}, sector=_SECTOR),
    "end_cap": _load((d.STRESS,), {"where": NAME_LIST, "p": v.value("t", d.STRESS)}),
    "force": _load((d.FORCE, d.MOMENT), {"where": _where}, **_TOTALS, angle=ANGLE),
    "body_force": _load((d.FORCE_PER_VOLUME,), {}, region=NAME_LIST, **_vector(d.FORCE_PER_VOLUME)),
    "gravity": _load((d.ACCELERATION,), {"g": field(d.ACCELERATION)}, direction=v.row(v.number, 3, "[1, 0, 0]")),
    "spin": _load((), {"omega": field(d.ANGULAR_SPEED)}),
    "temperature": v.one_or_more(_temperature),
}


def side_keys(kind: str, entry: dict) -> list[str]:
    """Those by which a load varies round the axis. A support's sector is none, since it is always refused."""
    sideways = {"angle", "x", "y", "moment_x", "moment_y"} | ({"sector"} if kind != "fix" else set())
    return [
        key
        for key, item in entry.items()
        if key in sideways
        or (key == "direction" and any(abs(x) > 1e-14 * abs(item[2]) for x in item[:2]))
        or any(depends_on(each, "theta") for each in (item if isinstance(item, tuple) else [item]))
    ]
