"""The keys of a case file. They are the names of the Python interface's calls and arguments."""

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._model import LOADS, read_materials, read_mesh_table
from axifem.case.schema._paths import file
from axifem.case.schema._shared import NAME_LIST, POINT, THREE, keys, typed
from axifem.case.schema._values import Block
from axifem.results._quantities import QUANTITIES
from axifem.runtime._errors import AxifemError, number


def _frequencies(given: object, place: Place) -> list[float]:
    if not isinstance(given, dict):
        if isinstance(given, list) and len(given) > _limits.FREQUENCIES:
            raise AxifemError(f"{len(given):,} frequencies are past the limit of {_limits.FREQUENCIES:,}.")
        return v.one_or_more(v.number)(given, place)
    ends = {"from": v.number, "to": v.number, "count": v.whole(2, _limits.FREQUENCIES)}
    sweep = keys(ends, spacing=v.choice("linear", "log"))(given, place)
    low, high, last = sweep["from"], sweep["to"], sweep["count"] - 1
    if low >= high:
        raise AxifemError(f"A sweep runs from low to high, not from {low:g} to {high:g}.")
    if sweep.get("spacing") != "log":
        return [low + (high - low) * i / last for i in range(last)] + [high]
    if low <= 0:
        raise AxifemError("A sweep with log spacing must start above zero.")
    return [low * (high / low) ** (i / last) for i in range(last)] + [high]


_SCHEME = typed(
    Newmark=({}, {"beta": v.number, "gamma": v.number, "support_rates": v.choice("exact", "update")}),
    GeneralizedAlpha=({"rho_inf": v.number}, {}),
)
_ANALYSIS = typed(
    static=({}, {"time": v.number}),
    transient=({"dt": v.positive, "steps": v.whole(1, _limits.STEPS)}, {"scheme": _SCHEME}),
    modal=({"count": v.whole(1, _limits.MODES)}, {"near": v.number}),
    harmonic=({"frequencies": _frequencies}, {}),
)


def _start(given: object, place: Place) -> Block:
    def field(given: object, place: Place) -> object:
        return 0 if given == 0 and given is not False else THREE(given, place)

    def exact(given: object, place: Place) -> bool:
        if given is not True:
            raise v.wrong(given, "true, or left out")
        return given

    def static(given: object, place: Place) -> object:
        if given is not True and not isinstance(given, dict):
            raise v.wrong(given, "true, or a table of loads such as [[start.static.force]]")
        return given if given is True else keys({}, **LOADS)(given, place)

    fields = dict.fromkeys(("displacement", "velocity", "acceleration"), field)
    start = keys({}, **fields, time=v.number, static=static, exact=exact, checkpoint=file)(given, place)
    for source, beside in (("checkpoint", set()), ("static", {"time"}), ("exact", {"time"})):
        if source in start and (others := start.keys() - {source} - beside):
            raise AxifemError(f"{source} already sets {min(others)}. Remove one of the two.")
    return start


def _probe(given: object, place: Place) -> Block:
    if isinstance(given, dict):
        return keys({"at": POINT}, region=v.name, angle=v.number, phase=v.number)(given, place)
    return v.block(place, [("at", POINT(given, place))])


def _scale(given: object, place: Place) -> object:
    return given if given == "auto" else number("This", v.number(given, place), at_least=0)


_PICTURES = v.one_or_more(keys({"field": v.choice(*QUANTITIES)}, scale=_scale, revolve=v.flag, at=v.number))

CASE = keys(
    {"mesh": read_mesh_table, "material": read_materials, "analysis": _ANALYSIS},
    format=v.whole(1),
    model=keys(
        {},
        degree=v.whole(1, 4),
        wavenumber=v.one_or_more(v.whole(0, 1_000_000)),
        formulation=v.choice("auto", "displacement", "mixed"),
    ),
    **LOADS,
    damping=keys({}, mass=v.number, stiffness=v.number),
    absorb=v.one_or_more(keys({"where": NAME_LIST})),
    start=_start,
    exact=keys({"displacement": THREE}),
    probes=v.by_name(_probe),
    linearize=v.by_name(keys({"start": POINT, "end": POINT})),
    plot=_PICTURES,
    animate=_PICTURES,
    output=keys({}, every=v.whole(1), title=v.name, units=v.name, report=v.flag),
)
