"""PETSc's distributed solvers: MUMPS, or whatever the user's options with the prefix axifem_ ask for."""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._pattern import Pattern
from axifem.algebra._substructures import SINGULAR
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm

PREFIX = "axifem_"
_DISSECTED = 500_000  # unknowns, from which nested dissection repays its time
_OUT_OF_WORKSPACE = (-8, -9, -14, -15, -17, -20)  # MUMPS's INFOG(1)


class SingularError(AxifemError):
    """A matrix has no factor."""


def overridden() -> bool:
    return any(key.startswith(PREFIX) for key in PETSc.Options().getAll())


class Distributed:
    def __init__(self, pattern: Pattern, data: np.ndarray, *, definite: bool) -> None:
        self._pattern, self._definite, self._custom = pattern, definite, overridden()
        self._matrix = self._built(data)
        self._headroom = 50  # per cent beyond MUMPS's estimate of its workspace
        try:
            self._prepare()
            self._factorise()
        except PETSc.Error as error:
            if not self._custom:
                raise
            raise AxifemError(f"PETSc cannot use the options that begin with -{PREFIX}. Mend them.\n{error}") from None

    def update(self, data: np.ndarray) -> None:
        """Factorise new data, with the ordering and symbolic factorisation of the old."""
        fresh = self._built(data)
        fresh.copy(self._matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        fresh.destroy()
        self._factorise()

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        self._ksp.solve(b, x)
        if self._custom and (reason := self._ksp.getConvergedReason()) < 0:
            raise AxifemError(
                f"The solver that the PETSc options chose did not converge (KSPConvergedReason {reason}). "
                f"Raise -{PREFIX}ksp_max_it, choose another -{PREFIX}pc_type, or leave these options out."
            )

    def _built(self, data: np.ndarray) -> PETSc.Mat:
        matrix = self._pattern.matrix(data)
        if self._custom:  # most of PETSc's solvers need both halves
            half, matrix = matrix, matrix.convert("aij", PETSc.Mat())
            half.destroy()
        return matrix

    def _prepare(self) -> None:
        self._matrix.setOption(PETSc.Mat.Option.SPD if self._definite else PETSc.Mat.Option.SYMMETRIC, True)
        self._ksp = ksp = PETSc.KSP().create(self._matrix.comm)
        kind, pc = PETSc.Options(PREFIX).getString("pc_type", "cholesky"), ksp.getPC()
        direct = kind in ("cholesky", "lu", "redundant", "svd")
        ksp.setOptionsPrefix(PREFIX)
        ksp.setOperators(self._matrix)
        ksp.setTolerances(rtol=1e-12, atol=0.0)
        ksp.setType("preonly" if direct else "cg" if self._definite else "gmres")
        pc.setType("lu" if kind == "lu" else "cholesky")
        pc.setFactorSolverType("mumps")
        ksp.setFromOptions()
        if not direct and ksp.getType() == "preonly":
            raise AxifemError(f"-{PREFIX}ksp_type preonly gives a wrong answer with {kind}. Use cg or gmres.")
        self._mumps = None
        if pc.getType() in ("cholesky", "lu") and pc.getFactorSolverType() == "mumps":
            pc.setFactorSetUpSolverType()
            self._mumps = pc.getFactorMatrix()
            for control, value in (self._ordering() | {14: self._headroom}).items():
                self._mumps.setMumpsIcntl(control, value)

    def _ordering(self) -> dict[int, int]:
        """MUMPS's ICNTL settings. It orders on rank 0, unless PT-Scotch does so on all ranks."""
        if self._matrix.size[0] < _DISSECTED:
            return {7: 0}  # minimum degree
        if self._matrix.comm.size > 1 and PETSc.Sys.hasExternalPackage("ptscotch"):
            return {28: 2, 29: 1, 15: 0}
        return {7: 5}  # METIS

    def _factorise(self) -> None:
        self._ksp.setUp()
        status = self._mumps.getMumpsInfog(1) if self._mumps else 0
        if status in _OUT_OF_WORKSPACE and self._headroom < 5000:
            self._headroom *= 4
            self._ksp.destroy()  # PETSc does not try again with a factor that has failed
            self._prepare()
            self._factorise()
        elif status in (-6, -10):
            raise SingularError(SINGULAR)
        elif status < 0:
            raise MemoryError(f"MUMPS failed with INFOG(1) = {status}. Use fewer cells, or more ranks and memory.")


class Redundant(Distributed):
    """For a matrix too small to share: every rank factorises all of it, and a solve is one message."""

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        whole, answer = self._matrix.createVecs()
        comm.Allgatherv(b.array_r, (whole.array, np.diff(b.getOwnershipRanges())))
        super().solve(whole, answer)
        x.array[:] = answer.array_r[slice(*x.getOwnershipRange())]

    def _built(self, data: np.ndarray) -> PETSc.Mat:
        counts, columns, values = map(np.concatenate, zip(*comm.allgather(self._pattern.upper(data)), strict=True))
        starts, size = np.append(0, counts.cumsum()).astype(PETSc.IntType), len(counts) * data.shape[1]
        return PETSc.Mat().createSBAIJ((size, size), data.shape[1], csr=(starts, columns, values), comm=PETSc.COMM_SELF)
