"""The kinds of value in a case file. Each reader takes what TOML gave and its place, and checks and converts it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any, Self

from axifem.case._key_place import Place
from axifem.case.formulas._measure import conversion
from axifem.case.formulas._parse import DECIMAL_COMMA, parse
from axifem.case.formulas._terms import Formula, operation
from axifem.runtime import _errors
from axifem.runtime._dimensions import PURE, Kind
from axifem.runtime._errors import AxifemError, unknown
from axifem.runtime._units import tidy

type Reader = Callable[[object, Place], Any]


class Block(dict[str, Any]):
    """A table of the case file, checked and converted, that knows its place."""

    place: Place


class Amount(float):
    """A number that knows its unit, for showing it."""

    unit: str
    stated: bool  # whether it was written with one

    def __new__(cls, number: float, unit: str = "", stated: bool = False) -> Self:
        amount = super().__new__(cls, number)
        amount.unit, amount.stated = unit, stated
        return amount


def block(place: Place, items: Iterable[tuple[str, object]] = ()) -> Block:
    result = Block(items)
    result.place = place
    return result


def read[T](reader: Callable[[object, Place], T], given: object, place: Place) -> T:
    with place.blamed():
        return reader(given, place)


def wrong(given: object, wanted: str) -> AxifemError:
    shown = "a table" if isinstance(given, dict) else str(given).lower() if isinstance(given, bool) else repr(given)
    return AxifemError(f"This must be {wanted}, not {shown if len(shown) <= 60 else shown[:57] + '...'}.")


def table(required: Mapping[str, Reader], optional: Mapping[str, Reader], hints: Mapping[str, str] = {}) -> Reader:
    """A table with these keys and no other. ``hints`` answer keys that belong elsewhere."""
    readers = {**required, **optional}

    def reader(given: object, place: Place) -> Block:
        if not isinstance(given, dict):
            raise wrong(given, f"one table, under a heading in single brackets, with keys among {', '.join(readers)}")
        for key in given:
            if key not in readers:
                raise (place / key).error(f"{unknown('key', key, readers)} {hints.get(key, '')}".strip())
        if missing := [key for key in required if key not in given]:
            raise AxifemError(f"Add {' and '.join(map(repr, missing))}, which cannot be left out.")
        return block(place, ((key, read(readers[key], item, place / key)) for key, item in given.items()))

    return reader


def by_name(each: Reader) -> Reader:
    """A table whose keys are the user's own names."""

    def reader(given: object, place: Place) -> Block:
        if not isinstance(given, dict):
            raise wrong(given, "one table of names, under a heading in single brackets")
        return block(
            place, ((read(name, key, place / key), read(each, item, place / key)) for key, item in given.items())
        )

    return reader


def one_or_more(each: Reader) -> Reader:
    """A list, for which one item may stand."""

    def reader(given: object, place: Place) -> list:
        if not isinstance(given, list):
            return [each(given, place)]
        if not given:
            raise AxifemError("The list is empty. Give at least one item.")
        return [read(each, item, place / i) for i, item in enumerate(given)]

    return reader


def row(each: Reader, size: int, example: str) -> Reader:
    """A list of a fixed length."""

    def reader(given: object, place: Place) -> tuple:
        if not isinstance(given, list) or len(given) != size:
            hint = f" {DECIMAL_COMMA}" if isinstance(given, list) and len(given) > size else ""
            raise AxifemError(f"{wrong(given, f'a list of {size}, as in {example}')}{hint}")
        return tuple(each(item, place) for item in given)

    return reader


def formula(given: object, place: Place, variables: str) -> Formula:
    if isinstance(given, str):
        return parse(given, variables, scope=place.scope)
    if isinstance(given, bool) or not isinstance(given, int | float):
        raise wrong(given, "a number, or a formula in quotes")
    return Formula(repr(given), _errors.number("This", given))


def value(variables: str, kind: Kind = PURE) -> Reader:
    """A number, or a formula in these variables, of this kind. It is converted to the case's system."""

    def reader(given: object, place: Place) -> float | Formula:
        found, scope = formula(given, place, variables), place.scope
        (factor, offset), unit = conversion(found.measure, kind, scope.units), kind.unit(scope.units)
        scope.note_use(found.text, kind)
        if not isinstance(found.term, float):
            return replace(found, term=operation("+", found.term, offset) if offset else found.term, unit=unit)
        result = tidy(found.term + offset) if offset else _errors.number("This", found.term * factor)
        return Amount(result, unit, found.measure.stated) if unit or found.measure.stated else result

    return reader


def real(kind: Kind) -> Reader:
    """A number of this kind."""
    return value("", kind)


number = real(PURE)


def positive(kind: Kind) -> Reader:
    def reader(given: object, place: Place) -> float:
        _errors.number("This", result := real(kind)(given, place), above=0)
        return result

    return reader


def whole(at_least: int, at_most: int | None = None) -> Reader:
    def reader(given: object, place: Place) -> int:
        count = number(given, place)
        if not count.is_integer():
            raise wrong(given, "a whole number")
        if at_most is not None and count > at_most:
            raise AxifemError(f"{count:,.12g} is past the limit of {at_most:,}.")
        return _errors.whole("This", int(count), at_least=at_least)

    return reader


def choice(*words: str) -> Reader:
    def reader(given: object, place: Place) -> str:
        for word in words:
            if isinstance(given, str) and given.strip().casefold() == word.casefold():
                return word
        raise unknown(str(place.keys[-1]), given, words)

    return reader


def flag(given: object, place: Place) -> bool:
    if not isinstance(given, bool):
        raise wrong(given, "true or false, without quotes")
    return given


def condition(given: object, place: Place) -> Formula:
    if not isinstance(given, str):
        raise wrong(given, 'a condition in quotes, such as "r < 1 and z > 0"')
    return parse(given, "rz", condition=True, scope=place.scope)


def name(given: object, place: Place) -> str:
    if not isinstance(given, str) or not given.strip():
        raise wrong(given, "a name in quotes")
    if any(unicodedata.category(letter) == "Cc" for letter in given):
        raise AxifemError("A name cannot hold a tab, a line break or the like. For a backslash, write two.")
    return given


def as_given(given: object, place: Place) -> object:
    return given


def counted(given: object, place: Place) -> object:
    """A unit alone is one of it."""
    word = re.match(r"\s*([^\W\d]\w*+|[°%])(?!\s*\()", given) if isinstance(given, str) else None
    return f"1 {given}" if word and word[1] not in ("pi", *place.scope.parameters) else given
