"""The linear joints of one block. They join nodes that share no cell, so they stay apart from the matrices' data."""

from typing import Protocol

import numpy as np
from petsc4py import PETSc

from axifem.algebra._assembly import Components
from axifem.algebra.joints._rows import Rows
from axifem.algebra.joints._ties import Ties
from axifem.physics._problem import Problem
from axifem.physics.joints._link import Link


class Product(Protocol):
    def mult(self, x: PETSc.Vec, y: PETSc.Vec) -> None: ...


class Links:
    """K gains Gᵀ ``stiffness`` G, and M gains Gᵀ ``inertia`` G, for the ``elastic`` rows G. The ``ties`` are rigid.

    All rows have unit length. ``sprung`` and ``rigid`` say which they are among the rows of all the ``given`` links.
    """

    def __init__(self, problem: Problem, components: Components, given: list[Link]) -> None:
        self.given, counts = given, [link.rows.shape[0] for link in given]
        rows = Rows.stacked(problem.space, components, [link.rows for link in given])
        stiffness, inertia = (
            np.concatenate([np.broadcast_to(getattr(link, key), link.rows.shape[0]) for link in given])
            for key in ("stiffness", "inertia")
        )
        norms = rows.norms
        self.sprung = np.flatnonzero((norms > 0) & np.isfinite(stiffness) & (stiffness + inertia > 0))
        self.elastic = rows.chosen(self.sprung, 1 / norms[self.sprung])
        self.allowed = self.elastic.allowed(problem.supports, components)
        self.stiffness, self.inertia = (each[self.sprung] * norms[self.sprung] ** 2 for each in (stiffness, inertia))
        rigid = np.flatnonzero((norms > 0) & np.isinf(stiffness))
        names = np.repeat([link.name for link in given], counts)[rigid]
        self.ties = Ties(rows.chosen(rigid, 1 / norms[rigid]), names, problem.supports, components)
        self.rigid = rigid[self.ties.kept]

    def __bool__(self) -> bool:
        return bool(len(self.sprung) or len(self.rigid) or self.ties.implied)

    def grips(self) -> list[Rows]:
        """The rows that resist a rigid motion."""
        return [self.ties.rows, self.elastic.chosen(np.flatnonzero(self.stiffness))]

    def added_to(self, name: str, matrix: Product) -> Product:
        """A named matrix of the block, with the joints' share."""
        factors = {"stiffness": self.stiffness, "soft": self.stiffness, "mass": self.inertia}.get(name)
        return matrix if factors is None or not factors.any() else _Sum(matrix, self.elastic, factors)

    def energy(self, u: np.ndarray) -> float:
        """Twice that of the springs."""
        return float(self.stiffness @ np.abs(self.elastic.times(u)) ** 2)


class _Sum:
    def __init__(self, matrix: Product, rows: Rows, factors: np.ndarray) -> None:
        self._matrix, self._rows, self._factors = matrix, rows, factors

    def mult(self, x: PETSc.Vec, y: PETSc.Vec) -> None:
        self._matrix.mult(x, y)
        self._rows.add(self._factors * self._rows.times(x.array_r), y.array)
