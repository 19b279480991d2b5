"""The parts of a section that each conduct and store heat in one way."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from axifem.mesh._mesh import Mesh
from axifem.physics._materials import AnyMaterial
from axifem.physics._parts import by_material, check_positive
from axifem.physics.heat._entry import Entry
from axifem.runtime._errors import AxifemError

_PROPERTIES = ("conductivity", "specific_heat", "density")


@dataclass(frozen=True, eq=False)
class Medium:
    name: str
    cells: np.ndarray
    properties: dict[str, Entry]

    def need(self, what: str, purpose: str) -> None:
        if what not in self.properties:
            raise AxifemError(f"{purpose} needs the {what} of {self.name}. Add {what}= to it.")

    def frozen(self) -> Self:
        """The medium with its properties as they are now, which must be positive."""
        properties = {key: entry.frozen() for key, entry in self.properties.items()}
        for entry in properties.values():
            check_positive(entry.value, self.cells)
        return replace(self, properties=properties)

    def conductivity(self, points: np.ndarray, temperature: np.ndarray) -> np.ndarray:
        return self.properties["conductivity"].at(points, temperature)

    def capacity(self, points: np.ndarray, temperature: np.ndarray) -> np.ndarray:
        """ρ c."""
        return self.properties["density"].at(points, 0.0) * self.properties["specific_heat"].at(points, temperature)

    def enthalpy(self, points: np.ndarray, temperature: np.ndarray) -> np.ndarray:
        """ρ ∫ c dT."""
        specific = self.properties["specific_heat"].integral(points, temperature)
        return self.properties["density"].at(points, 0.0) * specific


def media_of(mesh: Mesh, material: AnyMaterial | Mapping[str, AnyMaterial]) -> list[Medium]:
    media = []
    for name, cells, each in by_material(mesh, material):
        given = {key: getattr(each, key) for key in _PROPERTIES if getattr(each, key) is not None}
        medium = Medium(name, cells, {key: Entry(mesh, f"The {key} of {name}", x, "x") for key, x in given.items()})
        medium.need("conductivity", "Heat conduction")
        medium.frozen()
        media.append(medium)
    return media
