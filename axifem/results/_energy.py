"""The energy of the whole body."""

from typing import NamedTuple

import numpy as np

from axifem.results._elastic import Elastic
from axifem.results._solution import Solution
from axifem.runtime._ranks import total


class Energy(NamedTuple):
    kinetic: float
    strain: float


def energy(elastic: Elastic, solution: Solution) -> Energy:
    """For a harmonic state, the mean over a cycle."""
    kinetic = sum(np.vdot(v, block.times("mass", v)).real / 2 for block, v in solution.vectors(1).items())
    u, strain = solution.nodal(0), 0.0
    for part in (u.real, u.imag) if solution.kind == "harmonic" else (u,):
        elastic.load(solution, part)
        strain += elastic.strain_energy()
    return Energy(*(total([kinetic, strain]) / (2 if solution.kind == "harmonic" else 1)).tolist())
