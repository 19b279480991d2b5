"""Circular arcs in place of the parabolas of second-order cells, for a mesh whose drawing is not at hand.

Most curves in a part are circles, and parabolas along one meet at small kinks, which fine cells take for corners.
"""

from dataclasses import replace

import numpy as np

from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._grid import Grid


def with_arcs(grid: Grid, degree: int) -> Grid:
    """The same cells at a higher degree, with each curved side on the circle through its three nodes."""
    reference, nodes = lagrange(grid.sides, degree).points, grid.coordinates @ [1, 1j]
    places, linear = nodes @ shapes(grid.sides, 2, reference).T, shapes(grid.sides, 1, reference).T
    for side, (i, j) in enumerate(EDGES[grid.sides]):
        first, chord = nodes[:, i], nodes[:, j] - nodes[:, i]
        middle = (nodes[:, grid.sides + side] - first) / chord
        bent = (np.abs(middle.imag) > 1e-9) & (np.abs(middle - 0.5) < 0.3)
        share = linear[i] + linear[j]
        t = (1 + linear[j] - linear[i]) / 2 if grid.sides == 3 else linear[j] / np.maximum(share, 1e-12)
        blend = linear[i] * linear[j] / np.maximum(t * (1 - t), 1e-12) if grid.sides == 3 else share
        m = middle[bent, None]
        arc, parabola = m * t / (m * t + (1 - m) * (1 - t)), t + (4 * m - 2) * t * (1 - t)
        places[bent] += chord[bent, None] * (arc - parabola) * blend
    return replace(grid, coordinates=np.stack([places.real, places.imag], axis=-1), degree=degree)
