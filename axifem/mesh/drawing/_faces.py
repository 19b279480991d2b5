"""The faces that a network of curves encloses, and the drawing that is made of some of them.

Curve i has two sides: side 2i runs along it, and side 2i + 1 against it. Each has its face on its left.
"""

from collections import defaultdict
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from axifem.mesh._pieces import components
from axifem.mesh._segments import spot
from axifem.mesh.drawing._curves import Curves

OUTSIDE = -1


class Face(NamedTuple):
    """An area that no curve divides."""

    loops: list[list[int]]  # of sides: the outer one, and then one for each island
    area: float
    network: int  # the same for faces whose outer loops are connected
    within: int  # the face in which that network is an island, or OUTSIDE


class Patch(NamedTuple):
    """A face that is part of the body."""

    face: Face
    shape: int  # as in the labels of its curves. If parts are to stay apart, those of one shape are still bonded
    region: str = ""


class Drawing(NamedTuple):
    """A half cross-section that is ready to be meshed."""

    curves: Curves
    patches: list[Patch]


def find_faces(curves: Curves) -> tuple[list[Face], np.ndarray]:
    """The faces, and the face on the left of each side. Curves must meet only at their ends, and none may be loose."""
    loops = _loops(curves)
    start, end = (points - curves.start[0] for points in curves.chord_ends)
    swept = np.bincount(curves.chords.curve, (start.conj() * end).imag / 2)
    of_side = np.column_stack([swept, -swept]).ravel()
    areas = np.array([of_side[loop].sum() for loop in loops])
    points, ends = curves.joints
    networks = components(len(points), *ends.T)[ends[[loop[0] // 2 for loop in loops], 0]]
    order = np.lexsort([areas, networks])
    rims = order[np.unique(networks[order], return_index=True)[1]]  # each network's loop as seen from outside
    inner = np.setdiff1d(np.arange(len(loops)), rims)
    polygons = [np.concatenate([curves.polylines[s // 2][:: 1 - 2 * (s % 2)] for s in loops[i]]) for i in inner]
    probes, host = points[networks[rims]], np.full(len(rims), OUTSIDE)
    by_r = np.argsort(probes.real)
    sorted_r = probes.real[by_r]
    for face in np.argsort(-areas[inner]) if len(rims) > 1 else ():  # the smallest face round an island comes last
        polygon = polygons[face]
        near = by_r[slice(*np.searchsorted(sorted_r, [polygon.real.min(), polygon.real.max()]))]
        near = near[(probes[near].imag > polygon.imag.min()) & (probes[near].imag < polygon.imag.max())]
        near = near[networks[rims[near]] != networks[inner[face]]]
        host[near[_inside(probes[near], polygon)]] = face
    within = dict(zip(networks[rims].tolist(), host.tolist(), strict=True))
    faces = [Face([loops[i]], float(areas[i]), int(networks[i]), within[networks[i]]) for i in inner]
    for rim, face in zip(rims, host, strict=True):
        if face != OUTSIDE:
            faces[face].loops.append(loops[rim])
            faces[face] = faces[face]._replace(area=faces[face].area + float(areas[rim]))
    left = np.full(2 * len(curves), OUTSIDE)
    for number, each in enumerate(faces):
        left[np.concatenate(each.loops)] = number
    return faces, left


def enclosing(left: np.ndarray, shapes_of: Callable[[int], frozenset[int]]) -> dict[int, frozenset[int]]:
    """The closed shapes that each face lies in. To step over a curve is to enter or leave the shapes that drew it."""
    neighbours: dict[int, dict[int, int]] = defaultdict(dict)
    for curve, (a, b) in enumerate(left.reshape(-1, 2).tolist()):
        neighbours[a][b] = neighbours[b][a] = curve
    inside: dict[int, frozenset[int]] = {OUTSIDE: frozenset()}
    waiting = [OUTSIDE]
    for face in waiting:
        for other, curve in neighbours[face].items():
            if other not in inside:
                inside[other] = inside[face] ^ shapes_of(curve)
                waiting.append(other)
    return inside


def point_of(curves: Curves, face: Face) -> complex:
    """A point on the rim of the face, for a message."""
    return complex(curves.at(np.array([face.loops[0][0] // 2]), np.array([0.5]))[0])


def refuse_left_of_axis(curves: Curves, cure: str) -> None:
    """Refuse curves that reach r < 0."""
    points = np.concatenate(curves.chord_ends)
    if (least := points[points.real.argmin()]).real < -1e-7 * curves.extent:
        raise curves.error(f"The section reaches {spot(least)}, but r is a distance from the axis. {cure}", [least])


def _loops(curves: Curves) -> list[list[int]]:
    """At each joint, a loop takes the sharpest turn to the left."""
    points, ends = curves.joints
    origin, curve = ends.ravel(), np.arange(len(curves)).repeat(2)
    # Curves that leave along one tangent are told apart a little way out, all at the same distance.
    shortest = np.full(len(points), np.inf)
    np.minimum.at(shortest, origin, curves.lengths[curve])
    back = np.arange(len(origin)) % 2
    t = (0.02 * shortest[origin] / np.abs(curves.slope(curve, back.astype(float)))).clip(max=0.25)
    order = np.lexsort([np.angle(curves.at(curve, np.abs(back - t)) - points[origin]), origin])
    first, last = (np.searchsorted(origin[order], origin[order], side) for side in ("left", "right"))
    position, clockwise = np.arange(len(order)), np.empty_like(order)
    clockwise[order] = order[np.where(position == first, last, position) - 1]
    following = clockwise[position ^ 1].tolist()
    loops, seen = [], [False] * len(following)
    for side in range(len(following)):
        loop = []
        while not seen[side]:
            seen[side] = True
            loop.append(side)
            side = following[side]
        if loop:
            loops.append(loop)
    return loops


def _inside(points: np.ndarray, polygon: np.ndarray) -> np.ndarray:
    """Whether a ray along r from each point leaves the closed polygon an odd number of times."""
    a, b = polygon[:-1], polygon[1:]
    inside = np.zeros(len(points), dtype=bool)
    for i, point in enumerate(points):
        level = (a.imag > point.imag) != (b.imag > point.imag)
        low, high = a[level] - point, b[level] - point
        inside[i] = np.count_nonzero((low.conj() * high).imag * (high - low).imag > 0) % 2
    return inside
