"""The solver that the user's PETSc options with the prefix axifem_ ask for. Nothing that it gives is taken on trust."""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._distributed import Distributed
from axifem.algebra._pattern import Pattern
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import comm, largest

PREFIX = "axifem_"
_SOUND = 1e-5  # a residual, over the load, that leaves the answer good enough to pass in silence


def overridden() -> bool:
    return any(key.startswith(PREFIX) for key in PETSc.Options().getAll())


def needs_definite() -> bool:
    """Whether the options ask for conjugate gradients, which fail on an indefinite matrix."""
    return PETSc.Options(PREFIX).getString("ksp_type", "") in ("cg", "pipecg", "groppcg", "fcg", "pipefcg")


class Chosen(Distributed):
    """PETSc's tolerances for pivots and norms are absolute, so it gets a matrix and a load of the order of 1."""

    def __init__(self, pattern: Pattern, data: np.ndarray, *, definite: bool) -> None:
        self._warned = False
        try:
            super().__init__(pattern, data, definite=definite)
        except PETSc.Error as error:
            raise AxifemError(f"PETSc cannot use the options that begin with -{PREFIX}. Mend them.\n{error}") from None

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        load, residual, change = b.duplicate(), b.duplicate(), b.duplicate()
        load.pointwiseMult(b, self._scales)
        x.set(0.0)
        if not (size := largest(load.array_r)):
            return
        load.array[:] /= size
        load.copy(residual)
        wanted, error = max(10 * self._ksp.getTolerances()[0], 1e-9), np.inf
        for _ in range(4):  # a preconditioned norm, or a factor with a shift, may promise more than it has reached
            self._solve_once(residual, change)
            x.axpy(1.0, change)
            self._matrix.mult(x, residual)
            residual.aypx(-1.0, load)
            if (error := (residual.norm() - 1e-13 * x.norm()) / load.norm()) <= wanted:
                break
        self._judge(error, wanted)
        x.array[:] *= size * self._scales.array_r

    def _solve_once(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        self._ksp.solve(b, x)
        if (reason := self._ksp.getConvergedReason()) < 0:
            raise AxifemError(
                f"The solver that the PETSc options chose did not converge (KSPConvergedReason {reason}). "
                f"Raise -{PREFIX}ksp_max_it, choose another -{PREFIX}pc_type, or leave these options out."
            )

    def _judge(self, error: float, wanted: float) -> None:
        left = f"The solver that the PETSc options chose leaves {error:.1e} of the load out of balance"
        if not error <= max(wanted, _SOUND):
            raise AxifemError(f"{left}. Choose another -{PREFIX}pc_type, or leave these options out.")
        if error > _SOUND and not self._warned:
            self._warned = True
            warn(f"{left}, so the answer may be far off. Lower -{PREFIX}ksp_rtol.")

    def _built(self, data: np.ndarray) -> PETSc.Mat:
        half = self._pattern.matrix(data)
        matrix = half.convert("aij", PETSc.Mat())  # most of PETSc's solvers need both halves
        half.destroy()
        sizes = np.zeros(self._pattern.space.owned)
        np.maximum.at(sizes, self._pattern.rows, np.abs(data).max(axis=(1, 2), initial=0))
        self._scales = PETSc.Vec().createMPI(self._pattern.sizes(data.shape[1]), comm=comm)
        self._scales.array[:] = np.repeat(np.where(sizes > 0, sizes, 1.0) ** -0.5, data.shape[1])
        matrix.diagonalScale(self._scales, self._scales)
        return matrix

    def _configure(self) -> None:
        ksp, kind = self._ksp, PETSc.Options(PREFIX).getString("pc_type", "cholesky")
        direct = kind in ("cholesky", "lu", "redundant", "svd")
        ksp.setOptionsPrefix(PREFIX)
        ksp.setTolerances(rtol=1e-12, atol=0.0)
        ksp.setType("preonly" if direct else "cg" if self._definite else "gmres")
        if kind == "lu":
            ksp.getPC().setType("lu")
            ksp.getPC().setFactorSolverType("mumps")
        ksp.setFromOptions()
        if not direct and ksp.getType() == "preonly":
            raise AxifemError(f"-{PREFIX}ksp_type preonly gives a wrong answer with {kind}. Use cg or gmres.")
