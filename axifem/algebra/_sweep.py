"""The harmonic response of one block: from a basis where that converges, and otherwise directly."""

import functools
import math

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._chosen import overridden
from axifem.algebra._direct_response import DirectResponse
from axifem.algebra._projection import Projection
from axifem.algebra._substructures import SingularError


class Sweep:
    def __init__(self, block: Block, forces: np.ndarray, held: np.ndarray, count: int) -> None:
        """For ``count`` frequencies under real forces and real prescribed values."""
        self._block, self._forces, self._held = block, forces, held
        self.damped = any(factor.imag for factor in block.harmonic_terms(1.0).values())
        self._projection = None if overridden() else Projection(block, forces, held, min(8 + 2 * count, 60))

    def respond(self, omega: float) -> tuple[np.ndarray, float]:
        """The complex displacement, and how far ω lies from a resonance, as a share of itself."""
        if self._projection is not None and (u := self._projection.respond(omega)) is not None:
            try:
                gap = self._projection.gap(omega, of_any_mode=not self.damped) / (2 * omega**2) if omega else math.inf
            except np.linalg.LinAlgError:
                gap = 0.0
            if gap > (1e-6 if self.damped else 2e-4):  # nearer, a warning may depend on it
                return u.astype(complex, copy=False), gap
        try:
            u = self._direct.respond(omega, self._forces, self._held)
            return u, self._direct.gap() / (2 * omega**2) if omega else math.inf
        except SingularError:
            return np.zeros(0), 0.0

    @functools.cached_property
    def _direct(self) -> DirectResponse:
        return DirectResponse(self._block)
