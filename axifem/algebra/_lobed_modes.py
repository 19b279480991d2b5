"""The lowest modes of many wavenumbers from 2 on, by the block Lanczos method. Each rank takes a wavenumber of its own.

The modes of one wavenumber are near those of the next. So they start its search, and their lowest ω² is its shift.
Random vectors go with them, and bring in any mode that is new.
"""

import math
from collections.abc import Sequence

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from axifem.algebra._block import Block
from axifem.algebra._eigen import Pair
from axifem.algebra._lanczos import Ritz, largest_pairs
from axifem.algebra._lobed import Lobed
from axifem.algebra._substructures import SingularError
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.runtime._ranks import comm, together

_SPARE = 2  # random vectors in each block
_STEPS, _TRIES = 14, 6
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
        """Their ω². While they crowd too closely to converge, the shift moves up to them.

        The last wavenumber's lowest is a safe shift only while that rises with n. One that is too high shows itself.
        """
        before, last = self._lowest
        shift, self._lowest = 0.97 * last if last > before else 0.0, [math.inf, 0.0]
        random = np.random.default_rng(n)
        for _ in range(_TRIES):
            start = random.random((self._count + _SPARE, self._free.size)) - 0.5
            start[: len(self._shapes)] = self._shapes
            start[:, self._fixed] = 0.0
            found = self._about(n, shift, start)
            if found is None and not shift:
                break
            if found is None:
                shift = 0.0
                continue
            self._shapes, squares = found.vectors, shift + 1 / (found.values * self._scale)
            if found.converged:
                self._lowest = [last or math.inf, float(squares[0])]
                return squares
            shift += 0.98 / ((found.values[0] + 2 * found.error) * self._scale)
        return None

    def _about(self, n: int, shift: float, start: np.ndarray) -> Ritz | None:
        self._combine(n)
        self._values -= shift * self._inertia
        try:
            self._factorise()
        except SingularError:
            self._factor = None
            return None
        return largest_pairs(self._inverse, self._weighted, start, self._count, self._basis)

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
