"""A model of heat as it was when an analysis began."""

import functools
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from axifem.physics._space import Space
from axifem.physics.heat._conditions import Condition, Scale
from axifem.physics.heat._edges import Edges
from axifem.physics.heat._media import Medium

type Property = Callable[[Medium, np.ndarray, np.ndarray], np.ndarray | float]  # at points and temperatures


@dataclass(frozen=True, eq=False)
class HeatProblem:
    space: Space
    media: list[Medium]
    conditions: list[Condition]
    scale: Scale
    regions: dict[str, np.ndarray]

    def of_kind(self, *kinds: str) -> list[Condition]:
        return [condition for condition in self.conditions if condition.kind in kinds]

    @property
    def surfaces(self) -> list[Condition]:
        return self.of_kind("convection", "flux", "radiation")

    @functools.cached_property
    def edges(self) -> dict[Condition, Edges]:
        return {each: Edges(self.space, each.where) for each in self.conditions if each.kind != "source"}

    def points(self, condition: Condition) -> np.ndarray:
        """The Gauss points at which it acts."""
        return self.edges[condition].points if condition in self.edges else self.space.quadrature[1][condition.where]

    def is_linear(self, *, steady: bool) -> bool:
        keys = ("conductivity",) if steady else ("conductivity", "specific_heat")
        return not self.of_kind("radiation") and not any(m.properties[key].varies for m in self.media for key in keys)

    @functools.cached_property
    def medium_of_cell(self) -> np.ndarray:
        index = np.zeros(self.space.mesh.cell_count, dtype=np.int64)
        for i, medium in enumerate(self.media):
            index[medium.cells] = i
        return index

    def material(
        self,
        what: Property,
        cells: np.ndarray | slice,
        points: np.ndarray,
        temperature: np.ndarray,
    ) -> np.ndarray:
        """A property, such as ``Medium.conductivity``, at (cells, points)."""
        result = np.empty(temperature.shape)
        for i, medium in enumerate(self.media):
            own = slice(None) if len(self.media) == 1 else self.medium_of_cell[cells] == i
            result[own] = what(medium, points[own], temperature[own])
        return result

    def conducted(self, edges: Edges, nodal: np.ndarray) -> np.ndarray:
        """k ∂T/∂n: the heat that enters a unit of surface, as the cells' own slopes have it."""
        k = self.material(Medium.conductivity, edges.cells, edges.points, edges.values(nodal))
        return k * edges.outward_slopes(nodal)
