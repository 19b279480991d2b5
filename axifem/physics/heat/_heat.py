"""A section with its materials, and the ways by which heat enters and leaves it."""

from collections.abc import Mapping

import numpy as np

from axifem.mesh._mesh import Names
from axifem.mesh._section import Section, mesh_of
from axifem.physics._materials import AnyMaterial
from axifem.physics._space import Space
from axifem.physics._table import Table
from axifem.physics._value import Given
from axifem.physics._where import as_point, describe, listed, surface
from axifem.physics.heat._conditions import Condition, Kind, Scale
from axifem.physics.heat._entry import Entry
from axifem.physics.heat._media import media_of
from axifem.physics.heat._problem import HeatProblem
from axifem.runtime._dimensions import system_named
from axifem.runtime._errors import AxifemError, whole
from axifem.runtime._ranks import anywhere


class Heat:
    """Heat conduction in a body of revolution: ρ c ∂T/∂t = div(k grad T) + q on a section.

    Heat into the body is positive, and an edge with no condition is insulated. A value is a number, a UFL expression
    in ``heat.r``, ``heat.z`` and ``heat.t``, or a ``Table`` of times. Repeated conditions add.

    Args:
        section: The half cross-section.
        material: One material, or a dict of them by the names of regions. Each needs a ``conductivity``.
        degree: That of the elements, from 1 to 4.
        units: "m" or "mm", with °C, or "in", with °F. Radiation needs it, and so does the check for absolute zero.

    >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
    >>> heat.fix("inner", 100)
    >>> heat.fix("outer", 0)
    >>> round(ax.steady(heat).temperature(2**0.5, 0.5), 2)  # it falls with ln r
    50.0
    """

    def __init__(
        self,
        section: Section,
        material: AnyMaterial | Mapping[str, AnyMaterial],
        *,
        degree: int = 2,
        units: str | None = None,
    ) -> None:
        if not isinstance(section, Section):
            raise AxifemError(f"Heat needs a section from outline, rectangle or read_mesh, not {section!r}.")
        degree = whole("degree", degree, at_least=1, at_most=4)
        self._mesh = mesh_of(section)
        self._scale = Scale() if units is None else Scale.of(system_named(units))
        self._media = media_of(self._mesh, material)
        self._space = Space.on(self._mesh, degree, mixed=False)
        self._conditions: list[Condition] = []
        self.r, self.z, self.t = section.r, section.z, self._mesh.t

    def fix(self, where: Names, temperature: Given | Table) -> None:
        """Prescribe the temperature.

        Args:
            where: The name of a boundary, or a list of names.
            temperature: Its value there.

        >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
        >>> heat.fix("inner", ax.Table([0, 60], [20, 300]))
        """
        self._on_surface("fix", where, temperature=temperature)

    def convection(self, where: Names, *, h: Given | Table, ambient: Given | Table) -> None:
        """Let h (ambient − T) enter each unit of area.

        Args:
            where: The name of a boundary, or a list of names.
            h: The film coefficient, which is not negative.
            ambient: The temperature of the fluid.

        >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
        >>> heat.convection("outer", h=10, ambient=20)
        """
        self._on_surface("convection", where, h=h, ambient=ambient)

    def flux(self, where: Names, q: Given | Table) -> None:
        """Let a given power enter each unit of area.

        Args:
            where: The name of a boundary, or a list of names. It may lie inside the body.
            q: The power per area, positive into the body.

        >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
        >>> heat.flux("inner", 1e4 * heat.z)
        """
        self._on_surface("flux", where, q=q)

    def radiation(self, where: Names, *, emissivity: Given | Table, ambient: Given | Table) -> None:
        """Let ε σ (ambient⁴ − T⁴), in absolute temperatures, enter each unit of area. No surface sees another.

        Args:
            where: The name of a boundary, or a list of names.
            emissivity: ε, from 0 to 1.
            ambient: The temperature of the surroundings, in °C or °F as ``units`` says.

        >>> heat = ax.Heat(tube, ax.Material(conductivity=50), units="m")
        >>> heat.radiation("outer", emissivity=0.8, ambient=20)
        """
        if not self._scale.sigma:
            raise AxifemError(
                "Radiation needs the units, for absolute zero and the Stefan–Boltzmann constant. Give Heat "
                'units="m" or "mm", with °C, or "in", with °F.'
            )
        self._on_surface("radiation", where, emissivity=emissivity, ambient=ambient)

    def source(self, q: Given | Table, *, region: Names | None = None) -> None:
        """Release heat within the body.

        Args:
            q: The power per volume.
            region: The name of a region, or a list of names. By default, everywhere.

        >>> heat = ax.Heat(tube, ax.Material(conductivity=50))
        >>> heat.source(1e3)
        """
        names = None if region is None else listed(region)
        call = "source" if names is None else f"source(region={names!r})"
        self._add("source", call, self._mesh.cells(names), {"q": q})  # type: ignore[arg-type]

    def _on_surface(self, kind: Kind, where: Names, **given: Given | Table) -> None:
        names = listed(where)
        call = f"{kind}({describe(names)})"
        if as_point(names) is not None:
            raise AxifemError(f"{call} needs the name of a boundary, not a point: no heat passes through a point.")
        inside = "where nothing surrounds it. Choose a boundary on the outline." * (kind in ("convection", "radiation"))
        facets = surface(self._space, names, call, inside=inside)
        for other in self._conditions:
            if other.kind == kind == "fix" and anywhere(np.isin(facets, other.where).any()):
                raise AxifemError(f"{call} and {other.name} prescribe the same edge. Leave it out of one of them.")
        self._add(kind, call, facets, given)

    def _add(self, kind: Kind, call: str, where: np.ndarray, given: dict[str, Given | Table]) -> None:
        entries = {key: Entry(self._mesh, f"{key} in {call}", value) for key, value in given.items()}
        self._conditions.append(Condition(kind, call, entries, where))

    def _snapshot(self) -> HeatProblem:
        media, conditions = [each.frozen() for each in self._media], [each.frozen() for each in self._conditions]
        return HeatProblem(self._space, media, conditions, self._scale, dict(self._mesh.regions))


def heat_problem_of(heat: Heat) -> HeatProblem:
    """The model as it is now, for the rest of the package."""
    return heat._snapshot()  # noqa: SLF001
