"""Stress linearisation along a straight line of length t through a wall, component by component:

membrane = (1/t) ∫ σ ds,    bending at the start = (6/t²) ∫ σ (t/2 − s) ds,    peak = σ − membrane − bending
"""

from typing import NamedTuple

import numpy as np

from axifem.results._probes import Probes
from axifem.results._solution import Solution
from axifem.results._tensors import Stress, stress_tuple
from axifem.runtime._errors import AxifemError, pair

_INTERVALS = 400
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(3)


class Linearized(NamedTuple):
    """The pairs are for the start and the end of the line. Each von Mises stress is that of its own tensor."""

    membrane: Stress
    bending: tuple[Stress, Stress]
    peak: tuple[Stress, Stress]
    membrane_plus_bending: tuple[Stress, Stress]


def linearize(probes: Probes, solution: Solution, start: object, end: object) -> Linearized:
    first, last = np.array(pair("start", start)), np.array(pair("end", end))
    if np.linalg.norm(last - first) <= 1e-12 * solution.problem.space.mesh.size:
        raise AxifemError("The line has no length. Give a point on each face of the wall.")

    def along(s: np.ndarray) -> np.ndarray:
        return np.outer(1 - s, first) + np.outer(s, last)

    cuts = np.linspace(0, 1, _INTERVALS + 1)
    try:
        found = probes.find(along(cuts))
    except AxifemError as error:
        raise AxifemError(f"The line must stay within the wall. {error}") from None
    crossings = np.flatnonzero(np.diff(found.groups))
    low, high = cuts[crossings], cuts[crossings + 1]
    for _ in range(20 if len(crossings) else 0):  # the stress jumps at a joint, so an interval must end there
        before = probes.find(along((low + high) / 2)).groups == found.groups[crossings]
        low, high = np.where(before, (low + high) / 2, low), np.where(before, high, (low + high) / 2)
    cuts = np.union1d(cuts, high)
    lower, widths = (each[np.diff(cuts) > 1e-7, None] for each in (cuts[:-1], np.diff(cuts)))
    s, weights = (lower + widths * (_NODES + 1) / 2).ravel(), (widths * _WEIGHTS).ravel() / (2 * widths.sum())
    ends = [1e-8 * found.on_joint[0], 1 - 1e-8 * found.on_joint[-1]]  # an end on a joint takes the line's own side
    stress = probes.tensors(solution, along(np.concatenate([ends, s])))[:, :6]
    membrane, bending = weights @ stress[2:], 6 * (weights * (0.5 - s)) @ stress[2:]
    n, linear = solution.problem.wavenumber, np.array([membrane + bending, membrane - bending])

    def both(tensors: np.ndarray) -> tuple[Stress, Stress]:
        return stress_tuple(tensors[0], n), stress_tuple(tensors[1], n)

    return Linearized(stress_tuple(membrane, n), both(linear - membrane), both(stress[:2] - linear), both(linear))
