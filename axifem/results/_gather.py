"""Bringing values at the nodes to rank 0, in an order that no count of ranks changes."""

from itertools import pairwise

import numpy as np

from axifem.physics._space import Space
from axifem.runtime._ranks import comm


class Gatherer:
    """Numbers the nodes as they first appear in the cells of the mesh file, once for each of their ``sides``."""

    def __init__(self, space: Space, sides: np.ndarray | int = 0) -> None:
        self._space = space
        keys = space.numbers[space.cell_nodes] + space.count * np.asarray(sides, dtype=np.int64)
        original = np.asarray(space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64)
        shares, requests = comm.gather((original, keys)), None
        if shares is not None:
            self._order = np.argsort(np.concatenate([share[0] for share in shares]))
            table = np.concatenate([share[1] for share in shares])[self._order]
            _, first, inverse = np.unique(table, return_index=True, return_inverse=True)
            self.cell_nodes: np.ndarray = np.argsort(np.argsort(first))[inverse].reshape(table.shape)  # on rank 0
            cells, nodes = np.divmod(np.sort(first), table.shape[1])
            sources = self._order[cells] * table.shape[1] + nodes
            self._arrivals = np.argsort(np.argsort(sources))
            sources, starts = np.sort(sources), np.cumsum([0, *(share[1].size for share in shares)])
            requests = [sources[(a <= sources) & (sources < b)] - a for a, b in pairwise(starts)]
        self._sent = comm.scatter(requests)

    def nodes(self, *arrays: np.ndarray) -> list[np.ndarray] | None:
        """Values at the local nodes (local, k), or at each cell's nodes (cells, nodes, k), as (points, k)."""
        local = self._space.cell_nodes.ravel()[self._sent]
        tables = [(a, local) if a.ndim == 2 else (a.reshape(-1, a.shape[2]), self._sent) for a in arrays]
        if comm.size == 1:
            return [table.take(rows[self._arrivals], axis=0) for table, rows in tables]
        shares = comm.gather([table.take(rows, axis=0) for table, rows in tables])
        if shares is None:
            return None
        return [np.concatenate(each).take(self._arrivals, axis=0) for each in zip(*shares, strict=True)]

    def cells(self, values: np.ndarray) -> np.ndarray | None:
        """Values for each local cell, in the order of the file."""
        shares = comm.gather(values)
        return None if shares is None else np.concatenate(shares)[self._order]
