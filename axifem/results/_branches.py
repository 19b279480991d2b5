"""The branches of a Campbell diagram. A wave is known from speed to speed by its shape, so branches may cross."""

import itertools
import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import linear_sum_assignment

from axifem.algebra.preload._whirl import Waves

_ALIKE = 0.3  # the square of the product of two shapes of unit mass


class Branch(NamedTuple):
    speeds: list[float]  # in rad/s, rising
    frequencies: list[float]  # in Hz as a fixed observer sees them, and negative where the wave runs backward
    places: list[tuple[int, int]]  # i and j of diagram.modes[i][j]


def followed(speeds: list[float], waves: list[Waves]) -> list[Branch]:
    """In the order in which they appear, and then from low to high."""
    order = np.unique(speeds, return_index=True)[1].tolist()
    branches: list[Branch] = []
    living: dict[int, Branch] = {}
    for last, i in itertools.pairwise([-1, *order]):
        living = {} if last < 0 else {new: living[old] for old, new in _matches(waves[last], waves[i])}
        for j, seen in enumerate(waves[i].seen.tolist()):
            if j not in living:
                branches.append(living.setdefault(j, Branch([], [], [])))
            living[j].speeds.append(speeds[i])
            living[j].frequencies.append(seen / math.tau)
            living[j].places.append((i, j))
    return branches


def _matches(before: Waves, after: Waves) -> list[tuple[int, int]]:
    """The two waves of one shape run opposite ways, in the frame where neither ever stands still."""
    size = min(before.shapes.shape[1], after.shapes.shape[1])
    likeness = (before.shapes[:, :size] @ after.shapes[:, :size].T) ** 2 * (np.outer(before.own, after.own) >= 0)
    rows, columns = linear_sum_assignment(likeness, maximize=True)
    return [(int(old), int(new)) for old, new in zip(rows, columns, strict=True) if likeness[old, new] > _ALIKE]
