"""Which rank gets which cell.

The cells are halved again and again by straight cuts. That gives the same parts on every build of DOLFINx, and takes
a small part of the time of its graph partitioners, of which ParMETIS also aborts on a mesh of a few cells.
"""

from collections.abc import Callable

import numpy as np
from dolfinx import cpp
from mpi4py import MPI

_DIRECTIONS = np.array([[0, 1], [1, 0], [1, 1], [1, -1]])


def partitioner(positions: Callable[[np.ndarray], np.ndarray]) -> Callable[..., object]:
    """For DOLFINx, where rank 0 brings all cells. ``positions`` gives the (cells, corners, 2) of their vertices."""

    def partition(_: MPI.Comm, count: int, kinds: list[cpp.mesh.CellType], cells: list[np.ndarray]) -> object:
        corners = np.reshape(cells[0], (-1, 3 if kinds[0].name == "triangle" else 4))
        ranks = np.zeros(len(corners), dtype=np.int32)
        if len(corners):
            _share(np.arange(len(corners)), range(count), positions(corners).mean(axis=1), corners, ranks)
        return cpp.graph.AdjacencyList_int32(ranks[:, None])

    return partition


def _share(cells: np.ndarray, among: range, centres: np.ndarray, corners: np.ndarray, ranks: np.ndarray) -> None:
    """Of the cuts in four directions, take the one through the fewest vertices."""
    if len(among) == 1 or len(cells) <= 1:
        ranks[cells] = among[0]
        return
    half = len(among) // 2
    size, best = -(-len(cells) * half // len(among)), None
    for direction in _DIRECTIONS:
        # The slight tilt makes a cut through a row of cells step only once.
        order = cells[np.argpartition(centres[cells] @ (direction + 1e-7 * direction[::-1] * [1, -1]), size)]
        touched = np.zeros((2, corners.max() + 1), dtype=bool)
        touched[0, corners[order[:size]]] = touched[1, corners[order[size:]]] = True
        shared = int(touched.all(axis=0).sum())
        if best is None or shared < best[0]:
            best = shared, order
    assert best is not None
    _share(np.sort(best[1][:size]), among[:half], centres, corners, ranks)
    _share(np.sort(best[1][size:]), among[half:], centres, corners, ranks)
