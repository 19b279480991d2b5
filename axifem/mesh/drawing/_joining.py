"""From loose curves to a network in which curves meet only at their ends, and each is there once."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from axifem.mesh._pieces import components
from axifem.mesh._segments import crossings, foot, near_pairs
from axifem.mesh.drawing._curves import Curve, Curves


def loose_ends(curves: Curves) -> np.ndarray:
    """For each of the ``joints``, whether only one curve ends there."""
    return np.bincount(curves.joints[1].ravel()) == 1


def joined(curves: Curves, tolerance: float, *, only_loose: bool = False) -> Curves:
    """Join ends to the ends, the curves and the axis that are within ``tolerance``, and merge doubled curves."""
    curves = _snapped(curves, tolerance, only_loose)
    return _merged(_split(curves, tolerance, only_loose), tolerance) if len(curves) else curves


def split_at_ends(curves: Curves, tolerance: float) -> Curves:
    """``joined``, but doubled curves stay."""
    return _split(_snapped(curves, tolerance, False), tolerance, False)


def crossing_points(curves: Curves) -> tuple[np.ndarray, np.ndarray]:
    """Where curves cross, and which two they are: (crossings, 2)."""
    chords, (start, end) = curves.chords, curves.chord_ends
    found, count = [], 0
    for one, other in near_pairs(start, end, 0.01 * np.abs(end - start) * ~curves.straight[chords.curve]):
        lines = curves.straight[chords.curve[one]] & curves.straight[chords.curve[other]]
        # A crossing may fall on the very end of a chord, so those of curves are drawn out a little.
        extra = np.where(curves.straight[chords.curve], 0, 0.01 * (end - start))
        beside = ~lines & (chords.curve[one] == chords.curve[other]) & (np.abs(one - other) == 1)
        one, other = one[~beside], other[~beside]
        pairs, along = crossings(start - extra, end + extra, one, other)
        found.append((one[pairs], other[pairs], along))
        if (count := count + len(pairs)) > 1_000_000:
            break
    one, other, along = map(np.concatenate, zip(*found, strict=True))
    a, b = chords.curve[one], chords.curve[other]
    s, t = chords.low[one] + along * (chords.high - chords.low)[one], (chords.low + chords.high)[other] / 2
    sine = np.zeros(len(a))
    for _ in range(8 if len(a) else 0):  # chords may cross where the curves do not
        miss, da, db = curves.at(b, t) - curves.at(a, s), curves.slope(a, s), curves.slope(b, t)
        cross = (da.conj() * db).imag
        sine, cross = np.abs(cross / (da * db)), np.where(cross == 0, np.inf, cross)
        s, t = (s + (miss.conj() * db).imag / cross).clip(0, 1), (t + (miss.conj() * da).imag / cross).clip(0, 1)
    points, near = curves.at(a, s), 1e-7 * curves.extent
    inside = np.abs(points - np.array([curves.start[a], curves.end[a], curves.start[b], curves.end[b]])) > near
    real = (np.abs(points - curves.at(b, t)) <= near) & inside.all(axis=0) & (sine > 3e-3)
    real |= curves.straight[a] & curves.straight[b] & inside.all(axis=0)
    return points[real], np.column_stack([a, b])[real]


def _snapped(curves: Curves, tolerance: float, only_loose: bool) -> Curves:
    points, ends = curves.joints
    free = loose_ends(curves) if only_loose else np.ones(len(points), dtype=bool)
    links = []
    for one, other in near_pairs(points, points, tolerance / 2):
        close = (np.abs(points[one] - points[other]) <= tolerance) & (free[one] | free[other])
        links.append((one[close], other[close]))
    roots = components(len(points), *map(np.concatenate, zip(*links, strict=True)))
    # The end of a line is more often exact than that of an arc, and one that is joined already more often still.
    trust = np.zeros(len(points))
    trust[ends[curves.straight]] = 1
    order = np.lexsort([trust + 2 * ~free, roots])
    leader = np.empty(len(points), dtype=int)
    leader[roots[order]] = order
    moved = points[leader[roots]]
    moved.real[(np.abs(moved.real) <= tolerance) & free[leader[roots]]] = 0.0
    kept = (moved[ends[:, 0]] != moved[ends[:, 1]]) | (curves.lengths > 4 * tolerance)
    kept &= (moved[ends[:, 0]] != moved[ends[:, 1]]) | ~curves.straight
    changed = (moved != points)[ends].any(axis=1)
    if kept.all() and not changed.any():
        return curves
    each = list(curves.each)
    for i, (start, end) in zip(np.flatnonzero(changed), moved[ends[changed]].tolist(), strict=True):
        each[i] = each[i]._replace(start=start, end=end)
    return Curves([each[i] for i in np.flatnonzero(kept)])


def _split(curves: Curves, tolerance: float, only_loose: bool) -> Curves:
    """Cut each curve wherever another one ends on it."""
    chords, (start, end), (points, ends) = curves.chords, curves.chord_ends, curves.joints
    guests = np.flatnonzero(loose_ends(curves)) if only_loose else np.arange(len(points))
    reach = tolerance + 2 * np.abs(curves.at(chords.curve, (chords.low + chords.high) / 2) - (start + end) / 2)
    boxes = np.append(start, points[guests]), np.append(end, points[guests]), np.append(reach, np.zeros(len(guests)))
    found = []
    for one, other in near_pairs(*boxes):
        chord, guest = np.minimum(one, other), np.maximum(one, other) - len(start)
        mixed = (chord < len(start)) & (guest >= 0)
        chord, joint = chord[mixed], guests[guest[mixed]]
        along, step = foot(points[joint], start[chord], end[chord])
        near = (np.abs(step) <= reach[chord]) & (ends[chords.curve[chord]] != joint[:, None]).all(axis=1)
        t = chords.low[chord] + along * (chords.high[chord] - chords.low[chord])
        found.append((chords.curve[chord[near]], joint[near], t[near]))
    which, joint, t = map(np.concatenate, zip(*found, strict=True))
    for _ in range(5 if len(which) else 0):
        t = (t + ((points[joint] - curves.at(which, t)) / curves.slope(which, t)).real).clip(0, 1)
    on = (np.abs(curves.at(which, t) - points[joint]) <= tolerance) & (t > 0) & (t < 1)
    cuts: dict[int, dict[complex, float]] = defaultdict(dict)
    for i, point, where in zip(which[on].tolist(), points[joint[on]].tolist(), t[on].tolist(), strict=True):
        cuts[i][point] = where
    if not cuts:
        return curves
    each = []
    for i, curve in enumerate(curves.each):
        if i not in cuts:
            each.append(curve)
            continue
        stops = [(curve.start, 0.0), *sorted(cuts[i].items(), key=lambda stop: stop[1]), (curve.end, 1.0)]
        each += [curve.part(low, high, a, b) for (a, low), (b, high) in pairwise(stops)]
    return Curves(each)


def _merged(curves: Curves, tolerance: float) -> Curves:
    """Curves with the same ends and the same middle become one, which has the labels of all."""
    middles = curves.at(np.arange(len(curves)), np.full(len(curves), 0.5)).tolist()
    between: dict[tuple[int, int], list[int]] = defaultdict(list)
    kept: dict[int, Curve] = {}
    for i, (a, b) in enumerate(np.sort(curves.joints[1], axis=1).tolist()):
        curve = curves.each[i]
        twin = next((j for j in between[a, b] if _alike(curves, i, j, middles[i] - middles[j], tolerance)), None)
        if twin is None:
            between[a, b].append(i)
            kept[i] = curve
        else:
            first = kept[twin]
            kept[twin] = first._replace(labels=first.labels | curve.labels, size=min(first.size, curve.size))
    return curves if len(kept) == len(curves) else Curves(list(kept.values()))


def _alike(curves: Curves, one: int, other: int, miss: complex, tolerance: float) -> bool:
    if curves.straight[one] and curves.straight[other]:
        return True
    if abs(miss) > 0.25 * curves.lengths[one]:
        return False
    points = curves.at(np.full(3, one), np.array([0.25, 0.5, 0.75]))
    which, trials = np.full(3, other), np.linspace(0, 1, 33)
    t = trials[np.abs(points[:, None] - curves.at(np.full(33, other), trials)).argmin(axis=1)]
    for _ in range(4):
        t = (t + ((points - curves.at(which, t)) / curves.slope(which, t)).real).clip(0, 1)
    return bool(np.abs(points - curves.at(which, t)).max() <= 4 * tolerance)
