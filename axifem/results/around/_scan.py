"""Searching circles for the largest value of a sum. Nothing here is collective."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from axifem.physics.around._waves import Waves
from axifem.results._principal import measure
from axifem.results._quantities import Quantity
from axifem.results._tensors import largest_length, largest_von_mises, von_mises

type Size = Callable[[np.ndarray], np.ndarray]  # of (..., components); at most 1.8 times their norm

_SAMPLES = 100_000  # in one batch
_SLACK = 0.96  # what the best of 16 angles in a wave may see of its crest
_RIVALS = 256


class Crest(NamedTuple):
    size: float
    point: int
    angle: float


def values_of(quantity: Quantity, arrays: np.ndarray, n: int = 0) -> np.ndarray:
    """Of vectors or tensors. Of complex amplitudes it is the largest in a cycle, and for n ≥ 1 round the circle."""
    if quantity.component is not None:
        values = arrays[..., quantity.component]
        return np.abs(values) if n or np.iscomplexobj(values) else values
    if quantity.measure:
        return measure(quantity.measure, arrays, n)
    return largest_von_mises(arrays, n) if quantity.source == "stress" else largest_length(arrays, n)


def ranked(quantity: Quantity, values: np.ndarray) -> np.ndarray:
    """The first principal stress peaks where it is highest, the last where it is lowest, and others in size."""
    return {"principal_1": np.positive, "principal_3": np.negative}.get(quantity.measure, np.abs)(values)


def ranking(quantity: Quantity) -> Size:
    return lambda arrays: ranked(quantity, values_of(quantity, arrays))


def ceiling_of(quantity: Quantity, *, either_sign: bool = False) -> Size | None:
    """A quick bound on the ranking, where that needs eigenvalues."""

    def ceiling(stress: np.ndarray) -> np.ndarray:
        if quantity.measure == "tresca":
            return 1.155 * von_mises(stress)
        mean = stress[..., :3].mean(axis=-1)
        if either_sign or quantity.measure == "principal_2" or np.iscomplexobj(mean):
            return np.abs(mean) + 0.667 * von_mises(stress)
        return (mean if quantity.measure == "principal_1" else -mean) + 0.667 * von_mises(stress)

    return ceiling if quantity.measure else None


def circles(waves: Waves, table: np.ndarray, angles: np.ndarray) -> Iterator[tuple[np.ndarray, float, np.ndarray]]:
    """Batches of points, the likeliest first, each with a bound on any size there and later, and its sums."""
    bounds = 1.8 * np.abs(waves.weights) @ np.sqrt(np.einsum("tpk,tpk->tp", table, table.conj()).real)
    order, step = np.argsort(-bounds), _SAMPLES // len(angles) + 1
    for start in range(0, len(order), step):
        points = order[start : start + step]
        yield points, float(bounds[points[0]]), waves.round(table[:, points], angles)


def crests(waves: Waves, table: np.ndarray, size: Size, ceiling: Size | None = None) -> list[Crest]:
    """The highest of the table, and those that may tie with it."""
    angles, best, found = waves.circle(), -np.inf, np.empty((0, 3))
    for points, bound, sums in circles(waves, table, angles):
        if bound < _floor(best):
            break
        if ceiling is None:
            sizes = size(sums)
        else:
            sizes = ceiling(sums)
            best = max(best, float(size(sums[np.arange(len(sums)), sizes.argmax(axis=1)]).max()))
            likely = sizes >= _floor(best)
            sizes[likely] = size(sums[likely])
        best = max(best, float(sizes.max()))
        level = np.round(sizes / (abs(best) or 1), 9)
        summits = (level >= np.roll(level, 1, axis=1)) & (level >= np.roll(level, -1, axis=1))
        rows, columns = np.nonzero(summits & (sizes >= _floor(best)))
        found = np.vstack([found, np.column_stack([sizes[rows, columns], points[rows], angles[columns]])])
        found = found[np.lexsort((-found[:, 2], np.abs(found[:, 2]), -np.round(found[:, 0] / (abs(best) or 1), 6)))]
        found = found[:_RIVALS]
    found = found[found[:, 0] >= _floor(best)]
    points = found[:, 1].astype(int)
    sizes, refined = _zoomed(waves, table, points, found[:, 2], angles[1] - angles[0], size)
    return list(map(Crest, sizes.tolist(), points.tolist(), refined.tolist()))


def highest(rivals: list[Crest]) -> Crest:
    """Among equals, the one nearest to θ = 0, and then the one at a positive angle."""
    best = max(crest.size for crest in rivals)
    tied = [crest for crest in rivals if crest.size >= best - 1e-7 * abs(best)]
    return min(tied, key=lambda crest: (round(abs(crest.angle), 3), -crest.angle))


def at_largest(waves: Waves, table: np.ndarray, size: Size) -> np.ndarray:
    """The sum at each point, at the angle where its size is largest."""
    angles, everywhere = waves.circle(64), np.arange(table.shape[1])
    best = np.zeros(len(everywhere))
    for points, _, sums in circles(waves, table, angles):
        best[points] = angles[size(sums).argmax(axis=1)]
    return waves.at(table, everywhere, _zoomed(waves, table, everywhere, best, angles[1] - angles[0], size)[1])


def _floor(best: float) -> float:
    return best - (1 - _SLACK) * abs(best)


def _zoomed(
    waves: Waves, table: np.ndarray, points: np.ndarray, angles: np.ndarray, step: float, size: Size
) -> tuple[np.ndarray, np.ndarray]:
    """The sizes and the angles of the summits within a step of these, by parabolas."""
    sizes = size(waves.at(table, points, angles))
    for reach in step * np.array([1, 0.2, 0.01]):
        before, after = (size(waves.at(table, points, angles + side * reach)) for side in (-1, 1))
        bend = np.maximum(2 * sizes - before - after, 1e-300)
        moved = angles + np.clip(reach * (after - before) / 2, -step * bend, step * bend) / bend
        tried = size(waves.at(table, points, moved))
        better = tried > sizes + 1e-11 * np.abs(sizes)
        sizes, angles = np.where(better, tried, sizes), np.where(better, moved, angles)
    return sizes, np.where(angles > np.pi, angles - 2 * np.pi, angles)
