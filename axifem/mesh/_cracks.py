"""Cracks of no width: edges that lie on each other within one solid piece."""

import numpy as np

from axifem.mesh._grid import Grid
from axifem.mesh._pieces import components
from axifem.mesh._segments import near_pairs


def find_cracks(grid: Grid, noise: float) -> np.ndarray:
    """The pairs of edges that are the two faces of a crack: (pairs, 2).

    Parts that were never glued look much the same. So a crack must have a tip, round which cells join its faces, and
    it must either have a name or lie within one surface of the drawing.
    """
    of_cells = grid.edges.of_cells.ravel()
    sides = np.flatnonzero(np.bincount(of_cells)[of_cells] == 1)
    ends = grid.ends.reshape(-1, 2)[sides]
    points = grid.vertices[ends] @ [1, 1j]
    middles, reach = points.mean(axis=1), np.minimum(noise, 1e-3 * np.abs(points[:, 1] - points[:, 0]))
    pairs = np.concatenate([np.column_stack(batch) for batch in near_pairs(middles, middles, reach)])
    one, other = pairs.T
    straight, turned = (np.abs(points[one] - points[other][:, ::way]).max(axis=1) <= reach[one] for way in (1, -1))
    facing = np.where(straight[:, None], ends[other], ends[other][:, ::-1])[straight | turned]
    one, other = pairs[straight | turned].T
    cells, edges = sides[[one, other]] // grid.sides, of_cells[sides[[one, other]]]

    order = np.argsort(of_cells, kind="stable")
    shared = np.flatnonzero(np.diff(of_cells[order]) == 0)
    solid = components(len(grid.corners), order[shared] // grid.sides, order[shared + 1] // grid.sides)
    links = np.vstack([ends[one], np.column_stack([ends[one].ravel(), facing.ravel()])])
    crack = components(len(grid.vertices), *links.T)[ends[one, 0]]
    has_tip = np.isin(crack, crack[(ends[one] == facing).any(axis=1)])
    meant = _is_named(grid)[edges].any(axis=0) & (not grid.numbered)
    if grid.surfaces is not None:
        meant |= grid.surfaces[cells[0]] == grid.surfaces[cells[1]]
    return edges.T[has_tip & meant & (solid[cells[0]] == solid[cells[1]])]


def named_on_both_faces(grid: Grid, faces: np.ndarray) -> dict[str, np.ndarray]:
    """The boundaries, with a name on one face of a crack given to the other too, unless that has its own."""
    ends = np.column_stack(np.divmod(grid.edges.keys, len(grid.vertices)))
    one, other = np.vstack([faces, faces[:, ::-1]]).T
    bare = ~_is_named(grid)[other]
    return {
        name: np.vstack([edges, ends[other[bare & np.isin(one, grid.find_edges(edges))]]])
        for name, edges in grid.boundaries.items()
    }


def _is_named(grid: Grid) -> np.ndarray:
    named = np.zeros(len(grid.edges.keys), dtype=bool)
    for ends in grid.boundaries.values():
        named[grid.find_edges(ends)] = True
    return named
