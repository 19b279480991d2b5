"""Points on a true curve that the straight edges of a mesh cut short."""

import numpy as np

from axifem.mesh._grid import Grid
from axifem.mesh._segments import foot, rows
from axifem.mesh._stretches import outer_sides, rim_of, successors

_MARGIN = 1.3  # for curves whose radius changes


def onto_chords(grid: Grid, cells: np.ndarray, points: np.ndarray, slack: float) -> np.ndarray:
    """The points, with each that lies between an edge round the ``cells`` and its arc moved onto that edge.

    The turns at an edge's ends tell how far its arc bulges. A corner tells nothing.
    """
    rim = rim_of(grid, outer_sides(grid, cells))
    after, turns, smooth = successors(grid, rim)
    start, end = rim.points[:, 0], rim.points[:, -1]
    lengths, before = np.abs(end - start), np.zeros_like(after)
    before[after] = np.arange(len(after))
    curvature = np.where(smooth, 2 * turns / (lengths + lengths[after]), np.nan)
    low, high = np.fmin(curvature, curvature[before]), np.fmax(curvature, curvature[before])
    # Where an arc runs into a line, the turn is only the arc's half of it; the line itself has none at its other end.
    least = np.where(smooth & smooth[before], np.minimum(turns, turns[before]), np.inf)
    angles = np.fmin(high * lengths, 4 * least)
    sags = np.where(low > 0, _MARGIN * lengths / 2 * np.tan(angles.clip(0, 2) / 4), 0)
    bulging = np.flatnonzero(sags > 0)
    start, end, sags = start[bulging], end[bulging], sags[bulging]
    moved = points @ [1, 1j]
    for i, point in enumerate(moved if len(bulging) else ()):
        along, step = foot(point, start, end)
        within = np.flatnonzero(np.abs(step) <= 4 * sags * along * (1 - along) + slack)
        if len(within):
            moved[i] += step[within[np.abs(step[within]).argmin()]]
    return rows(moved)
