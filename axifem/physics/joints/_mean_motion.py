"""Joints that act on the mean motion of a boundary, which stays free to deform: bearings and attached bodies."""

import numpy as np
from scipy import sparse

from axifem.physics._kinematics import rigid_motions
from axifem.physics.joints._edges import Edges
from axifem.physics.joints._link import Ground, Link


def centre(edges: Edges) -> float:
    """The z of the centre of the surface's area."""
    spots, lengths = edges.gauss()
    points = edges.positions(spots)
    return float(np.average(points.imag, weights=points.real * lengths))


def mean_motions(edges: Edges, n: int) -> dict[str, sparse.csr_array]:
    """The rigid motion nearest to the surface's own, about its centre, by the resultant that works on each part."""
    spots, lengths = edges.gauss()
    points, rows = edges.positions(spots), {}
    for name, motion in rigid_motions(n, np.column_stack([points.real, points.imag - centre(edges)])).items():
        areas = points.real * lengths
        weights = sparse.csr_array(areas[None] / (areas @ (motion**2).sum(axis=1)))
        rows[name] = weights @ edges.displacement(spots, motion[:, 0] + 1j * motion[:, 1], motion[:, 2])
    return rows


def bearing(name: str, edges: Edges, n: int, *, side: float, axial: float, tilt: float) -> list[Link]:
    springs = {"force_r": side, "force_z": axial, "moment": tilt, "torque": 0.0}
    ground = Ground(edges.keys, sparse.csr_array(np.full((1, len(edges)), 1 / len(edges))), divisible=False)
    return [Link(name, row, springs[key], ground=ground) for key, row in mean_motions(edges, n).items()]


def body(name: str, edges: Edges, n: int, *, mass: float, polar: float, diametral: float) -> list[Link]:
    inertias = {"force_r": mass, "force_z": mass, "moment": diametral, "torque": polar}
    return [Link(name, row, inertia=inertias[key]) for key, row in mean_motions(edges, n).items()]
