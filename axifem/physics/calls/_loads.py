"""A model's mechanical loads."""

import numbers
from collections.abc import Sequence

import numpy as np

from axifem.mesh._locate import locate
from axifem.mesh._mesh import Names
from axifem.physics._amplitude import Factor
from axifem.physics._end_cap import cap_pull
from axifem.physics._loads import Kind
from axifem.physics._value import Given, Value
from axifem.physics._where import Where, as_point, surface
from axifem.physics.around._given import checked_angle, needs_sum, unit_direction, within
from axifem.physics.calls._base import Calls, named_call, recorded
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere

type Sector = Sequence[float] | None


class LoadCalls(Calls):
    @recorded
    def traction(
        self,
        where: Names,
        *,
        r: Given = None,
        z: Given = None,
        theta: Given = None,
        amplitude: Factor = None,
        sector: Sector = None,
    ) -> None:
        """Load boundaries with a force per area, which keeps its direction. They may lie inside the body.

        Args:
            where: The name of a boundary, or a list of names.
            r: The component away from the axis.
            z: The component towards +z.
            theta: The component towards growing θ.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.
            sector: Two angles in radians. It then acts only from the first, anticlockwise, to the second.

        >>> model.traction("top", z=5e6, theta=1e6 * model.r)
        """
        call, names = named_call("traction", where)
        facets = surface(self._space, names, call)
        of = "xt" if anywhere(not np.isin(facets, self._mesh.exterior).all()) else "xtn"  # a joint has two normals
        given = self._within(sector, call, {"r": r, "z": z, "theta": theta})
        self._add("traction", call, given, amplitude, of=of, facets=facets)

    @recorded
    def pressure(self, where: Names, p: Given, *, amplitude: Factor = None, sector: Sector = None) -> None:
        """Load boundaries with a pressure.

        Args:
            where: The name of a boundary, or a list of names.
            p: The force per area. It pushes on the surface when it is positive.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.
            sector: Two angles in radians. It then acts only from the first, anticlockwise, to the second.

        >>> model.pressure("inner", 1000 * 9.81 * (1 - model.z))  # water up to z = 1
        """
        call, names = named_call("pressure", where)
        why = (
            "where it would push alike on both bonded sides and do nothing. For a load on a joint, use traction. "
            "For a pressure in a crack, open the curve with gmsh's Crack plugin."
        )
        facets = surface(self._space, names, call, inside=why)
        self._add("pressure", call, self._within(sector, call, {"p": p}), amplitude, of="xtn", facets=facets)

    @recorded
    def end_cap(self, where: Names, p: Given, *, amplitude: Factor = None) -> None:
        """Load a flat end with the pull of the pipe or the cover that was cut off there.

        Args:
            where: The name of a boundary that is square to the axis, or a list of names.
            p: The pressure inside. It pulls on the end with p π a² when it is positive, for the end's least radius a.
            amplitude: A factor in time, as for the pressure itself.

        >>> model.fix("bottom", z=0)
        >>> model.end_cap("top", 3e6)
        >>> round(ax.static(model).stress(1.5, 0.5).zz / 1e6, 6)  # p a² / (b² − a²)
        1.0
        """
        call, names = named_call("end_cap", where)
        if self._wavenumber:
            raise AxifemError(f"{call} is the same all around the axis, so it exists only for wavenumber 0.")
        facets = surface(self._space, names, call, inside="where nothing was cut off. Name a flat end.")
        pull = cap_pull(self._space, facets, call) * Value(self._mesh, f"p in {call}", p, "t").expression
        self._add("traction", call, {"z": pull}, amplitude, facets=facets)

    @recorded
    def force(
        self,
        where: Where,
        *,
        r: Given = None,
        z: Given = None,
        torque: Given = None,
        x: Given = None,
        y: Given = None,
        moment_x: Given = None,
        moment_y: Given = None,
        angle: float | None = None,
        amplitude: Factor = None,
    ) -> None:
        """Load boundaries, or the ring through a point, with totals for the whole ring.

        Args:
            where: The name of a boundary, a list of names, or a point (r, z).
            r: For wavenumber 0, the sum of an outward load round the ring. For 1, the net force towards θ = 0.
            z: The net force towards +z. A force is spread evenly over the area.
            torque: The moment about +z, towards growing θ. Its traction grows with r.
            x, y: In a model that sums wavenumbers, the net forces towards θ = 0 and θ = π/2.
            moment_x, moment_y: In such a model, bending moments about the centre of ``where``, by the right hand.
            angle: In such a model, it acts only at this θ, in radians: on one spot, or along one line of a boundary.
                ``r`` is then the outward force there, and ``torque`` that of a force along the circle.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.fix("bottom")
        >>> model.force("top", z=2000, torque=500)
        >>> round(ax.static(model).reaction("bottom").force_z)
        -2000
        """
        call, where = named_call("force", where)
        if self._wavenumber > 1 or (self._wavenumber == 1 and _any(z, torque)):
            what = "force" if self._wavenumber > 1 else "axial force or torque"
            raise AxifemError(f"{call}: a load of wavenumber {self._wavenumber} has no net {what}. Use traction.")
        point, sideways = as_point(where), {"x": x, "y": y, "moment_x": moment_x, "moment_y": moment_y}
        for key, value in (sideways | {"angle": angle}).items():
            if value is not None and not self._summed:
                raise needs_sum(f"{key}= in {call}")
        angle = None if angle is None else checked_angle(f"angle in {call}", angle)
        on_axis = point is not None and point[0] <= self._space.axis_width
        if (moment_x is not None or moment_y is not None) and (on_axis or angle is not None):
            raise AxifemError(
                f"{call}: one spot or line cannot take a bending moment. Put it on a whole boundary or ring."
            )
        if point is not None:
            locate(self._mesh, np.array([point]))
            if on_axis and self._summed and _any(r if angle is None else None, torque):
                raise AxifemError(f"{call}: a point on the axis takes only x=, y= and z=.")
            if on_axis and not self._summed and self._wavenumber == 0 and _any(r, torque):
                raise AxifemError(f"{call}: a point on the axis takes only z=. For a side force, use wavenumber=1.")
        facets = surface(self._space, where, call) if point is None else None
        given = {"r": r, "z": z, "torque": torque} | (sideways if self._summed else {})
        self._add("force", call, given, amplitude, of="t", facets=facets, point=point, angle=angle)

    @recorded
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

    @recorded
    def gravity(self, g: Given, *, direction: Sequence[float] = (0, 0, -1), amplitude: Factor = None) -> None:
        """Load the body with its weight, ρg per volume.

        Args:
            g: The acceleration. The weight acts along the direction when it is positive.
            direction: (x, y, z), of any length. One that leaves the axis needs a model that sums wavenumbers.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.fix("bottom")
        >>> model.gravity(9.81)
        >>> round(ax.static(model).reaction("bottom").force_z / model.mass, 6)
        9.81
        """
        x, y, z = unit_direction(direction)
        if (x or y) and not self._summed:
            raise needs_sum("A gravity that is not along the axis")
        size = g if g is None or z == -1 else Value(self._mesh, "g in gravity", g).expression
        shares = {key: share for key, share in (("g", -z), ("x", x), ("y", y)) if share}
        self._add_inertial(
            "gravity", {k: size if by == 1 or size is None else by * size for k, by in shares.items()}, amplitude
        )

    @recorded
    def spin(self, omega: Given, *, amplitude: Factor = None) -> None:
        """Load the body with the centrifugal force ρω²r of a spin about the axis.

        Args:
            omega: The speed in rad/s, of either sign.
            amplitude: A factor in time, as for any load. It scales ω², and not ω.

        >>> model.spin(3000 * 2 * np.pi / 60)  # 3,000 rpm
        """
        self._add_inertial("spin", {"omega": omega}, amplitude)

    def _within(self, sector: Sector, call: str, given: dict[str, Given]) -> dict[str, Given]:
        if sector is None:
            return given
        if not self._summed:
            raise needs_sum(f"sector= in {call}")
        inside = within(sector, self._theta, call)
        return {
            key: None if value is None else inside * Value(self._mesh, f"{key} in {call}", value, "xtna").expression
            for key, value in given.items()
        }

    def _add_inertial(self, kind: Kind, given: dict[str, Given], amplitude: Factor) -> None:
        if self._wavenumber:
            raise AxifemError(
                f"{kind} is the same all around the axis, so it exists only for wavenumber 0, not {self._wavenumber}. "
                "To stiffen this model's modes by it, solve it in a model of wavenumber 0, and give that state as "
                + ("preload=, or use campbell. " if kind == "spin" else "preload=. ")
                + 'To add it to loads that vary round the axis, use wavenumber="all".'
            )
        for part in self._parts:
            part.need("density", kind)
        self._add(kind, kind, given, amplitude)


def _any(*values: Given) -> bool:
    """Whether any is given as other than a plain zero."""
    return any(value is not None and not (isinstance(value, numbers.Real) and value == 0) for value in values)
