"""A model's supports and damping."""

from typing import cast

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics._amplitude import Factor
from axifem.physics._loads import COMPONENTS
from axifem.physics._value import Given
from axifem.physics._where import Where, as_point, nearest_node, surface
from axifem.physics.calls._base import Calls, named_call, recorded
from axifem.runtime._errors import number


class SupportCalls(Calls):
    _rayleigh: np.ndarray
    _absorbing: np.ndarray | None

    @recorded
    def fix(
        self,
        where: Where,
        *,
        r: Given = None,
        z: Given = None,
        theta: Given = None,
        amplitude: Factor = None,
        sector: None = None,
    ) -> None:
        """Prescribe displacements. With no component given, clamp all three at zero.

        Args:
            where: The name of a boundary, a list of names, or a node (r, z).
            r: The radial displacement, positive outwards. A component that is left out stays free.
            z: The axial displacement, positive towards +z.
            theta: The displacement round the axis. It is a length: for a turn by the angle φ, give ``φ * model.r``.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.
            sector: Refused: a support holds the whole circle.

        >>> model.fix("bottom", z=0)
        >>> model.fix("top", z=1e-3, amplitude=ufl.sin(100 * model.t))
        """
        call, where = named_call("fix", where)
        given = {"r": r, "z": z, "theta": theta}
        if all(value is None for value in given.values()):
            given = dict.fromkeys(COMPONENTS, 0.0)
        if (point := as_point(where)) is not None:
            self._add("fix", call, given, amplitude, point=nearest_node(self._space, point, call)[1])
        else:
            self._add("fix", call, given, amplitude, facets=self._mesh.facets(cast(Names, where)))

    @recorded
    def damping(self, *, mass: float = 0.0, stiffness: float = 0.0) -> None:
        """Add Rayleigh damping, C = ``mass`` · M + ``stiffness`` · K. Its ratio at ω is (mass/ω + stiffness · ω)/2.

        Args:
            mass: The factor on the mass, in 1/s. It also brakes a rigid motion.
            stiffness: The factor on the stiffness, in s.

        >>> model.damping(stiffness=2 * 0.01 / (2 * np.pi * 500))  # 1 % at 500 Hz
        """
        self._rayleigh += [number("Damping's mass", mass, at_least=0), number("stiffness", stiffness, at_least=0)]

    @recorded
    def absorb(self, where: Names) -> None:
        """Let pressure, shear and torsion waves leave, through Lysmer and Kuhlemeyer's dashpots.

        Args:
            where: The name of a boundary, or a list of names. It bears no steady load.

        >>> model.absorb("outer")
        """
        call, names = named_call("absorb", where)
        facets = surface(self._space, names, call, inside="where no wave leaves. Name only edges of its outline.")
        self._absorbing = facets if self._absorbing is None else np.union1d(self._absorbing, facets)
