"""A section with its materials, supports and loads."""

import copy
from collections.abc import Iterable, Mapping
from typing import Literal

import numpy as np
import ufl
from ufl.classes import Expr

from axifem.mesh._section import Section, mesh_of
from axifem.physics._cutting import cut_section
from axifem.physics._forms import total_mass
from axifem.physics._materials import AnyMaterial
from axifem.physics._parts import divide
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics.around._angle import Angle
from axifem.physics.around._given import Wanted, checked_wavenumbers, needs_sum
from axifem.physics.calls._base import Call
from axifem.physics.calls._contact import ContactCalls
from axifem.physics.calls._joints import JointCalls
from axifem.physics.calls._loads import LoadCalls
from axifem.physics.calls._supports import SupportCalls
from axifem.physics.calls._thermal import ThermalCalls
from axifem.runtime._errors import AxifemError, unknown, warn, whole

_FORMULATIONS = ("auto", "displacement", "mixed")


class Model(SupportCalls, LoadCalls, ThermalCalls, JointCalls, ContactCalls):
    """A body of revolution with its materials, supports and loads: div σ + F = ρ ü on a section.

    Components are (r, z, θ): r points away from the axis, z along it, and θ anticlockwise as seen from +z. A value is a
    number, or a UFL expression in ``model.r``, ``model.z`` and ``model.t``. Repeated loads add.

    Args:
        section: The half cross-section.
        material: One material, or a dict of them by the names of regions.
        degree: That of the elements, from 1 to 4.
        wavenumber: n, the number of waves round the axis. For n ≥ 1, values along r and z are the factors of cos nθ,
            and those along θ the factors of sin nθ. With "all", values are true ones, which may depend on
            ``model.theta``, and the solver sums as many wavenumbers as they need. A list or a range sums just those.
        formulation: "displacement", "mixed", or "auto", which is mixed for rubber.

    >>> model = ax.Model(tube, steel)
    >>> model.fix("bottom", z=0)
    >>> model.pressure("inner", 3e6)
    >>> round(ax.static(model).linearize((1, 0.5), (2, 0.5)).membrane.tt / 1e6, 1)  # p a / (b − a)
    3.0
    """

    _as_written = False

    def __init__(
        self,
        section: Section,
        material: AnyMaterial | Mapping[str, AnyMaterial],
        *,
        degree: int = 2,
        wavenumber: int | Iterable[int] | Literal["all"] = 0,
        formulation: str = "auto",
    ) -> None:
        if not isinstance(section, Section):
            raise AxifemError(f"A model needs a section from rectangle or read_mesh, not {section!r}.")
        if not isinstance(formulation, str) or formulation not in _FORMULATIONS:
            raise unknown("formulation", formulation, _FORMULATIONS)
        degree = whole("degree", degree, at_least=1, at_most=4)
        wanted = checked_wavenumbers(wavenumber)
        self._wavenumber, self._summed = (wanted, None) if isinstance(wanted, int) else (0, wanted)
        self._section, self._mesh = section, mesh_of(section)
        self._parts = divide(self._mesh, material, formulation)
        self._space = Space.on(self._mesh, degree, mixed=any(part.stiff for part in self._parts))
        self._actions, self._joints, self._calls = [], [], []
        self._made_with = dict(material) if isinstance(material, Mapping) else material, formulation
        self._rayleigh = np.zeros(2)
        self._absorbing = None
        self.r, self.z, self.t = section.r, section.z, self._mesh.t
        self._theta = ufl.variable(Angle(self._mesh.dolfinx.ufl_domain()))
        for part in self._parts:
            if part.locks and degree == 1:
                warn(f"Degree 1 locks or gives a poor stress in rubber or cords, as in {part.name}. Use degree 2.")
                break

    @property
    def section(self) -> Section:
        """The section that the model was built on.

        >>> model.section is tube
        True
        """
        return self._section

    @property
    def degree(self) -> int:
        """The polynomial degree of the displacement in each cell.

        >>> model.degree
        2
        """
        return self._space.degree

    @property
    def wavenumber(self) -> int | Wanted:
        """The number of waves round the axis; for a sum, "all" or a tuple of them.

        >>> ax.Model(tube, steel, wavenumber=2).wavenumber
        2
        """
        return self._summed or self._wavenumber

    @property
    def theta(self) -> Expr:
        """The angle from x towards y, for the values of a model that sums wavenumbers. It runs from −π to π.

        >>> model = ax.Model(tube, steel, wavenumber="all")
        >>> model.fix("bottom")
        >>> model.pressure("outer", 1e3 * ufl.cos(model.theta))
        >>> round(ax.static(model).reaction("bottom").force_x / np.pi)  # p r h
        2000
        """
        if not self._summed:
            raise needs_sum("model.theta")
        return self._theta

    @property
    def unknowns(self) -> int:
        """How many displacements neither a support nor the axis prescribes; in a sum, for wavenumber 0.

        >>> model.unknowns  # three at each of 17 × 5 nodes
        255
        """
        supports = [action for action in self._actions if action.kind == "fix"]
        return Supports(self._space, self._wavenumber, supports).unknowns((0, 1, 2))

    @property
    def mass(self) -> float:
        """The mass of the whole body, with what is attached to it. Every material needs a density for it.

        >>> round(model.mass / (7850 * np.pi * (2**2 - 1**2)), 6)
        1.0
        """
        attached = sum(joint.values["mass"] for joint in self._joints if joint.kind == "attach")
        return total_mass(self._space, [part.frozen() for part in self._parts]) + attached

    def _snapshot(self, *, cut: bool = False) -> Problem:
        if self._joints and not cut and (section := cut_section(self._space, self._joints, self._actions)):
            from axifem.physics._rebuild import rebuilt

            return rebuilt(self, section)._snapshot(cut=True)  # noqa: SLF001
        actions = [action.frozen() for action in self._actions]
        supports = Supports(self._space, self._wavenumber, [action for action in actions if action.kind == "fix"])
        joints = None
        if self._joints:  # only they need SciPy, which is slow to load
            from axifem.physics.joints._joints import Joints

            joints = Joints(self._space, supports, list(self._joints))
        return Problem(
            space=self._space,
            wavenumber=self._wavenumber,
            parts=[part.frozen() for part in self._parts],
            loads=[action for action in actions if action.kind != "fix"],
            supports=supports,
            mass_damping=float(self._rayleigh[0]),
            stiffness_damping=float(self._rayleigh[1]),
            absorbing=self._absorbing,
            regions=dict(self._mesh.regions),
            joints=joints,
        )


