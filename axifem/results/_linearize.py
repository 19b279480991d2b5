"""Stress linearisation along a straight line of length t through a wall, component by component:

membrane = (1/t) ∫ σ ds,    bending at the start = (6/t²) ∫ σ (t/2 − s) ds,    peak = σ − membrane − bending
"""

from typing import NamedTuple

import numpy as np

from axifem.algebra._operators import Operators
from axifem.physics._loads import Point
from axifem.results._crossings import crossings
from axifem.results._jumps import Jumps
from axifem.results._probes import Place
from axifem.results._solution import Solution
from axifem.results._tensors import Stress, stress_tuple
from axifem.runtime._errors import AxifemError

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(5)


class Linearized(NamedTuple):
    """The pairs are for the start and the end of the line. Each von Mises stress is that of its own tensor."""

    membrane: Stress
    bending: tuple[Stress, Stress]
    peak: tuple[Stress, Stress]
    membrane_plus_bending: tuple[Stress, Stress]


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

    def __call__(self, solution: Solution) -> Linearized:
        self._along.warn_of_jump(solution.time)
        stress, at_ends = (place.tensors(solution)[:, :6] for place in (self._along, self._ends))
        if (on_jump := self._ends.on_jump(solution.time)).any():  # such an end takes the line's own side
            at_ends[on_jump] = self._just_inside.tensors(solution)[on_jump, :6]
        membrane, bending = self._weights @ stress, 6 * (self._weights * (0.5 - self._s)) @ stress
        n, linear = solution.problem.wavenumber, np.array([membrane + bending, membrane - bending])

        def both(tensors: np.ndarray) -> tuple[Stress, Stress]:
            return stress_tuple(tensors[0], n), stress_tuple(tensors[1], n)

        return Linearized(stress_tuple(membrane, n), both(linear - membrane), both(at_ends - linear), both(linear))
