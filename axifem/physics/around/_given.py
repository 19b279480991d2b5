"""Checks of what users write to place a load round the axis."""

import itertools
import math
from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
import ufl
from ufl.classes import Expr

from axifem.physics.around._angle import has_angle
from axifem.runtime._errors import AxifemError, number, pair, whole

HIGHEST = 2048  # wavenumber in a sum
_NARROWEST = 1e-6  # sector, in radians
_SUPPORTS = ("fix", "slide", "keep_plane", "foundation", "bearing", "attach", "absorb", "bond", "contact", "bolts")

type Wanted = Literal["all"] | tuple[int, ...]

PART_OF_CIRCLE = (
    "That couples the wavenumbers, which axifem solves one by one. Hold the whole circle, or put the support's force "
    "in its place: pressure or traction with sector=, or force with angle=. Where those balance the other loads, the "
    "body needs no support at all."
)


def checked_wavenumbers(given: object) -> int | Wanted:
    if isinstance(given, str):
        if given != "all":
            raise AxifemError(f'wavenumber must be a whole number, a list of them or "all", not {given!r}.')
        return "all"
    if not isinstance(given, Iterable) or getattr(given, "ndim", 1) == 0:
        return whole("wavenumber", given, at_least=0)
    listed = [whole("Each wavenumber", n, at_least=0, at_most=HIGHEST) for n in itertools.islice(given, HIGHEST + 2)]
    if not listed or len(set(listed)) < len(listed):
        raise AxifemError('Give at least one wavenumber, and each only once, or wavenumber="all".')
    return tuple(sorted(listed))


def needs_sum(what: str) -> AxifemError:
    return AxifemError(f'{what} needs a model that sums wavenumbers. Make it with ax.Model(..., wavenumber="all").')


def refuse_part_of_circle(method: str, keywords: Mapping[str, object]) -> None:
    """A support or a joint must be the same all round. Only the values of ``fix`` may vary."""
    if method not in _SUPPORTS:
        return
    if keywords.get("sector") is not None or "angle" in keywords:
        raise AxifemError(f"{method} cannot hold only a part of the circle. {PART_OF_CIRCLE}")
    for key, value in keywords.items() if method != "fix" else ():
        if isinstance(value, Expr) and has_angle(value):
            raise AxifemError(f"{key} in {method} cannot depend on model.theta. {PART_OF_CIRCLE}")


def checked_angle(name: str, given: object) -> float:
    angle = number(name, given)
    if abs(angle) > 2 * math.tau * (1 + 1e-12):
        raise AxifemError(f"{name} is in radians, from −4π to 4π, not {angle:g}. For degrees, use math.radians.")
    return angle


def within(sector: object, theta: Expr, call: str) -> Expr:
    """1 from the sector's first angle anticlockwise to its second, and 0 elsewhere."""
    name = f"sector in {call}"
    first, last = (checked_angle(name, each) for each in pair(name, sector))
    if not _NARROWEST <= last - first <= math.tau * (1 + 1e-12):
        raise AxifemError(
            f"{name} must rise by {_NARROWEST:g} to 2π radians, not go from {first:g} to {last:g}. To pass θ = 0, "
            "start below it, as in (-0.5, 0.5). For degrees, use math.radians."
        )
    if last - first >= math.tau * (1 - 1e-12):
        return ufl.as_ufl(1.0)
    away = abs(ufl.sin((theta - (first + last) / 2) / 2))  # unlike a cosine, it keeps its digits in a narrow sector
    return ufl.conditional(ufl.lt(away, math.sin((last - first) / 4)), 1.0, 0.0)


def unit_direction(given: object) -> list[float]:
    items = list(itertools.islice(given, 4)) if isinstance(given, Iterable) and not isinstance(given, str) else []
    if len(items) != 3:
        raise AxifemError(f"direction must be three numbers (x, y, z), such as (1, 0, 0), not {given!r}.")
    vector = np.array([number("Each part of direction", each) for each in items])
    if not vector.any():
        raise AxifemError("direction is (0, 0, 0), which points nowhere. Give one such as (1, 0, 0).")
    vector /= np.abs(vector).max()
    vector[np.abs(vector) < 1e-14] = 0.0  # as cos(π/2) leaves
    return (vector / np.linalg.norm(vector)).tolist()
