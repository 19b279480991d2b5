"""The equations of heat conduction as vectors and matrices."""

import functools

import numpy as np
from dolfinx import la
from petsc4py import PETSc

from axifem.algebra._pattern import Pattern
from axifem.physics.heat._fixed import Fixed
from axifem.physics.heat._forms import Interior, Levels, Surfaces
from axifem.physics.heat._problem import HeatProblem
from axifem.runtime._ranks import comm


class Conduction:
    """Temperatures are at the local nodes. Residuals are at the owned ones, and matrices are a ``Pattern``'s data."""

    def __init__(self, problem: HeatProblem) -> None:
        PETSc.garbage_cleanup(comm)
        self.problem, self.space = problem, problem.space
        self.interior, self.surfaces, self.fixed = Interior(problem), Surfaces(problem), Fixed(problem)

    def residual(self, temperature: np.ndarray, t: float, levels: Levels) -> np.ndarray:
        """The heat that each node lacks. At a fixed one, that is what enters there."""
        return self.owned(self.interior.residual(temperature, t, levels) - self.surfaces.inflow(temperature, t))

    def tangent(
        self, temperature: np.ndarray, t: float, weight: float, *, cells: bool = True, surfaces: bool = True
    ) -> np.ndarray:
        """The residual's derivative, where ``weight`` is that of the present level. Its parts may be left out."""
        matrix = self._matrix
        matrix.data[:] = 0.0
        if cells or weight:
            self.interior.add_tangent(matrix, temperature, weight, conducts=cells)
        if surfaces:
            self.surfaces.add_tangent(matrix, temperature, t)
        matrix.scatter_reverse()
        return self.pattern.data(matrix)

    def owned(self, shares: np.ndarray) -> np.ndarray:
        return self.space.summed(shares[:, None])[: self.space.owned, 0]

    def local(self, owned: np.ndarray) -> np.ndarray:
        return self.space.ghosted(owned[:, None])[:, 0]

    @functools.cached_property
    def _matrix(self) -> la.MatrixCSR:
        return self.interior.new_matrix()

    @functools.cached_property
    def pattern(self) -> Pattern:
        return Pattern(self.space, self._matrix)

    @functools.cached_property
    def in_fixed_columns(self) -> np.ndarray:
        return np.flatnonzero(np.isin(self.pattern.columns, self.fixed.numbers))

    def restrict(self, data: np.ndarray) -> np.ndarray:
        """Clear the rows and columns of the fixed nodes, but for their diagonal, in place."""
        diagonal = self.pattern.diagonal[self.fixed.places]
        kept = np.abs(data[diagonal])
        data[self.in_fixed_columns] = data[np.isin(self.pattern.rows, self.fixed.places)] = 0.0
        data[diagonal] = kept
        return data
