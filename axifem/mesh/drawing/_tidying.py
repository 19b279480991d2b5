"""From curves as CAD programs save them to a closed network: tiny gaps, centre lines, strays and fine polylines."""

from itertools import pairwise

import numpy as np

from axifem.mesh._pieces import components
from axifem.mesh._plane import mirrored, other_axis
from axifem.mesh._segments import spot
from axifem.mesh.drawing._curves import Curve, Curves
from axifem.mesh.drawing._faces import refuse_left_of_axis
from axifem.mesh.drawing._joining import crossing_points, joined, loose_ends
from axifem.runtime._errors import AxifemError

_SAME = 1e-6  # of the drawing's size: points that are one
_GAPS = (1e-5, 5e-5, 2e-4)  # a loose end is joined to what lies this near, the nearest first
_SHORT, _GENTLE = 1 / 300, np.radians(3)  # lines that are only the steps of a curve


def tidied(curves: Curves, warnings: list[str]) -> Curves:
    """The network of the curves, in which none is loose and none crosses another."""
    if not np.isfinite(curves.lengths).all() or curves.extent == 0:
        raise AxifemError("Its curves have no usable size. Check the file.")
    curves = _without_centre_line(curves)
    size = curves.extent
    curves = joined(curves, _SAME * size)
    for gap in _GAPS:
        if len(curves) and loose_ends(curves).any():
            curves = joined(curves, gap * size, only_loose=True)
    curves = _closed_along_axis(_without_strays(curves, warnings), _SAME * size)
    _refuse_gaps(curves)
    curves = _smoothed(curves)
    if len(points := crossing_points(curves)[0]):
        raise curves.error(f"Two curves cross at {spot(points[0])}. Trim them, so that they only meet.", points)
    return curves


def on_positive_side(curves: Curves, radial: int, axial: int, warnings: list[str]) -> Curves:
    """The curves, mirrored if they lie wholly on the other side of the axis."""
    if curves.chord_ends[0].real.max() <= _SAME * curves.extent:
        warnings.append(mirrored(radial, axial))
        curves = Curves([_mirror_image(curve) for curve in curves.each])
    refuse_left_of_axis(curves, other_axis(radial, axial))
    return curves


def _mirror_image(curve: Curve) -> Curve:
    start, end, u, v = (0 - point.conjugate() for point in curve[:4])
    path = curve.spline
    return curve._replace(start=start, end=end, u=u, v=v, spline=path and (lambda s: -path(s).conj()))


def _without_centre_line(curves: Curves) -> Curves:
    """A line along the axis that runs on beyond the body is no edge of it."""
    near = _GAPS[-1] * curves.extent
    on_axis = curves.straight & (np.abs(curves.start.real) <= near) & (np.abs(curves.end.real) <= near)
    on_axis &= curves.lengths > 10 * near
    if on_axis.all():
        return curves
    ends = np.append(curves.start[~on_axis], curves.end[~on_axis])
    levels = ends.imag[np.abs(ends.real) <= near]
    low, high = levels.min(initial=np.inf) - near, levels.max(initial=-np.inf) + near
    z = np.array([curves.start.imag, curves.end.imag])
    beyond = on_axis & ((z.min(axis=0) < low) | (z.max(axis=0) > high))
    return Curves([curves.each[i] for i in np.flatnonzero(~beyond)]) if beyond.any() else curves


def _without_strays(curves: Curves, warnings: list[str]) -> Curves:
    """Leave out single lines that touch nothing, such as centre marks."""
    strays = curves.straight & loose_ends(curves)[curves.joints[1]].all(axis=1)
    if strays.all():
        if not len(curves):
            raise AxifemError("Its curves have no usable size. Check the file.")
        _refuse_gaps(curves)
    if strays.any():
        first, count = curves.each[strays.argmax()], int(strays.sum())
        warnings.append(
            f"The line from {spot(first.start)} to {spot(first.end)} meets nothing at either end, and is left out"
            f"{f', as are {count - 1} more' if count > 1 else ''}. If it divides two regions, extend it to the outline."
        )
        return Curves([curves.each[i] for i in np.flatnonzero(~strays)])
    return curves


