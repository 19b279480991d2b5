"""Equilibrium with contacts and bolts. The body is factorised once, and only the joints are iterated on.

A ring of bolts is one more normal row: its tension is never negative, and it adds its own compliance.
"""

import math

import numpy as np
from scipy.linalg import block_diag

from axifem.algebra._block import Block
from axifem.algebra.joints._closure import Closure, Points
from axifem.algebra.joints._coulomb import Coulomb, Rubbing, Settled
from axifem.algebra.joints._rows import Rows
from axifem.analysis._condensed import Condensed
from axifem.analysis._equilibrium import Factorised
from axifem.physics._problem import Problem
from axifem.physics.joints._contact import Bolts, Contact
from axifem.results._solution import Vectors
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import on_root

MAX_ROWS = 6000
_SMALL_SLIP = 0.1  # of the closed length


class Assembly:
    """The rows are the contacts' openings, the bolts, the slips in the meridian, and those round the axis."""

    def __init__(self, problem: Problem, bodies: dict[Block, Factorised]) -> None:
        assert problem.joints is not None
        self._joints, contacts, bolts = problem.joints, problem.joints.contacts, problem.joints.bolts
        rough = [contact for contact in contacts if contact.friction]
        kinds = [(each, 0) for each in contacts], *([(each, way) for each in rough] for way in (1, 2)[: len(bodies)])
        groups = [[contact.rows[way] for contact, way in kind] for kind in kinds]
        groups[:2] = [groups[0] + [each.row for each in bolts] + groups[1]]
        keys: list[tuple[Contact | Bolts, int]]
        keys = [*kinds[0], *((each, 0) for each in bolts), *(key for kind in kinds[1:] for key in kind)]
        counts = [rows.shape[0] for group in groups for rows in group]
        self._names = np.repeat([joint.joint.name for joint, _ in keys], counts)
        if sum(counts) > MAX_ROWS:
            raise AxifemError(
                f"The contacts have {sum(counts):,} unknown forces, and the limit is {MAX_ROWS:,}. Use larger cells "
                "along them, or name only the stretches that can touch."
            )
        self._places = dict(zip(keys, np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1]), strict=True))
        self._bolts = _joined([self._places[each, 0] for each in bolts])
        points = _joined([self._places[each, 0] for each in rough])
        normals = sum(counts[: len(contacts) + len(bolts)])
        slips = np.arange(normals, sum(counts)).reshape(len(bodies), len(points)).T
        friction = np.repeat([each.friction for each in rough], [len(each.gaps) for each in rough])
        self._rubbing = Rubbing(normals, points, slips, friction)
        self._blocks = {b: Condensed(b, body, rows) for (b, body), rows in zip(bodies.items(), groups, strict=True)}
        self._compliance = block_diag(*(each.compliance for each in self._blocks.values()))
        self._drifts = block_diag(*(each.drifts for each in self._blocks.values()))
        self._rigid = block_diag(*(each.rigid for each in self._blocks.values()))
        self._gaps = np.concatenate([*(each.gaps for each in contacts), np.zeros(sum(counts) - normals + len(bolts))])
        self._give = np.zeros(sum(counts))
        self._give[self._bolts] = [1 / each.stiffness for each in bolts]
        self.preloaded = bool((self._gaps < 0).any() or any(each.preload for each in bolts))
        self._warned: set[Contact] = set()
        for contact in contacts:
            if not (self._compliance.diagonal()[self._places[contact, 0]] > 0).any():
                raise AxifemError(f"Supports hold both sides of {contact.joint.name}. Leave one of them free to move.")

    def settle(self, loads: Vectors, held: np.ndarray, last: Closure | None, time: float) -> tuple[Vectors, Closure]:
        """The displacement and the joints' state, in one step from the ``last`` state or from the unloaded assembly."""
        last = last or self._assembled()
        moved = [each.unjoined(loads[block], held) for block, each in self._blocks.items()]
        free, work = map(np.concatenate, zip(*moved, strict=True))
        forces, origin = np.zeros(len(free)), -self._gaps
        for contact, points in zip(self._joints.contacts, last.contacts, strict=True):
            for way in range(3):
                if (contact, way) in self._places:
                    forces[self._places[contact, way]] = points.forces[way]
                    if way:
                        origin[self._places[contact, way]] = points.motions[way]
        forces[self._bolts], origin[self._bolts] = last.tensions, last.stretches
        drift = np.linalg.lstsq(self._rigid.T, last.drift)[0]
        found = self._iterated(free - origin, work, forces, drift, f"at t = {time:g}" if time else "under the loads")
        u, row, column = {}, 0, 0
        for block, each in self._blocks.items():
            rows, columns = each.drifts.shape
            share = found.forces[row : row + rows], found.drift[column : column + columns]
            u[block], row, column = each.displacement(loads[block], held, *share), row + rows, column + columns
        closure = self._closure(found, free, last.stretches)
        for contact, points in zip(self._joints.contacts, closure.contacts, strict=True):
            self._check_sliding(contact, points.closed, next(iter(u.values())))
        return u, closure

    def _check_sliding(self, contact: Contact, closed: np.ndarray, u: np.ndarray) -> None:
        """Points stay paired as they were drawn. A slip round the axis changes nothing in that."""
        if contact in self._warned or not closed.any():
            return
        slip = np.abs(Rows.stacked(contact.meeting.near.space, (0, 1), [contact.rows[1]]).times(u))[closed].max()
        length = (contact.tractions.areas / (math.tau * contact.radii))[closed].sum()
        if slip > _SMALL_SLIP * length:
            self._warned.add(contact)
            warn(
                f"The sliding in {contact.joint.name} is not small: it reaches {slip:.3g}, and the joint is closed "
                f"over a length of {length:.3g}. Draw the parts where they come to rest, and check the loads."
            )

    def _assembled(self) -> Closure:
        """With the interference and the bolts' preload alone. This fixes the bolts' lengths, and where parts grip."""
        preloads, nothing = np.array([each.preload for each in self._joints.bolts]), np.zeros(len(self._gaps))
        free = self._gaps + self._compliance[:, self._bolts] @ preloads
        free[self._bolts] = 0.0
        work = self._drifts[self._bolts].T @ preloads
        found = self._iterated(free, work, nothing, 0 * work, "as the parts are assembled", tightening=True)
        found.forces[self._bolts] = preloads
        nearer = (self._compliance @ found.forces + self._drifts @ found.drift)[self._bolts]
        return self._closure(found, nothing, nearer + preloads * self._give[self._bolts])

    def _iterated(
        self,
        free: np.ndarray,
        work: np.ndarray,
        guess: np.ndarray,
        drift: np.ndarray,
        when: str,
        tightening: bool = False,
    ) -> Settled:
        def iterate() -> Settled:
            compliance, drifts = self._compliance + np.diag(self._give), self._drifts.copy()
            if tightening:  # the bolts' forces are given, so their rows must do nothing
                own = compliance[self._bolts, self._bolts]
                compliance[self._bolts] = compliance[:, self._bolts] = drifts[self._bolts] = 0.0
                compliance[self._bolts, self._bolts] = own
            return Coulomb(compliance, drifts, self._rubbing).settle(free, work, guess, drift)

        found = on_root(iterate)
        if found.fault is None:
            return found
        name = self._names[found.fault]
        if found.runaway:
            raise AxifemError(
                f"{name} cannot hold the part {when}: it lifts off or slips as a whole, and nothing else holds it. "
                "Lower the load, raise the interference, the preload or the friction, or prescribe the motion with fix."
            )
        raise AxifemError(
            f"{name} does not settle {when}: its points keep changing between open, stuck and slipping. The load may "
            "be more than it can hold. If not, apply it in smaller steps with quasistatic, or lower the friction."
        )

    def _closure(self, found: Settled, free: np.ndarray, stretches: np.ndarray) -> Closure:
        motions, contacts = free + self._compliance @ found.forces + self._drifts @ found.drift, []
        slipping = found.closed.copy()  # as all do that have no friction
        slipping[self._rubbing.points] = found.slipping
        for contact in self._joints.contacts:
            values, own = np.zeros((2, 3, len(contact.gaps))), self._places[contact, 0]
            for way in range(3):
                if (places := self._places.get((contact, way))) is not None:
                    values[:, way] = found.forces[places] * found.closed[own], motions[places]
            contacts.append(Points(values[0], values[1], found.closed[own], slipping[own]))
        return Closure(self._joints, contacts, found.forces[self._bolts], stretches, found.drift @ self._rigid)


def _joined(places: list[np.ndarray]) -> np.ndarray:
    return np.concatenate([np.empty(0, dtype=np.int64), *places])
