"""Whether strains and rotations are small, as the theory assumes. Large ones mostly come of a slip in the units."""

import functools
from collections.abc import Iterable

import numpy as np
from mpi4py import MPI

from axifem.physics._cellwise import Cellwise
from axifem.physics._element import shapes
from axifem.physics._kinematics import around, symmetric
from axifem.physics._problem import Problem
from axifem.results._solution import Solution
from axifem.runtime._errors import warn
from axifem.runtime._ranks import largest, total

_LIMIT = 0.2
_SHARE = 0.01  # of the section's area; less is a corner or a point load


class SmallStrain:
    """Watches the states of one analysis, and warns once. A model that is scaled to E = 1 is exempt, as a mode is."""

    def __init__(self, problem: Problem, *, exempt: bool = False) -> None:
        self._problem, self._space = problem, problem.space
        self._done = exempt or any(_is_scaled(problem, index) for index in range(len(problem.parts)))
        self._checked, self._skipped = 0.0, 0

    def check(self, solution: Solution) -> None:
        if self._done:
            return
        motion = _largest(solution.vectors(0).values())
        if motion < 0.02 * self._thinnest:
            return
        self._skipped += 1
        if motion < 1.2 * self._checked and self._skipped < 25:  # a long run is looked at only now and then
            return
        self._checked, self._skipped = max(motion, self._checked), 0
        for name, sizes in zip(("strain", "rotation"), self._measures(solution), strict=True):
            beyond, whole = total([self._areas[sizes > _LIMIT].sum(), self._areas.sum()])
            if beyond > _SHARE * whole:
                when = {"transient": f" at t = {solution.time:g}", "harmonic": f" at {solution.frequency or 0:g} Hz"}
                warn(
                    f"The {name} is not small: it reaches {largest(sizes):.3g}{when.get(solution.kind, '')}, and "
                    f"linear theory fails past about {_LIMIT}. Check that E, the loads and the lengths are in one "
                    "system of units."
                )
                self._done = True
                return

    def _measures(self, solution: Solution) -> tuple[np.ndarray, np.ndarray]:
        """The largest component of each in the middle of each cell. A turn about the axis is exact at any angle."""
        space, n = self._space, self._problem.wavenumber
        middle, u = space.basis.points.mean(axis=0, keepdims=True), solution.nodal(0)[space.cell_nodes]
        along_r, along_z = (space.slopes(middle, space.mesh.cells())[:, 0] @ u).transpose(1, 2, 0)
        hoop = np.array(around((shapes(space.basis, middle) @ u)[:, 0].T, n)) / space.cell_points(middle)[:, 0, 0]
        turns = [along_z[0] - along_r[1], *([along_r[2] - hoop[0], along_z[2] - hoop[1]] if n else [])]
        return np.abs(symmetric([along_r, along_z, hoop])).max(axis=0), np.abs(turns).max(axis=0) / 2

    @functools.cached_property
    def _areas(self) -> np.ndarray:
        """Those of the cells, roughly."""
        first, second = self._sides
        return np.abs((first.conj() * second).imag)

    @functools.cached_property
    def _thinnest(self) -> float:
        heights = self._areas / np.abs(self._sides).max(axis=0)
        return float(total(heights.min(initial=np.inf), MPI.MIN)) / (self._space.degree + self._problem.wavenumber)

    @functools.cached_property
    def _sides(self) -> np.ndarray:
        corners = self._space.points.view(complex)[self._space.cell_nodes[:, :3].T, 0]
        return corners[1:] - corners[0]


def _largest(vectors: Iterable[np.ndarray]) -> float:
    return largest(np.array([max(v.view(float).max(initial=0), -v.view(float).min(initial=0)) for v in vectors]))


def _is_scaled(problem: Problem, index: int) -> bool:
    """Whether a part's Young's or shear modulus is 1, or E is graded through 1."""
    part, space = problem.parts[index], problem.space
    if isinstance(part.scale, Cellwise):
        return False
    if not part.scale.in_space:
        return bool(np.isclose(part.scale.now(0.0) * np.append(part.shear, 1), 1, rtol=1e-12, atol=0).any())
    moduli = np.nan_to_num(part.scale.unchecked(space.points[space.cell_nodes[part.cells]], 0.0), nan=1.0)
    return bool(total([(moduli <= 1).sum(), (moduli >= 1).sum()]).all())
