"""A section that is cut open where some of its regions meet."""

import weakref
from dataclasses import replace

import numpy as np

from axifem.mesh._distribute import Checked, checked, distributed, gathered
from axifem.mesh._elements import EDGES
from axifem.mesh._grid import Grid
from axifem.mesh._mesh import Mesh
from axifem.mesh._pieces import components

type Pairs = tuple[tuple[tuple[str, ...], ...], ...]  # the names of the regions on the two sides of each cut


def cut(mesh: Mesh, pairs: Pairs) -> Mesh:
    """The same cells in the same first order, with all their names. A boundary along a cut names both of its faces."""
    key = pairs, tuple(mesh.boundaries), tuple(mesh.regions)
    if mesh not in _latest or _latest[mesh][0] != key:
        whole = gathered(mesh)

        def make() -> Checked:
            assert whole is not None
            return checked(_parted(whole, pairs), [])

        result = distributed(make)
        result.true_shape, result.cuts, result.first = mesh.true_shape, mesh.cuts, mesh.first
        result.outlines = set(mesh.outlines)
        _latest[mesh] = key, result
    return _latest[mesh][1]


def _parted(grid: Grid, pairs: Pairs) -> Grid:
    """Round a vertex of a cut, cells keep a common vertex only as far as uncut edges join them."""
    severed, split = np.zeros(len(grid.edges.keys), dtype=bool), np.zeros(len(grid.vertices), dtype=bool)
    for pair in pairs:
        a, b = (np.concatenate([grid.regions[name] for name in names]) for names in pair)
        severed[np.intersect1d(grid.edges.of_cells[a], grid.edges.of_cells[b])] = True
        split[np.intersect1d(grid.corners[a], grid.corners[b])] = True
    vertices, edges = grid.corners.ravel(), grid.edges.of_cells.ravel()
    slots = np.arange(len(vertices)).reshape(grid.corners.shape)[:, EDGES[grid.sides]].reshape(-1, 2)
    rising = np.take_along_axis(slots, vertices[slots].argsort(axis=1), axis=1)
    order = np.argsort(edges)
    twins = np.flatnonzero((np.diff(edges[order]) == 0) & ~severed[edges[order[1:]]])
    fans = components(len(vertices), rising[order[twins]].ravel(), rising[order[twins + 1]].ravel())
    corners = np.unique(np.where(split[vertices], len(split) + fans, vertices), return_inverse=True)[1]
    boundaries = {name: corners[slots[np.isin(edges, grid.find_edges(ends))]] for name, ends in grid.boundaries.items()}
    return replace(grid, corners=corners.reshape(grid.corners.shape), boundaries=boundaries, apart=True)


_latest: "weakref.WeakKeyDictionary[Mesh, tuple[object, Mesh]]" = weakref.WeakKeyDictionary()
