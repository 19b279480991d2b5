"""Where a straight line crosses the edges of cells."""

import numpy as np

from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._mesh import Mesh
from axifem.runtime._ranks import comm

_SAMPLES = np.linspace(0, 1, 9)
_NEAR = 1e-9  # of the line's length: crossings that are nearer are one


def crossings(mesh: Mesh, start: np.ndarray, end: np.ndarray) -> np.ndarray:
    """As rising shares of the way from 0 to 1, with those two."""
    sides, degree = mesh.dolfinx.ufl_cell().num_facets, mesh.dolfinx.geometry.cmaps[0].degree
    # As complex numbers, in which the line runs from 0 to 1.
    nodes = (mesh.cell_points() - start) @ [1, 1j] / ((end - start) @ [1, 1j])
    spread = np.ptp(nodes.imag, axis=1) / 2 + _NEAR  # a curved edge may bulge past its nodes
    nodes = nodes[(nodes.imag.min(axis=1) <= spread) & (nodes.imag.max(axis=1) >= -spread)]
    found = []
    for first, last in lagrange(sides, 1).points[EDGES[sides]]:
        samples = nodes @ shapes(sides, degree, first + np.outer(_SAMPLES, last - first)).T
        found.append(samples[:, [0, -1]][np.abs(samples[:, [0, -1]].imag) <= _NEAR].real)
        across = np.abs(samples.imag).max(axis=1, keepdims=True) > _NEAR  # not an edge along the line
        cells, steps = np.nonzero(across & (samples.imag[:, :-1] * samples.imag[:, 1:] <= 0))
        low, high, sign = _SAMPLES[steps], _SAMPLES[steps + 1], np.sign(samples.imag[cells, steps])
        for _ in range(45 if len(cells) else 0):
            middle = (low + high) / 2
            table = lagrange(sides, degree).tabulate(0, first + np.outer(middle, last - first))[0, :, :, 0]
            points = (table * nodes[cells]).sum(axis=1)
            low, high = np.where(points.imag * sign > 0, [middle, high], [low, middle])
        if len(cells):
            found.append(points.real)
    cuts = np.sort(np.concatenate(comm.allgather(np.concatenate(found))))
    cuts = np.concatenate([[0.0], cuts[(cuts > _NEAR) & (cuts < 1 - _NEAR)], [1.0]])
    return cuts[np.append(np.diff(cuts) > _NEAR / 2, True)]
