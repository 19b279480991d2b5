"""What a static state tells of one contact."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from axifem.algebra.joints._closure import Points
from axifem.algebra.joints._rows import Rows
from axifem.physics.joints._contact import Contact
from axifem.physics.joints._edges import Spots
from axifem.physics.joints._facing import nearest
from axifem.results._probes import real_arrays
from axifem.results._solution import Solution
from axifem.results._tensors import Reading
from axifem.runtime._errors import AxifemError


class Profile(NamedTuple):
    """Arrays along a joint, in the sense that has ``a`` on the left. Slips and shears are those of ``a``."""

    distance: np.ndarray  # along the joint, without its breaks
    r: np.ndarray
    z: np.ndarray
    pressure: np.ndarray
    gap: np.ndarray
    slip: np.ndarray  # against b, in the sense of the distance
    slip_theta: np.ndarray
    shear: np.ndarray  # the traction on a, in the same two senses
    shear_theta: np.ndarray
    status: np.ndarray  # "open", "closed" or "slipping"


class ContactResult:
    """``area`` is the closed area, and ``peak`` the largest pressure. ``force_z`` and ``torque`` act on ``a``.

    ``status`` is "open" if no point touches, "slipping" if there is friction and no point sticks, and otherwise
    "closed". ``slipping_area`` is the part of the closed area on which friction is at its limit.
    """

    def __init__(self, solution: Solution, contact: Contact, points: Points, *, of_near: bool) -> None:
        self._solution, self._contact, self._points, self._sign = solution, contact, points, -1 if of_near else 1
        areas, (normal, along, around) = contact.tractions.areas, points.forces
        self._slipping = points.slipping & (contact.friction > 0)
        self.area, self.slipping_area = float(areas[points.closed].sum()), float(areas[self._slipping].sum())
        self.force_z = self._sign * float(((normal + 1j * along) @ contact.normals).imag) + 0.0
        self.torque = self._sign * float(around @ contact.radii) + 0.0
        self.status = "closed" if (points.closed & ~self._slipping).any() else "slipping" if self.area else "open"
        self.peak = float((contact.tractions.at(self._samples) @ (normal / areas)).max())

    def __repr__(self) -> str:
        return f"<{self._contact.joint.name}: {self.status}, with a peak pressure of {self.peak:.6g}>"

    def pressure(self, r: ArrayLike, z: ArrayLike) -> Reading:
        """At points on either face. It is positive, or zero where the joint is open."""
        return self._probe("pressure", r, z)

    def gap(self, r: ArrayLike, z: ArrayLike) -> Reading:
        """At points on either face. It is positive where the joint is open, and otherwise zero."""
        return self._probe("gap", r, z)

    @functools.cached_property
    def profile(self) -> Profile:
        """Everything along the joint, at a few points on each edge of its finer side."""
        profile = self._at(self._samples)
        steps = np.hypot(np.diff(profile.r), np.diff(profile.z)) * (np.diff(self._samples.edges) == 0)
        return profile._replace(distance=np.append(0, steps.cumsum()))

    @functools.cached_property
    def _samples(self) -> Spots:
        """In order, on the part of each edge that faces the other side."""
        near, far, pairs = self._contact.meeting.near, self._contact.meeting.far, self._contact.meeting.pairs
        used = np.unique(pairs.near.edges).tolist()
        starts = {int(near.nodes[edge, 0]): edge for edge in used}
        ends, order = set(near.nodes[used, -1].tolist()), []
        for edge in sorted(
            used, key=lambda e: (near.nodes[e, 0] in ends, *np.round(near.points[e, :1].view(float), 12))
        ):
            node = int(near.nodes[edge, 0])
            while node in starts:
                order.append(starts.pop(node))
                node = int(near.nodes[order[-1], -1])
        steps = np.linspace(0, 1, 2 * near.space.degree + 1)
        spots = Spots(np.repeat(order, len(steps)), np.tile(steps, len(order)))
        across = nearest(far, near.positions(spots), near.normals(spots))[1]
        return spots.chosen(np.flatnonzero(across)[:: -self._sign]) if across.any() else pairs.near

    def _probe(self, what: str, r: ArrayLike, z: ArrayLike) -> Reading:
        meeting, (r, z) = self._contact.meeting, real_arrays(r=r, z=z)
        points = (r + 1j * z).ravel()
        spots = nearest(meeting.near, points, among=self._contact.tractions.used)[0]
        feet, normals = meeting.near.positions(spots), meeting.near.normals(spots)
        others, across = nearest(meeting.far, feet, normals)
        width, slack = np.abs(meeting.far.positions(others) - feet), 0.1 * meeting.near.lengths[spots.edges]
        for point in points[np.abs(points - feet) > np.where(across, 1.5 * width, 0) + slack][:1]:
            first, last = meeting.near.positions(self._samples)[[0, -1]]
            raise AxifemError(
                f"The point (r, z) = ({point.real:g}, {point.imag:g}) is not on {self._contact.joint.name}, which runs "
                f"from ({first.real:g}, {first.imag:g}) to ({last.real:g}, {last.imag:g}). Move it onto the joint."
            )
        values = getattr(self._at(spots), what) * ((across | (width < 1e-3 * slack)) if what == "pressure" else 1)
        return values.reshape(r.shape) if r.ndim else float(values[0])

    def _at(self, spots: Spots) -> Profile:
        contact, space, sign = self._contact, self._solution.problem.space, self._sign
        points, functions = contact.meeting.near.positions(spots), contact.tractions.at(spots)
        others = nearest(contact.meeting.far, points, contact.meeting.near.normals(spots))[0]
        u = self._solution.nodal(0)[: space.owned].ravel()
        opening, slip, twist = Rows.stacked(space, (0, 1, 2), contact.jumps(spots, others)).times(u).reshape(3, -1)
        pressure, shear, torsion = (functions @ (self._points.forces / contact.tractions.areas).T).T
        closed, slipping = (functions @ each.astype(float) for each in (self._points.closed, self._slipping))
        touching = closed > 1e-9
        gap = np.where(touching, 0.0, np.maximum(contact.unloaded_gaps(spots, others) + opening, 0))
        status = np.where(touching, np.where(slipping > closed / 2, "slipping", "closed"), "open")
        # Seen from the other side, both the force and the sense along the joint turn round.
        values = pressure * touching, gap, -slip, sign * twist, -shear, sign * torsion
        return Profile(np.zeros(len(points)), points.real, points.imag, *values, status)
