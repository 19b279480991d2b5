"""What the tables of a case file share."""

import itertools

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._values import Block, Reader
from axifem.runtime import _dimensions as d
from axifem.runtime._dimensions import Kind
from axifem.runtime._errors import AxifemError

POINT = v.row(v.real(d.LENGTH), 2, "[1.0, 0.5]")
ANGLE = v.real(d.ANGLE)
NAME_LIST = v.one_or_more(v.name)
_HOMES = {
    **dict.fromkeys(("degree", "wavenumber", "formulation"), "This key belongs in [model]."),
    **dict.fromkeys(("dt", "steps", "scheme"), 'This key belongs in [analysis], with type = "transient".'),
    "times": 'This key belongs in [analysis], with type = "quasistatic".',
    **{key: f"Write it as [[heat.{key}]]." for key in ("convection", "radiation", "flux", "source")},
    "count": 'This key belongs in [analysis], with type = "modal", "buckling" or "campbell".',
    "near": 'This key belongs in [analysis], with type = "modal".',
    "wavenumbers": 'This key belongs in [analysis], with type = "buckling". In [model], write wavenumber.',
    **dict.fromkeys(("speeds", "orders"), 'This key belongs in [analysis], with type = "campbell".'),
    "preload": 'This key belongs in [analysis], with type = "modal", "harmonic", "buckling" or "campbell".',
    "tolerance": 'This key belongs in [analysis], with type = "static" or "modal".',
    "frequencies": 'This key belongs in [analysis], with type = "harmonic".',
    **dict.fromkeys(("every", "title", "report"), "This key belongs in [output]."),
    **dict.fromkeys(("format", "units"), "This key belongs on the first line, above every heading."),
    "start": "Give [start] a heading of its own.",
}


def field(kind: Kind) -> Reader:
    """A number, or a formula in r, z and t."""
    return v.value("rzt", kind)


def field_round(kind: Kind) -> Reader:
    """One that may vary round the axis too."""
    return v.value("rzθt", kind)


def three(each: Reader) -> Reader:
    """The components of a field along r, z and θ."""
    return v.row(each, 3, "[0, -1.5, 0]")


def spaced(first: float, last: float, count: int, spacing: str | None) -> list[float]:
    if spacing != "log":
        return [first + (last - first) * i / (count - 1) for i in range(count - 1)] + [last]
    if min(first, last) <= 0:
        raise AxifemError("A sweep with log spacing must start above zero.")
    return [first * (last / first) ** (i / (count - 1)) for i in range(count - 1)] + [last]


def keys(required: dict[str, Reader], **optional: Reader) -> Reader:
    return v.table(required, optional, _HOMES)


def points(across: str, across_kind: Kind, kind: Kind) -> Reader:
    """A table that is written in place: its times or its temperatures, and a value at each."""
    columns = keys({across: v.one_or_more(v.real(across_kind)), "values": v.one_or_more(v.real(kind))})

    def reader(given: object, place: Place) -> Block:
        table = columns(given, place)
        if (count := len(table[across])) != len(table["values"]):
            raise AxifemError(f"There are {len(table['values'])} values for {count} {across}. Give one for each.")
        check_rising(table[across], across)
        return table

    return reader


def whole_numbers(most: int) -> Reader:
    """One, a list, or all from one to another."""
    each = v.whole(0, most)

    def reader(given: object, place: Place) -> list[int]:
        if not isinstance(given, dict):
            return v.one_or_more(each)(given, place)
        ends = keys({"from": each, "to": each})(given, place)
        if ends["from"] >= ends["to"]:
            raise AxifemError(f"A range runs from low to high, not from {ends['from']} to {ends['to']}.")
        if ends["to"] - ends["from"] > _limits.BUCKLING_WAVENUMBER:
            raise AxifemError(f"A range may span {_limits.BUCKLING_WAVENUMBER:,} at most. Take a shorter one.")
        return list(range(ends["from"], ends["to"] + 1))

    return reader


def check_rising(numbers: list[float], words: str) -> None:
    for before, after in itertools.pairwise(numbers):
        if after <= before:
            raise AxifemError(f"The {words} must increase, but {after:.12g} follows {before:.12g}. Sort them.")


def typed(**variants: tuple[dict[str, Reader], dict[str, Reader]]) -> Reader:
    """A table whose ``type`` says which keys it must and may have."""
    kind = v.choice(*variants)

    def reader(given: object, place: Place) -> Block:
        if not isinstance(given, dict) or "type" not in given:
            anything = {key: kind for parts in variants.values() for part in parts for key in part}
            return keys({"type": kind}, **anything)(given, place)  # fails, and says why
        required, optional = variants[v.read(kind, given["type"], place / "type")]
        return keys({"type": kind, **required}, **optional)(given, place)

    return reader
