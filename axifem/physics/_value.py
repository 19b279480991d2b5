"""A value: a number, or a UFL expression in r, z and t."""

import copy
import functools
import numbers
from collections.abc import Sequence
from typing import Self

import numpy as np
import ufl
from dolfinx import fem
from ufl import classes as c
from ufl.algorithms import expand_derivatives, expand_indices
from ufl.corealg.map_dag import map_expr_dag
from ufl.corealg.traversal import unique_post_traversal

from axifem.mesh._mesh import Mesh
from axifem.physics._long_sums import regrouped
from axifem.physics._program import OPERATIONS, Program
from axifem.physics.around._angle import Angle
from axifem.runtime._errors import AxifemError, number

type Given = float | c.Expr | None  # what users write for a value


class Value:
    """A checked scalar. ``of`` says what it may depend on: "x" the position, "t" the time, "n" a normal, "a" θ."""

    def __init__(self, mesh: Mesh, name: str, given: Given, of: str = "xt") -> None:
        self.mesh, self.name = mesh, name
        if isinstance(given, np.ndarray) and given.shape == ():
            given = given.item()
        if isinstance(given, c.Expr):
            self._set(_scalar(name, given))
            self._check(of)
        elif isinstance(given, numbers.Number):
            self._set(ufl.as_ufl(number(name, given)))
        else:
            raise AxifemError(
                f"{name} must be a number or a UFL expression, such as 2 * ufl.sin(model.z), not {given!r}."
            )

    def _set(self, expression: c.Expr) -> None:
        self.expression, self._program = expression, Program(expression)
        self._nodes = list(unique_post_traversal(expression))
        self.in_time = any(node is self.mesh.clock for node in self._nodes)
        self.in_space = any(isinstance(node, c.GeometricQuantity) for node in self._nodes)
        self.on_normal = any(isinstance(node, c.FacetNormal) for node in self._nodes)
        self.in_angle = any(isinstance(node, Angle) for node in self._nodes)
        self.is_zero = isinstance(expression, c.Zero)

    def _check(self, of: str) -> None:
        known = (c.RealValue, c.Zero, c.MultiIndex, c.SpatialCoordinate, fem.Constant, Angle, *OPERATIONS)
        for node in self._nodes:
            if not isinstance(node, known) and not ("n" in of and isinstance(node, c.FacetNormal)):
                raise AxifemError(
                    f"{self.name} cannot hold a {type(node).__name__}. "
                    "Write it with real numbers, UFL's functions, and model.r, model.z and model.t."
                )
            if isinstance(node, c.GeometricQuantity | c.Constant) and _domain(node) != self.mesh.dolfinx.ufl_domain():
                raise AxifemError(f"{self.name} uses the r, z or t of another section. Use those of this one.")
        if self.in_angle and "a" not in of:
            raise AxifemError(
                f"{self.name} cannot depend on model.theta. Only a pressure, a traction, a body force, a temperature "
                'or a prescribed motion can, in a model with wavenumber="all".'
            )
        if self.in_time and "t" not in of:
            raise AxifemError(f"{self.name} cannot depend on time. Leave model.t out of it.")
        if self.in_space and "x" not in of:
            raise AxifemError(f"{self.name} cannot depend on position. Leave model.r and model.z out of it.")

    def _like(self, name: str, expression: c.Expr) -> Self:
        twin = copy.copy(self)
        twin.__dict__.pop("rate", None)
        twin.name = name
        twin._set(expression)  # noqa: SLF001
        return twin

    def frozen(self) -> Self:
        """This value with the user's own DOLFINx constants as they are now."""
        clock = self.mesh.clock
        own = {n: ufl.as_tensor(n.value.tolist()) if n.ufl_shape else ufl.as_ufl(float(n.value)) for n in self._nodes
               if isinstance(n, fem.Constant) and n is not clock}  # fmt: skip
        return self._like(self.name, _scalar(self.name, ufl.replace(self.expression, own))) if own else self

    @functools.cached_property
    def rate(self) -> Self:
        """The derivative in time."""
        name, mesh = f"The rate of change of {self.name}", self.mesh
        if not self.in_time:
            return self._like(name, ufl.as_ufl(0))
        timed = ufl.replace(self.expression, {mesh.clock: mesh.t})
        return self._like(name, _scalar(name, ufl.diff(timed, mesh.t)))

    def unchecked(self, points: np.ndarray | None, t: float | np.ndarray) -> np.ndarray:
        """A frozen value at points (..., 2), or one of time alone at none. It may not be finite."""
        if points is None:
            return self._program(None, None, t)
        return np.broadcast_to(self._program(points[..., 0], points[..., 1], t), points.shape[:-1])

    def now(self, t: float) -> float:
        """The number that a frozen value of time alone has at ``t``."""
        result = float(self.unchecked(None, t))
        if not np.isfinite(result):
            raise AxifemError(f"{self.name} is not finite at t = {t:g}. {_CURE}")
        return result

    def at(self, points: np.ndarray, t: float = 0.0) -> np.ndarray:
        """A frozen value at points (..., 2). It raises on this rank alone."""
        result = self.unchecked(points, t)
        if not np.isfinite(result).all():
            r, z = points[~np.isfinite(result)][0]
            when = f" and t = {t:g}" if self.in_time else ""
            raise AxifemError(f"{self.name} is not finite at (r, z) = ({r:g}, {z:g}){when}. {_CURE}")
        return result

    @property
    def conditions(self) -> list[Self]:
        """For each of its choices that depends on the position: 1 where the condition holds, and 0 elsewhere."""
        choices = [node.ufl_operands[0] for node in self._nodes if isinstance(node, c.Conditional)]
        switches = [self._like(self.name, ufl.conditional(choice, 1.0, 0.0)) for choice in choices]
        return [switch for switch in switches if switch.in_space]

    def in_cells(self, points: np.ndarray, t: float = 0.0) -> np.ndarray:
        """The limit from within each cell at its (cells, nodes, 2) points, since a value may jump at an edge."""
        if not self.in_space:
            return self.at(points, t)
        inwards = 1e-6 * (points.mean(axis=1, keepdims=True) - points)
        near, far = self.at(points + inwards, t), self.at(points + 2 * inwards, t)
        return np.where(np.abs(far - near) <= 1e-3 * np.abs(near).max(initial=0), 2 * near - far, near)

    @property
    def literals(self) -> list[float]:
        """The plain numbers in it."""
        return [float(node) for node in self._literals()]

    def _literals(self) -> list[c.Expr]:
        return [self.expression] if self.is_zero else [n for n in self._nodes if isinstance(n, c.RealValue)]

    def written_with(self, time: c.Expr, literals: Sequence[c.Expr]) -> c.Expr:
        """The expression, with stand-ins for the time and for its ``literals``."""
        stand_ins = {self.mesh.clock: time, **dict(zip(self._literals(), literals, strict=True))}

        def rebuild(node: c.Expr, *operands: c.Expr) -> c.Expr:
            if isinstance(node, c.BesselFunction) and not _compiles(node):
                raise AxifemError(
                    f"{self.name} has a Bessel function that DOLFINx cannot integrate. Here, use only bessel_J and "
                    "bessel_Y of a whole order, or write it as a series."
                )
            new = list(operands)
            fixed = 1 if isinstance(node, c.Power) else 0 if isinstance(node, c.BesselFunction) else None
            if fixed is not None and isinstance(node.ufl_operands[fixed], c.RealValue):
                new[fixed] = node.ufl_operands[fixed]  # the form compiler needs to see exponents and orders
            return type(node)(*new) if new else stand_ins.get(node, node)

        return map_expr_dag(rebuild, self.expression)


