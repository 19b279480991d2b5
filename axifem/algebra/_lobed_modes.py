"""The lowest modes of many wavenumbers from 2 on, by the block Lanczos method. Each rank takes a wavenumber of its own.

The modes of one wavenumber are near those of the next. So they start its search, and their lowest ω² is its shift.
Random vectors go with them, and bring in any mode that is new.
"""

import itertools
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from petsc4py import PETSc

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


class _Found(NamedTuple):
    n: int
    squares: np.ndarray  # ω²
    shapes: np.ndarray


class LobedModes(Lobed):
    def __init__(self, source: Wavenumbers, block: Block, count: int) -> None:
        super().__init__(source, block)
        mass, self._count = self._gathered(block.mass), count
        self._scale = block.scales[1]  # keeps the numbers near 1 in any units
        self._inertia = self._values_of(mass * np.eye(3))
        turn, size = np.argsort(self._rows * np.int64(len(self._free)) + self._columns), len(self._free)
        starts = np.searchsorted(self._rows[turn], np.arange(size + 1)).astype(PETSc.IntType)
        csr = starts, self._columns[turn], mass.ravel()[turn] / self._scale
        self._mass = PETSc.Mat().createSBAIJ((size, size), 1, csr=csr, comm=PETSc.COMM_SELF)
        self._work = self._mass.createVecs()
        self._fixed = np.flatnonzero(~self._free)
        self._basis = np.empty((2, _STEPS * (count + _SPARE), self._free.size))
        self._known: list[_Found] = []  # the last two

    def modes(self, wavenumbers: Sequence[int]) -> list[list[Pair]]:
        """For at most a wavenumber a rank. One for which this method fails gets none."""
        answers: list[list[Pair]] = [[]] * comm.size
        with together():
            if comm.rank < len(wavenumbers) and (found := self._search(wavenumbers[comm.rank])) is not None:
                self._known = [*self._known[-1:], found]
                shapes = found.shapes.reshape(self._count, -1, 3).take(self._position, axis=1).reshape(self._count, -1)
                shares = np.hsplit(shapes / math.sqrt(self._scale), self._ends)
                answers = [list(zip(np.sqrt(found.squares).tolist(), share, strict=True)) for share in shares]
        return comm.alltoall(answers)[: len(wavenumbers)]

    def _guess(self, n: int) -> tuple[float, np.ndarray]:
        """A shift and some shapes, by extrapolation. A shift is safe only while the lowest ω rises with n."""
        if len(self._known) < 2:
            return 0.0, self._known[0].shapes if self._known else np.empty((0, self._free.size))
        before, last = self._known
        ahead, rise = min((n - last.n) / (last.n - before.n), 1.0), last.squares[0] - before.squares[0]
        left, _, right = np.linalg.svd(self._weighted(last.shapes) @ before.shapes.T)  # shapes may swap, or flip
        shapes = (1 + ahead) * last.shapes - (ahead * left @ right) @ before.shapes
        return 0.98 * (last.squares[0] + ahead * rise / 2) if rise > 0 else 0.0, shapes

    def _search(self, n: int) -> _Found | None:
        """While the modes crowd too closely to converge, the shift moves up to them. One that is too high shows."""
        (shift, shapes), random = self._guess(n), np.random.default_rng(n)
        for _ in range(_TRIES):
            start = np.vstack([shapes, random.random((self._count + _SPARE - len(shapes), self._free.size)) - 0.5])
            start[:, self._fixed] = 0.0
            found = self._about(n, shift, start)
            if found is None and not shift:
                break
            if found is None:
                shift = 0.0
            elif found.converged:
                return _Found(n, shift + 1 / (found.values * self._scale), found.vectors)
            else:
                shift, shapes = shift + 0.98 / ((found.values[0] + 2 * found.error) * self._scale), found.vectors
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
        product, (given, pushed) = np.empty_like(rows), self._work
        for row, i in itertools.product(range(len(rows)), range(3)):
            given.array[:] = rows[row, i::3]
            self._mass.mult(given, pushed)
            product[row, i::3] = pushed.array_r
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
