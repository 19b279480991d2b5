"""Formulas in θ that are plainly short sums of cos nθ and sin nθ, so that a few samples give their whole series."""

import math

from ufl import classes as c
from ufl.corealg.traversal import unique_post_traversal

from axifem.physics._program import Program
from axifem.physics.around._angle import Angle, has_angle


def degree_of(h: c.Expr) -> float:
    """A bound on its wavenumbers. It is infinite unless the way that the formula is written shows one."""
    known: dict[c.Expr, float] = {}
    for node in unique_post_traversal(h):
        known[node] = _degree(node, [known[each] for each in node.ufl_operands])
    return known[h]


def _degree(node: c.Expr, degrees: list[float]) -> float:
    if isinstance(node, Angle):
        return math.inf
    if not any(degrees):
        return 0
    if isinstance(node, c.Sum):
        return max(degrees)
    if isinstance(node, c.Product) or (isinstance(node, c.Division) and not degrees[1]):
        return sum(degrees)
    first, last = node.ufl_operands[0], node.ufl_operands[-1]
    if isinstance(node, c.Power) and isinstance(last, c.RealValue) and float(last) in range(1, 100):
        return degrees[0] * float(last)
    if isinstance(node, c.Cos | c.Sin) and (slope := abs(_slope(first))).is_integer():
        return slope
    return math.inf


def _slope(e: c.Expr) -> float:
    """That of a formula which is linear in θ; otherwise NaN."""
    if isinstance(e, Angle) or not has_angle(e):
        return float(isinstance(e, Angle))
    first, last = e.ufl_operands[0], e.ufl_operands[-1]
    if isinstance(e, c.Sum):
        return _slope(first) + _slope(last)
    for factor, rest in ((first, last), (last, first)) if isinstance(e, c.Product) else ():
        if not has_angle(factor):
            return float(Program(factor)(None, None, 0.0)) * _slope(rest)
    return math.nan
