"""A model as it was when an analysis began."""

import functools
from dataclasses import dataclass

import numpy as np

from axifem.physics._loads import Action
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._supports import Supports


@dataclass(frozen=True, eq=False)
class Problem:
    space: Space
    wavenumber: int
    parts: list[Part]
    loads: list[Action]
    supports: Supports
    mass_damping: float
    stiffness_damping: float
    absorbing: np.ndarray | None  # facets
    regions: dict[str, np.ndarray]

    @functools.cached_property
    def part_of_cell(self) -> np.ndarray:
        index = np.zeros(self.space.mesh.cell_count, dtype=np.int64)
        for i, part in enumerate(self.parts):
            index[part.cells] = i
        return index

    @property
    def heating(self) -> list[int]:
        """Which of the loads are temperatures."""
        return [i for i, load in enumerate(self.loads) if load.kind == "temperature"]

    def factors(self, t: float) -> np.ndarray:
        """The amplitude of each load."""
        return np.array([load.amplitude(t) for load in self.loads])
