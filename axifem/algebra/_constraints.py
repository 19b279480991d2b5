"""Supports and the axis, as the orthogonal projector P onto the displacements that they allow."""

import numpy as np

from axifem.algebra._assembly import Components
from axifem.algebra._pattern import Pattern
from axifem.physics._supports import Supports
from axifem.runtime._ranks import total

_TIE = np.outer([1, 0, -1], [1, 0, -1]) / 2  # u_θ = −u_r, and u_z = 0


class Constraints:
    """Vectors are this rank's (owned · width) values. ``held`` values are those of all the supports' unknowns."""

    def __init__(self, pattern: Pattern, supports: Supports, components: Components) -> None:
        self._pattern, self._width, self._count = pattern, len(components), len(supports.nodes)
        first, owned, width = pattern.space.first, pattern.space.owned, len(components)
        self._chosen = np.flatnonzero(np.isin(supports.components, components))
        nodes, within = supports.nodes[self._chosen], np.searchsorted(components, supports.components[self._chosen])
        self._nodes = np.union1d(nodes, supports.tied)  # those where P is not the identity
        self._slots = np.searchsorted(self._nodes, nodes), within
        self._projectors = np.tile(np.eye(width), (len(self._nodes), 1, 1))
        self._projectors[(*self._slots, within)] = 0
        if len(supports.tied):
            self._projectors[np.searchsorted(self._nodes, supports.tied)] = _TIE
        mine = (first <= nodes) & (nodes < first + owned)
        self.own = self._chosen[mine]  # which held unknowns are this rank's
        self.places = (nodes[mine] - first) * width + within[mine]  # and where they are in its vectors
        self._tied = 3 * (supports.tied[(first <= supports.tied) & (supports.tied < first + owned)] - first)
        self._in_columns = np.flatnonzero(np.isin(pattern.columns, self._nodes))
        self._column_slots = np.searchsorted(self._nodes, pattern.columns[self._in_columns])

    def project(self, vector: np.ndarray) -> None:
        self.release(vector)

    def release(self, vector: np.ndarray) -> None:
        """Take out what the supports and the axis forbid, whatever joints there are."""
        vector[self.places] = 0
        if len(self._tied):
            vector[self._tied] = (vector[self._tied] - vector[self._tied + 2]) / 2
            vector[self._tied + 2] = -vector[self._tied]

    def impose(self, vector: np.ndarray, held: np.ndarray) -> None:
        self.project(vector)
        vector[self.places] = held[self.own]

    def held(self, vector: np.ndarray) -> np.ndarray:
        """The held values of a vector, from all ranks. Those of other blocks are zero."""
        values = np.zeros(self._count)
        values[self.own] = vector[self.places]
        return total(values)

    def restrict(self, data: np.ndarray, *, pad: bool = True) -> np.ndarray:
        """Turn A into P A P, in place. ``pad`` adds a multiple of I − P, so that the result has an inverse."""
        pattern = self._pattern
        rows = pattern.rows[self._in_columns] + pattern.space.first
        diagonal = pattern.columns[self._in_columns] == rows
        size = np.abs(data[self._in_columns[diagonal]]).max(axis=(1, 2), keepdims=True, initial=0)
        data[self._in_columns] = data[self._in_columns] @ self._projectors[self._column_slots]
        entries = self._in_columns[np.isin(rows, self._nodes)]
        special = np.zeros(pattern.space.owned, dtype=bool)
        special[pattern.rows[entries]] = True
        entries = np.flatnonzero(special[pattern.rows])
        slots = np.searchsorted(self._nodes, pattern.rows[entries] + pattern.space.first)
        data[entries] = self._projectors[slots] @ data[entries]
        if pad:
            data[self._in_columns[diagonal]] += size * (
                np.eye(self._width) - self._projectors[self._column_slots[diagonal]]
            )
        return data

    def lifting(self, data: np.ndarray) -> "Lifting":
        """Scalar data acts alike on each component."""
        blocks = data[self._in_columns]
        blocks = blocks if data.shape[1] == self._width else blocks * np.eye(self._width)
        sources = np.full((len(self._nodes), self._width), -1)
        sources[self._slots] = self._chosen
        columns = np.broadcast_to(sources[self._column_slots, None], blocks.shape)
        first = self._pattern.rows[self._in_columns, None, None] * self._width
        rows = np.broadcast_to(first + np.arange(self._width)[:, None], blocks.shape)
        return Lifting(rows[columns >= 0], columns[columns >= 0], blocks[columns >= 0])


class Lifting:
    """A matrix's product with a vector that is zero but for its held values. It needs few entries and no messages."""

    def __init__(self, rows: np.ndarray, columns: np.ndarray, values: np.ndarray) -> None:
        self._columns, self._values = columns, values
        self._rows, self._slots = np.unique(rows, return_inverse=True)

    def subtract(self, held: np.ndarray, vector: np.ndarray) -> None:
        vector[self._rows] -= np.bincount(self._slots, self._values * held[self._columns], len(self._rows))
