"""All the joints of a problem. Their geometry is found once, and serves every wavenumber."""

import functools

import numpy as np
from scipy import sparse

from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics.joints._bond import bond, touching
from axifem.physics.joints._contact import Bolts, Contact, within_reach
from axifem.physics.joints._edges import Edges, keys_of
from axifem.physics.joints._given import Joint
from axifem.physics.joints._link import Link
from axifem.physics.joints._mean_motion import bearing, body, centre, mean_motions
from axifem.physics.joints._mortar import Meeting
from axifem.physics.joints._rollers import bed, plane, rollers
from axifem.runtime._errors import AxifemError


class Joints:
    def __init__(self, space: Space, supports: Supports, given: list[Joint]) -> None:
        self._space, self.given = space, given
        self.nonlinear = [joint for joint in given if not joint.linear]
        self._edges = {joint: [Edges(space, side.facets) for side in joint.sides] for joint in given}
        self._meetings = {
            joint: Meeting(joint, self._edges[joint], supports, touching if joint.linear else within_reach(joint))
            for joint in self.of_kind("bond", "contact")
        }
        self.bolts = [Bolts(joint, *self._edges[joint]) for joint in self.of_kind("bolts")]

    def of_kind(self, *kinds: str) -> list[Joint]:
        return [joint for joint in self.given if joint.kind in kinds]

    @functools.cached_property
    def contacts(self) -> list[Contact]:
        return [Contact(joint, self._meetings[joint]) for joint in self.of_kind("contact")]

    def links(self, n: int, supports: Supports) -> list[Link]:
        """The linear joints, for one wavenumber. All rollers are one, so that two calls meet without a corner."""
        links = [plane(joint.name, self._edges[joint][0], n) for joint in self.of_kind("keep_plane")]
        links += [bond(joint.name, self._meetings[joint], n, supports) for joint in self.of_kind("bond")]
        links += [bed(joint.name, self._edges[joint][0], n, **joint.values) for joint in self.of_kind("foundation")]
        for kind, build in (("bearing", bearing), ("attach", body)):
            for joint in self.of_kind(kind):
                links += build(joint.name, self._edges[joint][0], n, **joint.values)
        if slides := self.of_kind("slide"):
            edges = Edges(self._space, np.unique(np.concatenate([joint.sides[0].facets for joint in slides])))
            links.append(rollers(" or ".join(joint.name for joint in slides), edges))
        return links

    def bodies(self, n: int) -> list[tuple[Joint, float, dict[str, sparse.csr_array]]]:
        """Each attached body, with the z of its centre, and the rows of its rigid motions."""
        edges = {joint: self._edges[joint][0] for joint in self.of_kind("attach")}
        return [(joint, centre(each), mean_motions(each, n)) for joint, each in edges.items()]

    def weights(self) -> list[np.ndarray]:
        """The forces of a unit gravity on each attached body, at this rank's local nodes. Ghosts have none."""
        space, weights = self._space, []
        for joint, _, motions in self.bodies(0):
            forces = np.zeros(3 * space.local)
            forces[: 3 * space.owned] = motions["force_z"][
                :, 3 * space.first : 3 * (space.first + space.owned)
            ].toarray()
            weights.append(-joint.values["mass"] * forces.reshape(-1, 3))
        return weights

    def closed_rows(self) -> list[sparse.csr_array]:
        """What contacts and bolts can hold at most: all that they do when closed and stuck."""
        held = [rows for contact in self.contacts for rows in contact.rows[: 3 if contact.friction else 1]]
        return held + [each.row for each in self.bolts]

    def facets(self, joint: Joint) -> np.ndarray:
        """This rank's facets that a joint holds or loads. Of two sides, only those that face each other."""
        facets = np.unique(np.concatenate([side.facets for side in joint.sides]))
        if (meeting := self._meetings.get(joint)) is None:
            return facets
        keys = np.append(meeting.near.keys[meeting.pairs.near.edges], meeting.far.keys[meeting.pairs.far.edges])
        return facets[np.isin(keys_of(self._space, facets), keys)]

    def refuse_nonlinear(self, analysis: str) -> None:
        for joint in self.nonlinear[:1]:
            cure = (
                "For a joint that stays closed, leave the contact out between regions, or use bond between parts that "
                "are apart."
                if joint.kind == "contact"
                else "Leave the bolts out, and bond the faces that they clamp."
            )
            raise AxifemError(
                f"{joint.name} can open, so it needs a static or a quasistatic analysis of wavenumber 0, and this is "
                f"{analysis}. {cure}"
            )
