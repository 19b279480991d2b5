"""Whether a time step suits the scheme and the mesh."""

import math
from collections.abc import Iterable

from axifem.algebra._block import Block
from axifem.algebra._counting import Counter
from axifem.analysis._schemes import Weights
from axifem.runtime._errors import AxifemError


def check_stability(blocks: Iterable[Block], weights: Weights, dt: float) -> None:
    """For β < γ/2, ω dt must stay below 1/√(γ/2 − β). Damping never lowers that limit."""
    margin = weights.gamma / 2 - weights.beta
    if margin <= 1e-12:
        return
    omega = max((Counter(block).highest_above(1 / (dt * math.sqrt(margin))) or 0.0 for block in blocks), default=0.0)
    if omega:
        limit = 1 / (omega * math.sqrt(margin))
        raise AxifemError(
            f"dt = {dt:g} is too long for this scheme to be stable: the limit is {rounded_down(limit, 4):.4g}, "
            f"from the mesh's highest frequency, {omega / (2 * math.pi):.4g} Hz. Shorten dt, or use Newmark() or "
            "GeneralizedAlpha, which are stable at any dt."
        )


def rounded_down(value: float, digits: int) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) + 1 - digits)
    return math.floor(value / unit) * unit
