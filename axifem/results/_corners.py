"""The vertices at which the shape, the material, the supports or the loads of a model change, with their wedges."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import EDGES, lagrange
from axifem.physics._loads import COMPONENTS
from axifem.physics._problem import Problem
from axifem.results._wedge import Held, Sector
from axifem.runtime._ranks import comm

_KINK = np.radians(15)  # a smaller turn is taken for part of a curve, if the next vertices turn too
_SLIGHT = np.radians(1)


class Face(NamedTuple):
    """An edge of the outline, where it leaves a vertex."""

    held: Held
    loads: frozenset[int]  # among the problem's
    on_axis: bool
    joints: frozenset[str]  # their kinds


class Corner(NamedTuple):
    point: complex  # r + iz
    cell_size: float
    sectors: tuple[Sector, ...]  # anticlockwise, one for each stretch of one material
    faces: tuple[Face, Face] | None  # the first and the last; None inside the body
    lone: bool  # whether the outline turns here, and not at the next vertices


class _Wedge(NamedTuple):
    """A cell at one of its vertices."""

    first: float
    angle: float
    part: int
    moduli: tuple[float, float]
    faces: tuple[Face | None, Face | None]
    point: complex
    size: float
    bend: float  # the larger angle between one of its two sides and that side's chord
    lone: bool


def corners(problem: Problem) -> list[Corner]:
    """The same on every rank."""
    fans = defaultdict(list)
    for share in comm.allgather(list(_wedges(problem))):
        for node, wedge in share:
            fans[node].append(wedge)
    found = [corner for wedges in fans.values() for corner in _joined(wedges) if _stands_out(corner)]
    return sorted(found, key=lambda corner: (corner.point.real, corner.point.imag))


def _wedges(problem: Problem) -> Iterator[tuple[int, _Wedge]]:
    space, mesh = problem.space, problem.space.mesh
    count = mesh.dolfinx.ufl_cell().num_facets
    vertices, facets = space.cell_nodes[:, :count], mesh.dolfinx.topology.connectivity(2, 1).array.reshape(-1, count)
    kinds, faces = _faces(problem)
    # A first sieve, by sums at each vertex: of 1 and of the part's number, and of the kinds of face and their turns.
    part = problem.part_of_cell[:, None] + np.zeros(vertices.shape)
    sums = [np.bincount(vertices.ravel(), each.ravel(), space.local) for each in (part**0, part, part**2)]
    ends, (cells, sides) = space.edge_nodes(mesh.exterior)[:, :2], mesh.sides(mesh.exterior).T
    kind, away = kinds[mesh.exterior].astype(float), _leaving(problem, cells, sides)
    for each in (np.ones(len(kind)), kind, kind**2):
        sums.append(np.bincount(ends.ravel(), each.repeat(2), space.local))
    sums += [np.bincount(ends.ravel(), each.ravel(), space.local) for each in (away.real, away.imag)]
    n, first, second, edges, k1, k2, x, y = space.summed(np.column_stack(sums).astype(float)).T
    turns = np.hypot(x, y)
    beside = space.summed(np.bincount(ends.ravel(), turns[ends[:, ::-1]].ravel(), space.local)[:, None] * 1.0)[:, 0]
    lone = (turns > _SLIGHT) & (beside < 0.1 * turns)
    wanted = (n * second > first**2) | (edges * k2 > k1**2) | (turns > _KINK / 2) | (edges > 2) | lone
    cells, within = np.nonzero(wanted[vertices])
    pairs = np.array([np.argwhere(EDGES[count] == vertex) for vertex in range(count)])[within]  # side and end, twice
    rays = [_leaving(problem, cells, pair[:, 0])[np.arange(len(cells)), pair[:, 1]] for pair in pairs.swapaxes(0, 1)]
    points = space.points[vertices[cells]] @ [1, 1j]
    for i, (cell, vertex) in enumerate(zip(cells, within, strict=True)):
        turn, part = float(np.angle(rays[1][i] / rays[0][i])), problem.parts[problem.part_of_cell[cell]]
        order = slice(None, None, 1 if turn > 0 else -1)
        both = tuple(faces.get(int(kinds[facets[cell, side]])) for side in pairs[i, order, 0])
        scale = (
            float(part.scale.unchecked(np.array([points[i].mean().real, points[i].mean().imag]), 0.0))
            if part.scale.in_space
            else part.scale.now(0.0)
        )
        moduli = scale * float(min(part.normal[0, 1], 1e3 * part.shear[0])), scale * float(part.shear[0])
        here = complex(points[i, vertex])
        chords = points[i, EDGES[count][pairs[i, :, 0], 1 - pairs[i, :, 1]]] - here
        yield (
            int(space.numbers[vertices[cell, vertex]]),
            _Wedge(
                float(np.angle(rays[turn < 0][i])),
                abs(turn),
                int(problem.part_of_cell[cell]),
                moduli,
                (both[0], both[1]),
                here,
                float(np.abs(points[i] - here).max()),
                float(np.abs(np.angle([rays[0][i], rays[1][i]] / chords)).max()),
                bool(lone[vertices[cell, vertex]]),
            ),
        )


def _leaving(problem: Problem, cells: np.ndarray, sides: np.ndarray) -> np.ndarray:
    """The direction in which each side leaves each of its two ends."""
    space, geometry = problem.space, problem.space.mesh.dolfinx.geometry
    count = space.mesh.dolfinx.ufl_cell().num_facets
    nodes, directions = geometry.x[geometry.dofmaps[0][cells]] @ [1, 1j, 0], np.empty((len(cells), 2), complex)
    for side, (a, b) in enumerate(lagrange(count, 1).points[EDGES[count]]):
        table = space.geometry.tabulate(1, np.array([a + 1e-6 * (b - a), b + 1e-6 * (a - b)]))[1:, :, :, 0]
        directions[sides == side] = nodes[sides == side] @ np.tensordot(b - a, table, 1).T * [1, -1]
    return directions / np.abs(directions)


def _faces(problem: Problem) -> tuple[np.ndarray, dict[int, Face]]:
    """For each local facet a number, which is the same on all ranks and -1 inside the body, and the face of each."""
    space, mesh = problem.space, problem.space.mesh
    outline, fixes = mesh.exterior, [action for action in problem.supports.actions if action.facets is not None]
    held = [np.concatenate([outline[:0], *(a.facets for a in fixes if key in a.values)]) for key in COMPONENTS]
    loaded = [outline[:0] if load.facets is None else load.facets for load in problem.loads]
    on_axis = ~space.points[space.edge_nodes(outline), 0].any(axis=1)
    joints, first_joint = problem.joint_facets(), 4 + len(loaded)
    held[1] = np.concatenate([held[1], *(facets for joint, facets in joints if joint.kind == "keep_plane")])
    flags = np.column_stack([on_axis, *(np.isin(outline, each) for each in (*held, *loaded, *(f for _, f in joints)))])
    rows, inverse = np.unique(flags, axis=0, return_inverse=True)
    known = sorted({row for share in comm.allgather(list(map(tuple, rows.tolist()))) for row in share})
    kinds = np.full(len(mesh.dolfinx.topology.connectivity(1, 2).offsets), -1)
    kinds[outline] = np.array([known.index(tuple(row)) for row in rows.tolist()], dtype=int)[inverse]
    axes = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    return kinds, {
        i: Face(
            tuple(axes[c] for c in range(3) if row[1 + c] or (row[0] and c == 0)),
            frozenset(np.flatnonzero(row[4:first_joint]).tolist()),
            row[0],
            frozenset(joint.kind for (joint, _), on in zip(joints, row[first_joint:], strict=True) if on),
        )
        for i, row in enumerate(known)
    }


def _joined(wedges: list[_Wedge]) -> Iterator[Corner]:
    """The cells round a vertex in their order: one corner, or several where the outline touches itself."""
    wedges = sorted(wedges, key=lambda wedge: wedge.first)
    starts = [i for i, wedge in enumerate(wedges) if wedge.faces[0] is not None]
    changes = [i for i, wedge in enumerate(wedges) if wedge.part != wedges[i - 1].part]
    for start in starts or changes[:1]:
        sectors: list[Sector] = []
        angle, part, size, bend = wedges[start].first, -1, 0.0, 0.0
        for wedge in wedges[start:] + wedges[:start]:
            first = sectors.pop().first if wedge.part == part else angle
            angle, part, size = angle + wedge.angle, wedge.part, max(size, wedge.size)
            bend = max(bend, wedge.bend)
            sectors.append(Sector(first, angle, *wedge.moduli))
            if wedge.faces[1] is not None:
                break
        opening, closing = wedges[start].faces[0], wedge.faces[1]
        if opening and closing:
            opening, closing = _rolling(opening, sectors[0].first), _rolling(closing, angle)
        for plain in np.pi / 2, np.pi:  # coarse cells miss the direction of a curve by a part of their own bend
            if len(sectors) == 1 and abs(angle - sectors[0].first - plain) < 0.7 * bend:
                first = angle - plain if closing and closing.held else sectors[0].first
                sectors = [sectors[0]._replace(first=first, last=first + plain)]
        yield Corner(wedge.point, size, tuple(sectors), (opening, closing) if opening and closing else None, wedge.lone)


def _rolling(face: Face, direction: float) -> Face:
    """Rollers hold the normal of a face, whatever its slope."""
    in_plane = [each for each in face.held if not each[2]]
    normal = round(-float(np.sin(direction)), 4), round(float(np.cos(direction)), 4), 0.0
    return face._replace(held=(*face.held, normal)) if "slide" in face.joints and not in_plane else face


def _stands_out(corner: Corner) -> bool:
    """All but a smooth piece of one face, or of one joint between two materials."""
    straight = all(
        abs(sector.last - sector.first - np.pi) < (_SLIGHT if corner.lone else _KINK) for sector in corner.sectors
    )
    if corner.faces is None:
        return not (straight and len(corner.sectors) == 2)
    return not (straight and len(corner.sectors) == 1 and _alike(*corner.faces))


def _alike(one: Face, other: Face) -> bool:
    return one[1:] == other[1:] and (len(one.held) == len(other.held) if "slide" in one.joints else one == other)
