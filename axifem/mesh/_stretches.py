"""The curves of a meshed section: the drawing's own if they are known, or else the stretches between corners."""

from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import ANTICLOCKWISE, EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._pieces import components
from axifem.mesh._segments import foot, near_pairs, rows, span
from axifem.mesh._shapes import anticlockwise

CORNER = np.radians(38)  # the least turn between straight edges that is surely a corner, and not part of a curve
_KINK = np.radians(8)  # the least that is a corner if the edges beside it turn far less


class Rim(NamedTuple):
    """Sides of cells, each with its cell on its left. Points are complex: r + iz."""

    sides: np.ndarray  # as cell * sides + side
    ends: np.ndarray  # (sides, 2): vertices
    points: np.ndarray  # (sides, samples)
    leaving: np.ndarray  # the direction at the start
    arriving: np.ndarray


def rim_of(grid: Grid, sides: np.ndarray) -> Rim:
    """The course of these sides."""
    cells, local = np.divmod(sides, grid.sides)
    part = Grid(grid.corners[cells], grid.coordinates[cells], grid.degree, {}, {})
    forward = ANTICLOCKWISE[grid.sides][local] == (anticlockwise(part).corners == part.corners).all(axis=1)
    steps = np.array([0, 1] if grid.degree == 1 else [0, 0.01, 0.25, 0.5, 0.75, 0.99, 1])[:, None]
    points = np.empty((len(sides), len(steps)), dtype=complex)
    for side, (a, b) in enumerate(lagrange(grid.sides, 1).points[EDGES[grid.sides]]):
        weights = shapes(grid.sides, grid.degree, a + steps * (b - a))
        points[local == side] = combine(weights, part.coordinates[local == side]) @ [1, 1j]
    ends = grid.ends.reshape(-1, 2)[sides]
    ends, points = (np.where(forward[:, None], each, each[:, ::-1]) for each in (ends, points))
    return Rim(sides, ends, points, points[:, 1] - points[:, 0], points[:, -1] - points[:, -2])


def outer_sides(grid: Grid, cells: np.ndarray | None = None) -> np.ndarray:
    """The sides on the outline of the whole grid, or of some of its cells."""
    chosen = np.arange(len(grid.corners)) if cells is None else cells
    sides = np.add.outer(grid.sides * chosen, np.arange(grid.sides)).ravel()
    edges = grid.edges.of_cells.ravel()[sides]
    return sides[np.bincount(edges)[edges] == 1]


def successors(grid: Grid, rim: Rim) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For each side: the next one, the turn to the left into it, and whether the same curve goes on there."""
    starting = np.zeros(len(grid.vertices), dtype=int)
    starting[rim.ends[:, 0]] = np.arange(len(rim.sides))
    after = starting[rim.ends[:, 1]]
    turns = np.angle(rim.leaving[after] / rim.arriving)
    smooth = np.bincount(rim.ends.ravel())[rim.ends[:, 1]] == 2
    smooth &= rim.ends[after, 0] == rim.ends[:, 1]
    if grid.joints is not None:
        return after, turns, smooth & ~_among(rim.points[:, -1], grid.joints @ [1, 1j]) & (np.abs(turns) < 1.4)
    on_axis = (rim.points.real == 0).all(axis=1)
    before = np.zeros_like(after)
    before[after] = np.arange(len(after))
    gentle = np.where(np.abs(turns) < CORNER, np.abs(turns), 0)
    kink = (np.abs(turns) > _KINK) & (np.abs(turns) > 4 * np.maximum(gentle[after], gentle[before]))
    return after, turns, smooth & (np.abs(turns) < CORNER) & ~kink & (on_axis == on_axis[after])


def nearest_stretches(grid: Grid, points: np.ndarray) -> np.ndarray:
    """The sides of the curve nearest to each point, among those of the outline and the joints between regions."""
    outline = outer_sides(grid)
    rims = [rim_of(grid, outline)]
    for cells in grid.regions.values() if grid.joints is not None else ():
        if len(joint := np.setdiff1d(outer_sides(grid, np.unique(cells)), outline)):
            rims.append(rim_of(grid, joint))
    stretch = np.concatenate([i * grid.corners.size + _stretches(grid, rim)[1] for i, rim in enumerate(rims)])
    sides, lines = np.concatenate([rim.sides for rim in rims]), np.concatenate([rim.points for rim in rims])
    centres = grid.coordinates[sides // grid.sides].mean(axis=1) @ [1, 1j]
    chosen = []
    for point in points:
        distances = np.abs(foot(point, lines[:, :-1], lines[:, 1:])[1]).min(axis=1)
        tied = np.flatnonzero(distances <= distances.min() + 1e-9 * span(lines))
        # Of two faces that lie on each other, the one whose cell is on the point's side wins.
        step = foot(point, lines[tied, 0], lines[tied, -1])[1]
        inward = 1j * (lines[tied, -1] - lines[tied, 0])
        lean = np.round((step * inward.conj()).real / np.abs(inward) / span(lines), 9)
        chosen.append(stretch[tied[np.lexsort([np.abs(centres[tied] - point), lean])[0]]])
    edges = grid.edges.of_cells.ravel()
    return np.flatnonzero(np.isin(edges, edges[sides[np.isin(stretch, chosen)]]))


def unnamed_stretches(grid: Grid, names: set[str]) -> list[np.ndarray]:
    """The curves of the outline, or the parts of them, that have none of the names, in the order of their middles."""
    rim = rim_of(grid, outer_sides(grid))
    named = np.concatenate([[-1], *(grid.find_edges(grid.boundaries[name]) for name in names)])
    bare = ~np.isin(grid.edges.of_cells.ravel()[rim.sides], named)
    after, stretch = _stretches(grid, rim, bare)
    heads = np.setdiff1d(np.flatnonzero(bare), after)
    rings = np.setdiff1d(stretch[bare], stretch[heads])
    found, following = [], after.tolist()
    for head in np.append(heads, rings).tolist():
        chain = [head]
        while following[chain[-1]] not in (-1, head):
            chain.append(following[chain[-1]])
        inner = rim.points[chain, :1] if grid.degree == 1 else rim.points[chain][:, [0, 2, 3, 4]]
        found.append(np.append(inner, rim.points[chain[-1], -1]))
    size = span(rim.points)

    def position(line: np.ndarray) -> list[float]:
        middle = complex(line.real.min() + line.real.max(), line.imag.min() + line.imag.max()) / size
        return [round(value, 6) for each in (middle, line[0] / size) for value in (each.imag, each.real)]

    return [rows(line) for line in sorted(found, key=position)]


def _stretches(grid: Grid, rim: Rim, kind: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """The next side of the same stretch or -1, and the first side of each side's stretch. A new ``kind`` ends one."""
    after, _, smooth = successors(grid, rim)
    if kind is not None:
        smooth &= kind == kind[after]
    return np.where(smooth, after, -1), components(len(after), np.flatnonzero(smooth), after[smooth])


def _among(points: np.ndarray, joints: np.ndarray) -> np.ndarray:
    both, found = np.append(points, joints), np.zeros(len(points), dtype=bool)
    for one, other in near_pairs(both, both, 1e-9 * span(both)):
        low, high = np.minimum(one, other), np.maximum(one, other)
        found[low[(low < len(points)) & (high >= len(points))]] = True
    return found
