"""Kσ + Kp − Ω² M⊥ of one static state, for any wavenumber, from one assembly."""

import functools

import numpy as np

from axifem.algebra._assembly import Assembler, Components
from axifem.algebra._pattern import Pattern
from axifem.physics._kinematics import ring
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.physics.joints._link import Link
from axifem.physics.preload._closed import joint_stiffening
from axifem.physics.preload._follower import Follower
from axifem.physics.preload._gyroscopes import softening
from axifem.physics.preload._initial_stress import IN_PLANE, cell_matrices, couplings
from axifem.physics.preload._prestress import Prestress
from axifem.runtime._ranks import comm


class Stiffening:
    """For motions on a ``space`` of the state's mesh, of any degree."""

    def __init__(self, prestress: Prestress, space: Space) -> None:
        self.prestress, self._space = prestress, space
        self.follower = Follower(prestress, space)
        self._pattern: Pattern

    def data(self, n: int, components: Components, assembler: Assembler) -> np.ndarray:
        """The body's share. It is complex under torsion for n ≥ 1. The assembler must know its pattern."""
        self._pattern = assembler.pattern
        within = slice(components[0], components[-1] + 1)
        factors = np.array([each[within, within].ravel() for each in couplings(n)[: self._scalars.shape[1]]])
        data = (self._scalars @ (ring(n) * factors)).reshape(-1, len(components), len(components))
        places, blocks = self._surface
        data[places] += ring(n) * (blocks[:, 1] + n * blocks[:, 2] if n else blocks[:, 0])[:, within, within]
        if self.prestress.spin:
            data -= assembler.mass * (self.prestress.spin * IN_PLANE[within, within])
        return data

    def links(self, problem: Problem) -> list[Link]:
        """The share of the joints, and of the problem's attached bodies."""
        return joint_stiffening(self.prestress, problem.wavenumber) + softening(problem, self.prestress.spin)

    @functools.cached_property
    def _scalars(self) -> np.ndarray:
        """(entries, 2 or 3)."""
        space = self._space
        nodes, width = space.numbers[space.cell_nodes], space.basis.dim
        rows, columns = nodes.repeat(width, axis=1).ravel(), np.tile(nodes, width).ravel()
        values = np.column_stack([each.ravel() for each in cell_matrices(self.prestress, space)])
        if comm.size > 1:  # each rank gets what the others have for its rows
            mine = self._owns(rows)
            shares = [(rows[mine], columns[mine], values[mine])]
            shares += comm.allgather((rows[~mine], columns[~mine], values[~mine]))
            rows, columns, values = map(np.concatenate, zip(*shares, strict=True))
        mine = self._owns(rows)
        places = self._places(rows[mine], columns[mine])
        return np.column_stack([np.bincount(places, each, len(self._pattern.rows)) for each in values[mine].T])

    @functools.cached_property
    def _surface(self) -> tuple[np.ndarray, np.ndarray]:
        """The entries that a pressure touches, and their blocks."""
        nothing = np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64), np.empty((0, 3, 3, 3))
        rows, columns, blocks = map(np.concatenate, zip(nothing, *self.follower.entries, strict=True))
        mine = self._owns(rows)
        places, slots = np.unique(self._places(rows[mine], columns[mine]), return_inverse=True)
        summed = np.zeros((len(places), 3, 3, 3))
        np.add.at(summed, slots, blocks[mine])
        return places, summed

    def _owns(self, nodes: np.ndarray) -> np.ndarray:
        return (self._space.first <= nodes) & (nodes < self._space.first + self._space.owned)

    def _places(self, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        count = np.int64(self._space.count)
        keys = self._pattern.rows * count + self._pattern.columns
        return np.searchsorted(keys, (rows - self._space.first) * count + columns)
