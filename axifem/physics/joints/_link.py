"""A linear joint, as measures of the motion that are held at zero, or that have a spring or a mass."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse


class Ground(NamedTuple):
    """Where a joint meets the ground, for its reaction."""

    keys: np.ndarray  # of its edges
    shares: sparse.csr_array  # (rows, edges): the part of each row's force that falls to each edge
    divisible: bool = True


@dataclass(frozen=True, eq=False)
class Link:
    """With q = ``rows`` u, it stores the energy ½ Σ ``stiffness`` q², and ½ Σ ``inertia`` q̇²."""

    name: str
    rows: sparse.csr_array  # three columns for each node, by its global number
    stiffness: np.ndarray | float = 0.0  # infinite where it is rigid
    inertia: np.ndarray | float = 0.0
    ground: Ground | None = None


def spread(rows: np.ndarray, edges: np.ndarray, count: int) -> sparse.csr_array:
    """Each row's force in equal parts on the edges that are listed for it."""
    return sparse.csr_array((1 / np.bincount(rows)[rows], (rows, edges)), shape=(rows.max() + 1, count))
