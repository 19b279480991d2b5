"""Matrices over nodes. All of a model's have one pattern, so that adding them is adding arrays.

A matrix's ``data`` is (entries, width, width): a block for each pair of nodes that share a cell, in the rows that this
rank owns.
"""

import functools

import numpy as np
from dolfinx import la
from petsc4py import PETSc

from axifem.physics._space import Space
from axifem.runtime._ranks import comm


class Pattern:
    """``rows`` are local, and ``columns`` global and rising within a row."""

    def __init__(self, space: Space, matrix: la.MatrixCSR) -> None:
        self.space = space
        self.starts = np.array(matrix.indptr[: space.owned + 1], dtype=PETSc.IntType)
        self.rows = np.repeat(np.arange(space.owned, dtype=np.int32), np.diff(self.starts))
        columns, order = self._sorted(matrix)
        self.columns = np.array(columns[order], dtype=PETSc.IntType)

    def _sorted(self, matrix: la.MatrixCSR) -> tuple[np.ndarray, np.ndarray | slice]:
        columns = matrix.indices[: len(self.rows)]
        if comm.size == 1:
            return columns, slice(None)
        numbers = np.concatenate([self.space.numbers[: self.space.owned], matrix.index_map(1).ghosts])[columns]
        return numbers, np.argsort(self.rows * np.int64(self.space.count) + numbers, kind="stable")

    def data(self, matrix: la.MatrixCSR) -> np.ndarray:
        """The data of an assembled DOLFINx matrix. A view would keep the matrix alive, with its communicators."""
        width, order = matrix.block_size[0], self._sorted(matrix)[1]
        data = matrix.data.reshape(-1, width, width)[: len(self.rows)]
        return data.copy() if isinstance(order, slice) else data.take(order, axis=0)

    @functools.cached_property
    def diagonal(self) -> np.ndarray:
        """Which entry is the diagonal one of each row."""
        return np.flatnonzero(self.columns == self.rows + self.space.first)

    def upper(self, data: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The upper half: how many entries each row has, their columns, and their values."""
        upper = self.columns >= self.rows + self.space.first
        return self.starts[1:] - self.diagonal, self.columns[upper], np.compress(upper, data, axis=0).ravel()

    def sizes(self, width: int) -> tuple[int, int]:
        return self.space.owned * width, self.space.count * width

    def vector(self, width: int) -> PETSc.Vec:
        return PETSc.Vec().createMPI(self.sizes(width), bsize=width, comm=comm)

    def matrix(self, data: np.ndarray) -> PETSc.Mat:
        """A symmetric PETSc matrix, which stores the upper half."""
        (counts, columns, values), width = self.upper(data), data.shape[1]
        csr = np.append(0, counts.cumsum()).astype(PETSc.IntType), columns, values
        return PETSc.Mat().createSBAIJ((self.sizes(width),) * 2, width, csr=csr, comm=comm)
