"""The curves that one DXF entity draws, in the drawing's x, y and z."""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from ezdxf.entities import Circle, DXFEntity, Ellipse, LWPolyline, Polyline, Spline
from ezdxf.math import NULLVEC, OCS, Matrix44, Vec3

from axifem.mesh.drawing._curves import Curve, Label, arc, spline

KINDS = ("LINE", "ARC", "CIRCLE", "ELLIPSE", "LWPOLYLINE", "POLYLINE", "SPLINE")


class Nurbs(NamedTuple):
    points: list[Vec3]
    weights: np.ndarray
    knots: np.ndarray
    degree: int


class Stroke(NamedTuple):
    """A ``Curve`` in space."""

    start: Vec3
    end: Vec3
    u: Vec3 = NULLVEC
    v: Vec3 = NULLVEC
    first: float = 0.0
    last: float = 1.0
    nurbs: Nurbs | None = None

    def moved(self, matrix: Matrix44) -> "Stroke":
        nurbs = self.nurbs and self.nurbs._replace(points=list(matrix.transform_vertices(self.nurbs.points)))
        ends, axes = matrix.transform_vertices(self[:2]), matrix.transform_directions(self[2:4])
        return Stroke(*ends, *axes, self.first, self.last, nurbs)  # type: ignore[call-arg, arg-type]

    def samples(self) -> list[tuple[float, float, float]]:
        """Some points that show its plane."""
        points = self.nurbs.points if self.nurbs else [self.start, self.end]
        if not self.u.is_null:
            centre = self.start - self.u * math.cos(self.first) - self.v * math.sin(self.first)
            turns = (self.first + part * (self.last - self.first) for part in (0.3, 0.7))
            points = [*points, *(centre + self.u * math.cos(s) + self.v * math.sin(s) for s in turns)]
        return [point.xyz for point in points]

    def flat(self, radial: int, axial: int, scale: float, labels: frozenset[Label]) -> list[Curve]:
        """Its curves in the plane of two of the coordinates."""
        if self.nurbs:
            points = np.array([complex(point[radial], point[axial]) for point in self.nurbs.points]) * scale
            return [curve._replace(labels=labels) for curve in _smooth_parts(self.nurbs, points)]
        start, end, u, v = (complex(point[radial], point[axial]) * scale for point in self[:4])
        return [Curve(start, end, u, v, self.first, self.last, labels=labels)]


def strokes_of(entity: DXFEntity) -> list[Stroke] | None:
    """None for a polyline that is really a mesh of faces."""
    if isinstance(entity, Circle):  # which an arc is, too
        ocs, radius = entity.ocs(), abs(entity.dxf.radius)
        angles = (entity.dxf.start_angle, entity.dxf.end_angle) if entity.dxftype() == "ARC" else (0, 360)
        axes = (ocs.to_wcs(Vec3(radius, 0)), ocs.to_wcs(Vec3(0, radius)))
        return _conic(ocs.to_wcs(entity.dxf.center), *axes, *map(math.radians, angles))
    if isinstance(entity, Ellipse):
        dxf = entity.dxf
        return _conic(dxf.center, dxf.major_axis, entity.minor_axis, dxf.start_param, dxf.end_param)
    if isinstance(entity, LWPolyline):
        return _bulged(entity.get_points("xyb"), entity.closed, entity.ocs(), entity.dxf.elevation)
    if isinstance(entity, Polyline):
        if not (entity.is_2d_polyline or entity.is_3d_polyline):
            return None
        drawn = [each.dxf for each in entity.vertices if not each.dxf.flags & 16]  # 16 marks a spline's frame
        if entity.is_3d_polyline:
            points = [each.location for each in drawn]
            return [Stroke(a, b) for a, b in pairwise(points + points[: entity.is_closed])]
        rows = [(each.location.x, each.location.y, each.bulge) for each in drawn]
        return _bulged(rows, entity.is_closed, entity.ocs(), Vec3(entity.dxf.elevation).z)
    if isinstance(entity, Spline):
        if entity.closed and not entity.control_point_count() and len(entity.fit_points) > 2:
            return [_closed_through([Vec3(point) for point in entity.fit_points])]
        tool = entity.construction_tool()
        points, weights = list(tool.control_points), np.array(tool.weights() or [1.0] * tool.count)
        return [Stroke(points[0], points[-1], nurbs=Nurbs(points, weights, np.array(tool.knots()), tool.degree))]
    return [Stroke(entity.dxf.start, entity.dxf.end)]


def _conic(centre: Vec3, u: Vec3, v: Vec3, first: float, last: float) -> list[Stroke]:
    if first == last or u.is_null:
        return []
    turn = (last - first) % math.tau
    whole = min(turn, math.tau - turn) < 1e-5 and abs(last - first) > 1
    last = first + (math.tau if whole else turn)
    start, end = (centre + u * math.cos(s) + v * math.sin(s) for s in (first, last))
    return [Stroke(start, start if whole else end, u, v, first, last)]


def _bulged(rows: list, closed: bool, ocs: OCS, elevation: float) -> list[Stroke]:
    """A polyline from rows of x, y and the tangent of a quarter of the turn to the next point."""
    strokes = []
    for (x0, y0, bulge), (x1, y1, _) in pairwise(rows + rows[:closed]):
        if (x0, y0) != (x1, y1):
            curve = arc(complex(x0, y0), complex(x1, y1), 4 * math.atan(bulge))
            ends = (ocs.to_wcs(Vec3(point.real, point.imag, elevation)) for point in curve[:2])
            axes = (ocs.to_wcs(Vec3(axis.real, axis.imag)) for axis in curve[2:4])
            strokes.append(Stroke(*ends, *axes, curve.first, curve.last))  # type: ignore[call-arg, arg-type]
    return strokes


def _closed_through(points: list[Vec3]) -> Stroke:
    """The periodic cubic through fit points, which ezdxf would leave open."""
    from scipy.interpolate import make_interp_spline

    ring = np.array([point.xyz for point in points[: -1 if points[0].isclose(points[-1]) else None] + points[:1]])
    steps = np.append(0, np.cumsum(np.linalg.norm(np.diff(ring, axis=0), axis=1)))
    cubic = make_interp_spline(steps, ring, bc_type="periodic")
    return Stroke(points[0], points[0], nurbs=Nurbs(Vec3.list(cubic.c), np.ones(len(cubic.c)), cubic.t, 3))


def _smooth_parts(nurbs: Nurbs, points: np.ndarray) -> list[Curve]:
    """A spline, cut at its corners."""
    from scipy.interpolate import BSpline

    weighted = np.column_stack([points.real, points.imag, np.ones(len(points))]) * nurbs.weights[:, None]
    homogeneous = BSpline(nurbs.knots, weighted, nurbs.degree)

    def path(s: np.ndarray) -> np.ndarray:
        r, z, weight = homogeneous(s).T
        return (r + 1j * z) / weight

    knots = np.unique(nurbs.knots[nurbs.degree : len(nurbs.knots) - nurbs.degree])
    inner, step = knots[1:-1], 1e-5 * np.minimum(np.diff(knots)[:-1], np.diff(knots)[1:])
    turns = np.angle((path(inner + step) - path(inner)) * (path(inner) - path(inner - step)).conj())
    cuts = [0, *(1 + np.flatnonzero(np.abs(turns) > 0.01)), len(knots) - 1]
    return [spline(path, knots[a : b + 1]) for a, b in pairwise(cuts)]
