"""The points at which the stress has no finite value, or no single one. They follow from the model, with no solve."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from axifem.physics._problem import Problem
from axifem.results._corners import Corner, corners
from axifem.results._outline import outline_of
from axifem.results._wedge import Sector, exponent

_SINGULAR = 0.98  # Williams's exponent, above which a thousand times finer cells add under 15 %
_ROUGH = 0.9995
REACH = 0.25  # of the wall's thickness
_BLUNT = "a blunt corner"  # which has a fifth of that reach


class Spot(NamedTuple):
    point: complex  # r + iz
    cause: str
    singular: bool  # otherwise the stress is finite there, but no cells are fine enough to follow it
    reach: float  # the radius within which its stress tells nothing of the body
    cell_size: float


def spots(problem: Problem, moving: set[int]) -> list[Spot]:
    """``moving`` has the components that are not at rest, since torsion has singular points of its own."""
    mesh, found = problem.space.mesh, []
    for corner in (every := corners(problem)):
        if verdict := _between_parts(corner, every) or _verdict(problem, corner, moving):
            found.append((corner.point, *verdict, corner.cell_size))
    found += [(point, cause, True, 0.0) for point, cause in _points(problem, moving)]
    found = list({(f"{each[0]:.9g}", each[1]): each for each in found}.values())  # both parts have a joint's edge
    return [
        Spot(p, cause, singular, REACH / (5 if cause == _BLUNT else 1) * outline_of(mesh).room(p), size)
        for p, cause, singular, size in found
    ]


def _points(problem: Problem, moving: set[int]) -> Iterator[tuple[complex, str]]:
    for load in problem.loads:
        if load.point is not None and not load.is_zero:
            yield complex(*load.point), "a point load"
    for support in problem.supports.actions:
        if support.point is not None and moving:
            yield complex(*support.point), POINT_SUPPORT


POINT_SUPPORT = "a point support"


def _between_parts(corner: Corner, every: list[Corner]) -> tuple[str, bool] | None:
    """A sharp edge of one part on another is singular, unless the other ends there too, and the two are flush."""

    def opening(each: Corner) -> float:
        return each.sectors[-1].last - each.sectors[0].first

    def meets(each: Corner) -> list[bool]:
        return [bool(face.joints & {"bond", "contact"}) for face in each.faces or ()]

    if sum(meets(corner)) != 1 or corner.point.real == 0:
        return None
    near = [e for e in every if e is not corner and abs(e.point - corner.point) < 0.1 * corner.cell_size]
    other = min((opening(each) for each in near if any(meets(each))), default=np.pi)
    sharp = min(opening(corner), other) < 0.9 * np.pi and opening(corner) + other > 1.08 * np.pi
    return "the sharp edge of one part on another", sharp


def _verdict(problem: Problem, corner: Corner, moving: set[int]) -> tuple[str, bool] | None:
    faces, stiffest = corner.faces, max(sector.shear for sector in corner.sectors)
    on_axis = faces is not None and (faces[0].on_axis or faces[1].on_axis)
    if corner.point.real == 0 and not on_axis and len(corner.sectors) == 1:
        return None
    sectors = tuple(
        Sector(round(a, 4), round(b, 4), lame / stiffest, max(mu / stiffest, 1e-6)) for a, b, lame, mu in corner.sectors
    )
    groups = [group for group in ((0, 1), (2,)) if moving & set(group) and not (on_axis and group == (2,))]
    held = faces and (faces[0].held, faces[1].held)
    angle = sectors[-1].last - sectors[0].first
    convex = len(sectors) == 1 and held == ((), ()) and angle < np.pi
    square = (
        len(sectors) == 1 and on_axis and abs(angle - np.pi / 2) < 0.1 and held is not None and sum(map(len, held)) == 1
    )
    least = 1.0 if convex or square else min((exponent(sectors, held, group) for group in groups), default=1.0)
    if least < _ROUGH:
        if len(sectors) > 1:
            return "the end or a corner of a joint between materials", least < _SINGULAR
        supported = faces is not None and any(face.held and not face.on_axis for face in faces)
        return (
            "the end of a support" if supported and angle < 1.05 * np.pi else "a sharp re-entrant corner"
        ), least < _SINGULAR
    if faces is None or on_axis:
        return None
    if (faces[0].joints ^ faces[1].joints) - {"keep_plane", "slide"}:
        return "the edge of a joint", False
    first, last = (_traction(problem, corner, side, moving) for side in (0, 1))
    blunt = len(sectors) == 1 and 0.65 * np.pi < angle < np.pi - 0.01  # the stress falls to zero there, very steeply
    return _mismatch(corner, first, last) or ((_BLUNT, False) if blunt else None)


def _traction(problem: Problem, corner: Corner, side: int, moving: set[int]) -> np.ndarray:
    """For each load, its traction on one face at the corner, to any scale for a force: (loads, 3)."""
    assert corner.faces is not None
    normal, point = _normal(corner, side), np.array([corner.point.real, corner.point.imag])
    tractions = np.zeros((len(problem.loads), 3))
    for i in corner.faces[side].loads:
        values = problem.loads[i].values
        given = {key: 1.0 if v.on_normal or v.in_time else float(v.unchecked(point, 0.0)) for key, v in values.items()}
        tractions[i] = given.get("r", 0), given.get("z", 0), given.get("theta", given.get("torque", 0))
        tractions[i] -= given.get("p", 0) * normal
    return np.nan_to_num(tractions) * np.isin(range(3), list(moving))


def _normal(corner: Corner, side: int) -> np.ndarray:
    angle = corner.sectors[-1].last + np.pi / 2 if side else corner.sectors[0].first - np.pi / 2
    return np.array([np.cos(angle), np.sin(angle), 0.0])


def _mismatch(corner: Corner, first: np.ndarray, last: np.ndarray) -> tuple[str, bool] | None:
    """Where no one stress gives the tractions of both faces. At a step in shear, it grows as a logarithm."""
    assert corner.faces is not None
    size, one, other = np.abs([first, last]).max(initial=0), _normal(corner, 0), _normal(corner, 1)
    if not size or corner.faces[0].held != corner.faces[1].held:
        return None
    free = 1 - np.sum(corner.faces[0].held or [np.zeros(3)], axis=0)
    if one @ other > 0.96:
        step = (first - last).sum(axis=0) * free
        if np.abs(step).max() > 0.02 * size:
            return "the edge of a load", bool(np.abs(step - (step @ one) * one).max() > 0.3 * np.abs(step).max())
    elif abs(first.sum(axis=0) * free @ other - last.sum(axis=0) * free @ one) > 0.02 * size:
        return "a corner at which a load ends", False
    return None
