"""The lowest modes of many wavenumbers from 2 on, by the block Lanczos method. Each rank takes a wavenumber of its own.

The modes of one wavenumber are near those of the next. So they start its search, and their lowest ω² is its shift.
Random vectors go with them, and bring in any mode that is new.
"""

import math
from collections.abc import Callable, Sequence

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from axifem.algebra._block import Block
from axifem.algebra._eigen import Pair
from axifem.algebra._lobed import Lobed
from axifem.algebra._substructures import SingularError
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.runtime._ranks import comm, together

type Product = Callable[[np.ndarray], np.ndarray]  # of a matrix with each row

_SPARE = 2  # random vectors in each block
_STEPS = 20
_TOLERANCE = 1e-7  # on a shape; that on ω is its square
_STORED = 60_000_000  # numbers in the Krylov space


def suits_lanczos(block: Block, count: int) -> bool:
    """Whether the Krylov space is a small part of the whole one, and fits in memory."""
    size = _STEPS * (count + _SPARE)
    return 2 * size <= block.unknowns <= _STORED // size


class LobedModes(Lobed):
    def __init__(self, source: Wavenumbers, block: Block, count: int) -> None:
        super().__init__(source, block)
        mass, self._count = self._gathered(block.mass), count
        self._scale = block.scales[1]  # keeps the numbers near 1 in any units
        self._inertia = self._values_of(mass * np.eye(3))
        half = sparse.csr_array((mass.ravel() / self._scale, (self._rows, self._columns)), (len(self._free),) * 2)
        self._mass = (half + sparse.triu(half, 1).T).tocsr()
        self._fixed = np.flatnonzero(~self._free)
        self._basis = np.empty((2, _STEPS * (count + _SPARE), self._free.size))
        self._shapes, self._lowest = np.empty((0, self._free.size)), [math.inf, 0.0]

    def modes(self, wavenumbers: Sequence[int]) -> list[list[Pair]]:
        """For at most a wavenumber a rank. One whose modes crowd too closely for this method gets none."""
        answers: list[list[Pair]] = [[]] * comm.size
        with together():
            if comm.rank < len(wavenumbers) and (found := self._search(wavenumbers[comm.rank])) is not None:
                shapes = self._shapes.reshape(self._count, -1, 3).take(self._position, axis=1).reshape(self._count, -1)
                shares = np.hsplit(shapes / math.sqrt(self._scale), self._ends)
                answers = [list(zip(np.sqrt(found).tolist(), share, strict=True)) for share in shares]
        return comm.alltoall(answers)[: len(wavenumbers)]

    def _search(self, n: int) -> np.ndarray | None:
        """Their ω². A shift is safe only while the lowest rises with n, and a negative 1/(ω² − shift) would tell."""
        before, last = self._lowest
        shift, self._lowest = 0.97 * last if last > before else 0.0, [math.inf, 0.0]
        self._combine(n)
        self._values -= shift * self._inertia
        try:
            self._factorise()
        except SingularError:
            self._factor = None
            return None
        start = np.random.default_rng(n).random((self._count + _SPARE, self._free.size)) - 0.5
        start[: len(self._shapes)] = self._shapes
        start[:, self._fixed] = 0.0
        if (found := _largest(self._inverse, self._weighted, start, self._count, self._basis)) is None:
            return None
        squares, self._shapes = shift + 1 / (found[0] * self._scale), found[1]
        self._lowest = [last or math.inf, float(squares[0])]
        return squares

    def _weighted(self, rows: np.ndarray) -> np.ndarray:
        product = np.array([(self._mass @ row.reshape(-1, 3)).ravel() for row in rows])
        product[:, self._fixed] = 0.0
        return product

    def _inverse(self, rows: np.ndarray) -> np.ndarray:
        assert self._factor is not None
        solved = np.empty_like(rows)
        given, wanted = (PETSc.Mat().createDense(rows.T.shape, array=a.T, comm=PETSc.COMM_SELF) for a in (rows, solved))
        self._factor.getFactorMatrix().matSolve(given, wanted)
        given.destroy()
        wanted.destroy()
        return solved


def _largest(
    inverse: Product, mass: Product, block: np.ndarray, count: int, room: np.ndarray
) -> tuple[np.ndarray, np.ndarray] | None:
    """The largest eigenvalues of the inverse times the mass, and their vectors of unit mass, unless one is negative."""
    (basis, weighted), width = room, len(block)
    projected = np.zeros((len(basis), len(basis)))
    for end in range(0, len(basis) + 1, width):
        pushed = mass(block)
        gram = block @ pushed.T
        if end:
            values, vectors = np.linalg.eigh(projected[:end, :end], "U")
            values, vectors = values[::-1], vectors[:, ::-1]
            errors = np.sqrt(np.abs(np.einsum("ik,ij,jk->k", vectors[-width:], gram, vectors[-width:])))
            if not values[-1] > -1e-9 * values[0]:
                return None
            settled = errors <= _TOLERANCE * values[count - 1]
            clear = settled | (values + 2 * errors < values[count - 1])  # no other can still rise among them
            if end > 3 * width and settled[:count].all() and clear.all():
                return values[:count], vectors[:, :count].T @ basis[:end]
        sizes = np.sqrt(np.abs(np.diag(gram)))
        if end == len(basis) or not (sizes > 0).all():
            break
        squares, axes = np.linalg.eigh(gram / np.outer(sizes, sizes))
        if not squares[0] > 1e-15:
            break
        new, turn = slice(end, end + width), (axes / np.sqrt(squares)).T / sizes
        if squares[0] < 1e-5:  # so nearly dependent that they have lost their right angles to the others
            block = turn @ block
            block -= (block @ weighted[:end].T) @ basis[:end]
            pushed = mass(block)
            turn = np.linalg.inv(np.linalg.cholesky(block @ pushed.T))
        np.matmul(turn, block, out=basis[new])
        np.matmul(turn, pushed, out=weighted[new])
        block = inverse(weighted[new])
        for known in (slice(max(end - width, 0), end + width), slice(end + width)):
            shares = weighted[known] @ block.T
            block -= shares.T @ basis[known]
            projected[known, new] += shares
    return None
