"""Contacts and bolts as a static state left them, which makes them linear and gives them any wavenumber.

A closed point stays closed, and sticks if it has friction. An open one stays open. Taut bolts are springs.
"""

import math
from collections.abc import Iterator

import numpy as np
from scipy import sparse

from axifem.physics._kinematics import ring
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics.joints._bond import _free_to_tilt
from axifem.physics.joints._contact import Bolts, Contact
from axifem.physics.joints._edges import Edges, Spots
from axifem.physics.joints._given import Joint
from axifem.physics.joints._joints import Joints
from axifem.physics.joints._link import Link
from axifem.physics.joints._mean_motion import centre
from axifem.physics.preload._prestress import Prestress

_STEP = 1e-4  # of an edge, for slopes along it


class Closed(Joints):
    """A model's own linear joints, with the closed ones of a state on the same space."""

    def __init__(self, space: Space, supports: Supports, given: list[Joint], prestress: Prestress) -> None:
        super().__init__(space, supports, given)
        self._prestress = prestress

    def links(self, n: int, supports: Supports) -> list[Link]:
        links = super().links(n, supports)
        for contact, closed, _ in _contacts(self._prestress):
            rows = sparse.vstack([each[closed] for each in contact.rows[: 3 if contact.friction else 1]], format="csr")
            links.append(Link(contact.joint.name, _free_to_tilt(rows, contact.meeting) if n == 1 else rows, math.inf))
        for bolts, _, (head, nut) in _taut(self._prestress):
            stretch = _between(head, nut, 1j, 0, turning=n == 1)
            links.append(Link(bolts.joint.name, stretch, bolts.stiffness * ring(n) / ring(0)))
        return links


def joint_stiffening(prestress: Prestress, n: int) -> list[Link]:
    """What the joints' own forces do as they turn. A stiffness here may be negative."""
    links, share = [], ring(n) / ring(0)
    for contact, closed, forces in _contacts(prestress):
        if not contact.friction:
            links += [
                Link(contact.joint.name, rows[closed], share * forces[closed] * factors[closed])
                for rows, factors in _sliding(contact, n)
            ]
    for bolts, tension, (head, nut) in _taut(prestress):  # as a string resists a side motion
        rows = sparse.vstack([_between(head, nut, 1, 0), _between(head, nut, 0, 1, turning=not n)], format="csr")
        links.append(Link(bolts.joint.name, rows, share * tension / abs(centre(head) - centre(nut))))
    return links


def _contacts(prestress: Prestress) -> Iterator[tuple[Contact, np.ndarray, np.ndarray]]:
    """Each that has closed points, with their numbers and the forces of all its points."""
    joints = prestress.problem.joints
    for contact, (closed, forces) in zip(joints.contacts if joints else [], prestress.contacts, strict=True):
        if closed.any():
            yield contact, np.flatnonzero(closed), forces


def _taut(prestress: Prestress) -> Iterator[tuple[Bolts, float, list[Edges]]]:
    joints, space = prestress.problem.joints, prestress.problem.space
    for bolts, tension in zip(joints.bolts if joints else [], prestress.tensions, strict=True):
        if tension > 0:
            yield bolts, float(tension), [Edges(space, side.facets) for side in bolts.joint.sides]


def _between(head: Edges, nut: Edges, planar: complex, around: float, *, turning: bool = False) -> sparse.csr_array:
    """The mean displacement of the nut less that of the head. With ``turning``, both are taken at one radius."""
    rows, radii = [], []
    for edges in (head, nut):
        spots, lengths = edges.gauss()
        r = edges.positions(spots).real
        weights = r * lengths / (r @ lengths)
        rows.append(sparse.csr_array(weights[None]) @ edges.displacement(spots, planar, around))
        radii.append(weights @ r)
    levers = np.mean(radii) / np.array(radii) if turning else np.ones(2)
    return sparse.csr_array(levers[1] * rows[1] - levers[0] * rows[0])


def _sliding(contact: Contact, n: int) -> Iterator[tuple[sparse.csr_array, np.ndarray]]:
    """A unit force stores slip · slope − ½ curvature · slip², as the gap changes by that to second order.

    The slope is that of the near side. Each product of two rows is written as a difference of two squares.
    """
    edges, spots, mean = contact.meeting.near, contact.meeting.pairs.near, contact.tractions.mean
    normals, r = edges.normals(spots), edges.positions(spots).real
    ahead, behind = (Spots(spots.edges, spots.along + step) for step in (_STEP, -_STEP))
    span = 2 * _STEP * np.abs(edges.tangents(spots))
    meridian = edges.displacement(ahead, normals / span) - edges.displacement(behind, normals / span)
    hoop = edges.displacement(spots, -n * normals / r, -normals.real / r)
    curvatures = np.angle(edges.normals(ahead) / edges.normals(behind)) / span, normals.real / r
    length = float(edges.lengths.sum())  # gives a slope the units of a slip
    for slip, slope, curvature in zip(contact.rows[1:], (meridian, hoop), curvatures, strict=True):
        for sign in (1, -1):
            yield sparse.csr_array(slip + sign * length * (mean @ slope)), np.full(slip.shape[0], sign / (2 * length))
        yield slip, -(mean @ curvature)
