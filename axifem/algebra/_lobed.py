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
from axifem.algebra._substructures import factor_of, renew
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
        self._free, self._position = free[self._order], position
        rows, columns = position[pattern.rows + self._space.first], position[pattern.columns]
        self._upper = np.flatnonzero(columns >= rows)
        self._rows, self._columns = rows, columns = _everywhere(rows[self._upper]), _everywhere(columns[self._upper])
        self._lay_out(np.argsort(rows * np.int64(len(position)) + columns))
        partly = ~self._free.all(axis=1)
        self._held = held = np.flatnonzero(partly[rows] | partly[columns])
        diagonal = (rows[held] == columns[held])[:, None, None] & np.eye(3, dtype=bool)
        self._kept = self._free[rows[held], :, None] & self._free[columns[held], None] | diagonal
        self._terms = np.empty((3, len(self._places)))
        self._terms[0], self._terms[2] = (self._values_of(self._gathered(each)) for each in (first, growth))
        self._terms[1] = self._terms[2] * np.tile(ODD.ravel(), len(rows)).take(self._places)
        self._terms[2] -= self._terms[1]
        self._values = np.empty(len(self._places))
        self._factor: PETSc.PC | None = None
        _keep_freed_memory()

    def _lay_out(self, turn: np.ndarray) -> None:
        """The matrix's rows, and where each of its values comes from. CHOLMOD takes no blocks."""
        starts, columns = np.searchsorted(self._rows[turn], np.arange(len(self._free) + 1)), self._columns[turn]
        if self._package == "cholmod":
            counts = np.repeat(np.diff(starts), 3)
            firsts = np.concatenate([[0], np.cumsum(counts)])
            blocks = np.arange(firsts[-1]) + np.repeat(np.repeat(starts[:-1], 3) - firsts[:-1], counts)
            threes = 3 * turn[blocks] + np.repeat(np.arange(len(counts)) % 3, counts)
            starts, columns, self._places = 3 * firsts, _spread(columns[blocks], 3), _spread(threes, 3)
        else:
            self._places = _spread(turn, 9)
        self._csr = starts.astype(PETSc.IntType), columns.astype(PETSc.IntType, copy=False)

    def _gathered(self, data: np.ndarray) -> np.ndarray:
        """The upper half of the whole matrix."""
        return _everywhere(data.take(self._upper, axis=0))

    def _values_of(self, gathered: np.ndarray) -> np.ndarray:
        """Each held unknown keeps only its diagonal entry."""
        gathered[self._held] *= self._kept
        return gathered.take(self._places)

    def diagonal(self, n: int) -> np.ndarray:
        """That of K, at this rank's unknowns."""
        return self._diagonals[0] + growth_factors(n)[0, 0] * self._diagonals[1]

    def solve(self, forces: Sequence[tuple[int, np.ndarray]]) -> list[np.ndarray]:
        """For at most a wavenumber a rank, each with this rank's (loads, unknowns) forces. Supports hold at zero."""
        shares = comm.alltoall([*(each for _, each in forces), *[None] * (comm.size - len(forces))])
        answers: list[np.ndarray | None] = [None] * comm.size
        with together():
            if comm.rank < len(forces):
                self._combine(forces[comm.rank][0])
                self._factorise()
                answers[:] = np.hsplit(np.array([self._solved(each) for each in np.hstack(shares)]), self._ends)
        return comm.alltoall(answers)[: len(forces)]

    def _solved(self, forces: np.ndarray) -> np.ndarray:
        assert self._factor is not None
        self._in.array[:] = (forces.reshape(-1, 3).take(self._order, axis=0) * self._free).ravel()
        self._factor.apply(self._in, self._out)
        return self._out.array_r.reshape(-1, 3).take(self._position, axis=0).ravel()

    def _combine(self, n: int) -> None:
        np.dot([1.0, n - 1.0, n**2 - 1.0], self._terms, out=self._values)

    def _factorise(self) -> None:
        if self._factor is None:
            self._matrix = self._built()
            self._matrix.setOption(PETSc.Mat.Option.SPD, True)
            self._in, self._out = self._matrix.createVecs()
            self._factor = factor_of(self._matrix, package=self._package)
            return
        if self._package == "cholmod":
            self._matrix.assemble()  # it holds the very array of the values
        else:
            fresh = self._built()
            fresh.copy(self._matrix, PETSc.Mat.Structure.SAME_NONZERO_PATTERN)
            fresh.destroy()
        renew(self._factor)

    def _built(self) -> PETSc.Mat:
        sizes, csr = (self._free.size,) * 2, (*self._csr, self._values)
        if self._package == "cholmod":
            return PETSc.Mat().createAIJWithArrays(sizes, csr, comm=PETSc.COMM_SELF)
        return PETSc.Mat().createSBAIJ(sizes, 3, csr=csr, comm=PETSc.COMM_SELF)


def _keep_freed_memory() -> None:
    """Each factorisation frees its work space, and the next would wait for the kernel to hand out the pages again.

    glibc keeps up to twice the largest piece that it has seen freed, if that is below 32 MB. This one is never touched.
    """
    np.empty(31 << 20, dtype=np.uint8)


def _spread(numbers: np.ndarray, width: int) -> np.ndarray:
    """From the numbers of groups to those of their members."""
    members = np.empty((len(numbers), width), dtype=numbers.dtype)
    for i in range(width):
        members[:, i] = width * numbers + i
    return members.ravel()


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
