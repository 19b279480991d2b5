"""Text to a formula: a tree of whitelisted operations. The text is parsed, and never run."""

import ast
import math
import re
import warnings
from collections import ChainMap
from collections.abc import Mapping
from dataclasses import dataclass

from axifem.case import _limits
from axifem.case.formulas._measure import PI, VARIABLES, Measure
from axifem.case.formulas._quantities import measure_of, without_units
from axifem.case.formulas._terms import ON_NUMBERS, Formula, Operation, Scope, Term, decided, finite, operation
from axifem.runtime._errors import AxifemError, unknown

_ARITY = {name: 1 for name in ON_NUMBERS if name.isalnum()} | {"atan2": 2, "min": 2, "max": 2, "if": 3}
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "^"}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}
_TYPOGRAPHY = str.maketrans({"−": "-", "–": "-", "×": "*", "π": "pi", "θ": "theta", "≤": "<=", "≥": ">=", "^": "**"})
DECIMAL_COMMA = "Write decimals with a point, as in 0.3, and no mark between thousands."


def parse(text: str, variables: str, *, condition: bool = False, scope: Scope | None = None) -> Formula:
    """Read a formula in the one-letter ``variables``, such as "rzθt". Parts without one are worked out at once."""
    if len(text) > _limits.FORMULA_LENGTH:
        raise AxifemError(
            f"The formula has {len(text):,} characters, and the limit is {_limits.FORMULA_LENGTH:,}. "
            "Split it over several loads, or use a table."
        )
    scope, names = scope or Scope(), tuple(letter.translate(_TYPOGRAPHY) for letter in variables)
    try:
        source, quantities = without_units(" ".join(text.translate(_TYPOGRAPHY).split()), names, scope)
        reader, tree = _Reader(names, condition, ChainMap(quantities, scope.parameters)), _syntax(source)  # type: ignore[arg-type]
        term = reader.condition(tree, 1) if condition else reader.value(tree, 1)
        return Formula(text, term, measure_of(tree, reader.measure, lambda node: reader.value(node, 1), scope.units))
    except AxifemError as error:
        if re.match(r".*?, parameters\.\w+: ", str(error)):  # the fault is that parameter's
            raise
        shown = text if len(text) <= 60 else text[:57] + "..."
        hint = f" {DECIMAL_COMMA}" if re.search(r"\d,\d", text) else ""
        raise AxifemError(f"Cannot read the formula {shown!r}. {error}{hint}") from None


def _syntax(text: str) -> ast.expr:
    source = text.replace("·", "*").strip()
    if stray := re.search(r"[^A-Za-z0-9_ .,()+*/<>=!-]", source):
        raise AxifemError(f"{stray[0]!r} has no meaning in a formula. The operators are + - * / and ^.")
    source = re.sub(r"\bif\b", "if_", source)  # a reserved word to the parser
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(source, mode="eval").body
    except (RecursionError, MemoryError):
        raise _too_deep() from None
    except SyntaxError as error:
        if "too many nested" in error.msg:
            raise _too_deep() from None
        if source.count("(") != source.count(")"):
            raise AxifemError("Its parentheses do not pair up.") from None
        if re.search(r"(?<![<>=!])=(?!=)", source):
            raise AxifemError("Give only what follows the = sign, and compare with ==.") from None
        raise AxifemError(
            "Put an operator between any two values, as in 2 * pi * r, and a unit only after a number."
        ) from None


def _too_deep() -> AxifemError:
    return AxifemError(
        f"Its operations are nested deeper than the limit of {_limits.FORMULA_DEPTH}. "
        "Group a long sum with parentheses, or split it over several loads."
    )


@dataclass(frozen=True)
class _Reader:
    variables: tuple[str, ...]
    exact: bool  # whether == and != have a meaning
    constants: Mapping[str, Formula]  # the parameters, and the numbers with units

    def measure(self, name: str) -> Measure:
        return self.constants[name].measure if name in self.constants else VARIABLES.get(name, PI)

    def value(self, node: ast.expr, depth: int) -> Term:
        if depth > _limits.FORMULA_DEPTH:
            raise _too_deep()
        match node:
            case ast.Constant(value=int() | float() as number) if not isinstance(number, bool):
                return finite(float, number)
            case ast.Name(id=name):
                return self._variable(name)
            case ast.UnaryOp(op=ast.UAdd() | ast.USub() as sign, operand=operand):
                term = self.value(operand, depth + 1)
                return term if isinstance(sign, ast.UAdd) else operation("*", -1.0, term)
            case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                return operation(_OPERATORS[type(op)], self.value(left, depth + 1), self.value(right, depth + 1))
            case ast.Call(func=ast.Name(id=name), args=arguments, keywords=[]):
                return self._call("if" if name == "if_" else name, arguments, depth + 1)
            case ast.Compare() | ast.BoolOp():
                raise AxifemError("A condition is not a number. Write if(condition, 1, 0).")
        raise AxifemError("Use only numbers, variables, + - * / ^ and functions such as sin(x).")

    def condition(self, node: ast.expr, depth: int) -> Term:
        if depth > _limits.FORMULA_DEPTH:
            raise _too_deep()
        match node:
            case ast.UnaryOp(op=ast.Not(), operand=operand):
                return Operation("not", (self.condition(operand, depth + 1),))
            case ast.BoolOp(op=op, values=parts):
                joined = tuple(self.condition(part, depth + len(parts)) for part in parts)
                return Operation("and" if isinstance(op, ast.And) else "or", joined)
            case ast.Compare(left=left, ops=ops, comparators=rest) if all(type(op) in _COMPARISONS for op in ops):
                names = [_COMPARISONS[type(op)] for op in ops]
                if not self.exact and {"==", "!="} & set(names):
                    raise AxifemError("Round-off decides whether two values are equal. Compare with < or >.")
                sides = [self.value(side, depth + len(ops)) for side in (left, *rest)]
                return Operation(
                    "and", tuple(Operation(name, (sides[i], sides[i + 1])) for i, name in enumerate(names))
                )
        raise AxifemError("A condition is needed, such as r < 1 and z > 0.")

    def _variable(self, name: str) -> Term:
        if name == "pi":
            return math.pi
        if name in self.constants:
            return self.constants[name].term
        if name in self.variables:
            return name
        if name in VARIABLES:
            allowed = f"only on {' and '.join(self.variables)}" if self.variables else "on no variable"
            raise AxifemError(f"This value may depend {allowed}, so {name} cannot appear.")
        names = [*self.variables, "pi", *(each for each in self.constants if not each.startswith("_"))]
        raise unknown("variable", name, names)

    def _call(self, name: str, arguments: list[ast.expr], depth: int) -> Term:
        if name in ("log", "log10"):
            raise AxifemError("Write ln(x) for the natural logarithm, or ln(x) / ln(10) for the decimal one.")
        if name not in _ARITY:
            raise unknown("function", name, _ARITY)
        if len(arguments) != _ARITY[name]:
            raise AxifemError(f"{name} takes {_ARITY[name]} argument{'s' * (_ARITY[name] > 1)}, not {len(arguments)}.")
        if name == "if":
            condition, branches = self.condition(arguments[0], depth), [self.value(x, depth) for x in arguments[1:]]
            truth = decided(condition)
            return Operation(name, (condition, *branches)) if truth is None else branches[not truth]
        return operation(name, *(self.value(argument, depth) for argument in arguments))
