"""The separate pieces of a section."""

import numpy as np

from axifem.mesh._grid import Grid, place
from axifem.runtime._errors import AxifemError


def number_pieces(grid: Grid) -> np.ndarray:
    """The piece of each cell, from 0. Cells that share a node are in one piece."""
    # A node off the axis is a ring, which carries load. One on the axis is a point, which cannot.
    on_axis = grid.vertices[:, 0] == 0
    anchors = np.take_along_axis(grid.corners, on_axis[grid.corners].argmin(axis=1)[:, None], axis=1)
    rings = np.where(on_axis[grid.corners], anchors, grid.corners)
    roots = components(len(on_axis), rings[:, :-1].ravel(), rings[:, 1:].ravel())[anchors[:, 0]]
    pieces = (np.cumsum(np.bincount(roots) > 0) - 1)[roots].astype(np.int32)
    if pieces.any():
        of_vertex = np.empty(len(on_axis), dtype=np.int32)
        of_vertex[grid.corners] = pieces[:, None]
        for vertex in grid.corners[of_vertex[grid.corners] != pieces[:, None]][:1]:
            raise AxifemError(
                f"Two parts touch only at a point on the axis, at {place(grid.vertices[vertex])}, and a point can "
                "carry no load. Give the contact a width, or leave a gap."
            )
    return pieces


def components(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """The lowest vertex linked to each vertex. Importing SciPy's routine would take longer than this does."""
    roots = np.arange(count)
    while len(first):
        np.minimum.at(roots, np.maximum(first, second), np.minimum(first, second))
        while not np.array_equal(higher := roots[roots], roots):
            roots = higher
        first, second = roots[first], roots[second]
        apart = first != second
        first, second = first[apart], second[apart]
    return roots
