"""A section with its materials, supports and loads."""

import numbers
from collections.abc import Mapping
from typing import cast

import numpy as np

from axifem.mesh._locate import locate
from axifem.mesh._mesh import Names
from axifem.mesh._section import Section, mesh_of
from axifem.physics._amplitude import Amplitude, Factor
from axifem.physics._forms import total_mass
from axifem.physics._loads import COMPONENTS, Action, Kind, Point
from axifem.physics._materials import AnyMaterial
from axifem.physics._parts import divide
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics._value import Given, Value
from axifem.physics._where import Where, as_point, describe, listed, nearest_node, surface
from axifem.runtime._errors import AxifemError, number, unknown, warn, whole
from axifem.runtime._ranks import anywhere

_FORMULATIONS = ("auto", "displacement", "mixed")


class Model:
    """A body of revolution with its materials, supports and loads: div σ + F = ρ ü on a section.

    Components are (r, z, θ): r points away from the axis, z along it, and θ anticlockwise as seen from +z. A value is a
    number, or a UFL expression in ``model.r``, ``model.z`` and ``model.t``. Repeated loads add.

    Args:
        section: The half cross-section.
        material: One material, or a dict of them by the names of regions.
        degree: That of the elements, from 1 to 4.
        wavenumber: n, the number of waves round the axis. For n ≥ 1, values along r and z are the factors of cos nθ,
            and those along θ the factors of sin nθ.
        formulation: "displacement", "mixed", or "auto", which is mixed for rubber.

    >>> model = ax.Model(tube, steel)
    >>> model.fix("bottom", z=0)
    >>> model.pressure("inner", 3e6)
    >>> round(ax.static(model).linearize((1, 0.5), (2, 0.5)).membrane.tt / 1e6, 1)  # p a / (b − a)
    3.0
    """

    def __init__(
        self,
        section: Section,
        material: AnyMaterial | Mapping[str, AnyMaterial],
        *,
        degree: int = 2,
        wavenumber: int = 0,
        formulation: str = "auto",
    ) -> None:
        if not isinstance(section, Section):
            raise AxifemError(f"A model needs a section from rectangle or read_mesh, not {section!r}.")
        if not isinstance(formulation, str) or formulation not in _FORMULATIONS:
            raise unknown("formulation", formulation, _FORMULATIONS)
        degree = whole("degree", degree, at_least=1, at_most=4)
        self._wavenumber = whole("wavenumber", wavenumber, at_least=0)
        self._section, self._mesh = section, mesh_of(section)
        self._parts = divide(self._mesh, material, formulation)
        self._space = Space.on(self._mesh, degree, mixed=any(part.stiff for part in self._parts))
        self._actions: list[Action] = []
        self._rayleigh = np.zeros(2)
        self._absorbing: np.ndarray | None = None
        self.r, self.z, self.t = section.r, section.z, self._mesh.t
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
    def wavenumber(self) -> int:
        """The number of waves round the axis.

        >>> ax.Model(tube, steel, wavenumber=2).wavenumber
        2
        """
        return self._wavenumber

    @property
    def unknowns(self) -> int:
        """How many displacements neither a support nor the axis prescribes.

        >>> model.unknowns  # three at each of 17 × 5 nodes
        255
        """
        supports = [action for action in self._actions if action.kind == "fix"]
        return Supports(self._space, self._wavenumber, supports).unknowns((0, 1, 2))

    @property
    def mass(self) -> float:
        """The mass of the whole body. Every material needs a density for it.

        >>> round(model.mass / (7850 * np.pi * (2**2 - 1**2)), 6)
        1.0
        """
        return total_mass(self._space, [part.frozen() for part in self._parts])

    def fix(
        self, where: Where, *, r: Given = None, z: Given = None, theta: Given = None, amplitude: Factor = None
    ) -> None:
        """Prescribe displacements. With no component given, clamp all three at zero.

        Args:
            where: The name of a boundary, a list of names, or a node (r, z).
            r: The radial displacement, positive outwards. A component that is left out stays free.
            z: The axial displacement, positive towards +z.
            theta: The displacement round the axis. It is a length: for a turn by the angle φ, give ``φ * model.r``.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.fix("bottom", z=0)
        >>> model.fix("top", z=1e-3, amplitude=ufl.sin(100 * model.t))
        """
        call, where = _call("fix", where)
        given = {"r": r, "z": z, "theta": theta}
        if all(value is None for value in given.values()):
            given = dict.fromkeys(COMPONENTS, 0.0)
        if (point := as_point(where)) is not None:
            self._add("fix", call, given, amplitude, point=nearest_node(self._space, point, call)[1])
        else:
            self._add("fix", call, given, amplitude, facets=self._mesh.facets(cast(Names, where)))

    def traction(
        self, where: Names, *, r: Given = None, z: Given = None, theta: Given = None, amplitude: Factor = None
    ) -> None:
        """Load boundaries with a force per area, which keeps its direction. They may lie inside the body.

        Args:
            where: The name of a boundary, or a list of names.
            r: The component away from the axis.
            z: The component towards +z.
            theta: The component towards growing θ.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.traction("top", z=5e6, theta=1e6 * model.r)
        """
        call, names = _call("traction", where)
        facets = surface(self._space, names, call)
        of = "xt" if anywhere(not np.isin(facets, self._mesh.exterior).all()) else "xtn"  # a joint has two normals
        self._add("traction", call, {"r": r, "z": z, "theta": theta}, amplitude, of=of, facets=facets)

    def pressure(self, where: Names, p: Given, *, amplitude: Factor = None) -> None:
        """Load boundaries with a pressure.

        Args:
            where: The name of a boundary, or a list of names.
            p: The force per area. It pushes on the surface when it is positive.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.pressure("inner", 1000 * 9.81 * (1 - model.z))  # water up to z = 1
        """
        call, names = _call("pressure", where)
        why = (
            "where it would push alike on both bonded sides and do nothing. For a load on a joint, use traction. "
            "For a pressure in a crack, open the curve with gmsh's Crack plugin."
        )
        self._add("pressure", call, {"p": p}, amplitude, of="xtn", facets=surface(self._space, names, call, inside=why))

    def force(
        self, where: Where, *, r: Given = None, z: Given = None, torque: Given = None, amplitude: Factor = None
    ) -> None:
        """Load boundaries, or the ring through a point, with totals for the whole ring.

        Args:
            where: The name of a boundary, a list of names, or a point (r, z).
            r: For wavenumber 0, the sum of an outward load round the ring. For 1, the net force towards θ = 0.
            z: The net force towards +z. A force is spread evenly over the area.
            torque: The moment about +z, towards growing θ. Its traction grows with r.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.fix("bottom")
        >>> model.force("top", z=2000, torque=500)
        >>> round(ax.static(model).reaction("bottom").force_z)
        -2000
        """
        call, where = _call("force", where)
        if self._wavenumber > 1 or (self._wavenumber == 1 and _any(z, torque)):
            what = "force" if self._wavenumber > 1 else "axial force or torque"
            raise AxifemError(f"{call}: a load of wavenumber {self._wavenumber} has no net {what}. Use traction.")
        point = as_point(where)
        if point is not None:
            locate(self._mesh, np.array([point]))
            if point[0] <= self._space.axis_width and self._wavenumber == 0 and _any(r, torque):
                raise AxifemError(f"{call}: a point on the axis takes only z=. For a side force, use wavenumber=1.")
        facets = surface(self._space, where, call) if point is None else None
        self._add("force", call, {"r": r, "z": z, "torque": torque}, amplitude, of="t", facets=facets, point=point)

    def body_force(
        self,
        *,
        r: Given = None,
        z: Given = None,
        theta: Given = None,
        region: Names | None = None,
        amplitude: Factor = None,
    ) -> None:
        """Load the body with a force per volume.

        Args:
            r: The component away from the axis.
            z: The component towards +z.
            theta: The component towards growing θ.
            region: The name of a region, or a list of names. By default it acts everywhere.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.body_force(z=-7850 * 9.81)
        """
        cells = self._mesh.cells(region)
        self._add("body_force", "body_force", {"r": r, "z": z, "theta": theta}, amplitude, cells=cells)

    def gravity(self, g: Given, *, amplitude: Factor = None) -> None:
        """Load the body with its weight, ρg per volume.

        Args:
            g: The acceleration. The weight acts towards −z when it is positive.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.fix("bottom")
        >>> model.gravity(9.81)
        >>> round(ax.static(model).reaction("bottom").force_z / model.mass, 6)
        9.81
        """
        self._add_inertial("gravity", {"g": g}, amplitude)

    def spin(self, omega: Given, *, amplitude: Factor = None) -> None:
        """Load the body with the centrifugal force ρω²r of a spin about the axis.

        Args:
            omega: The speed in rad/s, of either sign.
            amplitude: A factor in time, as for any load. It scales ω², and not ω.

        >>> model.spin(3000 * 2 * np.pi / 60)  # 3,000 rpm
        """
        self._add_inertial("spin", {"omega": omega}, amplitude)

    def temperature(self, rise: Given, *, amplitude: Factor = None) -> None:
        """Load the body with thermal strain. Every material needs an ``expansion`` for it.

        Args:
            rise: The temperature above the one at which the body has no stress.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.temperature(100)
        >>> round(ax.static(model).displacement(2, 0).r / (12e-6 * 100), 6)
        2.0
        """
        for part in self._parts:
            part.need("expansion", "temperature")
        self._add("temperature", "temperature", {"rise": rise}, amplitude)

    def damping(self, *, mass: float = 0.0, stiffness: float = 0.0) -> None:
        """Add Rayleigh damping, C = ``mass`` · M + ``stiffness`` · K. Its ratio at ω is (mass/ω + stiffness · ω)/2.

        Args:
            mass: The factor on the mass, in 1/s. It also brakes a rigid motion.
            stiffness: The factor on the stiffness, in s.

        >>> model.damping(stiffness=2 * 0.01 / (2 * np.pi * 500))  # 1 % at 500 Hz
        """
        self._rayleigh += [number("Damping's mass", mass, at_least=0), number("stiffness", stiffness, at_least=0)]

    def absorb(self, where: Names) -> None:
        """Let pressure, shear and torsion waves leave, through Lysmer and Kuhlemeyer's dashpots.

        Args:
            where: The name of a boundary, or a list of names. It bears no steady load.

        >>> model.absorb("outer")
        """
        call, names = _call("absorb", where)
        facets = surface(self._space, names, call, inside="where no wave leaves. Name only edges of its outline.")
        self._absorbing = facets if self._absorbing is None else np.union1d(self._absorbing, facets)

    def _add_inertial(self, kind: Kind, given: dict[str, Given], amplitude: Factor) -> None:
        if self._wavenumber:
            raise AxifemError(
                f"{kind} is the same all around the axis, so it exists only for wavenumber 0, not {self._wavenumber}. "
                "Solve it in a model of its own, and add the results."
            )
        for part in self._parts:
            part.need("density", kind)
        self._add(kind, kind, given, amplitude)

    def _add(
        self,
        kind: Kind,
        call: str,
        given: dict[str, Given],
        amplitude: Factor,
        of: str = "xt",
        *,
        facets: np.ndarray | None = None,
        cells: np.ndarray | None = None,
        point: Point | None = None,
    ) -> None:
        values = {
            key: Value(self._mesh, f"{key} in {call}", value, of) for key, value in given.items() if value is not None
        }
        if not values:
            raise AxifemError(f"{call} has no value. Give {' or '.join(f'{key}=' for key in given)}.")
        self._actions.append(Action(kind, call, values, Amplitude(self._mesh, call, amplitude), facets, cells, point))

    def _snapshot(self) -> Problem:
        actions = [action.frozen() for action in self._actions]
        return Problem(
            space=self._space,
            wavenumber=self._wavenumber,
            parts=[part.frozen() for part in self._parts],
            loads=[action for action in actions if action.kind != "fix"],
            supports=Supports(self._space, self._wavenumber, [action for action in actions if action.kind == "fix"]),
            mass_damping=float(self._rayleigh[0]),
            stiffness_damping=float(self._rayleigh[1]),
            absorbing=self._absorbing,
            regions=dict(self._mesh.regions),
        )


def problem_of(model: Model) -> Problem:
    """The model as it is now, for the rest of the package."""
    return model._snapshot()  # noqa: SLF001


def space_of(model: Model) -> Space:
    return model._space  # noqa: SLF001


def _any(*values: Given) -> bool:
    """Whether any is given as other than a plain zero."""
    return any(value is not None and not (isinstance(value, numbers.Real) and value == 0) for value in values)


def _call(method: str, where: Where) -> tuple[str, Where]:
    """The call as messages name it, and its ``where``."""
    where = listed(where)
    return f"{method}({describe(where)})", where
