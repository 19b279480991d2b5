"""Static solves for many wavenumbers from 2 on, which all have the same supports and no rigid motion.

So the matrix is ordered, constrained and analysed once, and each wavenumber costs one sum of three arrays and one
numerical factorisation, in the memory of the last. Every rank has the whole matrix, and takes a wavenumber of its own.
"""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import cast

import numpy as np
from petsc4py import PETSc

from axifem.algebra._block import Block
from axifem.algebra._ordering import nested_dissection
from axifem.algebra._solvers import package_for_many
from axifem.algebra._substructures import SINGULAR, SingularError
from axifem.algebra._wavenumbers import ODD, Wavenumbers, growth_factors
from axifem.physics._space import Space
from axifem.runtime._ranks import comm, on_root, together


class Lobed:
    """``block`` is that of any such wavenumber."""

    def __init__(self, source: Wavenumbers, block: Block) -> None:
        self._space, pattern, (first, growth) = block.problem.space, source.pattern, source.stiffness()
        self._diagonals = [np.einsum("nii->ni", each[pattern.diagonal]).ravel() for each in (first, growth)]
        self._order, self._package = _whole_order(self._space), package_for_many(self._space)
        self._ends = np.cumsum(comm.allgather(3 * self._space.owned))[:-1]
        free, position = np.ones((self._space.count, 3), dtype=bool), np.argsort(self._order).astype(PETSc.IntType)
        free[block.problem.supports.nodes, block.problem.supports.components] = False
        rows, columns = pattern.rows + self._space.first, pattern.columns
        upper = np.flatnonzero(position[columns] >= position[rows])
        rows, columns, data = rows[upper], columns[upper], np.stack([first[upper], growth[upper]], axis=1)
        held = np.flatnonzero(~free.all(axis=1)[rows] | ~free.all(axis=1)[columns])
        diagonal = (rows[held] == columns[held])[:, None, None] & np.eye(3, dtype=bool)
        data[held] *= (free[rows[held], :, None] & free[columns[held], None] | diagonal)[:, None]
        rows, columns, data = (_everywhere(each) for each in (position[rows], position[columns], data))
        turn = np.argsort(rows * np.int64(len(position)) + columns)
        self._free, self._position = free[self._order], position
        self._prepare(np.searchsorted(rows[turn], np.arange(len(position) + 1)), columns[turn], turn, data)
        self._factor: PETSc.PC | None = None

    def _prepare(self, starts: np.ndarray, columns: np.ndarray, turn: np.ndarray, data: np.ndarray) -> None:
        """The matrix's rows, and the three arrays of values in their order. CHOLMOD takes no blocks."""
        places = 18 * turn[:, None, None] + np.arange(9).reshape(3, 3)
        if self._package == "cholmod":
            from scipy import sparse

            scalar = sparse.bsr_array((places, columns, starts)).tocsr()
            starts, columns, places = scalar.indptr, scalar.indices, scalar.data
        self._csr = starts.astype(PETSc.IntType), columns.astype(PETSc.IntType)
        places, self._terms = places.ravel(), np.empty((3, places.size))
        self._terms[0], self._terms[2] = data.take(places), data.ravel()[9:].take(places)
        self._terms[1] = self._terms[2] * np.tile(ODD.ravel(), 2 * len(turn)).take(places)
        self._terms[2] -= self._terms[1]
        self._values = np.empty(places.size)

    def diagonal(self, n: int) -> np.ndarray:
        """That of K, at this rank's unknowns."""
        return self._diagonals[0] + growth_factors(n)[0, 0] * self._diagonals[1]

    def solve(self, forces: Sequence[tuple[int, np.ndarray]]) -> list[np.ndarray]:
        """For at most a wavenumber a rank, each with this rank's (loads, unknowns) forces. Supports hold at zero."""
        shares = comm.alltoall([*(each for _, each in forces), *[None] * (comm.size - len(forces))])
        answers: list[np.ndarray | None] = [None] * comm.size
        with together():
            if comm.rank < len(forces):
                self._factorise(forces[comm.rank][0])
                answers[:] = np.hsplit(np.array([self._solved(each) for each in np.hstack(shares)]), self._ends)
        return comm.alltoall(answers)[: len(forces)]

    def _solved(self, forces: np.ndarray) -> np.ndarray:
        assert self._factor is not None
        self._in.array[:] = (forces.reshape(-1, 3).take(self._order, axis=0) * self._free).ravel()
        self._factor.apply(self._in, self._out)
        return self._out.array_r.reshape(-1, 3).take(self._position, axis=0).ravel()

    def _factorise(self, n: int) -> None:
        np.dot([1.0, n - 1.0, n**2 - 1.0], self._terms, out=self._values)
        if self._factor is None:
            self._matrix, self._factor = self._built(), PETSc.PC().create(PETSc.COMM_SELF)
            self._matrix.setOption(PETSc.Mat.Option.SPD, True)
            self._in, self._out = self._matrix.createVecs()
            self._factor.setType("cholesky")
            self._factor.setFactorSolverType(self._package)
            self._factor.setFactorOrdering("natural")
            self._factor.setFactorPivot(zeropivot=0.0)
            self._factor.setOperators(self._matrix)
        elif self._package == "cholmod":
            self._matrix.assemble()  # it holds the very array of the values
        else:
            fresh = self._built()
            fresh.copy(self._matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
            fresh.destroy()
        try:
            self._factor.setUp()
        except PETSc.Error as error:
            raise SingularError(SINGULAR) from error
        if self._factor.getFailedReason():
            raise SingularError(SINGULAR)

    def _built(self) -> PETSc.Mat:
        sizes, csr = (self._free.size,) * 2, (*self._csr, self._values)
        if self._package == "cholmod":
            return PETSc.Mat().createAIJWithArrays(sizes, csr, comm=PETSc.COMM_SELF)
        return PETSc.Mat().createSBAIJ(sizes, 3, csr=csr, comm=PETSc.COMM_SELF)


def _whole_order(space: Space) -> np.ndarray:
    """The global numbers of all nodes, in the order to eliminate them."""
    points, cells = _everywhere(space.points[: space.owned]), _everywhere(space.numbers[space.cell_nodes])
    whole = SimpleNamespace(points=points, cell_nodes=cells, basis=space.basis, local=space.count)
    return on_root(lambda: nested_dissection(cast(Space, whole), np.ones(space.count, dtype=bool)))


def _everywhere(own: np.ndarray) -> np.ndarray:
    """The rows of all ranks."""
    if comm.size == 1:
        return own
    counts = np.array(comm.allgather(own.size))
    whole = np.empty(counts.sum(), dtype=own.dtype)
    comm.Allgatherv(np.ascontiguousarray(own), (whole, counts.tolist()))
    return whole.reshape(-1, *own.shape[1:])
