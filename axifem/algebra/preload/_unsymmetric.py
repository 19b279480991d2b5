"""How much it matters that a pressure ends on an edge that is free to move, where it has no potential."""

import math

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra.preload._term import Factor
from axifem.physics._kinematics import ring
from axifem.physics.preload._follower import End
from axifem.runtime._ranks import total


def loose(block: Block, ends: list[End]) -> list[End]:
    """Those at which no support holds u_r or u_z."""
    supports = block.problem.supports
    held = set(supports.nodes[supports.components < 2].tolist())
    return [end for end in ends if end.node not in held] if block.components[0] == 0 else []


def unsymmetry(block: Block, ends: list[End], stiffness: Factor) -> tuple[float, End]:
    """The largest |w·A u| for the antisymmetric part A of Kp, and u and w of unit energy. With it, the worst end."""
    space = block.problem.space
    nodes, jumps = np.array([(end.node, end.jump) for end in ends]).T
    mine = (space.first <= nodes) & (nodes < space.first + space.owned)
    places = (nodes[mine, None].astype(int) - space.first) * block.width + np.arange(2)
    forces = np.column_stack([jumps, np.cos(np.arange(len(ends))) * jumps])
    size, works = 0.0, np.zeros(len(ends))
    for step in range(5):  # by the power method
        vector, moved = np.zeros(space.owned * block.width), np.zeros(forces.shape)
        np.add.at(vector, places, forces[mine])
        moved[mine] = stiffness.solve(vector).real[places]
        moved = total(moved)
        works = (moved * forces).sum(axis=1)
        if not (norm := math.sqrt(abs(works.sum()))):
            return 0.0, ends[0]
        size = norm if step else 0.0
        forces = ring(block.problem.wavenumber) / 2 * jumps[:, None] * moved[:, ::-1] * [1, -1] / norm
    return size, ends[int(works.argmax())]
