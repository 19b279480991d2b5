"""A contact and a ring of bolts, as rows that measure how each opens and slides.

The traction is one degree below the displacement, and at least linear. That leaves the surface more freedom than the
traction has, so the pressure does not oscillate.
"""

import numpy as np
from scipy import sparse

from axifem.physics.joints._edges import Edges, Spots
from axifem.physics.joints._facing import Facing
from axifem.physics.joints._given import Joint
from axifem.physics.joints._mean_motion import centre, mean_motions
from axifem.physics.joints._mortar import Meeting, Reach, Tractions
from axifem.runtime._errors import AxifemError, warn

_REACH = 0.05  # of the smaller region's size: a wider gap cannot close while strains are small


def within_reach(joint: Joint) -> Reach:
    """All that faces, of two boundaries. Of a region's outline, only what may come to touch."""

    def reach(near: Edges, far: Edges, pairs: Facing) -> np.ndarray:
        if all(side.cells is None for side in joint.sides):
            return np.ones(len(pairs.gaps), dtype=bool)
        size = min(np.hypot(np.ptp(each.points.real), np.ptp(each.points.imag)) for each in (near, far))
        return pairs.gaps <= max(pairs.gaps.min(), joint.values["interference"], 0) + _REACH * size

    return reach


class Contact:
    """It has a point for each function of the traction. A row gives the mean over that function.

    ``rows`` has those of the opening, of the slip in the meridian, and of the slip round the axis. Each is the far
    side's motion less the near side's, so the force that goes with it is that on the far side.
    """

    def __init__(self, joint: Joint, meeting: Meeting) -> None:
        self.joint, self.meeting, self.friction = joint, meeting, joint.values["friction"]
        self.tractions = tractions = Tractions(meeting, max(meeting.near.space.degree - 1, 1))
        near, far = meeting.pairs.near, meeting.pairs.far
        self.rows = [tractions.mean @ each for each in self.jumps(near, far)]
        self.gaps = tractions.mean @ self.unloaded_gaps(near, far)
        self.normals = tractions.mean @ self._normals(near, far)
        self._check_facets()
        self.radii = tractions.mean @ meeting.near.positions(near).real

    def _check_facets(self) -> None:
        """Straight edges on two meshes of one arc cross each other again and again, as a rough joint would."""
        near, pairs = self.meeting.near, self.meeting.pairs
        shares = pairs.gaps / near.lengths[pairs.near.edges]
        crossed = np.intersect1d(pairs.near.edges[shares > 1e-5], pairs.near.edges[shares < -1e-5])
        if not near.curved and len(crossed) > 3:
            warn(
                f"The two faces of {self.joint.name} are polygons that cross by up to {-pairs.gaps.min():.2g}, "
                "which counts as an interference and roughens the pressure. Mesh them with curved cells of order 2."
            )

    def jumps(self, near: Spots, far: Spots) -> list[sparse.csr_array]:
        """The same three kinds of row, at single spots."""
        normals = self._normals(near, far)
        return [self.meeting.jump(near, far, *each, turning=True) for each in ((normals, 0), (1j * normals, 0), (0, 1))]

    def unloaded_gaps(self, near: Spots, far: Spots) -> np.ndarray:
        points = self.meeting.near.positions(near)
        drawn = ((self.meeting.far.positions(far) - points) * self._normals(near, far).conj()).real
        return np.where(np.abs(drawn) < 1e-13 * np.abs(points), 0.0, drawn) - self.joint.values["interference"]

    def _normals(self, near: Spots, far: Spots) -> np.ndarray:
        """From near to far. Two faces that close meet halfway, unless one of them is held."""
        normals = (not self.meeting.far_is_held) * self.meeting.near.normals(near) - self.meeting.far.normals(far)
        return normals / np.abs(normals)


class Bolts:
    """``row`` gives how much nearer the head and the nut come, so the force that goes with it is the bolts' tension."""

    def __init__(self, joint: Joint, head: Edges, nut: Edges) -> None:
        self.joint, self.stiffness, self.preload = joint, joint.values["stiffness"], joint.values["preload"]
        grip = centre(head) - centre(nut)
        if abs(grip) <= 1e-9 * head.space.mesh.size:
            raise AxifemError(
                f"The head and the nut of {joint.name} lie at one z, so the bolts have no length. Name the two outer "
                "faces that they clamp."
            )
        self.row = np.sign(grip) * (mean_motions(nut, 0)["force_z"] - mean_motions(head, 0)["force_z"])
