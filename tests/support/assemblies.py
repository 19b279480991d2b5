"""Sections of several parts with their own nodes, made without a mesher."""

import numpy as np

from axifem.mesh._distribute import checked, distributed
from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._section import Section


def blocks(*, bent=None, straight=False, triangles=False, **parts):
    """Each part is (r, z): the lines of its grid. Its edges are named as "hub.inner". ``bent`` maps (r, z) anew."""
    corners, points, boundaries, regions = [], [], {}, {}
    for name, (r, z) in parts.items():
        index = sum(map(len, points)) + np.arange(len(r) * len(z)).reshape(len(z), len(r))
        points.append(np.stack(np.meshgrid(r, z), axis=-1).reshape(-1, 2).astype(float))
        cells = np.stack([index[:-1, :-1], index[:-1, 1:], index[1:, :-1], index[1:, 1:]], axis=-1).reshape(-1, 4)
        cells = cells[:, [[0, 1, 3], [0, 3, 2]]].reshape(-1, 3) if triangles else cells
        regions[name] = sum(map(len, corners)) + np.arange(len(cells))
        corners.append(cells)
        for side, line in {"inner": index[:, 0], "outer": index[:, -1], "bottom": index[0], "top": index[-1]}.items():
            boundaries[f"{name}.{side}"] = np.column_stack([line[:-1], line[1:]])
    corners, degree = np.concatenate(corners), 2 if bent and not straight else 1
    sides = len(EDGES[corners.shape[1]])
    coordinates = shapes(sides, 1, lagrange(sides, degree).points) @ np.concatenate(points)[corners]
    if bent:
        coordinates = np.stack(bent(*np.moveaxis(coordinates, -1, 0)), axis=-1)
    coordinates[..., 0][coordinates[..., 0] < 1e-12] = 0.0
    grid = Grid(corners, coordinates, degree, boundaries, regions, apart=True)
    return Section(distributed(lambda: checked(grid, [])))


def lines(start, end, cells):
    return np.linspace(start, end, cells + 1)


def spherical(radius, angle):
    """For ``bent``: the angle rises from the equator."""
    return radius * np.cos(angle), radius * np.sin(angle)
