"""What ``where`` stands for: named edges, or a point."""

import numbers
from collections.abc import Iterable

import numpy as np

from axifem.mesh._locate import slack
from axifem.mesh._mesh import Names
from axifem.physics._loads import Point
from axifem.physics._space import Space
from axifem.runtime._errors import AxifemError, pair
from axifem.runtime._ranks import anywhere, comm

type Where = Names | Point


def as_point(where: Where) -> Point | None:
    """The point that ``where`` gives, or None if it gives names."""
    if isinstance(where, tuple | list | np.ndarray) and len(where) and isinstance(where[0], numbers.Number):
        return pair("A point (r, z)", where)
    return None


def listed(where: Where) -> Where:
    """``where`` in a form that can be read twice."""
    if isinstance(where, np.ndarray):
        return where.tolist()
    return list(where) if isinstance(where, Iterable) and not isinstance(where, str | tuple) else where


def describe(where: Where) -> str:
    point = as_point(where)
    return repr(where) if point is None else "({:g}, {:g})".format(*point)


def surface(space: Space, where: Where, call: str, *, inside: str = "") -> np.ndarray:
    """The facets that a load may act on: those that have an area. ``inside`` is why it may not lie within the body."""
    if as_point(where) is not None:
        raise AxifemError(f"{call} needs the name of a boundary, not a point. For a load on one ring, use force.")
    facets = space.mesh.facets(where)  # type: ignore[arg-type]
    if inside and anywhere(not np.isin(facets, space.mesh.exterior).all()):
        raise AxifemError(f"{call} lies, at least in part, inside the body, {inside}")
    wide = facets[space.points[space.edge_nodes(facets), 0].any(axis=1)]
    if not anywhere(len(wide)):
        raise AxifemError(f"{call} lies on the axis, where it has no area to act on. Choose another boundary.")
    return wide


def nearest_node(space: Space, point: Point, call: str) -> tuple[int, Point]:
    """The global number and the position of the node at ``point``."""
    gaps = np.hypot(*(space.points[: space.owned] - point).T)
    best = [(float(gaps[i]), space.first + int(i), tuple(space.points[i])) for i in np.argsort(gaps)[:1]]
    gap, number, (r, z) = min(each for share in comm.allgather(best) for each in share)
    if gap > slack(space.mesh):
        raise AxifemError(
            f"{call} is not at a node: the nearest one is at ({r:.9g}, {z:.9g}). Use that point, or put one where "
            "you need it in the drawing."
        )
    return number, (r, z)
