"""Parts that touch or overlap without sharing nodes. The outline of such a mesh meets itself."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from axifem.mesh._cracks import find_cracks, named_on_both_faces
from axifem.mesh._elements import ANTICLOCKWISE, EDGES, combine, lagrange, shapes
from axifem.mesh._grid import Grid
from axifem.mesh._segments import crossings, foot, near_pairs, span, spot
from axifem.runtime._errors import AxifemError

_CURE = (
    "To join them, let both surfaces use the same curve; in a .geo file, add Coherence; or, with OpenCASCADE, "
    "BooleanFragments{ Surface{:}; Delete; }{}; in Abaqus, merge the instances. If they are meant to be apart, leave "
    "a gap or say apart=True. If it is a crack, give it a name."
)
_HAIR = 5e-6  # of the section's size


class _Outline(NamedTuple):
    """Straight segments with the body on their left. Points are complex: r + iz."""

    start: np.ndarray
    end: np.ndarray
    nodes: np.ndarray  # (segments, 2): segments that are meant to meet have a number in common
    cells: np.ndarray
    edges: np.ndarray


def check_apart(apart: object) -> bool:
    """The argument ``apart``, checked."""
    if not isinstance(apart, bool | np.bool_):
        raise AxifemError(f"apart must be True or False, not {apart!r}.")
    return bool(apart)


def settle_seams(grid: Grid, curved: np.ndarray, pieces: np.ndarray, *, drawn: bool) -> tuple[Grid, list[str]]:
    """Refuse coincident nodes, hanging nodes, edges that cross, and a piece that lies within another.

    A crack is let through, and a hair's gap with a warning. The grid is then marked, so that finer ones pass too. The
    curves of a ``drawn`` one have been checked already, and only seem to meet in a cusp.
    """
    outline = _outline(grid, curved)
    if grid.apart:
        if pieces.any():
            _refuse_nesting(outline, pieces[outline.cells], grid.coordinates[:, : grid.sides].mean(axis=1) @ [1, 1j])
        return grid, []
    # Coordinates may have passed through single precision, but a gap that the cells resolve is meant.
    noise = 2e-7 * np.abs(grid.vertices).max()
    reach = np.minimum(noise, 1e-3 * np.abs(outline.end - outline.start))
    contacts, crossed = (np.empty(0), np.empty(0)) if drawn else _meetings(outline, reach)
    grid = replace(grid, apart=True) if drawn else grid
    if len(contacts) or len(crossed):
        faces = find_cracks(grid, noise)
        if len(faces):
            grid = replace(grid, boundaries=named_on_both_faces(grid, faces), apart=True)
            contacts, crossed = _meetings(outline, reach, np.isin(outline.edges, faces))
    if len(contacts) or len(crossed):
        verb = "touch or overlap" if len(crossed) else "touch"
        where = _extent(np.concatenate([contacts, crossed]), reach.max())
        raise AxifemError(f"Two parts {verb} {where} without sharing nodes, so no load would pass there. {_CURE}")
    if not pieces.any():
        return grid, []
    _refuse_nesting(outline, pieces[outline.cells], grid.coordinates[:, : grid.sides].mean(axis=1) @ [1, 1j])
    warnings = _hair_gaps(outline, pieces[outline.cells])
    return replace(grid, apart=True) if warnings else grid, warnings


def _meetings(outline: _Outline, reach: np.ndarray, cracked: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Where the outline touches itself, and where it crosses itself, but for the segments that are ``cracked``."""
    excused = np.zeros(outline.nodes.max() + 1, dtype=bool)
    if cracked is not None:
        excused[outline.nodes[cracked]] = True
    touching, crossing = [], []
    for one, other in near_pairs(outline.start, outline.end, reach):
        counts = ~(excused[outline.nodes[one]].any(axis=1) & excused[outline.nodes[other]].any(axis=1))
        one, other = one[counts], other[counts]
        touching.append(_touching(outline, one, other, np.minimum(reach[one], reach[other]))[0])
        crossing.append(_crossing(outline, one, other))
        if sum(map(len, touching + crossing)) > 10_000:
            break
    return np.concatenate(touching), np.concatenate(crossing)


def _hair_gaps(outline: _Outline, pieces: np.ndarray) -> list[str]:
    hair, found = _HAIR * span(outline.start), []
    for one, other in near_pairs(outline.start, outline.end, hair):
        separate = pieces[one] != pieces[other]
        found.append(_touching(outline, one[separate], other[separate], hair))
    points, gaps = map(np.concatenate, zip(*found, strict=True))
    if not len(points):
        return []
    return [
        f"A gap of only {gaps.min():.2g} keeps two parts apart {_extent(points, hair).rstrip(',')}, so no load passes "
        "there. If they should be joined, close the gap; if not, say apart=True."
    ]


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
            owners = chosen.repeat(count)
            parts.append((points[:, :-1].ravel(), points[:, 1:].ravel(), pairs, owners, edges[owners, side]))
    return _Outline(*map(np.concatenate, zip(*parts, strict=True)))


def _touching(
    outline: _Outline, one: np.ndarray, other: np.ndarray, reach: np.ndarray | float
) -> tuple[np.ndarray, np.ndarray]:
    """The ends of either segment that lie on the other without being one of its own, and how far off they are."""
    found = []
    for host, guest in ((one, other), (other, one)):
        for end, points in enumerate((outline.start[guest], outline.end[guest])):
            gaps = np.abs(foot(points, outline.start[host], outline.end[host])[1])
            near = (outline.nodes[host] != outline.nodes[guest, end, None]).all(axis=1) & (gaps <= reach)
            found.append((points[near], gaps[near]))
    places, distances = map(np.concatenate, zip(*found, strict=True))
    return places, distances


def _crossing(outline: _Outline, one: np.ndarray, other: np.ndarray) -> np.ndarray:
    """The points where the segments cross."""
    foreign = (outline.nodes[one, :, None] != outline.nodes[other, None, :]).all(axis=(1, 2))
    pairs, along = crossings(outline.start, outline.end, one[foreign], other[foreign])
    crossed = one[foreign][pairs]
    return outline.start[crossed] + along * (outline.end - outline.start)[crossed]


def _refuse_nesting(outline: _Outline, pieces: np.ndarray, centres: np.ndarray) -> None:
    """The outlines of the other pieces must not wind round a point of this one."""
    for piece, segment in zip(*np.unique(pieces, return_index=True), strict=True):
        point, others = centres[outline.cells[segment]], pieces != piece
        if np.angle((outline.end[others] - point) / (outline.start[others] - point)).sum() > np.pi:
            raise AxifemError(
                f"One part lies on top of another at {spot(point)}, without sharing nodes. Cut it out of the "
                "other as a hole with the same curves; with OpenCASCADE, use BooleanFragments."
            )


def _extent(points: np.ndarray, tolerance: float) -> str:
    r, z = np.sort(points.real) + 0.0, np.sort(points.imag) + 0.0
    one_r, one_z = r[-1] - r[0] <= 2 * tolerance, z[-1] - z[0] <= 2 * tolerance
    if one_r and one_z:
        return f"at {spot(points[0])}"
    if one_r:
        return f"along r = {r[0]:.6g}, from z = {z[0]:.6g} to {z[-1]:.6g},"
    if one_z:
        return f"along z = {z[0]:.6g}, from r = {r[0]:.6g} to {r[-1]:.6g},"
    return f"at {spot(np.sort(points)[0])} and as far as {spot(np.sort(points)[-1])},"
