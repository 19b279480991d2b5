"""How many natural frequencies lie below a given one: as many as K − ω² M has negative pivots."""

import math

from axifem.algebra._block import Block
from axifem.algebra._distributed import Distributed, SingularError
from axifem.algebra._solvers import factorise_joined, factorise_to_count


class Counter:
    """Each count is one factorisation, however closely the frequencies crowd."""

    def __init__(self, block: Block) -> None:
        self._block = block
        self._factor: Distributed | None = None

    def below(self, omega: float) -> int:
        block, (k, m) = self._block, self._block.scales
        scale = k + omega**2 * m
        data = block.constraints.restrict(block.combined(k=1 / scale, m=-(omega**2) / scale))
        try:
            if block.links is not None:
                self._factor = factorise_joined(block, data, (1 / scale, -(omega**2) / scale))
            elif self._factor is None:
                self._factor = factorise_to_count(block.pattern, data)
            else:
                self._factor.update(data)
        except SingularError:
            self._factor = None
            return self.below(omega * (1 + 1e-10))
        return self._factor.negative_pivots()

    def highest_above(self, omega: float) -> float | None:
        """A close upper bound on the highest ω, or None if none is above ``omega``."""
        everything = self._block.unknowns
        if not everything or self.below(omega) >= everything:
            return None
        k, m = self._block.scales
        low, high = omega, max(2 * omega, 2 * math.sqrt(k / m))
        while self.below(high) < everything:
            low, high = high, 2 * high
        while high > low * (1 + 1e-4):
            middle = math.sqrt(low * high)
            low, high = (middle, high) if self.below(middle) < everything else (low, middle)
        return high
