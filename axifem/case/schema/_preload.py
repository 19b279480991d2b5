"""The keys of a buckling analysis and of a Campbell diagram."""

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._shared import check_rising, keys, spaced, whole_numbers
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError, number


def _speed(given: object, place: Place) -> float:
    number("A speed", speed := v.real(d.ANGULAR_SPEED)(given, place), at_least=0)
    return speed


def _speeds(given: object, place: Place) -> list[float]:
    if isinstance(given, dict):
        ends = {"from": _speed, "to": _speed, "count": v.whole(2, _limits.SPEEDS)}
        sweep = keys(ends, spacing=v.choice("linear", "log"))(given, place)
        speeds = spaced(sweep["from"], sweep["to"], sweep["count"], sweep.get("spacing"))
    elif isinstance(given, list) and len(given) > _limits.SPEEDS:
        raise AxifemError(f"{len(given):,} speeds are past the limit of {_limits.SPEEDS:,}. Fifty make a smooth curve.")
    else:
        speeds = v.one_or_more(_speed)(given, place)
    check_rising(speeds, "speeds")
    return speeds


def _orders(given: object, place: Place) -> list[float]:
    orders = list(dict.fromkeys(v.one_or_more(v.number)(given, place)))
    if len(orders) > _limits.ORDERS or not all(0 < order <= _limits.ORDER for order in orders):
        raise AxifemError(
            f"Give at most {_limits.ORDERS} multiples of the speed, above 0 and up to {_limits.ORDER:,}, as in [1, 2]. "
            "Each is tried against both the forward and the backward waves."
        )
    return orders


PRELOAD: dict[str, v.Reader] = {"preload": v.flag}
BUCKLING = {
    "count": v.whole(1, _limits.BUCKLING_MODES),
    "wavenumbers": whole_numbers(_limits.BUCKLING_WAVENUMBER),
    **PRELOAD,
}
CAMPBELL = {"speeds": _speeds, "count": v.whole(1, _limits.WAVES)}, {"orders": _orders, **PRELOAD}
