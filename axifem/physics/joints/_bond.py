"""Parts with their own nodes, bonded by the mortar method: the jump between them does no work on any traction."""

import math

import numpy as np
from scipy import sparse

from axifem.physics._kinematics import rigid_motions
from axifem.physics._supports import Supports
from axifem.physics.joints._edges import Edges
from axifem.physics.joints._facing import Facing
from axifem.physics.joints._link import Link
from axifem.physics.joints._mortar import Meeting, Tractions

_TOUCHING = 0.05  # of an edge's length; straight edges that stand for an arc stray from it by less


def touching(near: Edges, far: Edges, pairs: Facing) -> np.ndarray:
    return np.abs(pairs.gaps) <= _TOUCHING * np.maximum(near.lengths[pairs.near.edges], far.lengths[pairs.far.edges])


def bond(name: str, meeting: Meeting, n: int, supports: Supports) -> Link:
    """A node that is held, or at a corner, has no freedom to spare for a function of its own."""
    near, pairs, rows = meeting.near, meeting.pairs, []
    vertices = near.nodes[:, [0, -1]]
    met, counts = np.unique(vertices[np.unique(pairs.near.edges)], return_counts=True)
    corners = near.ends & np.isin(vertices, met[counts > 1])
    for c, direction in enumerate([(1, 0), (1j, 0), (0, 1)]):
        held = np.isin(near.nodes, np.append(supports.nodes[supports.components == c], supports.tied))
        tractions = Tractions(meeting, near.space.degree, corners | (held[:, [0, -1]] & ~held.all(axis=1)[:, None]))
        rows.append(tractions.mean @ meeting.jump(pairs.near, pairs.far, *direction, turning=not n))
    stacked = sparse.vstack(rows, format="csr")
    return Link(name, _free_to_tilt(stacked, meeting) if n == 1 else stacked, math.inf)


def _free_to_tilt(rows: sparse.csr_array, meeting: Meeting) -> sparse.csr_array:
    """Two meshes of one curve lie a little apart, so a rigid tilt would open a jump. Take that out of each row."""
    near, far = meeting.near, meeting.far
    nodes, first = np.unique(np.append(near.nodes, far.nodes), return_index=True)
    points = np.append(near.points, far.points)[first]
    tilt = rigid_motions(1, np.column_stack([points.real, points.imag]))["moment"]
    entries = rows.tocoo()
    jumps = np.bincount(entries.row, entries.data * tilt[np.searchsorted(nodes, entries.col // 3), entries.col % 3])
    jumps[np.abs(jumps) < 1e-13 * np.abs(tilt).max()] = 0.0
    # The tilt of the surface at each row is that of u_z = −r φ, on the row's own nodes of the near side.
    own = np.isin(entries.col // 3, near.nodes)
    row, node = entries.row[own], entries.col[own] // 3
    levers = tilt[np.searchsorted(nodes, node), 1]
    values = (jumps / np.bincount(row, levers**2))[row] * levers
    return rows - sparse.csr_array((values, (row, 3 * node + 1)), shape=rows.shape)
