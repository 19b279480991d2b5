"""The numbers with units in a formula, and the dimension of the whole."""

import ast
import keyword
import re
from collections.abc import Callable, Collection
from dataclasses import replace

from axifem.case.formulas import _measure as m
from axifem.case.formulas._measure import Measure
from axifem.case.formulas._terms import Formula, Scope, Term, finite
from axifem.runtime._dimensions import RATE, SYSTEMS
from axifem.runtime._errors import AxifemError
from axifem.runtime._units import NUMBER, no_unit, read_unit, tidy

_NUMBER = re.compile(rf"(\*\*\s*[-+]?\s*)?(?<![\w.])({NUMBER})")


def without_units(text: str, variables: Collection[str], scope: Scope) -> tuple[str, dict[str, Formula]]:
    """The text with a name in place of each number that has a unit, and their values in the case's system."""
    parts, found, end = [], dict[str, Formula](), 0
    reserved = {*variables, "pi", *keyword.kwlist} - {"in"}
    while number := _NUMBER.search(text, end):
        unit, after = read_unit(text, number.end(), scope.parameters, reserved)
        if after == number.end():
            word = re.match(r"\s*([^\W\d]\w*+)(?!\s*\()", text[after:])
            if word and word[1] not in (*reserved, *m.VARIABLES) and word[1] not in scope.parameters:
                raise AxifemError(f"{no_unit(word[1])} Put an operator between any two values, as in 2 * pi * r.")
            parts.append(text[end:after])
        else:
            name, written = f"_{len(found)}", text[number.start(2) : after]
            if scope.units is None and any((unit.dimension.length, unit.dimension.force, unit.dimension.degree)):
                raise AxifemError(
                    f'To convert {written}, the case needs a system of units. Put units = "m", "mm" or "in" on its '
                    "first line, above every heading."
                )
            size = unit.size / SYSTEMS[scope.units or "m"].size(unit.dimension)
            count = 1.0 if number[1] else finite(float, number[2].replace("_", ""))  # 10^5 Pa is 10^5 times 1 Pa
            zeros, rate = frozenset([] if unit.zero is None else [unit.zero]), unit.dimension.fits(RATE.dimension)
            measure = Measure(unit.dimension, stated=True, zeros=zeros, rate=rate, lone=True, cycles=unit.cycles)
            found[name] = Formula(written, finite(tidy, count * size), measure)
            parts.append(
                f"{text[end : number.end()]} * {name} " if number[1] else f"{text[end : number.start()]} {name} "
            )
        end = after
    return "".join([*parts, text[end:]]), found


def measure_of(
    tree: ast.expr, named: Callable[[str], Measure], value: Callable[[ast.expr], Term], units: str | None
) -> Measure:
    """Of a formula that has been read without fault."""

    def common(nodes: list[ast.expr]) -> Measure:
        result = of(nodes[0])
        for node in nodes[1:]:
            result = m.alike(result, of(node), units)
        return result

    def of(node: ast.expr) -> Measure:
        match node:
            case ast.Name(id=name):
                return named(name)
            case ast.UnaryOp(operand=operand):
                return of(operand)
            case ast.BinOp(left=left, op=ast.Add() | ast.Sub(), right=right):
                return common([left, right])
            case ast.BinOp(left=left, op=ast.Pow(), right=right):
                m.pure("An exponent", of(right))
                base, power = m.product(Measure(), of(left)), value(right)
                return m.product(Measure(), base, power) if isinstance(power, float) else replace(base, sure=False)
            case ast.BinOp(left=left, op=op, right=right):
                return m.product(of(left), of(right), -1 if isinstance(op, ast.Div) else 1)
            case ast.Compare(left=left, comparators=rest):
                common([left, *rest])
            case ast.BoolOp(values=parts):
                for part in parts:
                    of(part)
            case ast.Call(func=ast.Name(id=name), args=arguments):
                return call(name, arguments)
        return m.LITERAL

    def call(name: str, arguments: list[ast.expr]) -> Measure:
        match name:
            case "if_":
                of(arguments[0])
                return common(arguments[1:])
            case "min" | "max" | "abs":
                return common(arguments)
            case "sqrt":
                return m.product(Measure(), of(arguments[0]), 0.5)
            case "atan2" | "sign":
                common(arguments)
                return m.LITERAL
        return m.pure(name, of(arguments[0]))

    return of(tree)
