"""``[parameters]``: named numbers, which may use each other in any order, and which a run may replace."""

import keyword
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.formulas._measure import BARE, Measure, conversion
from axifem.case.formulas._terms import ON_NUMBERS, Formula, Scope
from axifem.case.schema import _values as v
from axifem.runtime import _dimensions as d
from axifem.runtime._errors import AxifemError, unknown
from axifem.runtime._units import tidy

_RESERVED = {"r", "z", "t", "pi", "log", "log10", *ON_NUMBERS, *keyword.kwlist}


class Setting(NamedTuple):
    """A value in place of a parameter's own: a number, a text, or one that has been worked out."""

    given: object
    place: Place


type Settings = dict[str, Setting]


class Parameters(Mapping[str, Formula]):
    """Each is worked out when it is first asked for."""

    def __init__(self, given: object, top: Place, units: str | None, settings: Settings) -> None:
        self.scope = Scope(units, self)
        self._place, self._settings = replace(top, scope=self.scope) / "parameters", settings
        self._given = v.read(v.by_name(_named), given, self._place)
        if len(self._given) > _limits.PARAMETERS:
            raise self._place.error(f"{len(self._given):,} parameters are past the limit of {_limits.PARAMETERS:,}.")
        self._values: dict[str, Formula] = {}
        self.used: set[str] = set()  # by the case, directly or through others
        self._open: list[str] = []
        self._needs: dict[str, set[str]] = {}
        for name, setting in settings.items():
            check_declared(name, replace(setting.place, scope=self.scope))
        try:
            self._values = {name: self[name] for name in self._given}
        except RecursionError:
            raise self._place.error("They are defined through each other too deeply. Shorten the chain.") from None
        self.used.clear()

    def __iter__(self) -> Iterator[str]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)

    def __contains__(self, name: object) -> bool:
        return name in self._given

    def __getitem__(self, name: str) -> Formula:
        if name not in self._values or (name in self._open and self._open[-1] != _as_set(name)):
            self._work_out(name)
        reached = self._needs[self._open[-1]] if self._open else self.used
        reached |= {name, *self._needs[name]}
        return self._values[name]

    def _work_out(self, name: str) -> None:
        if name in self._open:
            chain = " needs ".join([*self._open[self._open.index(name) :], name])
            raise (self._place / name).error(f"It is defined through itself: {chain}. Give one of them a number.")
        self._open.append(name)
        self._needs[name] = set()
        own = v.read(_constant, self._given[name], self._place / name)
        self._values[name] = own  # so that a replacement can be a multiple of it
        if setting := self._settings.get(name):
            self._open.append(_as_set(name))
            self._needs[self._open[-1]] = self._needs[name]
            self._values[name] = like(own, setting.given, replace(setting.place, scope=self.scope))
            self._open.pop()
        self._open.pop()

    def amount(self, name: str) -> v.Amount:
        """Its value in the case's system, with the unit that it was given or that its use shows."""
        formula, units = self._values[name], self.scope.units
        kind, measure = self.scope.kinds.get(name), formula.measure
        assert isinstance(formula.term, float)
        if measure.stated and measure.dimension.fits(d.RISE.dimension):
            kind = kind or (d.TEMPERATURE if any(measure.zeros) and measure.lone else d.RISE)
            return v.Amount(tidy(formula.term + conversion(measure, kind, units)[1]), kind.unit(units))
        if measure.stated and (measure.definite or measure.rate):
            kind = kind if kind and kind.dimension == measure.dimension else d.kind_with(measure.dimension)
            return v.Amount(formula.term, kind.unit(units or "m") if kind else "")
        return v.Amount(formula.term, kind.unit(units) if kind else "")


def _as_set(name: str) -> str:
    return f"the new value of {name}"


def check_declared(name: str, place: Place) -> None:
    if name not in place.scope.parameters:
        raise place.error(f"{unknown('parameter', name, place.scope.parameters)} Give it a value in [parameters].")


def like(own: Formula, given: object, place: Place) -> Formula:
    """A replacement for a parameter, in its terms. A bare number is in the case's system."""
    new, old, units = v.read(_constant, given, place), own.measure, place.scope.units
    if not old.stated or isinstance(given, Formula):
        return new
    if not new.measure.stated:
        zeros = frozenset([d.SYSTEMS[units].zero] if old.zeros and units else [])
        return replace(new, measure=replace(old, zeros=zeros))
    kind = d.kind_with(old.dimension) or d.Kind(old.words, old.dimension, ("",))
    with place.blamed():
        factor, _ = (
            conversion(new.measure, d.RISE if kind is d.TEMPERATURE else kind, units) if old.definite else (1, 0)
        )
    assert isinstance(new.term, float)
    return Formula(new.text, new.term * factor, old) if old.rate and old.definite else new


def _named(given: object, place: Place) -> object:
    name = str(place.keys[-1])
    if not re.fullmatch(r"[A-Za-z]\w{0,59}", name, re.ASCII):
        raise AxifemError("A parameter's name is a letter, and then letters, digits or _, as in wall_2.")
    if name in _RESERVED:
        raise AxifemError(f"{name} has a meaning in formulas already. Choose another name, such as {name}_1.")
    return given


def _constant(given: object, place: Place) -> Formula:
    formula = given if isinstance(given, Formula) else v.formula(given, place, "")
    measure: Measure = formula.measure
    return formula if measure.stated else replace(formula, measure=BARE)
