"""A formula as a sum of products g(r, z, t) · h(θ), so that each g is integrated once for all wavenumbers."""

import functools
import itertools

import ufl
from ufl import classes as c
from ufl.corealg.traversal import unique_post_traversal

from axifem.physics.around._angle import Angle, has_angle

type Products = list[tuple[c.Expr, c.Expr]]  # (g, h)

ONE = ufl.as_ufl(1.0)
_MOST = 48  # products, beyond which it is quicker to split the formula point by point


class _Entangled(Exception):
    """There is no such sum."""


def separated(expression: c.Expr) -> Products | None:
    try:
        return _products(expression)
    except _Entangled:
        return None


def _only_angle(expression: c.Expr) -> bool:
    nodes = unique_post_traversal(expression)
    return not any(isinstance(n, c.GeometricQuantity | c.Constant) and not isinstance(n, Angle) for n in nodes)


def _products(e: c.Expr) -> Products:
    if _only_angle(e):
        return [] if isinstance(e, c.Zero) else [(ONE, e)]
    if not has_angle(e):
        return [(e, ONE)]
    first, *others = e.ufl_operands
    if isinstance(e, c.Sum):
        return _merged(_products(first) + _products(others[0]))
    if isinstance(e, c.Product):
        return _times(_products(first), _products(others[0]))
    if isinstance(e, c.Division) and len(below := _products(others[0])) == 1:
        return _merged([(g / below[0][0], h / below[0][1]) for g, h in _products(first)])
    if isinstance(e, c.Power) and isinstance(others[0], c.RealValue) and float(others[0]) in range(2, 9):
        return functools.reduce(_times, [_products(first)] * int(float(others[0])))
    if isinstance(e, c.Abs) and len(inside := _products(first)) == 1:
        return [(abs(inside[0][0]), abs(inside[0][1]))]
    if isinstance(e, c.Cos | c.Sin):  # as of a load that turns
        a, b = _addends(first)
        if isinstance(e, c.Cos):
            return [(ufl.cos(a), ufl.cos(b)), (ufl.sin(a), -ufl.sin(b))]
        return [(ufl.sin(a), ufl.cos(b)), (ufl.cos(a), ufl.sin(b))]
    if isinstance(e, c.Exp):
        a, b = _addends(first)
        return [(ufl.exp(a), ufl.exp(b))]
    if isinstance(e, c.Conditional):
        return _merged(_where(first, True, _products(others[0])) + _where(first, False, _products(others[1])))
    raise _Entangled


def _addends(e: c.Expr) -> tuple[c.Expr, c.Expr]:
    """The part without θ, and the part with nothing else."""
    still, turning = ufl.as_ufl(0.0), ufl.as_ufl(0.0)
    for g, h in _products(e):
        if not has_angle(h):
            still = still + g * h
        elif _only_angle(g):
            turning = turning + g * h
        else:
            raise _Entangled
    return still, turning


def _where(condition: c.Expr, holds: bool, products: Products) -> Products:
    """The products where the condition holds, or where it does not, and zero elsewhere."""

    def switched(e: c.Expr) -> c.Expr:
        return ufl.conditional(condition, e, 0.0) if holds else ufl.conditional(condition, 0.0, e)

    if _only_angle(condition):
        return [(g, switched(h)) for g, h in products]
    if not has_angle(condition):
        return [(switched(g), h) for g, h in products]
    if isinstance(condition, c.NotCondition):
        return _where(condition.ufl_operands[0], not holds, products)
    if not isinstance(condition, c.AndCondition | c.OrCondition):
        raise _Entangled
    first, second = condition.ufl_operands
    if isinstance(condition, c.AndCondition) == holds:
        return _where(first, holds, _where(second, holds, products))
    return _merged(_where(first, holds, products) + _where(first, not holds, _where(second, holds, products)))


def _times(first: Products, second: Products) -> Products:
    return _merged([(_product(g, k), _product(h, m)) for (g, h), (k, m) in itertools.product(first, second)])


def _product(a: c.Expr, b: c.Expr) -> c.Expr:
    return b if a is ONE else a if b is ONE else a * b


def _merged(products: Products) -> Products:
    sums: dict[c.Expr, c.Expr] = {}
    for g, h in products:
        sums[g] = sums[g] + h if g in sums else h
    if len(sums) > _MOST:
        raise _Entangled
    return list(sums.items())
