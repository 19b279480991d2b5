"""How the parts of a model meet each other and the ground."""

import math

import numpy as np
from mpi4py import MPI

from axifem.mesh._mesh import Names
from axifem.physics.calls._base import Calls, named_call, recorded
from axifem.physics.joints._given import OUTSIDE, Joint, Kind, boundary
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._ranks import total


class JointCalls(Calls):
    """Plane cuts, rollers, springs and attached bodies. All are linear."""

    @recorded
    def keep_plane(self, where: Names) -> None:
        """Keep a flat end plane and otherwise free, as a cut through a long tube is. All of it has one u_z.

        For wavenumber 1 the plane may tilt, and for higher ones u_z = 0.

        Args:
            where: The name of a boundary that is square to the axis, or a list of names at one z.

        >>> model.fix("bottom", z=0)
        >>> model.keep_plane("top")
        >>> model.temperature(100 * (model.r - 1))
        >>> float(np.ptp(ax.static(model).displacement([1, 1.5, 2], 1).z).round(12))
        0.0
        """
        joint = self._on_boundary("keep_plane", where, {})
        z = self._space.points[self._space.edge_nodes(joint.sides[0].facets), 1]
        if total([z.max(initial=-np.inf), -z.min(initial=np.inf)], MPI.MAX).sum() > 1e-6 * self._mesh.size:
            raise AxifemError(
                f"{joint.name} needs one flat end that is square to the axis. Give each end a call of its own."
            )
        self._joints.append(joint)

    @recorded
    def slide(self, where: Names) -> None:
        """Put a boundary on rollers, on any slope: u · n = 0. They pull as well as push; to let it lift, use contact.

        Args:
            where: The name of a boundary, or a list of names.

        >>> model.slide("bottom")
        >>> model.force("top", z=-1e6)
        >>> round(ax.static(model).reaction("bottom").force_z)
        1000000
        """
        self._joints.append(self._on_boundary("slide", where, {}, OUTSIDE))

    @recorded
    def foundation(self, where: Names, *, normal: float = 0.0, tangential: float = 0.0) -> None:
        """Rest a boundary on a bed of springs, which pull as well as push: traction = −stiffness · u.

        Args:
            where: The name of a boundary, or a list of names.
            normal: The stiffness per area along the normal, such as N/m³.
            tangential: That along the surface, both in the section and round the axis.

        >>> model.foundation("bottom", normal=1e9)
        >>> model.pressure("top", 1e6)
        >>> round(ax.static(model).displacement(1.5, 0).z, 9)
        -0.001
        """
        self._joints.append(
            self._on_boundary("foundation", where, {"normal": normal, "tangential": tangential}, OUTSIDE)
        )

    @recorded
    def bearing(self, where: Names, *, side: float = 0.0, axial: float = 0.0, tilt: float = 0.0) -> None:
        """Put springs on the mean motion of a boundary, which stays free to deform and to turn about the axis.

        Args:
            where: The name of a boundary, or a list of names.
            side: The total stiffness sideways, which acts for wavenumber 1. ``math.inf`` is rigid, here and below.
            axial: That along the axis, which acts for wavenumber 0.
            tilt: The moment per radian about a diameter through the boundary's centre, for wavenumber 1.

        >>> model.bearing("inner", side=1e9, axial=2e9)
        >>> model.force("top", z=1e6)
        >>> round(ax.static(model).reaction("inner").force_z)
        -1000000
        """
        self._joints.append(self._on_boundary("bearing", where, {"side": side, "axial": axial, "tilt": tilt}))

    @recorded
    def attach(self, where: Names, *, mass: float = 0.0, polar: float = 0.0, diametral: float = 0.0) -> None:
        """Attach a rigid body that follows the mean motion of a boundary, and is centred on it. It adds no stiffness.

        Args:
            where: The name of a boundary, or a list of names.
            mass: Its mass, on which gravity acts too.
            polar: Its moment of inertia about the axis.
            diametral: That about a diameter through its centre.

        >>> bare = model.mass
        >>> model.attach("outer", mass=500, polar=2000, diametral=1000)
        >>> round(model.mass - bare)
        500
        """
        self._joints.append(self._on_boundary("attach", where, {"mass": mass, "polar": polar, "diametral": diametral}))

    def _on_boundary(self, kind: Kind, where: Names, given: dict[str, float], inside: str = "") -> Joint:
        call, names = named_call(kind, where)
        side, values = boundary(self._space, names, call, inside=inside), {}  # type: ignore[arg-type]
        for key, value in given.items():
            rigid = kind == "bearing" and isinstance(value, float) and value == math.inf
            values[key] = value if rigid else number(f"{key} in {call}", value, at_least=0)
        if given and not any(values.values()):
            raise AxifemError(f"{call} has no value. Give {' or '.join(f'{key}=' for key in given)}.")
        return Joint(kind, call, (side,), values)
