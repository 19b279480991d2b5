"""From the edges of one outline to its curves, with their fillets and chamfers."""

import cmath
import math
from itertools import pairwise

import numpy as np

from axifem.mesh._edge import Edge
from axifem.mesh._segments import span, spot
from axifem.mesh.drawing._curves import Curve, Curves, Label, arc


def loop_curves(start: complex, edges: list[Edge], shape: int) -> list[Curve]:
    """The closed loop from ``start``. Its curves are labelled with the number ``shape``."""
    points = [start, *(complex(*edge.to) for edge in edges)]
    near = 1e-9 * span(np.array(points))
    if abs(points[-1] - start) > near:
        edges, points = [*edges, Edge((start.real, start.imag))], [*points, start]
    points[-1] = start
    sketch = Curves([Curve(a, b) for a, b in pairwise(points)])
    kept, curves = [], []
    for edge, a, b in zip(edges, points, points[1:], strict=False):
        if abs(b - a) > near:
            curve = Curve(a, b) if edge.centre is None else _conic(a, b, edge, sketch)
            curves.append(curve._replace(labels=_labels(shape, edge.name), size=edge.size or math.inf))
            kept.append(edge)
        elif edge != Edge(edge.to):
            cure = "Draw a whole circle as three or more arcs." if edge.centre else "Give the point at which it ends."
            raise sketch.error(f"The edge to {spot(b)} starts there too, so it has no length. {cure}", [b])
    if len(curves) < 2:
        raise sketch.error("An outline needs at least three corners, or two with an arc. Add more points.", [start])
    return _with_corners(Curves(curves), kept, shape)


def _labels(shape: int, *names: str | None) -> frozenset[Label]:
    return frozenset(Label(shape, name or "") for name in names)


def _conic(a: complex, b: complex, edge: Edge, sketch: Curves) -> Curve:
    assert edge.centre is not None
    centre = complex(*edge.centre)
    wide, high = edge.semi_axes or (max(abs(a - centre), abs(b - centre)),) * 2
    first, last = (complex((end - centre).real / wide, (end - centre).imag / high) for end in (a, b))
    for end, scaled in ((a, first), (b, last)):
        if abs(abs(scaled) - 1) > 1e-3:
            fault = (
                f"The point {spot(end)} is not on the ellipse round {spot(centre)} with semi_axes {edge.semi_axes}"
                if edge.semi_axes
                else f"The arc to {spot(b)} starts {abs(a - centre):.6g} from its centre and ends {abs(b - centre):.6g}"
                " from it"
            )
            raise sketch.error(f"{fault}. Check the centre and both ends, and give them more digits.", [a, b, centre])
    angle = cmath.phase(last / first)
    if math.pi - abs(angle) < 1e-6:
        raise sketch.error(
            f"The arc to {spot(b)} is half a turn, so it could pass on either side. Draw it as two arcs.", [a, b]
        )
    if not edge.semi_axes:
        return arc(a, b, angle)
    return Curve(a, b, complex(wide), 1j * high, cmath.phase(first), cmath.phase(first) + angle)


def _with_corners(sharp: Curves, edges: list[Edge], shape: int) -> list[Curve]:
    count = len(edges)
    kept, ends = np.tile([0.0, 1.0], (count, 1)), np.column_stack([sharp.start, sharp.end])
    corners: dict[int, Curve] = {}
    for i, edge in enumerate(edges):
        if edge.fillet or edge.chamfer:
            after = (i + 1) % count
            (kept[i, 1], kept[after, 0]), cut = _corner(sharp, np.array([i, after]), edge)
            ends[i, 1], ends[after, 0] = cut.start, cut.end
            shared = edge.name if edge.name == edges[after].name else None
            corners[i] = cut._replace(labels=_labels(shape, edge.corner, shared))
    curves = []
    for i, (curve, (low, high)) in enumerate(zip(sharp.each, kept.tolist(), strict=True)):
        if high - low < -1e-9:
            raise sharp.error(
                f"The fillets or chamfers at {spot(curve.start)} and at {spot(curve.end)} do not both fit on the edge "
                f"between them, which is {sharp.lengths[i]:.6g} long. Make them smaller.",
                [curve.start, curve.end],
            )
        if high - low > 1e-9:
            curves.append(curve.part(low, high, *ends[i].tolist()))
        elif edges[i].name and not any(Label(shape, edges[i].name or "") in each.labels for each in corners.values()):
            raise sharp.error(
                f"Its fillets or chamfers leave nothing of the edge {edges[i].name!r}, which ends at "
                f"{spot(curve.end)}. Make them smaller, or name them with corner in its place.",
                [curve.end],
            )
        curves += [corners[i]] if i in corners else []
    return curves


def _corner(sharp: Curves, pair: np.ndarray, edge: Edge) -> tuple[np.ndarray, Curve]:
    """The fillet or chamfer between two curves, and the t at which it meets each. Newton's method finds them."""
    corner, t = complex(sharp.end[pair[0]]), np.array([1.0, 0.0])
    slopes, length = sharp.slope(pair, t), edge.fillet or edge.chamfer or 0.0
    turn, what = cmath.phase(slopes[1] / slopes[0]), f"{'fillet' if edge.fillet else 'chamfer'} of {length:g}"
    if abs(turn) < 1e-6:
        raise sharp.error(f"There is no corner at {spot(corner)} for the {what}. Put it on another edge.", [corner])

    def centres(t: np.ndarray) -> np.ndarray:
        slopes = sharp.slope(pair, t)
        return sharp.at(pair, t) + math.copysign(length, turn) * 1j * slopes / np.abs(slopes)

    def miss(t: np.ndarray) -> np.ndarray:
        if edge.chamfer:
            return np.abs(sharp.at(pair, t) - corner) - length
        gap = np.diff(centres(t))[0]
        return np.array([gap.real, gap.imag])

    back = length * math.tan(abs(turn) / 2) if edge.fillet else length
    t += np.array([-1, 1]) * np.minimum(back / np.abs(slopes), 0.9)
    for _ in range(50):
        if fits := np.abs(off := miss(t)).max() <= 1e-13 * (abs(corner) + sharp.extent):
            break
        slope = np.column_stack([(miss(t + 1e-6 * step) - off) / 1e-6 for step in np.eye(2)])
        t = t - np.linalg.lstsq(slope, off)[0].clip(-0.3, 0.3)
    if not fits or not (-1e-9 <= t[0] < 1 and 0 < t[1] <= 1 + 1e-9):
        room = sharp.lengths[pair].min() * length / back
        most = f" The largest that fits is {room:.6g}." if sharp.straight[pair].all() else ""
        raise sharp.error(f"The {what} does not fit in the corner at {spot(corner)}. Make it smaller.{most}", [corner])
    t = np.where(np.abs(t - t.round()) < 1e-9, t.round(), t)
    (a, b), slopes = sharp.at(pair, t).tolist(), sharp.slope(pair, t)
    angle = math.copysign((cmath.phase(slopes[1] / slopes[0]) * math.copysign(1, turn)) % math.tau, turn)
    return t, arc(a, b, angle) if edge.fillet else Curve(a, b)
