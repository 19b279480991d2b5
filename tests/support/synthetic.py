"""Fields made from formulas, for testing pictures without a solver."""

import numpy as np

from axifem.results._fields import Fields, Grid


def grid(r=(0.5, 1.0), z=(0.0, 1.0), cells=(8, 12), names=("body",)):
    """A rectangle of elements that are each cut into 2 × 2 cells. Its regions are equal layers in z."""
    across, up = cells
    points = np.stack(np.meshgrid(np.linspace(*r, across + 1), np.linspace(*z, up + 1)), axis=-1).reshape(-1, 2)
    row, column = np.divmod(np.arange(across * up), across)
    corners = (row * (across + 1) + column)[:, None] + [0, 1, across + 2, across + 1]
    return Grid(points, corners, row // 2 * across + column // 2, row * len(names) // up, names)


def fields(on, displacement, stress=None, *, wavenumber=0, time=0.0, frequency=None, moving=False):
    """``displacement`` and ``stress`` are functions of r and z that give 3 and 6 components."""

    def sampled(function):
        r, z = on.points.T
        return np.column_stack([part + 0 * r for part in function(r, z)])

    u = sampled(displacement)
    tensor = sampled(stress) if stress else np.zeros((len(u), 6), dtype=u.dtype)
    rate = u if moving else None
    return Fields(on, wavenumber, time, frequency, u, rate, rate, tensor, 0 * tensor, np.zeros(len(u)))
