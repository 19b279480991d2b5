"""Straight segments in bulk: which lie near each other, and where they meet. Points are complex: r + iz."""

from collections.abc import Iterator

import numpy as np

from axifem.mesh._grid import place


def rows(points: np.typing.ArrayLike) -> np.ndarray:
    """Complex points as (r, z) rows."""
    given = np.asarray(points, dtype=complex)
    return np.stack([given.real, given.imag], axis=-1)


def spot(point: complex) -> str:
    """A position, for a message."""
    return place(rows(point))


def span(points: np.ndarray) -> float:
    """The diagonal of the box round the points."""
    return float(np.hypot(np.ptp(points.real), np.ptp(points.imag)))


def counted(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each index as often as its count says, and the number of each repeat, from 0."""
    which = np.arange(len(counts)).repeat(counts)
    return which, np.arange(len(which)) - (np.cumsum(counts) - counts)[which]


def near_pairs(
    start: np.ndarray, end: np.ndarray, reach: np.ndarray | float
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Batches of segments whose boxes overlap. The sweep is askew, as outlines often run along r and z."""
    ends = np.array([start, end]) * np.exp(1j)
    left, right = ends.real.min(axis=0) - reach, ends.real.max(axis=0) + reach
    low, high = ends.imag.min(axis=0) - reach, ends.imag.max(axis=0) + reach
    order = np.argsort(left)
    counts = np.searchsorted(left[order], right[order], side="right") - np.arange(1, len(order) + 1)
    for batch in np.array_split(np.arange(len(order)), 1 + counts.sum() // 500_000):
        which, step = counted(counts[batch])
        one, other = order[batch[which]], order[batch[which] + 1 + step]
        near = (low[one] <= high[other]) & (low[other] <= high[one])
        yield one[near], other[near]


def foot(points: np.ndarray | complex, start: np.ndarray, end: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """How far along each segment, from 0 to 1, its nearest point lies, and the step to there from the point."""
    along = ((points - start) / np.where(end == start, 1, end - start)).real.clip(0, 1)
    return along, start + along * (end - start) - points


def crossings(start: np.ndarray, end: np.ndarray, one: np.ndarray, other: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which of the pairs cross, and how far along ``one``."""
    origin, step = start[one], end[one] - start[one]
    a, b = (start[other] - origin) / step, (end[other] - origin) / step  # ``one`` runs from 0 to 1
    pairs = np.flatnonzero((a.imag * b.imag < 0) & (np.minimum(np.abs(a.imag), np.abs(b.imag)) > 1e-9))
    a, b = a[pairs], b[pairs]
    at = (a.real * b.imag - b.real * a.imag) / (b.imag - a.imag)
    return pairs[(at > 0) & (at < 1)], at[(at > 0) & (at < 1)]