_CURE = "Look for a division by zero, an overflow, or the root or logarithm of a negative number."


def _compiles(bessel: c.BesselFunction) -> bool:
    """C has no others, and would cut a fraction off the order."""
    return isinstance(bessel, c.BesselJ | c.BesselY) and float(bessel.ufl_operands[0]).is_integer()


def _domain(node: c.Expr) -> ufl.Mesh:
    return node.ufl_domain() if isinstance(node, c.Constant) else ufl.domain.extract_unique_domain(node)


def _scalar(name: str, expression: c.Expr) -> c.Expr:
    """The expression without derivatives, variables or tensor algebra."""
    if isinstance(expression, c.Condition):
        raise AxifemError(f"{name} is a condition. Make a number of it with ufl.conditional(condition, 1, 0).")
    if expression.ufl_shape or expression.ufl_free_indices:
        raise AxifemError(f"{name} must be a scalar, not of shape {expression.ufl_shape}. Give each component apart.")

    def strip(node: c.Expr, *operands: c.Expr) -> c.Expr:
        return operands[0] if isinstance(node, c.Variable) else type(node)(*operands) if operands else node

    try:
        return expand_indices(map_expr_dag(strip, expand_derivatives(regrouped(expression))))
    except RecursionError:
        raise AxifemError(f"{name} is nested too deeply. Write it as a sum of simpler terms.") from None
    except (ZeroDivisionError, OverflowError, ValueError) as error:
        raise AxifemError(f"{name} cannot be worked out: {error}. {_CURE}") from None
