"""Whether a time step suits the scheme, the mesh and the amplitudes."""

import math
from collections.abc import Iterable

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._eigen import highest_frequency
from axifem.analysis._schemes import Weights
from axifem.physics._problem import Problem
from axifem.runtime._errors import AxifemError, warn


def check_stability(blocks: Iterable[Block], weights: Weights, dt: float) -> None:
    """For β < γ/2, ω dt must stay below 1/√(γ/2 − β). Damping never lowers that limit."""
    margin = weights.gamma / 2 - weights.beta
    if margin <= 1e-12:
        return
    omega = max(map(highest_frequency, blocks), default=0.0)
    if omega * dt * math.sqrt(margin) > 1:
        limit = 1 / (omega * math.sqrt(margin))
        digit = 10.0 ** (math.floor(math.log10(limit)) - 3)
        safe = math.floor(limit / digit) * digit
        raise AxifemError(
            f"dt = {dt:g} is too long for this scheme to be stable: the limit is {safe:.4g}, "
            f"from the mesh's highest frequency, {omega / (2 * math.pi):.4g} Hz. Shorten dt, or use Newmark() or "
            "GeneralizedAlpha, which are stable at any dt."
        )


def check_peaks(problem: Problem, start: float, dt: float, steps: int) -> None:
    """Warn, once, if a table passes between two steps beyond both of them by over 5 % of its range."""
    for action in [*problem.loads, *problem.supports.actions]:
        if (table := action.amplitude.table) is None:
            continue
        during = (start < table.times) & (table.times < start + steps * dt)
        times, factors = table.times[during], table.factors[during]
        before = start + np.floor((times - start) / dt) * dt
        seen = np.interp([before, before + dt], table.times, table.factors)
        missed = np.maximum(factors - seen.max(axis=0), seen.min(axis=0) - factors)
        if missed.max(initial=0) > 0.05 * np.ptp(table.factors):
            i = missed.argmax()
            warn(
                f"dt = {dt:g} skips over a peak in the table of {action.name}: it is {factors[i]:g} at "
                f"t = {times[i]:g}, but the nearest steps see only {seen[0, i]:g} and {seen[1, i]:g}. Shorten dt."
            )
            return
