"""Where the nodes lie along a drawing's curves: closer on small radii and in thin walls, with gradual change."""

import numpy as np

from axifem.mesh._segments import foot, near_pairs
from axifem.mesh.drawing._curves import Chords, Curves
from axifem.runtime._errors import AxifemError

ACROSS = 20  # cells along the drawing's diagonal, by default
_TURN = 0.08  # radians of a curve for each cell
_TURNS = 20_000  # edges on all curves, beyond which each takes up to six times that
_BORE = 0.1  # a cell's share of the radius of a bore, round which stress falls as 1/r²
_MOST = 2000  # cells along one curve, beyond which those of a wall or a bore grow longer instead


def growth(curves: Curves) -> float:
    """How fast cells grow with distance. A drawing of thousands of details cannot afford to be gentle round each."""
    return 0.2 * min(max(len(curves) / 2500, 1), 4)


def too_many(count: str, limit: int) -> AxifemError:
    """The error for a mesh that has, or would have, too many cells."""
    return AxifemError(
        f"The mesh {count} cells, and the limit is {limit:,}. Choose a larger size, and check that it is in the "
        "units of the scaled drawing."
    )


def refuse_estimate(cells: float, limit: int) -> None:
    """Refuse an estimate that is surely too high."""
    if cells > 1.2 * limit:
        raise too_many(f"would have about {float(f'{cells:.2g}'):,.12g}", limit)


def divide(curves: Curves, filled: np.ndarray, largest: float, through: float, limit: int) -> Chords:
    """The edges of cells along the curves.

    ``filled`` says for each curve whether the body lies on its left and on its right. A wall gets ``through`` cells
    across its thickness.
    """
    chosen = np.array([curve.size for curve in curves.each])
    refuse_estimate(float((curves.lengths / np.minimum(chosen, largest)).sum()), limit)
    chords, ceiling = curves.chords, np.full(len(curves.chords.curve), largest)
    for _ in range(40):
        which = chords.curve
        a, m, b = (curves.at(which, t) for t in (chords.low, (chords.low + chords.high) / 2, chords.high))
        lengths = np.abs(m - a) + np.abs(b - m)
        turns = np.where(curves.straight[which], 0, 2 * np.abs(np.angle((b - m) * (m - a).conj())))
        turn = _TURN * min(max(turns.sum() / _TURN / _TURNS, 1), 6.3)
        radii = np.maximum(lengths / np.maximum(turns, 1e-30), 1e-5 * curves.lengths[which])
        wanted = np.minimum(ceiling, np.minimum(turn * radii, curves.lengths[which]))
        nodes, floor = _nodes(curves, chords), curves.lengths[which] / _MOST
        wanted = np.minimum(wanted, np.maximum(_bores(curves, which, m, b - a, filled), floor))
        reach = through * _graded(nodes, growth(curves) * lengths, wanted)[nodes].max(axis=1)
        walls, gaps = _clearances(curves, which, (a, m, b), filled, reach)
        # Chords must not cut across a narrow wall or gap that is curved.
        wanted = np.minimum(wanted, np.maximum(np.minimum(walls / through, np.sqrt(radii * gaps)), floor))
        wanted = np.where(np.isfinite(chosen[which]), np.minimum(chosen[which], 0.5 * radii), wanted)
        sizes = _graded(nodes, growth(curves) * lengths, wanted)[nodes]
        counts = np.ceil(lengths / (1.5 * sizes.min(axis=1))).clip(1, 4).astype(int)
        if counts.max() == 1:
            break
        refuse_estimate(float(counts.sum()), limit)
        # The ceiling keeps the search for walls near, once they are known to be thin.
        ceiling = np.minimum(largest, np.maximum(1.5 * sizes.max(axis=1), lengths / counts)).repeat(counts)
        chords = chords.divided(counts)
    else:
        raise curves.error("A detail of the drawing is too small to be meshed. Remove it.", [m[lengths.argmin()]])
    return _spread(curves, chords, lengths * (1 / sizes).mean(axis=1))


