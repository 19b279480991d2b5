"""How far the strain is from a better one, cell by cell.

The better one is that of a polynomial of one degree more, fitted to the displacement in the cells around. This is Zhang
and Naga's polynomial-preserving recovery (2005), with a patch for each cell that never crosses a jump.
"""

from typing import TYPE_CHECKING

import numpy as np

from axifem.physics._kinematics import around, symmetric
from axifem.physics._space import Space
from axifem.results._stress import NodalStress
from axifem.runtime._ranks import comm

if TYPE_CHECKING:
    from scipy.sparse import csr_array

_BATCH = 250


class Recovery:
    """A rank's cells are joined by copies of those that other ranks have at its border."""

    def __init__(self, space: Space, stress: NodalStress) -> None:
        from scipy import sparse

        self._space, self.stress = space, stress
        self._border = np.flatnonzero(space.shared[space.cell_nodes].any(axis=1))
        nodes = space.cell_nodes[self._border]
        names = stress.sides[self._border] * space.count + space.numbers[nodes]
        foreign = self._foreign(names)
        unique, first, inverse = np.unique(np.concatenate([names, foreign]), return_index=True, return_inverse=True)
        new, spots = first >= names.size, np.empty(len(unique), dtype=np.int64)
        spots[~new] = stress.spots[self._border].ravel()[first[~new]]
        spots[new] = len(stress.nodes) + np.arange(new.sum())
        self._copied = first[new] - names.size
        table = np.concatenate([stress.spots, spots[inverse.reshape(-1, space.basis.dim)[len(names) :]]])
        self._points = self._extended(space.points)
        entries = np.ones(table.size, dtype=np.float32), table.ravel(), np.arange(0, table.size + 1, table.shape[1])
        self._cells = sparse.csr_array(entries, shape=(len(table), len(self._points)))
        self._around = self._cells.T.tocsr()

    def strain_errors(self, u: np.ndarray, strain: np.ndarray, wavenumber: int, cells: np.ndarray) -> np.ndarray:
        """The fitted strain less the (6, spots) means, at the nodes of some cells: (6, cells, nodes). Collective."""
        values, errors = self._extended(u), np.empty((6, len(cells), self._space.basis.dim))
        patches = self._cells[cells] @ self._around @ self._cells
        order = np.argsort(np.diff(patches.indptr))  # so that a batch has patches of about one size
        for start in range(0, len(cells), _BATCH):
            batch = order[start : start + _BATCH]
            along_r, along_z = self._fitted_slopes(values, cells[batch], patches[batch]).transpose(2, 3, 0, 1)
            errors[:, batch] = symmetric([along_r, along_z, np.zeros_like(along_r)])
        # The fit has only the slopes in the plane. The terms in u/r are exact at the nodes.
        nodes = self._space.cell_nodes[cells]
        radii = self._space.points[nodes, 0]
        over_r = np.moveaxis(u[nodes], -1, 0) / np.where(radii > 0, radii, np.inf)
        errors += symmetric([0 * over_r, 0 * over_r, around(over_r, wavenumber)]) - strain[:, self.stress.spots[cells]]
        errors[np.ix_([2, 4, 5])] *= radii > 0
        return errors

    def _fitted_slopes(self, values: np.ndarray, cells: np.ndarray, patches: "csr_array") -> np.ndarray:
        """(cells, nodes, 2, 3)."""
        own, counts = self.stress.spots[cells], np.diff(patches.indptr)
        present = np.arange(counts.max()) < counts[:, None]
        spots = np.repeat(own[:, :1], counts.max(), axis=1)
        spots[present] = patches.indices
        # Coordinates in which the cell is about as wide as it is long.
        centres = self._points[own].mean(axis=1, keepdims=True)
        offsets = self._points[own] - centres
        spread, axes = np.linalg.eigh(offsets.mT @ offsets / own.shape[1])
        axes /= 3 * np.sqrt(spread)[:, None]
        local = (self._points.take(spots, axis=0) - centres) @ axes
        weights = present / (1 + 2 * (local[..., 0] ** 2 + local[..., 1] ** 2)) ** (self._space.degree / 2 + 1)
        powers = np.array([(i, k - i) for k in range(self._space.degree + 2) for i in range(k + 1)]).T
        table = _monomials(local, powers, weights)
        normal = table.mT @ table
        # What the patch cannot show, as across a wall of one cell, stays out of the fit.
        normal[:, *np.diag_indices(powers.shape[1])] += 1e-11 * (powers.sum(axis=0) > self._space.degree) + 1e-17
        fit = np.linalg.solve(
            normal, table.mT @ ((values.take(spots, axis=0) - values[own[:, :1]]) * weights[..., None])
        )
        slopes = [
            powers[k] * _monomials(offsets @ axes, np.maximum(powers - np.eye(2, dtype=int)[:, [k]], 0)) @ fit
            for k in (0, 1)
        ]
        return axes[:, None] @ np.stack(slopes, axis=2)

    def _extended(self, nodal: np.ndarray) -> np.ndarray:
        """Values at this rank's spots, and then at those of the copied cells."""
        foreign = self._foreign(nodal[self._space.cell_nodes[self._border]]).reshape(-1, nodal.shape[1])
        return np.concatenate([nodal[self.stress.nodes], foreign[self._copied]])

    def _foreign(self, own: np.ndarray) -> np.ndarray:
        return np.concatenate([own[:0], *(share for i, share in enumerate(comm.allgather(own)) if i != comm.rank)])


def _monomials(points: np.ndarray, powers: np.ndarray, weights: np.ndarray | float = 1.0) -> np.ndarray:
    """(cells, points, monomials)."""
    x, y = np.ones((2, powers.max() + 1, *points.shape[:2]))
    x[0] = weights
    for k in range(powers.max()):
        x[k + 1], y[k + 1] = x[k] * points[..., 0], y[k] * points[..., 1]
    table = np.empty((len(points), powers.shape[1], points.shape[1]))
    for k, (i, j) in enumerate(powers.T):
        np.multiply(x[i], y[j], out=table[:, k])
    return table.mT
