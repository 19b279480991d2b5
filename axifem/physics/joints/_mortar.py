"""Two sides that meet, and the functions in which the traction between them is written.

Those are Bernstein polynomials on the edges of the finer side. They are positive and sum to 1, so a joint passes a
uniform traction exactly, whatever the two meshes are.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse

from axifem.mesh._pieces import components
from axifem.physics._supports import Supports
from axifem.physics.joints._edges import Edges, Spots
from axifem.physics.joints._facing import Facing, facing
from axifem.physics.joints._given import Joint
from axifem.runtime._errors import AxifemError

_SLIVER = 0.3  # of a function's integral: if less of it meets the other side, it is merged with its neighbour

type Reach = Callable[[Edges, Edges, Facing], np.ndarray]  # which pairs of points belong to the joint


class Meeting:
    """The traction lives on the ``near`` side. That is the finer one, unless supports hold all of it."""

    def __init__(self, joint: Joint, sides: list[Edges], supports: Supports, reach: Reach) -> None:
        def paired(near: Edges, far: Edges) -> Facing:
            pairs = facing(near, far) if len(near) and len(far) else None
            if pairs is not None and len(pairs.gaps) and (kept := reach(near, far, pairs)).any():
                return pairs.chosen(kept)
            raise AxifemError(
                f"The two sides of {joint.name} do not {'touch' if joint.kind == 'bond' else 'face'} each other. Name "
                "two regions that meet, or two boundaries that lie across from each other with no material between."
            )

        pairs = paired(*sides)
        used = [np.unique(spots.edges) for spots in (pairs.near, pairs.far)]
        held = [_is_held(*each, supports) for each in zip(sides, used, strict=True)]
        self.swapped = held[0] if held[0] != held[1] else len(used[1]) > len(used[0])
        self.near, self.far = sides[::-1] if self.swapped else sides
        self.pairs = paired(self.near, self.far) if self.swapped else pairs
        self.far_is_held = any(held)
        self.areas = math.tau * self.near.positions(self.pairs.near).real * self.pairs.lengths

    def jump(
        self, near: Spots, far: Spots, planar: np.ndarray | complex, around: float = 0, *, turning: bool = False
    ) -> sparse.csr_array:
        """Rows for the far side's displacement less the near one's. With ``turning``, angles are compared for u_θ."""
        radii = self.far.positions(far).real
        lever = np.divide(self.near.positions(near).real, radii, out=np.ones(len(radii)), where=turning & (radii > 0))
        return self.far.displacement(far, planar, around * lever) - self.near.displacement(near, planar, around)


def _is_held(edges: Edges, used: np.ndarray, supports: Supports) -> bool:
    """Whether supports leave these edges no motion along their normal."""
    normals, nodes = edges.normals(edges.everywhere(0.5))[used], edges.nodes[used]
    return all(
        np.isin(nodes[np.abs(share) > 1e-6], supports.nodes[supports.components == c]).all()
        for c, share in enumerate((normals.real, normals.imag))
    )


class Tractions:
    """The functions, continuous but for corners. ``merged`` marks the (edges, 2) ends that get none of their own."""

    def __init__(self, meeting: Meeting, degree: int, merged: np.ndarray | None = None) -> None:
        edges, pairs, self._degree = meeting.near, meeting.pairs, degree
        slots = np.arange(len(edges) * (degree + 1)).reshape(len(edges), -1)
        covered = np.zeros(slots.shape)
        steps = pairs.lengths / np.abs(edges.tangents(pairs.near))
        np.add.at(covered, pairs.near.edges, (degree + 1) * self._bernstein(pairs.near.along) * steps[:, None])
        self.used = covered.any(axis=1)
        tied = (np.minimum(covered[:, 1:], covered[:, :-1]) < _SLIVER) & self.used[:, None]  # neighbours on one edge
        if merged is not None:
            tied[:, 0] |= merged[:, 0] & self.used
            tied[:, -1] |= merged[:, 1] & self.used
        smooth = np.flatnonzero(edges.following >= 0)
        first = np.append(slots[smooth, -1], slots[:, :-1][tied])
        labels = components(slots.size, first, np.append(slots[edges.following[smooth], 0], slots[:, 1:][tied]))
        kept = np.unique(labels[slots[self.used]])
        self.count, self._numbers = len(kept), np.searchsorted(kept, labels).clip(max=len(kept) - 1)[slots]
        weighted = self.at(pairs.near).T @ sparse.diags_array(meeting.areas)
        self.areas = weighted.sum(axis=1)
        self.mean = sparse.csr_array(sparse.diags_array(1 / self.areas) @ weighted)  # of values at the pairs

    def at(self, spots: Spots) -> sparse.csr_array:
        """The value of each function: (spots, functions)."""
        values = self._bernstein(spots.along) * self.used[spots.edges, None]
        places = np.arange(len(values)).repeat(self._degree + 1), self._numbers[spots.edges].ravel()
        return sparse.csr_array((values.ravel(), places), shape=(len(values), self.count))

    def _bernstein(self, s: np.ndarray) -> np.ndarray:
        q = self._degree
        return np.column_stack([math.comb(q, k) * s**k * (1 - s) ** (q - k) for k in range(q + 1)])
