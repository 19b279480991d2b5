"""What a formula means: a UFL expression, an array, or a test of positions."""

import functools
import operator
from collections.abc import Callable, Mapping
from typing import cast

import numpy as np
import ufl
from ufl.classes import Expr

from axifem.case.formulas._terms import ARITHMETIC, ELEMENTARY, ON_NUMBERS, ORDER, Formula, Operation, Term
from axifem.runtime._errors import AxifemError


def _power(base: Expr, exponent: Expr) -> Expr:
    return base ** (int(exponent) if isinstance(exponent, float) and exponent.is_integer() else exponent)


_ON_UFL: dict[str, Callable] = {
    **ARITHMETIC,
    **{name: getattr(ufl, name) for name in (*ELEMENTARY, "ln", "sign")},
    **{name: getattr(ufl, compare.__name__) for name, compare in ORDER.items()},
    "^": _power,
    "abs": abs,
    "min": ufl.min_value,
    "max": ufl.max_value,
    "if": ufl.conditional,
    "not": ufl.Not,
    "and": lambda *parts: functools.reduce(ufl.And, parts),
    "or": lambda *parts: functools.reduce(ufl.Or, parts),
}
_ON_ARRAYS: dict[str, Callable] = {
    **{name: getattr(np, name) for name in (*ELEMENTARY, "abs", "sign") if name != "erf"},
    **ARITHMETIC,
    "erf": np.vectorize(ON_NUMBERS["erf"]),
    "^": np.power,
    "ln": np.log,
    "min": np.minimum,
    "max": np.maximum,
    "if": np.where,
    "not": np.logical_not,
    "and": lambda *parts: functools.reduce(np.logical_and, parts),
    "or": lambda *parts: functools.reduce(np.logical_or, parts),
}


def expression(formula: Formula, variables: Mapping[str, Expr]) -> Expr:
    """The formula in UFL, given UFL's r, z and t."""
    try:
        return _evaluate(formula.term, variables, _ON_UFL)
    except (ArithmeticError, ValueError):  # UFL works out what it finds to be constant, such as 0 * r
        raise AxifemError(
            f"The formula {formula.text!r} has no finite value. Look for a division by zero, or a logarithm of it."
        ) from None


def sample(value: float | Formula, variables: Mapping[str, np.ndarray]) -> np.ndarray:
    """A value at arrays of points."""
    term = value.term if isinstance(value, Formula) else value
    with np.errstate(all="ignore"):
        return np.broadcast_arrays(_evaluate(term, variables, _ON_ARRAYS | ORDER), *variables.values())[0]


def position_test(formula: Formula, tolerance: float) -> Callable[[np.ndarray, np.ndarray], np.ndarray]:
    """A test of points, in which two sides are equal if moving the point by ``tolerance`` could make them so."""

    def test(r: np.ndarray, z: np.ndarray) -> np.ndarray:
        nudged = {"r": np.stack([r, r + tolerance, r]), "z": np.stack([z, z, z + tolerance])}

        def compare(order: Callable, left: np.ndarray, right: np.ndarray) -> np.ndarray:
            gap = np.broadcast_to(left - right, nudged["r"].shape)
            slack = np.abs(gap[1:] - gap[0]).sum(axis=0)
            return order(np.where(np.abs(gap[0]) <= slack, 0.0, gap[0]), 0.0)

        orders = ORDER | {"==": operator.eq, "!=": operator.ne}
        operations = _ON_ARRAYS | {name: functools.partial(compare, order) for name, order in orders.items()}
        with np.errstate(all="ignore"):
            return _evaluate(formula.term, nudged, operations)

    return test


def _evaluate[T](term: Term, variables: Mapping[str, T], operations: Mapping[str, Callable]) -> T:
    if isinstance(term, Operation):
        return operations[term.name](*(_evaluate(operand, variables, operations) for operand in term.operands))
    return variables[term] if isinstance(term, str) else cast(T, term)
