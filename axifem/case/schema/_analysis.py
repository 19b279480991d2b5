"""The keys of a case file. They are the names of the Python interface's calls and arguments."""

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._heat import HEAT, HISTORY
from axifem.case.schema._joints import JOINTS
from axifem.case.schema._lines import read_line
from axifem.case.schema._materials import read_materials
from axifem.case.schema._mesh import read_mesh_table
from axifem.case.schema._model import LOADS
from axifem.case.schema._paths import file
from axifem.case.schema._preload import BUCKLING, CAMPBELL, PRELOAD
from axifem.case.schema._shared import (
    ANGLE,
    NAME_LIST,
    POINT,
    check_rising,
    field,
    field_round,
    keys,
    spaced,
    three,
    typed,
    whole_numbers,
)
from axifem.case.schema._values import Block, Reader
from axifem.results._quantities import QUANTITIES
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._units import tidy


def _frequencies(given: object, place: Place) -> list[float]:
    if not isinstance(given, dict):
        if isinstance(given, list) and len(given) > _limits.FREQUENCIES:
            raise AxifemError(f"{len(given):,} frequencies are past the limit of {_limits.FREQUENCIES:,}.")
        return v.one_or_more(v.real(d.FREQUENCY))(given, place)
    ends = {"from": v.real(d.FREQUENCY), "to": v.real(d.FREQUENCY), "count": v.whole(2, _limits.FREQUENCIES)}
    sweep = keys(ends, spacing=v.choice("linear", "log"))(given, place)
    low, high = sweep["from"], sweep["to"]
    if low >= high:
        raise AxifemError(f"A sweep runs from low to high, not from {low:g} to {high:g}.")
    return spaced(low, high, sweep["count"], sweep.get("spacing"))


def _times(given: object, place: Place) -> list[float]:
    """Each item is a time, or a stretch of evenly spaced ones. Two items may share an end."""
    ends = {"from": v.real(d.TIME), "to": v.real(d.TIME), "count": v.whole(2, _limits.TIMES)}
    times: list[float] = []

    def add(item: object, place: Place) -> None:
        if isinstance(item, dict):
            part = keys(ends, spacing=v.choice("linear", "log"))(item, place)
            new = list(map(tidy, spaced(part["from"], part["to"], part["count"], part.get("spacing"))))
            times.extend(new[times[-1:] == new[:1] :])
        else:
            times.append(v.real(d.TIME)(item, place))
        if len(times) > _limits.TIMES:
            raise AxifemError(f"There are more times than the limit of {_limits.TIMES:,}. Take fewer.")

    v.one_or_more(add)(given, place)
    check_rising(times, "times")
    return times


def _tolerance(given: object, place: Place) -> float:
    if not 0 < (part := v.number(given, place)) < 1:
        raise v.wrong(given, 'a part of the result between 0 and 1, such as 0.01 or "1 %"')
    return part


_SCHEME = typed(
    Newmark=({}, {"beta": v.number, "gamma": v.number, "support_rates": v.choice("exact", "update")}),
    GeneralizedAlpha=({"rho_inf": v.number}, {}),
)
_ANALYSIS = typed(
    static=({}, {"time": v.real(d.TIME), "tolerance": _tolerance}),
    quasistatic=({"times": _times}, {}),
    transient=({"dt": v.positive(d.TIME), "steps": v.whole(1, _limits.STEPS)}, {"scheme": _SCHEME}),
    modal=({"count": v.whole(1, _limits.MODES)}, {"near": v.real(d.FREQUENCY), "tolerance": _tolerance, **PRELOAD}),
    harmonic=({"frequencies": _frequencies}, PRELOAD),
    buckling=({}, BUCKLING),
    campbell=CAMPBELL,
    steady=({}, {"time": v.real(d.TIME)}),
    unsteady=({"steps": v.whole(1, _limits.STEPS)}, HISTORY),  # those two may stand in [heat]
)


def _start(given: object, place: Place) -> Block:
    def motion(kind: d.Kind) -> Reader:
        return lambda given, place: 0 if given == 0 and given is not False else three(field_round(kind))(given, place)

    def exact(given: object, place: Place) -> bool:
        if given is not True:
            raise v.wrong(given, "true, or left out")
        return given

    def static(given: object, place: Place) -> object:
        if given is not True and not isinstance(given, dict):
            raise v.wrong(given, "true, or a table of loads such as [[start.static.force]]")
        return given if given is True else keys({}, **LOADS)(given, place)

    fields = {"displacement": motion(d.LENGTH), "velocity": motion(d.VELOCITY), "acceleration": motion(d.ACCELERATION)}
    start = keys({}, **fields, time=v.real(d.TIME), static=static, exact=exact, checkpoint=file)(given, place)
    for source, beside in (("checkpoint", set()), ("static", {"time"}), ("exact", {"time"})):
        if source in start and (others := start.keys() - {source} - beside):
            raise AxifemError(f"{source} already sets {min(others)}. Remove one of the two.")
    return start


def _wavenumber(given: object, place: Place) -> list[int] | str:
    if isinstance(given, str) and given.strip().isalpha() and given.strip() not in place.scope.parameters:
        if given.strip().casefold() != "all":
            raise v.wrong(given, '"all", a whole number, a list of them or a parameter')
        return "all"
    return whole_numbers(1_000_000)(given, place)


def _probe(given: object, place: Place) -> Block:
    if isinstance(given, dict):
        return keys({"at": POINT}, region=v.name, angle=v.real(d.ANGLE), phase=v.real(d.ANGLE))(given, place)
    return v.block(place, [("at", POINT(given, place))])


def _scale(given: object, place: Place) -> object:
    return given if given == "auto" else number("This", v.number(given, place), at_least=0)


def _pictures(given: object, place: Place) -> list[Block]:
    def moment(given: object, place: Place) -> float:
        return v.real(d.FREQUENCY if v.formula(given, place, "").measure.rate else d.TIME)(given, place)

    picture = keys({"field": v.choice(*QUANTITIES)}, scale=_scale, revolve=v.flag, at=moment, angle=ANGLE)
    return v.one_or_more(picture)(given, place)


CASE = keys(
    {"mesh": read_mesh_table, "material": read_materials, "analysis": _ANALYSIS},
    format=v.whole(1),
    **dict.fromkeys(("units", "parameters", "sweep", "cases", "tune"), v.as_given),  # each is read in its own turn
    model=keys(
        {},
        degree=v.whole(1, 4),
        wavenumber=_wavenumber,
        formulation=v.choice("auto", "displacement", "mixed"),
    ),
    **LOADS,
    **JOINTS,
    heat=HEAT,
    damping=keys({}, mass=v.real(d.RATE), stiffness=v.real(d.TIME)),
    absorb=v.one_or_more(keys({"where": NAME_LIST})),
    start=_start,
    exact=keys({"displacement": three(field(d.LENGTH))}),
    probes=v.by_name(_probe),
    linearize=v.by_name(read_line),
    plot=_pictures,
    animate=_pictures,
    output=keys({}, every=v.whole(1), title=v.name, units=v.name, report=v.flag),
)
