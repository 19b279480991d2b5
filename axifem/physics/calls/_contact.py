"""How two parts of a model meet each other."""

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics._cutting import shared_nodes
from axifem.physics._where import describe, listed
from axifem.physics.calls._base import Calls, recorded
from axifem.physics.joints._given import Joint, Kind, boundary, face
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._ranks import anywhere

MAX_FRICTION = 2.0


class ContactCalls(Calls):
    @recorded
    def bond(self, a: Names, b: Names) -> None:
        """Bond two parts that touch but have their own nodes. Their meshes need not match.

        Args:
            a, b: Two boundaries or two regions. They are bonded wherever they touch.

        >>> rings = {"a": [(1, 0), (2, 0), (2, 1), (1, 1)], "b": [(2, 0), (3, 0), (3, 1), (2, 1)]}
        >>> model = ax.Model(ax.outline(rings, apart=True), steel)
        >>> model.bond("a", "b")
        """
        joint = self._between("bond", a, b, {})
        if joint.of_regions and anywhere(shared_nodes(self._space, joint).any()):
            raise AxifemError(
                f"The regions of {joint.name} share their nodes, so they are bonded already. Leave it out."
            )
        self._joints.append(joint)

    @recorded
    def contact(self, a: Names, b: Names, *, interference: float = 0.0, friction: float = 0.0) -> None:
        """Let two parts press on each other, slide a little, and lift off. For static states of wavenumber 0.

        Args:
            a, b: Two regions, whose joint is cut, or two boundaries that face each other.
            interference: The overlap along the normal, so radial and not diametral. Below 0 it is a gap. It adds to
                what is drawn.
            friction: Coulomb's coefficient, from 0 to 2. It acts in the section and round the axis.

        >>> tube.name_region("liner", lambda r, z: r < 1.5)
        >>> tube.name_region("jacket", lambda r, z: r > 1.5)
        >>> model.contact("liner", "jacket", interference=1e-3)
        >>> round(ax.static(model).contact("liner", "jacket").peak / 1e6, 1)
        22.7
        """
        values = {"interference": number("interference", interference)}
        values["friction"] = number("friction", friction, at_least=0)
        joint = self._between("contact", a, b, values)
        if friction > MAX_FRICTION:
            raise AxifemError(
                f"The friction of {joint.name} is {friction:g}, and the limit is 2. For no slip, use bond."
            )
        if abs(interference) > 0.1 * self._mesh.size:
            raise AxifemError(
                f"The interference of {joint.name}, {interference:g}, is over a tenth of the section's size, so it is "
                "not small. Check its units, or draw the gap."
            )
        self._joints.append(joint)

    @recorded
    def bolts(self, head: Names, nut: Names, *, stiffness: float, preload: float) -> None:
        """Clamp two faces with a ring of bolts along the axis. For static states of wavenumber 0.

        They are tightened to the preload with no other load on, and then keep their length. They never push.

        Args:
            head, nut: The boundaries under the heads and under the nuts. The force is spread evenly on each.
            stiffness: That of all bolts together: their number times E A / L.
            preload: Their total force after tightening.

        >>> model.bolts("top", "bottom", stiffness=1e10, preload=1e6)
        >>> round(ax.static(model).bolts("top", "bottom"))
        1000000
        """
        values = {"stiffness": number("stiffness", stiffness, above=0)}
        values["preload"] = number("preload", preload, at_least=0)
        self._joints.append(self._between("bolts", head, nut, values))

    def _between(self, kind: Kind, a: Names, b: Names, values: dict[str, float]) -> Joint:
        wheres = listed(a), listed(b)
        call, side = "{}({}, {})".format(kind, *map(describe, wheres)), boundary if kind == "bolts" else face
        one, other = (side(self._space, where, call) for where in wheres)  # type: ignore[arg-type]
        common = np.isin(one.facets, other.facets).any()
        if one.cells is not None and other.cells is not None:
            common |= np.isin(one.cells, other.cells).any()
        if anywhere(common):
            raise AxifemError(
                f"The two sides of {call} have edges or cells in common. Name two regions that do not overlap, or give "
                "each face a name of its own."
            )
        for earlier in self._joints:
            same = {side.names for side in earlier.sides} == {one.names, other.names}
            if same and (earlier.kind == "bolts") == (kind == "bolts"):
                raise AxifemError(f"{call} repeats {earlier.name}. Give each joint once.")
        return Joint(kind, call, (one, other), values)
