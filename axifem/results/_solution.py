"""The numbers of one state."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.physics._problem import Problem

if TYPE_CHECKING:
    from axifem.algebra.joints._closure import Closure

type Vectors = dict[Block, np.ndarray]  # a block that is left out is at rest


@dataclass(frozen=True, eq=False)
class Solution:
    """``motion`` has the displacement, velocity and acceleration, then a scheme's own memory if it needs one.

    A mode and a harmonic state store the displacement alone.
    """

    kind: Literal["static", "transient", "mode", "harmonic"]
    operators: Operators
    motion: tuple[Vectors, ...]
    factors: np.ndarray  # the amplitude of each load
    time: float = 0.0
    frequency: float | None = None
    contacts: "Closure | None" = None  # of a static state with contact or bolts

    @property
    def problem(self) -> Problem:
        return self.operators.problem

    def vectors(self, order: int) -> Vectors:
        """The displacement (0), the velocity (1) or the acceleration (2). A mode is at its furthest swing."""
        if order < len(self.motion):
            return self.motion[order]
        if self.frequency is None or (self.kind == "mode" and order == 1):
            return {}
        omega = 2 * np.pi * self.frequency
        return {block: (1j * omega if order == 1 else -(omega**2)) * u for block, u in self.motion[0].items()}

    def nodal(self, order: int) -> np.ndarray:
        """The same at the local nodes: (local, 3)."""
        if order not in self._nodal:
            space = self.problem.space
            values = np.zeros((space.owned, 3), dtype=complex if self.kind == "harmonic" else float)
            for block, vector in self.vectors(order).items():
                for i, component in enumerate(block.components):
                    values[:, component] = vector[i :: block.width]
            self._nodal[order] = space.ghosted(values)
        return self._nodal[order]

    @functools.cached_property
    def _nodal(self) -> dict[int, np.ndarray]:
        return {}
