"""A state's fields, gathered as plain arrays on rank 0: what files and pictures are made from."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Grid:
    """The section cut into straight cells between its nodes, the same on any number of ranks.

    A node at which the stress may jump appears once for each side.
    """

    points: np.ndarray  # (points, 2): r, z
    cells: np.ndarray  # (cells, 3 or 4): corners, anticlockwise
    element: np.ndarray  # (cells,): the finite element that each was cut from
    region: np.ndarray  # (cells,): an index into region_names
    region_names: tuple[str, ...]


@dataclass(frozen=True)
class Fields:
    """Values at a grid's points: complex in a harmonic state, factors of cos nθ or sin nθ for n ≥ 1."""

    grid: Grid
    wavenumber: int
    time: float
    frequency: float | None  # in Hz, for a mode or a harmonic state
    displacement: np.ndarray  # (points, 3): r, z, θ
    velocity: np.ndarray | None  # in a transient only
    acceleration: np.ndarray | None  # in a transient only
    stress: np.ndarray  # (points, 6): rr, zz, tt, rz, rt, zt
    strain: np.ndarray  # likewise
    von_mises: np.ndarray  # (points,): real, the largest over angle and phase
    temperature: np.ndarray | None = None  # (points,), where the body has one
    flux: np.ndarray | None = None  # (points, 3): in a field of heat only, whose motion and stress are all zero
