"""A formula in θ as a series round the circle through each point."""

import functools
from collections import OrderedDict
from typing import NamedTuple

import numpy as np
from ufl import classes as c
from ufl.corealg.traversal import unique_post_traversal

from axifem.physics._program import Program
from axifem.physics._value import Value
from axifem.physics.around._angle import has_angle
from axifem.physics.around._fourier import Rows, coefficients, roots
from axifem.physics.around._given import HIGHEST
from axifem.physics.around._polynomial import degree_of
from axifem.runtime._errors import AxifemError

NOISE = 1e-11  # of a value's size: a smaller coefficient is zero
_SAMPLES = 2_000_000  # in one batch
_ROUGHLY = 10_000  # points in one batch
_KEPT = 20_000_000  # coefficients
_NOWHERE = np.zeros((1, 2))


class Series(NamedTuple):
    """a + ib for each wavenumber up to the highest. ``tail`` tells whether there are more beyond it."""

    factors: np.ndarray
    noise: float
    tail: bool


def series_of(h: c.Expr, name: str) -> Series:
    """That of a formula in θ alone."""
    if not has_angle(h):
        mean = float(Program(h)(None, None, 0.0))
        return Series(np.append(mean, np.zeros(HIGHEST, dtype=complex)), NOISE * abs(mean), False)
    formula = Formula(h, name)
    if (degree := degree_of(h)) <= HIGHEST:
        (few,), (square,) = formula.split(_NOWHERE, 0.0, 2 * int(degree) + 2, 16)
        return Series(np.pad(few[:-1], (0, HIGHEST - int(degree))), NOISE * float(np.sqrt(square)), False)
    (fine,), (square,) = formula.split(_NOWHERE, 0.0, 2 * HIGHEST, 16)
    (coarse,), _ = formula.split(_NOWHERE, 0.0, HIGHEST, 16)
    size, doubt = float(np.sqrt(square)), float(np.abs(fine[: len(coarse)] - coarse).max())
    noise, left = max(NOISE * size, 3 * doubt), float(square - _mean_square(fine))
    if doubt > 1e-4 * np.abs(fine).max() + NOISE * size or (
        left > 1e-6 * square and not (np.abs(fine[HIGHEST // 2 :]) > noise).any()
    ):
        raise AxifemError(
            f"{name} has no bound round the circle, or changes too quickly for {HIGHEST} wavenumbers. For a narrow "
            "load use sector=, or force with angle=."
        )
    return Series(fine, noise, left > 1e-13 * square)


def _mean_square(factors: np.ndarray) -> np.ndarray:
    return (np.abs(factors[..., 0]) ** 2 + (np.abs(factors) ** 2).sum(axis=-1)) / 2


class Formula:
    """An expression with the places at which it may have a step or a kink. It raises on this rank alone."""

    def __init__(self, expression: c.Expr, name: str) -> None:
        self._program, self._name = Program(expression), name
        nodes = [node for node in unique_post_traversal(expression) if node.ufl_operands and has_angle(node)]
        pairs = [n.ufl_operands for n in nodes if isinstance(n, c.LT | c.LE | c.GT | c.GE | c.MinValue | c.MaxValue)]
        signs = [node.ufl_operands[0] for node in nodes if isinstance(node, c.Abs | c.Atan2)]
        self._switches = [Program(each) for each in dict.fromkeys([a - b for a, b in pairs] + signs)]
        choices = [node.ufl_operands[0] for node in nodes if isinstance(node, c.Conditional)]
        self._conditions = [Program(each) for each in choices if has_angle(each)]

    def split(self, points: np.ndarray, t: float, panels: int, order: int) -> tuple[np.ndarray, np.ndarray]:
        """The coefficients and the mean square at each of the (points, 2)."""
        factors, squares = np.empty((len(points), panels // 2 + 1), dtype=complex), np.empty(len(points))
        step = _SAMPLES // (panels * order)
        for start in range(0, len(points), step):
            batch = slice(start, start + step)
            f, *switches = (_rows(each, points[batch], t) for each in (self._program, *self._switches))
            with np.errstate(all="ignore"):
                factors[batch], squares[batch] = coefficients(f, switches, len(points[batch]), panels, order)
        if not np.isfinite(squares).all():
            raise AxifemError(
                f"{self._name} is not finite all round the circle. Look for a division by zero, an overflow, or the "
                "root, power or logarithm of a negative number: model.theta runs from −π to π."
            )
        return factors, squares

    def mean(self, points: np.ndarray) -> np.ndarray:
        """Roughly, at each of the (points, 2). It may not be finite."""
        means = np.empty(len(points))
        for start in range(0, len(points), _ROUGHLY):
            batch = points[start : start + _ROUGHLY]
            f, *switches = (_rows(each, batch, 0.0) for each in (self._program, *self._switches))
            with np.errstate(all="ignore"):
                means[start : start + _ROUGHLY] = coefficients(f, switches, len(batch), 32, 4)[0][:, 0].real
        return means

    def misses_a_turn(self, points: np.ndarray = _NOWHERE, t: float = 0.0) -> bool:
        """Whether it seems to count on angles beyond ±π: it jumps there for no reason, or it switches further on."""
        rows, near = np.arange(len(points))[:, None], np.array([-1e-9, 1e-9])
        f, *conditions = (_rows(each, points, t) for each in (self._program, *self._conditions))
        seam, size = _wrapped(np.pi + near), np.abs(f(rows, np.linspace(-np.pi, np.pi, 65))).max(initial=0)
        jumps = np.abs(np.diff(f(rows, seam))) > 0.01 * size
        for condition in conditions:
            jumps &= ~np.diff(condition(rows, seam))
        for switch in self._switches if conditions else ():
            owners, angles = roots(_rows(switch, points, t), len(points), -2.0001 * np.pi, 2.0001 * np.pi, 512)
            aware = np.abs(angles + np.pi) < 1e-6  # whoever writes −π knows where θ begins
            owners, angles = owners[~aware], angles[~aware]
            for condition in conditions:
                meant, taken = (
                    condition(owners[:, None], turn(angles[:, None] + near)) for turn in (np.array, _wrapped)
                )
                if ((meant[:, 0] != meant[:, 1]) & (meant != taken).any(axis=1)).any():
                    return True
        return bool(jumps.any())


def _wrapped(angles: np.ndarray) -> np.ndarray:
    return (angles + np.pi) % (2 * np.pi) - np.pi


def _rows(program: Program, points: np.ndarray, t: float) -> Rows:
    def at(rows: np.ndarray, angles: np.ndarray) -> np.ndarray:
        values = program(points[rows, 0], points[rows, 1], t, angles)
        return np.broadcast_to(values, np.broadcast_shapes(rows.shape, angles.shape))

    return at


class Circles:
    """A value whose shape round the circle changes from point to point, or in time."""

    def __init__(self, value: Value, panels: int) -> None:
        self.value, self.formula, self._panels = value, Formula(value.expression, value.name), panels
        self._recent: OrderedDict[tuple[bytes, float, int], np.ndarray] = OrderedDict()

    def table(self, points: np.ndarray, t: float, top: int) -> np.ndarray:
        """a + ib at (points, 2), for the wavenumbers up to ``top`` at least."""
        panels = max(self._panels, 2 << max(top - 1, 1).bit_length())
        key = points.tobytes(), t if self.value.in_time else 0.0, panels
        if key not in self._recent:
            while sum(each.size + 1000 for each in self._recent.values()) > _KEPT:
                self._recent.popitem(last=False)
            factors, squares = self.formula.split(points, t, panels, 8)
            parts = factors.view(float)
            parts[np.abs(parts) < 100 * NOISE * np.sqrt(squares)[:, None]] = 0.0
            self._recent[key] = factors
        return self._recent[key]

    @functools.cached_property
    def rate(self) -> "Circles":
        return Circles(self.value.rate, self._panels)


class Coefficient(Value):
    """The factor of one term. ``turn`` brings it to the real part of a + ib."""

    def __init__(self, circles: Circles, n: int, turn: complex) -> None:
        super().__init__(circles.value.mesh, circles.value.name, 1.0)
        self._circles, self._n, self._turn = circles, n, turn
        self.in_space, self.in_time = True, circles.value.in_time

    def unchecked(self, points: np.ndarray | None, t: float | np.ndarray) -> np.ndarray:
        assert points is not None
        table = self._circles.table(np.reshape(points, (-1, 2)), float(t), self._n)
        return (self._turn * table[:, self._n]).real.reshape(points.shape[:-1])

    @functools.cached_property
    def rate(self) -> "Coefficient":  # type: ignore[override]
        return Coefficient(self._circles.rate, self._n, self._turn)


class MeanSize(Value):
    """The mean of a value's magnitude round the circle, which tells whether a mesh can follow it."""

    def __init__(self, value: Value) -> None:
        super().__init__(value.mesh, value.name, 1.0)
        self._formula, self.in_space, self.in_time = Formula(abs(value.expression), value.name), True, value.in_time

    def unchecked(self, points: np.ndarray | None, t: float | np.ndarray) -> np.ndarray:
        assert points is not None
        return self._formula.mean(points.reshape(-1, 2)).reshape(points.shape[:-1])
