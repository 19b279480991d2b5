"""An amplitude: a formula in t, points, or a file."""

import re

from axifem.case._key_place import Place
from axifem.case.formulas._terms import Formula
from axifem.case.schema import _values as v
from axifem.case.schema._paths import file
from axifem.case.schema._shared import keys
from axifem.case.schema._values import Block, Reader
from axifem.runtime._dimensions import PURE, TIME, Kind
from axifem.runtime._errors import AxifemError


def amplitude(kinds: tuple[Kind, ...]) -> Reader:
    """The factors in a file are pure numbers, or are the load itself and of one of these kinds."""

    def scale(given: object, place: Place) -> tuple[float, float]:
        times, factors = (v.counted(each, place) for each in v.row(v.as_given, 2, '["ms", 1]')(given, place))
        dimension = v.formula(factors, place, "").measure.dimension
        kind = next((kind for kind in (PURE, *kinds) if kind.dimension.fits(dimension)), (*kinds, PURE)[0])
        return v.positive(TIME)(times, place), v.real(kind)(factors, place)

    def reader(given: object, place: Place) -> object:
        if isinstance(given, dict) and given.keys() & {"file", "columns", "scale", "shift"}:
            columns = v.row(_column, 2, '[1, "force"]')
            return keys({"file": file}, columns=columns, scale=scale, shift=v.real(TIME))(given, place)
        if isinstance(given, dict):
            return keys({"times": v.one_or_more(v.real(TIME)), "factors": v.one_or_more(v.number)})(given, place)
        try:
            return v.value("t")(given, place)
        except AxifemError:
            if isinstance(given, str) and re.search(r"\.[A-Za-z]\w*\s*$", given):
                return file(given, place)
            raise

    return reader


def one_unit(load: Block) -> Block:
    """Refuse a load whose unit is given both for its value and for its factors."""
    table = load.get("amplitude")
    factor = table.get("scale", (1, 1))[1] if isinstance(table, Block) else 1
    if isinstance(factor, v.Amount) and factor.stated and factor.unit:
        for key, item in load.items():
            if (isinstance(item, v.Amount) and item.stated) or (isinstance(item, Formula) and item.measure.stated):
                raise (load.place / key).error("The table's factors have a unit too. Write a bare 1 here, or there.")
    return load


def _column(given: object, place: Place) -> object:
    return (v.name if isinstance(given, str) else v.whole(1))(given, place)
