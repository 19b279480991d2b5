"""Rows that every rank knows, and their products with a block's vectors."""

import numpy as np
from scipy import sparse

from axifem.algebra._assembly import Components
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.runtime._ranks import total


class Rows:
    """``whole`` has a column for each unknown of the block, and ``own`` for each that this rank owns."""

    def __init__(self, space: Space, whole: sparse.csr_array) -> None:
        self._space, self.whole, width = space, whole, whole.shape[1] // space.count
        self.own = whole[:, space.first * width : (space.first + space.owned) * width]
        self._touched = np.unique(self.own.indices)
        self._back = sparse.csr_array(self.own[:, self._touched].T)

    @classmethod
    def stacked(cls, space: Space, components: Components, rows: list[sparse.csr_array]) -> "Rows":
        """From rows with three columns for each node."""
        entries = sparse.vstack([sparse.csr_array((0, 3 * space.count)), *rows], format="coo")
        kept, width = np.isin(entries.col % 3, components), len(components)
        columns = entries.col[kept] // 3 * width + np.searchsorted(components, entries.col[kept] % 3)
        shape = entries.shape[0], space.count * width
        return cls(space, sparse.csr_array((entries.data[kept], (entries.row[kept], columns)), shape=shape))

    def __len__(self) -> int:
        return int(self.whole.shape[0])

    @property
    def norms(self) -> np.ndarray:
        return np.sqrt(self.whole.power(2).sum(axis=1))

    def chosen(self, which: np.ndarray, factors: np.ndarray | None = None) -> "Rows":
        rows = self.whole[which]
        return Rows(self._space, rows if factors is None else sparse.csr_array(rows * factors[:, None]))

    def allowed(self, supports: Supports, components: Components) -> "Rows":
        """G P, for the projector P of the supports and the axis."""
        diagonal, tied = np.ones(self.whole.shape[1]), 3 * supports.tied
        diagonal[held_columns(supports, components)[1]] = 0
        diagonal[np.append(tied, tied + 2)] = 0.5
        places = np.append(tied, tied + 2), np.append(tied + 2, tied)
        across = sparse.csr_array((np.full(2 * len(tied), -0.5), places), shape=(len(diagonal),) * 2)
        return Rows(self._space, sparse.csr_array(self.whole @ (sparse.diags_array(diagonal) + across)))

    def times(self, vector: np.ndarray) -> np.ndarray:
        """G u, on every rank."""
        return total(self.own @ vector)

    def add(self, forces: np.ndarray, vector: np.ndarray) -> np.ndarray:
        """Add Gᵀ f to a vector, in place."""
        vector[self._touched] += self._back @ forces
        return vector


def held_columns(supports: Supports, components: Components) -> tuple[np.ndarray, np.ndarray]:
    """Which of the held unknowns belong to a block, and their global numbers there."""
    chosen = np.flatnonzero(np.isin(supports.components, components))
    return chosen, supports.nodes[chosen] * len(components) + np.searchsorted(components, supports.components[chosen])
