"""How the contacts and bolts of a static state stand."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra.joints._rows import Rows
from axifem.physics.joints._joints import Joints


class Points(NamedTuple):
    """A value for each point of a contact. The three rows are the opening and the slips, as in ``Contact.rows``."""

    forces: np.ndarray  # (3, points)
    motions: np.ndarray  # (3, points)
    closed: np.ndarray
    slipping: np.ndarray


@dataclass(frozen=True, eq=False)
class Closure:
    """It holds no matrix, so it can pass to a problem with other moduli."""

    joints: Joints
    contacts: list[Points]
    tensions: np.ndarray  # of each ring of bolts
    stretches: np.ndarray  # of each ring of bolts, if the body were undeformed
    drift: np.ndarray  # of the parts that only joints hold

    def nodal_forces(self, block: Block) -> np.ndarray:
        """What the contacts and bolts put on the body."""
        space, joints = block.problem.space, self.joints
        rows = [each for contact in joints.contacts for each in contact.rows] + [each.row for each in joints.bolts]
        forces = np.concatenate([*(points.forces.ravel() for points in self.contacts), self.tensions])
        return Rows.stacked(space, block.components, rows).add(forces, np.zeros(space.owned * block.width))

    def bolt_energy(self) -> float:
        """Twice that in the bolts."""
        return float(
            sum(force**2 / each.stiffness for force, each in zip(self.tensions, self.joints.bolts, strict=True))
        )