def _nodes(curves: Curves, chords: Chords) -> np.ndarray:
    """The two nodes of each chord. The ``joints`` come first."""
    points, ends = curves.joints
    between = len(points) + np.arange(len(chords.curve))
    first = np.where(chords.low == 0, ends[chords.curve, 0], between - 1)
    return np.column_stack([first, np.where(chords.high == 1, ends[chords.curve, 1], between)])


def _graded(nodes: np.ndarray, rises: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """The size at each node, which grows along each chord by at most its rise."""
    sizes = np.full(nodes.max() + 1, np.inf)
    np.minimum.at(sizes, nodes.ravel(), wanted.repeat(2))
    here, there, rise = nodes.ravel(), nodes[:, ::-1].ravel(), rises.repeat(2)
    while (steep := sizes[here] > 1.001 * (allowed := sizes[there] + rise)).any():
        np.minimum.at(sizes, here[steep], allowed[steep])
    return sizes


def _bores(curves: Curves, which: np.ndarray, middles: np.ndarray, steps: np.ndarray, filled: np.ndarray) -> np.ndarray:
    """The size on surfaces that face the axis, from their radius of curvature round it."""
    rising = steps.imag / np.abs(steps)
    facing = np.where(rising < 0, filled[which, 0], filled[which, 1]) & (middles.real > 1e-7 * curves.extent)
    sizes = np.where(facing, _BORE * middles.real / np.maximum(np.abs(rising), 1e-30), np.inf)
    pointed = (curves.start.real == 0) | (curves.end.real == 0)  # the tip of a cone has no radius
    return np.maximum(sizes, np.where(pointed, curves.lengths / 50, 0)[which])


def _clearances(
    curves: Curves, which: np.ndarray, points: tuple[np.ndarray, ...], filled: np.ndarray, reach: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """How far each chord is from one opposite it: through the body, and on either side."""
    a, m, b = points
    directions, ends = (b - a) / np.abs(b - a), curves.joints[1][which]
    walls, gaps = np.full((2, len(a)), np.inf)
    for first, second in near_pairs(a, b, reach):
        parallel = np.abs((directions[first] * directions[second].conj()).real) > 0.9
        first, second = first[parallel], second[parallel]
        one, other = np.append(first, second), np.append(second, first)
        step = foot(m[one], a[other], b[other])[1] * directions[one].conj()
        opposite = np.abs(step.imag) > 2 * np.abs(step.real)
        one, other, step = one[opposite], other[opposite], step[opposite]
        # The tip of a wedge has no thickness to resolve.
        wedge = (ends[one, :, None] == ends[other, None, :]).any(axis=(1, 2)) & (which[one] != which[other])
        shorter = np.minimum(curves.lengths[which[one]], curves.lengths[which[other]])
        distances = np.maximum(np.abs(step), np.where(wedge, shorter / 20, 0))
        solid = filled[which[one], (step.imag < 0).astype(int)]
        for side in (one, other):
            np.minimum.at(gaps, side, distances)
            np.minimum.at(walls, side[solid], distances[solid])
    return walls, gaps


def _spread(curves: Curves, chords: Chords, shares: np.ndarray) -> Chords:
    """Cut each curve into edges that have equal ``shares``, of at most 1."""
    totals = np.bincount(chords.curve, shares)
    counts = np.maximum(np.ceil(totals - 1e-6), np.where(curves.straight, 1, 2)).astype(int)
    even = Chords(np.arange(len(curves)), np.zeros(len(curves)), np.ones(len(curves))).divided(counts)
    summed, before = np.append(0, np.cumsum(shares)), (np.cumsum(totals) - totals)[even.curve]
    stops = np.append(0, chords.curve + chords.high)

    def moved(t: np.ndarray) -> np.ndarray:
        return np.where((t == 0) | (t == 1), t, np.interp(before + t * totals[even.curve], summed, stops) - even.curve)

    return Chords(even.curve, moved(even.low), moved(even.high))
