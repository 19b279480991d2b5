"""The section turned into a body of bricks, with the true values at each of its points."""

from typing import NamedTuple

import numpy as np

from axifem.results._fields import Fields

_MOST_POINTS = 1_500_000  # beyond which a body gets fewer angles


class Revolved(NamedTuple):
    points: np.ndarray  # (points, 3): x, y, z
    bricks: np.ndarray  # (cells, 8); a triangle's have a corner twice
    region: np.ndarray
    axes: np.ndarray  # (points, 3, 3): the columns are the directions r, z and θ
    fields: Fields  # with a row for each point


def revolved(fields: Fields) -> Revolved:
    around, grid = fields.around, fields.grid
    assert around is not None
    count = min(len(around.waves.circle(12, 72)), 720, max(_MOST_POINTS // len(grid.points) // 4 * 4, 48))
    angles, size = np.arange(count) * (2 * np.pi / count), len(grid.points)
    cos, sin, zero = np.repeat([np.cos(angles), np.sin(angles), 0 * angles], size, axis=1)
    r, z = np.tile(grid.points.T, count)
    faces = grid.cells[:, np.minimum(range(4), grid.cells.shape[1] - 1)] + size * np.arange(count)[:, None, None]
    bricks = np.concatenate([np.roll(faces, -1, axis=0), faces], axis=2).reshape(-1, 8)  # (r, z, θ) is left-handed
    arrays = {
        name: around.waves.round(table, angles).swapaxes(0, 1).reshape(count * size, -1)
        for name, table in around.tables.items()
    }
    axes = np.array([[cos, zero, -sin], [sin, zero, cos], [zero, zero + 1, zero]]).transpose(2, 0, 1)
    return Revolved(
        np.column_stack([r * cos, r * sin, z]), bricks, np.tile(grid.region, count), axes, fields.with_values(arrays)
    )
