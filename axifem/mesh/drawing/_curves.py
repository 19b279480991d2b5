"""Lines, arcs and splines, singly and in bulk. Points are complex, r + iz, and t runs from 0 to 1 along a curve."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from axifem.mesh._drawing_error import DrawingError
from axifem.mesh._segments import counted, rows, span

type Path = Callable[[np.ndarray], np.ndarray]


class Label(NamedTuple):
    """Who drew a curve: the number of a shape, such as a region's outline or a layer, and its name for the curve."""

    shape: int
    name: str = ""


class Curve(NamedTuple):
    """The path ``u cos(s) + v sin(s)``, or ``spline(s)``, from s = ``first`` to ``last``, drawn between two ends.

    The path gives only the departure from the chord. So a line has none, and an end may be moved to close a gap.
    """

    start: complex
    end: complex
    u: complex = 0j
    v: complex = 0j
    first: float = 0.0
    last: float = 1.0
    spline: Path | None = None
    detail: int = 1  # how many chords follow the spline from s = 0 to 1
    labels: frozenset[Label] = frozenset()
    size: float = math.inf  # of its cells, if the user chose one

    @property
    def straight(self) -> bool:
        return self.u == 0 and self.spline is None

    def part(self, low: float, high: float, start: complex, end: complex) -> "Curve":
        """The stretch from t = ``low`` to ``high``, whose ends are at these points."""
        turn = self.last - self.first
        return self._replace(start=start, end=end, first=self.first + low * turn, last=self.first + high * turn)


def arc(start: complex, end: complex, angle: float) -> Curve:
    """The circular arc that turns anticlockwise through ``angle`` between two points."""
    if abs(angle) < 1e-7:
        return Curve(start, end)
    radius = (end - start) / complex(-2 * math.sin(angle / 2) ** 2, math.sin(angle))
    return Curve(start, end, radius, 1j * radius, 0.0, angle)


def spline(path: Path, knots: np.ndarray) -> Curve:
    """The curve ``path(s)``, which is smooth between ``knots``. It is measured off, so that t runs evenly along it."""
    from scipy.interpolate import PchipInterpolator

    steps = np.interp(np.linspace(0, 1, max(257, 16 * len(knots))), np.linspace(0, 1, len(knots)), knots)
    points = path(steps)
    lengths = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
    start, end = complex(points[0]), complex(points[-1])
    if lengths[-1] <= abs(end - start) * (1 + 1e-13):
        return Curve(start, end)
    lengths, kept = np.unique(lengths / lengths[-1], return_index=True)
    step_at = PchipInterpolator(lengths, steps[kept])
    return Curve(start, end, spline=lambda s: path(step_at(s)), detail=max(64, 4 * len(knots)))


class Chords(NamedTuple):
    """Stretches of curves, in the order of the curves and along each."""

    curve: np.ndarray
    low: np.ndarray  # t at each end
    high: np.ndarray

    def divided(self, counts: np.ndarray) -> "Chords":
        which, step = counted(counts)
        low, high = self.low[which], self.high[which]
        before, after = step / counts[which], (step + 1) / counts[which]
        return Chords(self.curve[which], low * (1 - before) + high * before, low * (1 - after) + high * after)


class Curves:
    """Many curves, as arrays."""

    def __init__(self, curves: Sequence[Curve]) -> None:
        self.each = list(curves)
        self.start, self.end, self._u, self._v, first, last = (
            np.array([curve[:6] for curve in curves], dtype=complex).reshape(-1, 6).T
        )
        self._first, self._last = first.real, last.real
        self._has_spline = np.array([curve.spline is not None for curve in curves], dtype=bool)
        self.straight = (self._u == 0) & ~self._has_spline
        everyone = np.arange(len(curves))
        self._path_ends = self._path(everyone, self._first), self._path(everyone, self._last)

    def __len__(self) -> int:
        return len(self.each)

    def at(self, which: np.ndarray, t: np.ndarray) -> np.ndarray:
        """The point at ``t`` on each of the curves ``which``. Ends, and a line's constant coordinate, are exact."""
        start, end = self.start[which], self.end[which]
        path = self._path(which, self._first[which] * (1 - t) + self._last[which] * t)
        bulge = path - self._path_ends[0][which] * (1 - t) - self._path_ends[1][which] * t
        return np.where(t == 0, start, np.where(t == 1, end, start + t * (end - start) + bulge))

    def slope(self, which: np.ndarray, t: np.ndarray) -> np.ndarray:
        """The derivative of ``at``."""
        first, last = self._first[which], self._last[which]
        s = first * (1 - t) + last * t
        path = self._v[which] * np.cos(s) - self._u[which] * np.sin(s)
        if (free := self._has_spline[which]).any():
            path[free] = (self._path(which[free], s[free] + 1e-6) - self._path(which[free], s[free] - 1e-6)) / 2e-6
        chords = self.end[which] - self.start[which] - self._path_ends[1][which] + self._path_ends[0][which]
        return path * (last - first) + chords

    @cached_property
    def chords(self) -> Chords:
        """Enough chords to follow every curve."""
        detail = np.array([20 if curve.spline is None else curve.detail for curve in self.each])
        counts = np.where(self.straight, 1, np.ceil(detail * np.abs(self._last - self._first)).clip(2)).astype(int)
        return Chords(np.arange(len(self)), np.zeros(len(self)), np.ones(len(self))).divided(counts)

    @cached_property
    def chord_ends(self) -> tuple[np.ndarray, np.ndarray]:
        return self.at(self.chords.curve, self.chords.low), self.at(self.chords.curve, self.chords.high)

    @cached_property
    def lengths(self) -> np.ndarray:
        return np.bincount(self.chords.curve, np.abs(self.chord_ends[1] - self.chord_ends[0]), len(self))

    @cached_property
    def extent(self) -> float:
        return span(np.concatenate(self.chord_ends))

    @cached_property
    def joints(self) -> tuple[np.ndarray, np.ndarray]:
        """The distinct ends, and the two at which each curve starts and ends: (curves, 2)."""
        points, numbers = np.unique(np.column_stack([self.start, self.end]).ravel(), return_inverse=True)
        return points, numbers.reshape(-1, 2)

    @cached_property
    def polylines(self) -> list[np.ndarray]:
        bounds = np.searchsorted(self.chords.curve, np.arange(len(self) + 1))
        points = np.insert(self.chord_ends[0], bounds[1:], self.end)
        return np.split(points, (bounds + np.arange(len(bounds)))[1:-1])

    def error(self, message: str, places: np.typing.ArrayLike = ()) -> DrawingError:
        """The error for a fault at these places among the curves."""
        return DrawingError(message, map(rows, self.polylines if len(self) else []), rows(places))

    def _path(self, which: np.ndarray, s: np.ndarray) -> np.ndarray:
        points = self._u[which] * np.cos(s) + self._v[which] * np.sin(s)
        free = np.flatnonzero(self._has_spline[which])
        free = free[np.argsort(which[free], kind="stable")]
        for group in np.split(free, np.flatnonzero(np.diff(which[free])) + 1) if len(free) else ():
            points[group] = self.each[which[group[0]]].spline(s[group])
        return points
