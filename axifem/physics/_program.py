"""Scalar UFL expressions at points, with numpy. Unlike a compiled expression, a new one costs no time to build."""

import functools
from collections.abc import Callable

import numpy as np
from ufl import classes as c
from ufl.corealg.traversal import unique_post_traversal

from axifem.physics.around._angle import Angle


def _special(name: str) -> Callable[..., np.ndarray]:
    def call(*arguments: np.ndarray) -> np.ndarray:
        import scipy.special  # slow to import, and seldom needed

        return getattr(scipy.special, name)(*arguments)

    return call


OPERATIONS: dict[type, Callable[..., np.ndarray]] = {
    c.Sum: np.add,
    c.Product: np.multiply,
    c.Division: np.divide,
    c.Power: np.power,
    c.Abs: np.abs,
    c.Sqrt: np.sqrt,
    c.Exp: np.exp,
    c.Ln: np.log,
    c.Cos: np.cos,
    c.Sin: np.sin,
    c.Tan: np.tan,
    c.Cosh: np.cosh,
    c.Sinh: np.sinh,
    c.Tanh: np.tanh,
    c.Acos: np.arccos,
    c.Asin: np.arcsin,
    c.Atan: np.arctan,
    c.Atan2: np.arctan2,
    c.Erf: _special("erf"),
    c.BesselJ: _special("jv"),
    c.BesselY: _special("yv"),
    c.BesselI: _special("iv"),
    c.BesselK: _special("kv"),
    c.MinValue: np.minimum,
    c.MaxValue: np.maximum,
    c.Conditional: np.where,
    c.EQ: np.equal,
    c.NE: np.not_equal,
    c.LT: np.less,
    c.LE: np.less_equal,
    c.GT: np.greater,
    c.GE: np.greater_equal,
    c.AndCondition: np.logical_and,
    c.OrCondition: np.logical_or,
    c.NotCondition: np.logical_not,
    c.Real: np.real,
    c.Conj: np.conj,
    c.Indexed: lambda vector, index: vector[index],
}


class Program:
    """An expression in the position, the angle and one constant, the time, as a flat list of numpy calls."""

    def __init__(self, expression: c.Expr) -> None:
        self._nodes = list(unique_post_traversal(expression))

    @functools.cached_property
    def _steps(self) -> list[tuple[c.Expr, list[int]]]:
        place = {node: i for i, node in enumerate(self._nodes)}
        return [(node, [place[operand] for operand in node.ufl_operands]) for node in self._nodes]

    def __call__(
        self, r: np.ndarray | None, z: np.ndarray | None, t: float | np.ndarray, theta: float | np.ndarray = 0.0
    ) -> np.ndarray:
        results: list = []
        with np.errstate(all="ignore"):  # callers check the result; a branch not taken may well be infinite
            for node, operands in self._steps:
                if operands:
                    results.append(OPERATIONS[type(node)](*(results[i] for i in operands)))
                elif isinstance(node, c.SpatialCoordinate):
                    results.append((r, z))
                elif isinstance(node, Angle):
                    results.append(theta)
                elif isinstance(node, c.MultiIndex):
                    results.append(int(node[0]))
                else:
                    results.append(np.float64(t if isinstance(node, c.Constant) else float(node)))
        return results[-1]
