"""A model as it was when an analysis began."""

import functools
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from axifem.physics._loads import Action
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics.joints._given import Joint

if TYPE_CHECKING:
    from axifem.physics.joints._joints import Joints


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
    joints: "Joints | None" = None

    def __post_init__(self) -> None:
        if self.wavenumber:
            self.need_linear(f"one of wavenumber {self.wavenumber}")

    def need_linear(self, analysis: str) -> None:
        """Refuse contact and bolts."""
        if self.joints is not None:
            self.joints.refuse_nonlinear(analysis)

    def joint_facets(self) -> list[tuple[Joint, np.ndarray]]:
        """Each joint, with this rank's facets that it holds or loads."""
        return [] if self.joints is None else [(joint, self.joints.facets(joint)) for joint in self.joints.given]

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