def _closed_along_axis(curves: Curves, tolerance: float) -> Curves:
    """A half section is often drawn open, with its ends on the centre line. Those bound solid and void in turn."""
    points, ends = curves.joints
    stops = np.flatnonzero(loose_ends(curves) & (points.real == 0))  # they are sorted by z
    networks = components(len(points), *ends.T)[stops].tolist()
    lines, solid = [], False
    for i, (a, b) in enumerate(pairwise(points[stops].tolist())):
        divider = solid and networks[i - 1] == networks[i] == networks[i + 1]  # a joint between two regions ends here
        if solid := divider or not solid:
            lines.append(Curve(a, b))
    return joined(Curves(curves.each + lines), tolerance) if lines else curves


def _refuse_gaps(curves: Curves) -> None:
    loose = curves.joints[0][loose_ends(curves)]
    if not len(loose):
        return
    some = loose[:1000]
    distances = np.abs(some[:, None] - some) + np.diag(np.full(len(some), np.inf))
    one, other = np.unravel_index(distances.argmin(), distances.shape)
    fault = f"A curve ends at {spot(some[0])} without meeting another."
    if len(some) > 1:
        fault = f"The outline has a gap of {distances.min():.3g} between {spot(some[one])} and {spot(some[other])}."
    more = f" There are {len(loose)} loose ends in all." if len(loose) > 2 else ""
    cure = "Join or trim the curves there, or delete those that are no part of the section."
    raise curves.error(f"{fault}{more} {cure}", loose)


def _smoothed(curves: Curves) -> Curves:
    """Each run of many short lines that barely turn becomes one curve, which then needs no cell for each line."""
    origins, steps = curves.joints[1].ravel(), np.column_stack([curves.end - curves.start, curves.start - curves.end])
    short = (curves.straight & (curves.lengths < _SHORT * curves.extent)).repeat(2)
    order = np.argsort(origins, kind="stable")
    one, other = order[:-1], order[1:]  # as the sides of faces: 2i leaves the start of curve i, and 2i + 1 its end
    links = (origins[one] == origins[other]) & (np.bincount(origins)[origins[one]] == 2) & short[one] & short[other]
    links &= np.abs(np.angle(-steps.ravel()[one] * steps.ravel()[other].conj())) < _GENTLE
    across: dict[int, int] = {}
    for a, b in zip(one[links].tolist(), other[links].tolist(), strict=True):
        if curves.each[a // 2].labels == curves.each[b // 2].labels:
            across[a], across[b] = b, a
    if not across:
        return curves
    each, done = [], [False] * len(curves)
    for side in sorted(range(2 * len(curves)), key=across.__contains__):  # the ends of runs first, and then rings
        first, points = curves.each[side // 2], []
        while side >= 0 and not done[side // 2]:
            done[side // 2] = True
            points.append(curves.each[side // 2][side % 2])
            last, side = curves.each[side // 2][1 - side % 2], across.get(side ^ 1, -1)
        if points:
            each.append(first if len(points) == 1 else _polyline(np.array([*points, last]), first))
    return Curves(each)


def _polyline(points: np.ndarray, like: Curve) -> Curve:
    lengths = np.append(0, np.cumsum(np.abs(np.diff(points))))
    start, end, knots = complex(points[0]), complex(points[-1]), lengths / lengths[-1]
    if np.abs(start + knots * (end - start) - points).max() <= 1e-9 * lengths[-1]:
        return like._replace(start=start, end=end)
    detail = min(len(points) // 4 + 1, 1000)
    return like._replace(start=start, end=end, spline=lambda s: np.interp(s, knots, points), detail=detail)
