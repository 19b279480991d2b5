"""MUMPS, through PETSc."""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._pattern import Pattern
from axifem.algebra._substructures import SINGULAR, SingularError
from axifem.runtime._ranks import comm

_DISSECTED = 500_000  # unknowns, from which nested dissection repays its time
_OUT_OF_WORKSPACE = (-8, -9, -14, -15, -17, -20)  # MUMPS's INFOG(1)


class Distributed:
    """MUMPS, on all ranks."""

    def __init__(self, pattern: Pattern, data: np.ndarray, *, definite: bool) -> None:
        self._pattern, self._definite = pattern, definite
        self._matrix = self._built(data)
        self._headroom = 50  # per cent beyond MUMPS's estimate of its workspace
        self._prepare()
        self._factorise()

    def update(self, data: np.ndarray) -> None:
        """Factorise new data, with the ordering and symbolic factorisation of the old."""
        fresh = self._built(data)
        fresh.copy(self._matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
        fresh.destroy()
        self._factorise()

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        self._ksp.solve(b, x)

    def negative_pivots(self) -> int:
        """As many as the matrix has negative eigenvalues, by Sylvester's law. It must not be marked as definite."""
        assert self._mumps is not None
        return int(self._mumps.getMumpsInfog(12))

    def _built(self, data: np.ndarray) -> PETSc.Mat:
        return self._pattern.matrix(data)

    def _prepare(self) -> None:
        self._matrix.setOption(PETSc.Mat.Option.SPD if self._definite else PETSc.Mat.Option.SYMMETRIC, True)
        self._ksp = PETSc.KSP().create(self._matrix.comm)
        self._ksp.setOperators(self._matrix)
        self._ksp.setType("preonly")
        pc = self._ksp.getPC()
        pc.setType("cholesky")
        pc.setFactorSolverType("mumps")
        self._configure()
        self._mumps = None
        if pc.getType() in ("cholesky", "lu") and pc.getFactorSolverType() == "mumps":
            pc.setFactorSetUpSolverType()
            self._mumps = pc.getFactorMatrix()
            exact_count = {} if self._definite else {13: 1}  # ScaLAPACK's root would leave its pivots uncounted
            for control, value in (self._ordering() | exact_count | {14: self._headroom}).items():
                self._mumps.setMumpsIcntl(control, value)

    def _configure(self) -> None:
        """A chance to choose another solver."""

    def _ordering(self) -> dict[int, int]:
        """MUMPS's ICNTL settings. It orders on rank 0, unless PT-Scotch does so on all ranks."""
        if self._matrix.size[0] < _DISSECTED:
            return {7: 0}  # minimum degree
        if self._matrix.comm.size > 1 and PETSc.Sys.hasExternalPackage("ptscotch"):
            return {28: 2, 29: 1, 15: 0}
        return {7: 5}  # METIS

    def _factorise(self) -> None:
        self._ksp.setUp()
        self._ksp.getPC().setUp()  # the first call does nothing for a matrix that has only changed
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
