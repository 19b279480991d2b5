"""A section from lists of points and edges."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from axifem.mesh._edge import Edge
from axifem.mesh._seams import check_apart
from axifem.mesh._section import Section
from axifem.mesh._segments import span, spot
from axifem.mesh.drawing._curves import Curve, Curves
from axifem.mesh.drawing._faces import Drawing, Patch, enclosing, find_faces, point_of, refuse_left_of_axis
from axifem.mesh.drawing._joining import crossing_points, joined, split_at_ends
from axifem.mesh.drawing._loop import loop_curves
from axifem.mesh.drawing._section import drawn_mesh
from axifem.runtime._errors import AxifemError, number, pair

type Edges = Iterable[Edge | Sequence[float]]

MAX_EDGES = 100_000
_TOLERANCE = 1e-7  # of the drawing's size


def outline(
    edges: Edges | Mapping[str, Edges], *, size: float | None = None, holes: Iterable[Edges] = (), apart: bool = False
) -> Section:
    """The section within an outline, meshed with triangles that follow its curves.

    Args:
        edges: A point (r, z), and then points or ``Edge`` objects, in either sense. A line closes the outline, unless
            it ends at its start. A dict of such lists gives named regions, which are bonded where they touch.
        size: The largest cell size. Small radii get smaller cells in any case, and by default so do thin walls.
        holes: A list of outlines that are cut out.
        apart: Whether regions that touch keep their own nodes, and so stay separate pieces.

    >>> shaft = ax.outline([(0, 0), (15, 0), (15, 60), ax.Edge(to=(10, 60), fillet=2, corner="fillet"), (10, 120),
    ...                     ax.Edge(to=(0, 120), name="end")])
    >>> shaft.boundaries
    ('fillet', 'end')
    """
    return outline_section(edges, size=size, holes=holes, apart=apart)


def outline_section(
    edges: Edges | Mapping[str, Edges],
    *,
    size: float | None = None,
    holes: Iterable[Edges] = (),
    apart: bool = False,
    max_cells: int | None = None,
) -> Section:
    """``outline`` that refuses more than ``max_cells``."""
    size, apart = None if size is None else number("size", size, above=0), check_apart(apart)
    if isinstance(edges, Mapping):
        if not edges or not all(isinstance(name, str) and name for name in edges):
            raise AxifemError(f"Give each region's outline under its name, as text, not under {list(edges)!r}.")
        loops = [_loop(f"the outline of {name!r}", name, each) for name, each in edges.items()]
    else:
        loops = [_loop("the outline", "", edges)]
    loops += [_loop(f"hole {i}", None, each) for i, each in enumerate(_listed("holes", holes), start=1)]
    if (count := sum(len(loop.edges) for loop in loops)) > MAX_EDGES:
        raise AxifemError(f"The outline has {count:,} edges, and the limit is {MAX_EDGES:,}. Use arcs for curves.")
    return Section(drawn_mesh(lambda _: _drawing(loops), size=size, apart=apart, max_cells=max_cells))


class _Loop(NamedTuple):
    title: str
    region: str | None  # None for a hole
    start: complex
    edges: list[Edge]


def _listed(title: str, items: object) -> list[object]:
    if not isinstance(items, Iterable) or isinstance(items, str | Mapping):
        raise AxifemError(f"Give {title} as a list, not as {items!r}.")
    return list(items)


def _loop(title: str, region: str | None, given: object) -> _Loop:
    items = _listed(title, given)
    if not items or not isinstance(items[0], Iterable):
        nested = " holes is a list of outlines, so one hole is holes=[[...]]." if region is None else ""
        raise AxifemError(f"Begin {title} with a point (r, z), and go on with points or edges.{nested}")
    start = complex(*pair(f"The first point of {title}", items[0]))
    edges = [item if isinstance(item, Edge) else Edge(pair(f"Each point of {title}", item)) for item in items[1:]]
    if len(edges) and not 1e-50 < (width := span(np.array([start, *(complex(*edge.to) for edge in edges)]))) < 1e50:
        cure = "Draw a whole circle as three or more arcs." if edges[0].centre else "Check them."
        raise AxifemError(f"The points of {title} span {width:g}, which is no usable size. {cure}")
    return _Loop(title, region, start, edges)


def _drawing(loops: list[_Loop]) -> Drawing:
    each = [loop_curves(loop.start, loop.edges, shape) for shape, loop in enumerate(loops)]
    curves = Curves([curve for loop in each for curve in loop])
    refuse_left_of_axis(curves, "Draw only the half with r ≥ 0.")
    tolerance = _TOLERANCE * curves.extent
    _refuse_touching_itself(split_at_ends(curves, tolerance), loops)
    curves = joined(curves, tolerance)
    points, pairs = crossing_points(curves)
    for point, crossing in zip(points[:1], pairs, strict=False):
        one, other = (_shapes(curves.each[i]) for i in crossing)
        if one & other:
            fault = f"{loops[min(one & other)].title} crosses itself at {spot(point)}. Check the order of its points"
        else:
            fault = f"{loops[min(one)].title} crosses {loops[min(other)].title} at {spot(point)}. Move them apart"
            fault += "; a hole that lies across a joint needs a point where they meet"
        raise curves.error(f"{_capital(fault)}.", points)
    return Drawing(curves, _patches(curves, loops))


def _shapes(curve: Curve) -> frozenset[int]:
    return frozenset(label.shape for label in curve.labels)


def _refuse_touching_itself(curves: Curves, loops: list[_Loop]) -> None:
    visits = Counter((min(_shapes(curve)), curve.start) for curve in curves.each)
    for (shape, point), count in visits.items():
        if count > 1:
            raise curves.error(
                f"{_capital(loops[shape].title)} touches or crosses itself at {spot(point)}. Check the order of its "
                "points, and draw a hole with holes.",
                [point],
            )
    for shape in set(range(len(loops))) - {shape for shape, _ in visits}:
        raise curves.error(f"{_capital(loops[shape].title)} is too small to be meshed.", [loops[shape].start])


def _patches(curves: Curves, loops: list[_Loop]) -> list[Patch]:
    """Each face goes to the smallest outline round it, so that a region within another one is an insert."""
    faces, left = find_faces(curves)
    inside = enclosing(left, lambda curve: _shapes(curves.each[curve]))
    covers: dict[int, set[int]] = defaultdict(set)
    for i, shapes in inside.items():
        for shape in shapes:
            covers[shape].add(i)
    for shape in set(range(len(loops))) - set(covers):
        start = loops[shape].start
        raise curves.error(f"{_capital(loops[shape].title)} encloses no area. Check its points.", [start])
    patches = []
    for i, face in enumerate(faces):
        nest = sorted(inside[i], key=lambda shape: (len(covers[shape]), shape))
        regions, holes = ([s for s in nest if (loops[s].region is None) == hole] for hole in (False, True))
        if holes and not regions:
            point = point_of(curves, face)
            message = f"{_capital(loops[holes[0]].title)} lies outside the body, at {spot(point)}. Move it inside."
            raise curves.error(message, [point])
        for inner, outer in pairwise(regions):
            # One that shares an edge with the region round it was more likely meant to lie beside it.
            if not covers[inner] < covers[outer] or any({inner, outer} <= _shapes(each) for each in curves.each):
                point, names = point_of(curves, face), f"{loops[outer].region!r} and {loops[inner].region!r}"
                raise curves.error(
                    f"The regions {names} overlap at {spot(point)}. Let them share an edge, or keep one wholly "
                    "within the other.",
                    [point],
                )
        # A hole takes all that it covers, but for an insert that lies in it.
        if regions and all(covers[regions[0]] <= covers[hole] and len(regions) > 1 for hole in holes):
            patches.append(Patch(face, regions[0], loops[regions[0]].region or ""))
    for shape in {s for s, loop in enumerate(loops) if loop.region is not None} - {patch.shape for patch in patches}:
        raise curves.error(f"Nothing is left within {loops[shape].title}. Check the holes.", [loops[shape].start])
    return sorted(patches, key=lambda patch: patch.shape)


def _capital(text: str) -> str:
    return text[0].upper() + text[1:]
