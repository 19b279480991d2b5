"""Where Tresca's stress, the tension and the compression may be largest, without an eigenvalue problem at every node.

With the mean stress m and von Mises's v:    σ₁ ≤ m + 2v/3,    −σ₃ ≤ 2v/3 − m,    σ₁ − σ₃ ≤ 2v/√3
"""

import numpy as np

from axifem.results._principal import principal, tresca

_SLACK = 1e-6  # of the largest stress, so that round-off drops none among equals
_FEW = 100


def contenders(stress: np.ndarray, von_mises: np.ndarray, wavenumber: int) -> tuple[np.ndarray, np.ndarray]:
    """Some of the points of real (points, 6) components, and σ₁ − σ₃, σ₁ and −σ₃ at those: (3, some)."""
    if not len(stress):
        return np.empty(0, dtype=int), np.empty((3, 0))
    trace = stress[:, 0] + stress[:, 1]
    trace += stress[:, 2]
    twice = 2 * von_mises
    bounds = (twice, *[twice + np.abs(trace)] * 2) if wavenumber else (twice, twice + trace, twice - trace)
    seeds = [int(bound.argmax()) for bound in bounds]
    reached = _sizes(stress[seeds], wavenumber).max(axis=1)
    slack = _SLACK * np.abs(reached).max()
    floors = (reached - slack) * [np.sqrt(3), 3, 3]
    wanted = (bounds[0] > floors[0]) | (bounds[1] > floors[1]) | (bounds[2] > floors[2])
    wanted[seeds if slack else slice(None)] = True
    spots = np.flatnonzero(wanted)
    chosen = stress.T[:, spots].T
    if not wavenumber and len(spots) > _FEW and chosen[:, 4:].any():
        rough = _by_lode_angle(chosen, von_mises[spots])
        near = ~(rough < rough.max(axis=1, keepdims=True) - slack).all(axis=0)
        spots, chosen = spots[near], chosen[near]
    return spots, _sizes(chosen, wavenumber)


def _sizes(stress: np.ndarray, wavenumber: int) -> np.ndarray:
    first, _, last = principal(stress, wavenumber).T
    if wavenumber:  # half a wave further round, every stress has changed its sign
        return np.array([tresca(stress, wavenumber), first, first])
    return np.array([first - last, first, -last])


def _by_lode_angle(stress: np.ndarray, von_mises: np.ndarray) -> np.ndarray:
    """The same in closed form, which is quick, but has only half the digits where two principal stresses are equal."""
    mean = stress[:, :3].mean(axis=1)
    scale = np.where(von_mises > 0, von_mises, 1.0)
    (a, b, c), (ab, ac, bc) = (stress[:, :3].T - mean) / scale, stress[:, 3:].T / scale
    determinant = a * b * c + 2 * ab * ac * bc - a * bc**2 - b * ac**2 - c * ab**2
    angle = np.arccos(np.clip(13.5 * determinant, -1, 1)) / 3
    first, last = (mean + 2 / 3 * von_mises * np.cos(angle + turn) for turn in (0, 2 * np.pi / 3))
    return np.array([first - last, first, -last])
