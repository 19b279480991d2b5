"""A Hermitian matrix of one block, with its joints' share: sums, products, solves and counts of pivots.

A complex one, S + iA, is held as the real [[S, −A], [A, S]] at each node, which has each eigenvalue twice.
"""

import functools
from dataclasses import dataclass
from types import SimpleNamespace
from typing import Self, cast

import numpy as np
from petsc4py import PETSc
from scipy import sparse

from axifem.algebra._distributed import Distributed
from axifem.algebra._free import FreeMotions
from axifem.algebra._solvers import Solver, factorise_roughly, factorise_to_count
from axifem.algebra.joints._bordered import Bordered
from axifem.algebra.joints._links import Links
from axifem.algebra.preload._operators import PreloadedBlock
from axifem.algebra.preload._stiffening import Stiffening
from axifem.physics.joints._link import Link


@dataclass(frozen=True, eq=False)
class Term:
    """The body's ``data``, and Gᵀ ``springs`` G for the elastic rows G of the block's joints."""

    block: PreloadedBlock
    data: np.ndarray
    springs: np.ndarray

    __array_ufunc__ = None  # so that a number of numpy's can scale it

    @classmethod
    def stiffness(cls, block: PreloadedBlock) -> Self:
        """With the steady preload."""
        data = block.elastic if block.stiffening is None else block.elastic + block.stiffening
        return cls(block, data, np.zeros(0) if block.links is None else block.links.stiffness)

    @classmethod
    def mass(cls, block: PreloadedBlock) -> "Term":
        return _Mass(
            block, block.mass * np.eye(block.width), np.zeros(0) if block.links is None else block.links.inertia
        )

    @classmethod
    def of(cls, block: PreloadedBlock, stiffening: Stiffening, links: list[Link]) -> Self:
        """A state's stiffness. The block must have been made with its links."""
        data = stiffening.data(block.problem.wavenumber, block.components, block.assembler)
        return cls(block, data, block.springs(links))

    def __add__(self, other: "Term") -> "Term":
        return Term(self.block, self.data + other.data, self.springs + other.springs)

    def __rmul__(self, factor: float) -> "Term":
        return Term(self.block, factor * self.data, factor * self.springs)

    def __call__(self, x: np.ndarray) -> np.ndarray:
        """The product, without constraints."""
        block = self.block
        if np.isrealobj(self.data):
            product = block.times(self._matrix, x)
        else:
            given, result = self._matrix.createVecs()
            given.array[:] = _halves(x, block.width)
            self._matrix.mult(given, result)
            product = _whole(result.array_r, block.width)
        if block.links is not None and self.springs.any():
            block.links.elastic.add(self.springs * block.links.elastic.times(x), product)
        return product

    def restricted(self, pinned: FreeMotions | None) -> np.ndarray:
        """New real data, with the supports applied, and a spring for each pinned motion."""
        constraints, real = self.block.constraints, self.data.real.copy()
        constraints.restrict(real if pinned is None else pinned.pin(real))
        if np.isrealobj(self.data):
            return real
        return _doubled(real, constraints.restrict(self.data.imag.copy(), pad=False))

    @functools.cached_property
    def _matrix(self) -> PETSc.Mat:
        data = self.data
        return self.block.pattern.matrix(data if np.isrealobj(data) else _doubled(data.real, data.imag))


class _Mass(Term):
    def __call__(self, x: np.ndarray) -> np.ndarray:
        return self.block.times("mass", x)  # which has a third of the entries to read


class Factor:
    """The inverse of a term, on the displacements that the supports and the joints allow."""

    def __init__(self, term: Term, solver: Solver) -> None:
        self._block, self._solver, self._copies = term.block, solver, 1 if np.isrealobj(term.data) else 2
        self._b = self._block.pattern.vector(self._copies * self._block.width)
        self._x = self._b.duplicate()

    @classmethod
    def quick(cls, term: Term, pinned: FreeMotions | None, *, solves: int) -> Self:
        """Of a real term that should be definite. It cannot count."""
        data = term.restricted(pinned)
        if term.block.links is not None:
            return cls(term, _bordered(term, data))
        return cls(term, factorise_roughly(term.block.pattern, data, solves=solves))

    @property
    def negatives(self) -> int:
        """How many eigenvalues of the term are negative."""
        return cast(Distributed, self._solver).negative_pivots() // self._copies

    def solve(self, forces: np.ndarray) -> np.ndarray:
        width, forces = self._block.width, forces.copy()
        self._block.constraints.project(forces)
        self._b.array[:] = forces if self._copies == 1 else _halves(forces, width)
        self._solver.solve(self._b, self._x)
        return np.array(self._x.array_r) if self._copies == 1 else _whole(self._x.array_r, width)


class Factoriser:
    """Factors that can count, for terms on one space. Each takes over the ordering and the memory of the last."""

    def __init__(self) -> None:
        self._solvers: dict[int, Distributed] = {}

    def release(self) -> None:
        self._solvers.clear()

    def __call__(self, term: Term, pinned: FreeMotions | None = None) -> Factor:
        data = term.restricted(pinned)
        if term.block.links is not None:
            return Factor(term, _bordered(term, data))
        if (solver := self._solvers.pop(data.shape[1], None)) is None:  # and one that fails is not put back
            solver = factorise_to_count(term.block.pattern, data)
        else:
            solver.update(data)
        self._solvers[data.shape[1]] = solver
        return Factor(term, solver)


def _bordered(term: Term, data: np.ndarray) -> Bordered:
    links, width = term.block.links, term.block.width
    assert links is not None
    copies = data.shape[1] // width

    def spread(rows: sparse.csr_array) -> SimpleNamespace:
        """Once for the real parts, and once more for the imaginary ones."""
        own, shape = rows.tocoo(), (rows.shape[0], copies * rows.shape[1])
        columns = own.col // width * copies * width + own.col % width
        parts = [sparse.csr_array((own.data, (own.row, columns + i * width)), shape=shape) for i in range(copies)]
        return SimpleNamespace(own=sparse.vstack(parts, format="csr"))

    border = SimpleNamespace(
        allowed=spread(links.allowed.own),
        ties=SimpleNamespace(allowed=spread(links.ties.allowed.own)),
        rigid=np.tile(links.rigid, copies),
        stiffness=np.tile(term.springs, copies),
        inertia=0.0,
    )
    return Bordered(term.block.pattern, data, cast(Links, border), 1.0, 0.0)


def _doubled(real: np.ndarray, imaginary: np.ndarray) -> np.ndarray:
    return np.block([[real, -imaginary], [imaginary, real]])


def _halves(x: np.ndarray, width: int) -> np.ndarray:
    return np.hstack([x.real.reshape(-1, width), x.imag.reshape(-1, width)]).ravel()


def _whole(halves: np.ndarray, width: int) -> np.ndarray:
    parts = halves.reshape(-1, 2, width)
    return (parts[:, 0] + 1j * parts[:, 1]).ravel()
