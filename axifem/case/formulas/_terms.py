"""A formula as a tree of operations, in which all that has no variable is already worked out."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from axifem.case import _limits
from axifem.case.formulas._measure import LITERAL, Measure
from axifem.runtime._dimensions import Kind
from axifem.runtime._errors import AxifemError

type Term = float | str | Operation  # a number, a variable, or an operation on terms


@dataclass(frozen=True)
class Operation:
    name: str
    operands: tuple[Term, ...]


@dataclass(frozen=True)
class Formula:
    text: str
    term: Term
    measure: Measure = LITERAL
    unit: str = ""  # of its value, if the case has units


@dataclass(frozen=True, eq=False)
class Scope:
    """What a case gives its formulas."""

    units: str | None = None
    parameters: Mapping[str, Formula] = field(default_factory=dict)
    kinds: dict[str, Kind] = field(default_factory=dict)  # of the parameters, as far as their use shows

    def note_use(self, text: str, kind: Kind) -> None:
        """A parameter that is a key's value, or a term of it, is of that key's kind."""
        terms = [text] if "(" in text or kind.dimension.degree else re.split(r"(?<=[\w.])\s*[-+]|^\s*-", text)
        for name in map(str.strip, terms):
            if name in self.parameters and name not in self.kinds:
                self.kinds[name] = kind
                self.note_use(self.parameters[name].text, kind)


ARITHMETIC: dict[str, Callable] = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
ORDER: dict[str, Callable] = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ELEMENTARY = ("sin", "cos", "tan", "asin", "acos", "atan", "atan2", "sinh", "cosh", "tanh", "exp", "sqrt", "erf")
ON_NUMBERS: dict[str, Callable] = {
    **ARITHMETIC,
    **{name: getattr(math, name) for name in ELEMENTARY},
    "^": math.pow,
    "ln": math.log,
    "abs": abs,
    "sign": lambda x: (x > 0) - (x < 0),
    "min": min,
    "max": max,
}


def operation(name: str, *operands: Term) -> Term:
    if all(isinstance(operand, float) for operand in operands):
        return finite(ON_NUMBERS[name], *operands)
    if name == "/" and operands[1] == 0:
        raise AxifemError("It divides by zero.")
    if name == "^" and isinstance(operands[1], float) and abs(operands[1]) > _limits.EXPONENT:
        raise AxifemError(f"The exponent {operands[1]:g} is past the limit of {_limits.EXPONENT}.")
    return Operation(name, operands)


def decided(condition: Term) -> bool | None:
    """The truth of a condition that has no variable."""
    assert isinstance(condition, Operation)
    name, operands = condition.name, condition.operands
    if name not in ("and", "or", "not"):
        return ORDER[name](*operands) if name in ORDER and all(isinstance(x, float) for x in operands) else None
    parts = list(map(decided, operands))
    return None if None in parts else any(parts) if name == "or" else all(parts) == (name == "and")


def finite(function: Callable, *numbers: object) -> float:
    """Arithmetic is in floats, which overflow at once where whole numbers would grow for ever."""
    try:
        result = float(function(*numbers))
    except ZeroDivisionError:
        raise AxifemError("It divides by zero.") from None
    except ValueError:
        raise AxifemError("Part of it has no real value, like the root or logarithm of a negative number.") from None
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise AxifemError("Part of it is too large to be a number: the limit is about 1e308.")
    return result


def depends_on(value: object, *variables: str) -> bool:
    """Whether it is a formula in any of these."""

    def has(term: Term) -> bool:
        return any(map(has, term.operands)) if isinstance(term, Operation) else term in variables

    return isinstance(value, Formula) and has(value.term)
