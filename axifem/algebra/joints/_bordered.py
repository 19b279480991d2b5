"""A matrix with the rows of its joints as a border: [[A, Gᵀ], [G, −D]].

Each joint's force is an unknown. D is 0 for a rigid row, and otherwise the inverse of its factor in k K + m M. So a
spring on the mean of a thousand nodes adds a thousand entries and not a million, and A alone may be singular.
"""

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from axifem.algebra._distributed import Distributed
from axifem.algebra._pattern import Pattern
from axifem.algebra.joints._links import Links
from axifem.runtime._ranks import comm, total

_BATCH = 4_000_000  # numbers in the right-hand sides that are solved at once


class Bordered(Distributed):
    """Its vectors are those of the body alone. The last rank holds the border's own unknowns.

    ``data`` has the supports applied. If ``k`` or ``m`` is complex, it is [[Re, −Im], [−Im, −Re]] at each node.
    """

    def __init__(self, pattern: Pattern, data: np.ndarray, links: Links | None, k: complex, m: complex) -> None:
        self._size = pattern.space.owned * data.shape[1]
        self._border, self._corner = sparse.coo_array((0, self._size)), sparse.coo_array((0, 0))
        self._own_negatives = 0
        if links is not None:
            self._set_border(pattern, data, links, k * links.stiffness + m * links.inertia)
        super().__init__(pattern, data, definite=links is None)
        self._x, self._b = self._matrix.createVecs()

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        self._b.array[: self._size], self._b.array[self._size :] = b.array_r, 0.0
        super().solve(self._b, self._x)
        x.array[:] = self._x.array_r[: self._size]

    def negative_pivots(self) -> int:
        """Those of the body with its joints."""
        return super().negative_pivots() - self._own_negatives

    def compliance(self, rows: sparse.csr_array) -> np.ndarray:
        """B A⁻¹ Bᵀ on every rank, from this rank's columns of B."""
        assert self._mumps is not None
        count, sizes, touched = rows.shape[0], self._b.sizes, np.unique(rows.indices)
        rows, width = rows[:, touched], int(np.clip(_BATCH * comm.size // sizes[1], 1, max(count, 1)))
        forces, moved = (PETSc.Mat().createDense((sizes, (None, width)), comm=comm).setUp() for _ in range(2))
        result = np.zeros((count, count + width))
        self._mumps.setMumpsIcntl(27, width)
        for start in range(0, count, width):
            batch = rows[start : start + width].toarray()
            forces.zeroEntries()
            forces.getDenseArray()[touched, : len(batch)] = batch.T
            forces.assemble()
            self._mumps.matSolve(forces, moved)
            result[:, start : start + width] = rows @ moved.getDenseArray(readonly=True)[touched]
        for each in (forces, moved):
            each.destroy()
        return total(result[:, :count])

    def _set_border(self, pattern: Pattern, data: np.ndarray, links: Links, factors: np.ndarray) -> None:
        """Each row is scaled so that neither it nor its entry of D outweighs A."""
        size = float(total(np.abs(data[pattern.diagonal]).max(axis=(1, 2)).sum())) / pattern.space.count
        rigid, strength = np.ones(len(links.rigid)), np.abs(factors) / size
        scales = size * np.append(np.sqrt(np.minimum(strength, 1)), rigid)
        d = size * np.append(np.exp(1j * np.angle(factors)) / np.maximum(strength, 1), 0 * rigid)
        border = sparse.coo_array(sparse.vstack([links.allowed.own, links.ties.allowed.own]) * scales[:, None])
        self._own_negatives = int((d.real >= 0).sum())
        rows, count = np.arange(len(d)), len(d)
        if not np.iscomplexobj(factors):
            self._border, self._corner = border, sparse.coo_array((-d.real, (rows, rows)), shape=(count, count))
            return
        width = data.shape[1] // 2
        real = border.col // width * 2 * width + border.col % width
        places = np.append(border.row, border.row + count), np.append(real, real + width)
        self._border = sparse.coo_array((np.tile(border.data, 2), places), shape=(2 * count, self._size))
        places = np.concatenate([rows, rows, rows + count]), np.concatenate([rows, rows + count, rows + count])
        self._corner = sparse.coo_array((np.concatenate([-d.real, d.imag, d.real]), places), shape=(2 * count,) * 2)

    def _built(self, data: np.ndarray) -> PETSc.Mat:
        space, width, extra = self._pattern.space, data.shape[1], self._corner.shape[0]
        if not extra:
            return super()._built(data)
        counts, columns, values = self._pattern.upper(data)
        blocks = values.reshape(-1, width, width), columns, np.append(0, counts.cumsum())
        body = sparse.bsr_array(blocks, shape=(self._size, space.count * width)).tocoo()
        upper, whole, last = body.col >= body.row + space.first * width, body.shape[1], comm.rank == comm.size - 1
        parts = [(body.data[upper], body.row[upper], body.col[upper])]
        parts.append((self._border.data, self._border.col, whole + self._border.row))
        if last:
            parts.append((self._corner.data, self._size + self._corner.row, whole + self._corner.col))
        values, rows, columns = map(np.concatenate, zip(*parts, strict=True))
        sizes = self._size + last * extra, whole + extra
        matrix = sparse.csr_array((values, (rows, columns)), shape=sizes)
        csr = matrix.indptr.astype(PETSc.IntType), matrix.indices.astype(PETSc.IntType), matrix.data
        return PETSc.Mat().createSBAIJ((sizes, sizes), 1, csr=csr, comm=comm)
