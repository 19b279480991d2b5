"""Joints that act at each point of one boundary: a plane cut, rollers and a bed of springs."""

import math

import numpy as np
from scipy import sparse

from axifem.mesh._pieces import components
from axifem.physics._kinematics import ring
from axifem.physics.joints._edges import Edges
from axifem.physics.joints._link import Ground, Link, spread


def plane(name: str, edges: Edges, n: int) -> Link:
    """A plane may shift for n = 0 and tilt for n = 1, and cannot move for any other."""
    nodes, first = np.unique(edges.nodes, return_index=True)
    r = edges.points.real.ravel()[first]
    nodes, r = nodes[np.argsort(r)], np.sort(r)
    if n > 1:
        return Link(name, edges.rows(nodes[:, None], np.ones((len(nodes), 1)), 1j), math.inf)
    nodes, free = (nodes[r > 0], r[r > 0]) if n else (nodes, np.ones(len(r)))
    neighbours = np.column_stack([nodes[:-1], nodes[1:]])
    return Link(name, edges.rows(neighbours, np.column_stack([free[1:], -free[:-1]]), 1j), math.inf)


def rollers(name: str, edges: Edges) -> Link:
    """A node's normal is that of the force which a uniform pressure puts on it. A corner has two."""
    slots = np.arange(edges.nodes.size).reshape(edges.nodes.shape)
    smooth = np.flatnonzero(edges.following >= 0)
    joined = components(slots.size, slots[smooth, -1], slots[edges.following[smooth], 0])
    first, rows = np.unique(joined, return_inverse=True)
    spots, lengths = edges.gauss()
    pushes = edges.shapes(spots.along) * (lengths * edges.positions(spots).real * edges.normals(spots))[:, None]
    normals = np.zeros(len(first), dtype=complex)
    np.add.at(normals, rows[slots[spots.edges]], pushes)
    for end in (0, -1):  # on the axis a node has no area, and all but the tip of a cone are level
        on_axis, own = edges.points[:, end].real == 0, edges.normals(edges.everywhere(-end))
        normals[rows[slots[on_axis, end]]] = np.where(np.abs(own.real) < edges.kink / 2, 1j, own)[on_axis]
    normals /= np.abs(normals)
    held = edges.rows(edges.nodes.ravel()[first, None], np.ones((len(first), 1)), normals)
    shares = spread(rows, np.arange(len(edges)).repeat(len(edges.knots)), len(edges))
    return Link(name, held, math.inf, ground=Ground(edges.keys, shares))


def bed(name: str, edges: Edges, n: int, *, normal: float, tangential: float) -> Link:
    """Three springs at each Gauss point."""
    spots, lengths = edges.gauss()
    outwards, areas = edges.normals(spots), ring(n) * edges.positions(spots).real * lengths
    rows = [edges.displacement(spots, *direction) for direction in ((outwards, 0), (1j * outwards, 0), (0, 1))]
    shares = spread(np.arange(3 * len(areas)), np.tile(spots.edges, 3), len(edges))
    stiffness = np.outer([normal, tangential, tangential], areas).ravel()
    return Link(name, sparse.vstack(rows, format="csr"), stiffness, ground=Ground(edges.keys, shares))
