"""Stress linearisation along a straight line through a wall. docs/assessment.md has the rules."""

from typing import NamedTuple

import numpy as np

from axifem.algebra._operators import Operators
from axifem.physics._kinematics import PAIRS
from axifem.physics._loads import Point
from axifem.results._crossings import crossings
from axifem.results._jumps import Jumps
from axifem.results._probes import Place
from axifem.results._solution import Solution
from axifem.results._tensors import Stress, stress_tuple
from axifem.results._wall import check_line
from axifem.runtime._errors import AxifemError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)


RULES = ("plain", "ASME", "weighted")
_NN, _MM, _HH, _NM, _NH, _MH = range(6)  # along the line, meridional and hoop, in the order of rr to zt


class _Parts(NamedTuple):
    membrane: Stress
    bending: tuple[Stress, Stress]
    peak: tuple[Stress, Stress]
    membrane_plus_bending: tuple[Stress, Stress]


class Linearized(_Parts):
    """The pairs are for the ``start`` and the ``end`` of the line. Each equivalent stress is that of its own tensor."""

    start: Point
    end: Point


class Line:
    """A line with Gauss points in each cell that it crosses, so that no layer is too thin to count."""

    def __init__(self, operators: Operators, jumps: Jumps, start: Point, end: Point) -> None:
        mesh, ends = operators.problem.space.mesh, np.array([start, end])
        if np.linalg.norm(ends[1] - ends[0]) <= 1e-12 * mesh.size:
            raise AxifemError("The line has no length. Give a point on each face of the wall.")

        def place(s: np.ndarray) -> Place:
            try:
                return Place(operators, jumps, np.column_stack([1 - s, s]) @ ends)
            except AxifemError as error:
                raise AxifemError(f"The line must stay within the wall. {error}") from None

        cuts = crossings(mesh, *ends)
        self._ends = place(np.array([0.0, 1.0]))
        self._just_inside = place(np.array([1e-6 * cuts[1], 1 - 1e-6 * (1 - cuts[-2])]))
        widths = np.diff(cuts)[:, None]
        self._s, self._weights = (cuts[:-1, None] + widths * (_NODES + 1) / 2).ravel(), (widths * _WEIGHTS / 2).ravel()
        self._along = place(self._s)
        self._mesh, self._points, self._checked = mesh, ends, False

    def __call__(self, solution: Solution, rule: str, curvature_radius: float) -> Linearized:
        self._along.warn_of_jump(solution.time)
        stress, at_ends = (place.tensors(solution)[:, :6] for place in (self._along, self._ends))
        if (on_jump := self._ends.on_jump(solution.time)).any():  # such an end takes the line's own side
            at_ends[on_jump] = self._just_inside.tensors(solution)[on_jump, :6]
        if not self._checked:
            check_line(self._mesh, self._points, on_jump)
            self._checked = True
        direction = np.diff(self._points, axis=0)[0]
        cos, sin = direction / (length := float(np.linalg.norm(direction)))
        if rule == "weighted" and abs(curvature_radius) < length / 2 * (1 - 1e-6):
            raise AxifemError(f"curvature_radius is that of the wall's middle, so at least {length / 2:g} in size.")
        # Each weight is 1 + slope · x, for x from −½ to ½.
        slopes, radius = np.zeros(6), self._points[:, 0].mean()
        if rule == "weighted":
            slopes[[_MM, _NM, _NH, _MH]] = direction[0] / radius if radius else 0.0
            slopes[_HH] = length / curvature_radius
        x, neutral = self._s[:, None] - 0.5, slopes / 12
        weighted = self._weights[:, None] * (1 + slopes * x) * _turned(stress, cos, sin)
        membrane = weighted.sum(axis=0)
        bending = ([[-0.5], [0.5]] - neutral) * ((x - neutral) * weighted).sum(axis=0) / (1 / 12 - neutral**2)
        if rule != "plain":
            bending[:, [_NN, _NM, _NH]] = 0
        if rule == "weighted":
            bending[:, _NN] = _turned(at_ends, cos, sin)[:, _NN] - membrane[_NN]
        n, membrane, bending = solution.problem.wavenumber, _turned(membrane, cos, -sin), _turned(bending, cos, -sin)

        def both(tensors: np.ndarray) -> tuple[Stress, Stress]:
            return stress_tuple(tensors[0], n), stress_tuple(tensors[1], n)

        linear = membrane + bending
        result = Linearized(stress_tuple(membrane, n), both(bending), both(at_ends - linear), both(linear))
        result.start, result.end = map(tuple, self._points.tolist())
        return result


def _turned(stress: np.ndarray, cos: float, sin: float) -> np.ndarray:
    """(..., 6) components in axes that are turned about the hoop direction, the first of them to (cos, sin)."""
    axes = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    return (axes @ stress[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]] @ axes.T)[..., *np.transpose(PAIRS)]
