"""The shape of single cells: which way round they run, whether they are curved, and whether they fold."""

from dataclasses import replace

import basix
import numpy as np

from axifem.mesh._elements import ANTICLOCKWISE, CELL_TYPES, combine, lagrange, shapes
from axifem.mesh._grid import Grid, place
from axifem.runtime._errors import AxifemError

_CURE = "Mesh that place again, with smaller cells if the outline is curved there."


def anticlockwise(grid: Grid) -> Grid:
    """The grid with its clockwise cells turned over."""
    nodes = lagrange(grid.sides, grid.degree).points
    clockwise = _jacobians(grid.coordinates, grid.sides, grid.degree, nodes.mean(axis=0, keepdims=True))[:, 0] < 0
    if not clockwise.any():
        return grid
    mirror = shapes(grid.sides, grid.degree, nodes[:, ::-1]).argmax(axis=1)
    corners = np.where(clockwise[:, None], grid.corners[:, mirror[: grid.sides]], grid.corners)
    coordinates = np.where(clockwise[:, None, None], grid.coordinates[:, mirror], grid.coordinates)
    return replace(grid, corners=corners, coordinates=coordinates)


def curved_cells(grid: Grid) -> np.ndarray:
    """The cells whose nodes are not where their corners alone would put them."""
    if grid.degree == 1:
        return np.empty(0, dtype=int)
    nodes = lagrange(grid.sides, grid.degree).points
    departure = np.eye(len(nodes))
    departure[:, : grid.sides] -= shapes(grid.sides, 1, nodes)
    offsets = combine(departure[grid.sides :], grid.coordinates).reshape(len(grid.corners), -1)
    tolerance = 1e-9 * grid.widths + 1e-13 * np.abs(grid.vertices).max()
    return np.flatnonzero(np.einsum("ij,ij->i", offsets, offsets) > tolerance**2)


def straightened(grid: Grid) -> Grid:
    """The grid with its corners only. Forms on straight cells assemble faster."""
    return replace(grid, coordinates=np.ascontiguousarray(grid.coordinates[:, : grid.sides]), degree=1)


def least_jacobians(grid: Grid, curved: np.ndarray) -> np.ndarray:
    """For each anticlockwise cell, a number that is positive unless the cell is flat or folds."""
    sides, corners = grid.sides, lagrange(grid.sides, 1).points
    least = _jacobians(grid.coordinates[:, :sides], sides, 1, corners[: 1 if sides == 3 else 4]).min(axis=1)
    lattice = basix.create_lattice(CELL_TYPES[sides], 6 * grid.degree, basix.LatticeType.equispaced, True)
    at_corner = np.isclose(lattice, lattice.round()).all(axis=1)
    for start in range(0, len(curved), 2000):
        cells = curved[start : start + 2000]
        values = _jacobians(grid.coordinates[cells], sides, grid.degree, lattice)
        # It vanishes by design at the tip of a quarter-point cell, and in a cusp of the outline.
        values[:, at_corner] += 0.01 * values.max(axis=1, keepdims=True)
        least[cells] = values.min(axis=1)
    return least


def refuse_folds(grid: Grid, curved: np.ndarray) -> None:
    """Refuse cells, all meant to be anticlockwise, that are flat, fold on themselves or lie on a neighbour."""
    sides, least = grid.sides, least_jacobians(grid, curved)
    noise = grid.widths * (1e-10 * grid.widths + 1e-14 * np.abs(grid.vertices).max())
    faulty = np.flatnonzero(least <= noise)
    for cell in faulty[:1]:
        fault = "inverted: it folds over itself" if least[cell] < -noise[cell] else "flat, or has a flat corner"
        others = f" So are {len(faulty) - 1} more." if len(faulty) > 1 else ""
        raise AxifemError(f"The cell at {place(grid.coordinates[cell].mean(axis=0))} is {fault}.{others} {_CURE}")

    # Two anticlockwise neighbours run along their common edge in opposite directions.
    lanes = 2 * grid.edges.of_cells + ((grid.ends[..., 0] < grid.ends[..., 1]) == ANTICLOCKWISE[sides])
    clashes = np.bincount(lanes.ravel())[lanes] > 1
    if clashes.any():
        centre = grid.coordinates[clashes.sum(axis=1).argmax()].mean(axis=0)
        raise AxifemError(
            f"The cell at {place(centre)} is inverted, or lies on top of another. If two surfaces cover that "
            "place, remove one, or cut it out of the other. Otherwise mesh it again."
        )


def _jacobians(coordinates: np.ndarray, sides: int, degree: int, points: np.ndarray) -> np.ndarray:
    slopes = lagrange(sides, degree).tabulate(1, points)[1:, :, :, 0]
    along, across = (combine(slope, coordinates) for slope in slopes)
    return along[..., 0] * across[..., 1] - along[..., 1] * across[..., 0]
