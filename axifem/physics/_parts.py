"""The parts of a section that are each of one material."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from axifem.mesh._mesh import Mesh
from axifem.physics._materials import AnyMaterial, Material, Orthotropic, incompressible, moduli
from axifem.physics._stiff_modes import StiffMode, locks, split
from axifem.physics._table import Table
from axifem.physics._value import Value
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import together


@dataclass(frozen=True, eq=False)
class Part:
    """Cells of one material. Its ``normal`` and ``shear`` moduli are multiples of ``scale``.

    The mixed formulation gives each of the ``stiff`` modes a pressure, which leaves the soft moduli to the plain
    weak form. Elsewhere those are the whole ones.
    """

    name: str
    cells: np.ndarray
    scale: Value
    normal: np.ndarray
    shear: np.ndarray
    soft_normal: np.ndarray
    soft_shear: np.ndarray
    stiff: list[StiffMode]
    locks: bool  # whether plain elements would
    incompressible: bool
    density: Value | None
    expansion: np.ndarray | None
    loss_factor: float
    tables: dict[str, Table] = field(default_factory=dict)  # of "E" and "expansion", which are 1 until those are read

    def need(self, what: str, purpose: str) -> None:
        if getattr(self, what) is None:
            raise AxifemError(f"{purpose} needs the {what} of {self.name}. Add {what}= to it.")

    def frozen(self) -> Self:
        """The part with its properties as they are now, which must be positive."""
        part = replace(self, scale=self.scale.frozen(), density=self.density and self.density.frozen())
        for value in filter(None, (part.scale, part.density)):
            check_positive(value, part.cells)
        return part


def divide(mesh: Mesh, material: AnyMaterial | Mapping[str, AnyMaterial], formulation: str) -> list[Part]:
    """One part for each different material."""
    return [_part(mesh, *each, formulation) for each in by_material(mesh, material)]


def by_material(
    mesh: Mesh, material: AnyMaterial | Mapping[str, AnyMaterial]
) -> list[tuple[str, np.ndarray, AnyMaterial]]:
    """Each different material, after its name in messages and its cells."""
    if not isinstance(material, Mapping):
        return [("the material", mesh.cells(), _checked(material))]
    cells = {repr(region): mesh.cells(region) for region in material}
    _check_cover(mesh, cells)
    alike: dict[str, tuple[AnyMaterial, list[str]]] = {}
    for region, each in material.items():
        tables = [(x.times.tolist(), x.factors.tolist()) for x in vars(_checked(each)).values() if isinstance(x, Table)]
        alike.setdefault(repr((each, tables)), (each, []))[1].append(repr(region))
    parts = []
    for each, names in alike.values():
        members = np.sort(np.concatenate([cells[name] for name in names]))
        parts.append((f"the material of {' and '.join(names)}", members, each))
    return parts


def _checked(material: object) -> AnyMaterial:
    if not isinstance(material, Material | Orthotropic):
        raise AxifemError(f"Give a Material or an Orthotropic, or a dict of them by region, not {material!r}.")
    return material


def _part(mesh: Mesh, name: str, cells: np.ndarray, material: AnyMaterial, formulation: str) -> Part:
    if isinstance(material, Material) and material.nu is None:
        raise AxifemError(f"Stress needs the Poisson's ratio of {name}. Add nu= to it, and E=.")
    scale, normal, shear = moduli(material)
    tables = {key: each for key, each in (("E", scale), ("expansion", material.expansion)) if isinstance(each, Table)}
    expansion = 1.0 if "expansion" in tables else material.expansion
    locking = locks(normal, shear, isotropic=isinstance(material, Material))
    if incompressible(material) and formulation == "displacement":
        raise AxifemError(f'Only the mixed formulation suits {name}, which is incompressible. Use formulation="auto".')
    mixed = formulation == "mixed" or (formulation == "auto" and locking)
    soft_normal, soft_shear, stiff = split(normal, shear) if mixed else (normal, shear, [])
    part = Part(
        name=name,
        cells=cells,
        scale=Value(mesh, f"E of {name}", 1.0 if "E" in tables else scale, of="x"),
        normal=normal,
        shear=shear,
        soft_normal=soft_normal,
        soft_shear=soft_shear,
        stiff=stiff,
        locks=locking,
        incompressible=incompressible(material),
        density=None if material.density is None else Value(mesh, f"The density of {name}", material.density, "x"),
        expansion=None if expansion is None else np.full(3, expansion, dtype=float),
        loss_factor=float(material.loss_factor),
        tables=tables,
    )
    part.frozen()
    return part


def _check_cover(mesh: Mesh, cells: dict[str, np.ndarray]) -> None:
    counts = np.zeros(mesh.cell_count, dtype=int)
    for members in cells.values():
        counts[members] += 1
    with together():
        for cell in np.flatnonzero(counts != 1)[:1]:
            place = "The cell at (r, z) = ({:g}, {:g})".format(*mesh.centres()[cell])
            if counts[cell]:
                both = " and that of ".join(name for name, members in cells.items() if cell in members)
                raise AxifemError(f"{place} has two materials, that of {both}. Use regions that do not overlap.")
            regions = [repr(name) for name, members in mesh.regions.items() if cell in members]
            cure = f"Give one to {' or '.join(regions)}" if regions else "Name its region with section.name_region"
            raise AxifemError(f"{place} has no material. {cure}.")


def check_positive(value: Value, cells: np.ndarray) -> None:
    """Tested just inside the nodes and at the centres, so that a jump at the edge of a part does no harm."""
    points = value.mesh.cell_points()[cells if value.in_space else cells[:1]]
    centres = points.mean(axis=1, keepdims=True)
    samples = np.concatenate([centres + share * (points - centres) for share in (1 - 1e-6, 0.5, 0)]).reshape(-1, 2)
    with together():
        numbers = value.at(samples)
        for i in np.flatnonzero(numbers <= 0)[:1]:
            r, z = samples[i]
            raise AxifemError(f"{value.name} must be positive, but is {numbers[i]:g} near (r, z) = ({r:g}, {z:g}).")
