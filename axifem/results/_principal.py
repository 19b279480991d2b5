"""Principal stresses and Tresca's, also of factors round the axis and of amplitudes in time."""

import itertools
from collections.abc import Callable

import numpy as np

MEASURES = ("principal_1", "principal_2", "principal_3", "tresca")
_MATRIX = [[0, 3, 4], [3, 1, 5], [4, 5, 2]]
_SINE = np.arange(6) >= 4


def measure(name: str, stress: np.ndarray, wavenumber: int) -> np.ndarray:
    """One of the ``MEASURES`` of (..., 6) components."""
    return tresca(stress, wavenumber) if name == "tresca" else principal(stress, wavenumber)[..., MEASURES.index(name)]


def principal(stress: np.ndarray, wavenumber: int) -> np.ndarray:
    """(..., 3), the largest first, at the angle and the phase at which that one is largest."""
    return _at_largest(stress, wavenumber, lambda values: values[..., 0])


def tresca(stress: np.ndarray, wavenumber: int) -> np.ndarray:
    """The largest over the angle and the phase."""
    return np.ptp(_at_largest(stress, wavenumber, lambda values: np.ptp(values, axis=-1)), axis=-1)


def _eigenvalues(stress: np.ndarray) -> np.ndarray:
    if stress[..., 4:].any():
        return np.linalg.eigvalsh(stress[..., _MATRIX])[..., ::-1]
    rr, zz, tt, rz = np.moveaxis(stress[..., :4], -1, 0)
    centre, radius = (rr + zz) / 2, np.hypot((rr - zz) / 2, rz)
    high, low = centre + radius, centre - radius
    return np.stack([np.maximum(high, tt), np.clip(tt, low, high), np.minimum(low, tt)], axis=-1)


def _at_largest(stress: np.ndarray, wavenumber: int, size: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
    """A coarse search over nθ and the phase, and then Newton's method on each in turn."""
    varying = [axis for axis, varies in enumerate((wavenumber, np.iscomplexobj(stress))) if varies]
    if not varying:
        return _eigenvalues(stress)

    def values(turns: np.ndarray) -> np.ndarray:
        angle, phase = turns[..., :1], turns[..., 1:]
        turned = stress * np.where(_SINE, np.sin(angle), np.cos(angle)) if wavenumber else stress
        return _eigenvalues((turned * np.exp(1j * phase)).real if 1 in varying else turned)

    best, largest = np.zeros((*stress.shape[:-1], 2)), np.full(stress.shape[:-1], -np.inf)

    def offer(turns: np.ndarray) -> np.ndarray:
        found = size(values(turns))
        np.copyto(best, turns, where=(found > largest)[..., None])
        np.maximum(largest, found, out=largest)
        return found

    circle = np.arange(12) * np.pi / 6  # half a turn of both together changes nothing
    for turns in itertools.product(
        circle[: 12 // len(varying)] if 0 in varying else [0], circle if 1 in varying else [0]
    ):
        offer(np.broadcast_to(turns, best.shape))
    for step, axis in itertools.product(
        [0.26, 0.05, 0.005] if len(varying) == 1 else [0.26, 0.1, 0.05, 0.02, 0.005], varying
    ):
        start, middle, along = best.copy(), largest.copy(), np.eye(2)[axis]
        before, after = offer(start - step * along), offer(start + step * along)
        bend = np.maximum(2 * middle - before - after, 1e-300)
        offer(
            start + np.clip(step * (after - before) / 2, -0.3 * bend, 0.3 * bend)[..., None] / bend[..., None] * along
        )
    return values(best)
