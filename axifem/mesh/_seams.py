"""Parts that touch or overlap without sharing nodes. The outline of such a mesh meets itself."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import ANTICLOCKWISE, EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid, place
from axifem.runtime._errors import AxifemError

_CURE = (
    "To join them, let both surfaces use the same curve; in a .geo file, add Coherence; or, with OpenCASCADE, "
    "BooleanFragments{ Surface{:}; Delete; }{}. If they are meant to be apart, leave a gap."
)


class _Outline(NamedTuple):
    """Straight segments with the body on their left. Points are complex: r + iz."""

    start: np.ndarray
    end: np.ndarray
    nodes: np.ndarray  # (segments, 2): segments that are meant to meet have a number in common
    cells: np.ndarray


def refuse_seams(grid: Grid, curved: np.ndarray, pieces: np.ndarray) -> None:
    """Refuse coincident nodes, hanging nodes, edges that cross, and a piece that lies within another."""
    outline = _outline(grid, curved)
    lengths = np.abs(outline.end - outline.start)
    # Coordinates may have passed through single precision, but a gap that the cells resolve is meant.
    reach = np.minimum(2e-7 * np.abs(grid.vertices).max(), 1e-3 * lengths)
    touching, crossing = [], []
    for one, other in _near_pairs(outline, reach):
        touching.append(_touching(outline, one, other, np.minimum(reach[one], reach[other])))
        crossing.append(_crossing(outline, one, other))
        if sum(map(len, touching + crossing)) > 10_000:
            break
    contacts, crossings = np.concatenate(touching), np.concatenate(crossing)
    if len(contacts) or len(crossings):
        verb = "touch or overlap" if len(crossings) else "touch"
        where = _extent(np.concatenate([contacts, crossings]), reach.max())
        raise AxifemError(f"Two parts {verb} {where} without sharing nodes, so no load would pass there. {_CURE}")
    if pieces.any():
        _refuse_nesting(outline, pieces[outline.cells])


def _outline(grid: Grid, curved: np.ndarray) -> _Outline:
    edges = grid.edges.of_cells
    cells, sides = np.nonzero(np.bincount(edges.ravel())[edges] == 1)
    is_curved, parts, spare = np.isin(cells, curved), [], len(grid.vertices)
    for side, (ends, forward) in enumerate(zip(EDGES[grid.sides], ANTICLOCKWISE[grid.sides], strict=True)):
        ends = ends if forward else ends[::-1]
        for count, chosen in ((1, cells[(sides == side) & ~is_curved]), (8, cells[(sides == side) & is_curved])):
            first, last = lagrange(grid.sides, 1).points[ends]
            along = np.linspace(first, last, count + 1)
            points = combine(shapes(grid.sides, grid.degree, along), grid.coordinates[chosen]) @ np.array([1, 1j])
            nodes = spare + np.arange(points.size).reshape(points.shape)
            nodes[:, [0, -1]] = grid.corners[chosen][:, ends]
            spare += points.size
            pairs = np.column_stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()])
            parts.append((points[:, :-1].ravel(), points[:, 1:].ravel(), pairs, chosen.repeat(count)))
    return _Outline(*map(np.concatenate, zip(*parts, strict=True)))


def _near_pairs(outline: _Outline, reach: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Batches of segments whose boxes overlap. The sweep is askew, as outlines often run along r and z."""
    ends = np.array([outline.start, outline.end]) * np.exp(1j)
    left, right = ends.real.min(axis=0) - reach, ends.real.max(axis=0) + reach
    low, high = ends.imag.min(axis=0) - reach, ends.imag.max(axis=0) + reach
    order = np.argsort(left)
    counts = np.searchsorted(left[order], right[order], side="right") - np.arange(1, len(order) + 1)
    for rows in np.array_split(np.arange(len(order)), 1 + counts.sum() // 500_000):
        first = rows.repeat(counts[rows])
        second = first + 1 + np.arange(len(first)) - (np.cumsum(counts[rows]) - counts[rows]).repeat(counts[rows])
        one, other = order[first], order[second]
        near = (low[one] <= high[other]) & (low[other] <= high[one])
        yield one[near], other[near]


def _touching(outline: _Outline, one: np.ndarray, other: np.ndarray, reach: np.ndarray) -> np.ndarray:
    """The ends of either segment that lie on the other without being one of its own."""
    found = []
    for host, guest in ((one, other), (other, one)):
        start, span = outline.start[host], outline.end[host] - outline.start[host]
        for end, points in enumerate((outline.start[guest], outline.end[guest])):
            nearest = start + span * ((points - start) / span).real.clip(0, 1)
            foreign = (outline.nodes[host] != outline.nodes[guest, end, None]).all(axis=1)
            found.append(points[foreign & (np.abs(points - nearest) <= reach)])
    return np.concatenate(found)


def _crossing(outline: _Outline, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The points where the segments cross."""
    start, span = outline.start[one], outline.end[one] - outline.start[one]
    a, b = (outline.start[other] - start) / span, (outline.end[other] - start) / span  # ``one`` runs from 0 to 1
    straddles = (a.imag * b.imag < 0) & (np.minimum(np.abs(a.imag), np.abs(b.imag)) > 1e-9)
    straddles &= (outline.nodes[one, :, None] != outline.nodes[other, None, :]).all(axis=(1, 2))
    a, b = a[straddles], b[straddles]
    at = (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag)
    return (start[straddles] + at * span[straddles])[(at > 0) & (at < 1)]


def _refuse_nesting(outline: _Outline, pieces: np.ndarray) -> None:
    """The outlines of the other pieces must not wind round a point of this one."""
    for piece, segment in zip(*np.unique(pieces, return_index=True), strict=True):
        point, others = outline.start[segment], pieces != piece
        if np.angle((outline.end[others] - point) / (outline.start[others] - point)).sum() > np.pi:
            raise AxifemError(
                f"One part lies on top of another at {_place(point)}, without sharing nodes. Cut it out of the "
                "other as a hole with the same curves; with OpenCASCADE, use BooleanFragments."
            )


def _extent(points: np.ndarray, tolerance: float) -> str:
    r, z = np.sort(points.real) + 0.0, np.sort(points.imag) + 0.0
    one_r, one_z = r[-1] - r[0] <= 2 * tolerance, z[-1] - z[0] <= 2 * tolerance
    if one_r and one_z:
        return f"at {_place(points[0])}"
    if one_r:
        return f"along r = {r[0]:.6g}, from z = {z[0]:.6g} to {z[-1]:.6g},"
    if one_z:
        return f"along z = {z[0]:.6g}, from r = {r[0]:.6g} to {r[-1]:.6g},"
    return f"at {_place(np.sort(points)[0])} and as far as {_place(np.sort(points)[-1])},"


def _place(point: complex) -> str:
    return place(np.array([point.real, point.imag]))