def problem_of(model: Model) -> Problem:
    """The model as it is now, for the rest of the package. Its mesh is cut open where regions are in contact."""
    if summed_in(model) and not model._as_written:  # noqa: SLF001
        raise AxifemError(
            "This needs a model of one wavenumber, and this model sums several. Make one such as "
            "ax.Model(section, material, wavenumber=0)."
        )
    return model._snapshot()  # noqa: SLF001


def as_written(model: Model) -> Model:
    """A view of a model that sums wavenumbers, whose problem keeps θ in its loads, for an ``Expansion`` to split."""
    view = copy.copy(model)
    view._as_written = True  # noqa: SLF001
    return view


def as_one(model: Model, n: int) -> Model:
    """A view of such a model with one wavenumber, for an analysis that leaves out its loads."""
    view = copy.copy(model)
    view._wavenumber, view._summed = n, None  # noqa: SLF001
    return view


def summed_in(model: object) -> Wanted | None:
    """The wavenumbers that it sums, if it is a model that does."""
    return model._summed if isinstance(model, Model) else None  # noqa: SLF001


def recipe_of(model: Model) -> tuple[AnyMaterial | Mapping[str, AnyMaterial], str, list[Call]]:
    """The material, the formulation and the calls that made it."""
    return *model._made_with, list(model._calls)  # noqa: SLF001


def space_of(model: Model) -> Space:
    return model._space  # noqa: SLF001
