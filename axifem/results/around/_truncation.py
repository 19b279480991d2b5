"""The error of a sum that is cut short: how far it is from the sum to half the wavenumber.

At the edge of a load no sum of stresses converges, so each circle may leave out a tenth of its length, but the peak
counts wherever it is. A force at one angle has no finite peak, and the cells that it acts on are left out.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from axifem.physics.around._waves import Waves
from axifem.results._tensors import von_mises
from axifem.results.around._reader import SumReader
from axifem.results.around._scan import circles
from axifem.results.around._sum import Sizes, Sum
from axifem.runtime._ranks import anywhere, largest

_MOST_LAYERS = 3


class Truncation(NamedTuple):
    error: float
    apart_from_peak: float
    sizes: Sizes


def truncation(reader: SumReader, sums: Sequence[Sum]) -> Truncation:
    """The errors are shares of the largest stress or displacement of all these sums."""
    changes, sizes = np.max([_changes(reader, each) for each in sums], axis=0)
    shares = changes / np.where(sizes > 0, sizes, np.inf)
    return Truncation(float(shares.max()), float(shares[:2].max()), Sizes(*sizes[:2].tolist()))


def _changes(reader: SumReader, summed: Sum) -> tuple[list[float], list[float]]:
    """Those in the stress, the displacement and the peak, and the size of each."""
    waves, halved = summed.waves, summed.halved
    if halved is None:
        return [math.nan] * 3, [1.0] * 3
    change, angles = waves._replace(weights=waves.weights - halved.weights), waves.circle(8, 256)
    stress, motion = reader.table(summed, "stress"), reader.table(summed, "displacement")
    if reader.spots.angles:
        apart = _apart(reader, summed)
        stress, motion = stress[:, apart], motion[:, apart]
    peaks = [0.0] if reader.spots.angles else [_top(each, stress, angles, _peak) for each in (waves, halved)]
    changes = [_top(change, stress, angles, _most), _top(change, motion, angles, _all), float(np.ptp(peaks))]
    sizes = [_top(waves, each, angles, _all) for each in (stress, motion)]
    return changes, [*sizes, max(sizes[0], peaks[0])]


def _apart(reader: SumReader, summed: Sum) -> np.ndarray:
    """The spots that are some cells away from every force at one angle, as far as the mesh has any.

    A wave that is shorter than a cell dies out within it. The elements cannot follow that, and ripple a few cells on.
    """
    stress, space = reader.reader.stress(summed.mean.time), summed.mean.problem.space
    places = space.points[stress.nodes] @ [1, 1j]
    apart = reader.spots.apart(places)
    apart = apart if anywhere(apart.any()) else ~apart
    corners = places[stress.spots[~apart[stress.spots].all(axis=1), :3]]
    arcs = np.abs(np.diff(corners)).min(axis=1) / corners.real.max(axis=1)
    for _ in range(min(1 + int(summed.waves.numbers.max() * largest(arcs) / math.tau), _MOST_LAYERS)):
        marks = np.zeros((space.local, 1))
        marks[space.cell_nodes[~apart[stress.spots].all(axis=1)]] = 1
        further = space.summed(marks)[stress.nodes, 0] == 0
        apart = further if anywhere(further.any()) else apart
    return apart


def _peak(sums: np.ndarray) -> float:
    return float(von_mises(sums).max())


def _all(sums: np.ndarray) -> float:
    return float(np.abs(sums).max())


def _most(sums: np.ndarray) -> float:
    """The largest that nine tenths of a circle stay below."""
    sizes, place = np.abs(sums).max(axis=-1), int(0.9 * sums.shape[1])
    return float(np.partition(sizes, place, axis=1)[:, place].max())


def _top(waves: Waves, table: np.ndarray, angles: np.ndarray, size: Callable[[np.ndarray], float]) -> float:
    best = 0.0
    for _, bound, sums in circles(waves, table, angles):
        if bound <= best:
            break
        best = max(best, size(sums))
    return largest(np.array(best))
