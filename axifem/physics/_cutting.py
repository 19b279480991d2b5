"""A model on its section cut open, where regions that share their nodes are in contact."""

import numpy as np

from axifem.mesh._cut import cut
from axifem.mesh._section import Section
from axifem.physics._loads import Action
from axifem.physics._space import Space
from axifem.physics.joints._given import Joint
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere


def cut_section(space: Space, joints: list[Joint], actions: list[Action]) -> Section | None:
    """None if there is nothing to cut."""
    pairs = []
    for joint in joints:
        if joint.kind == "contact" and joint.of_regions and anywhere((shared := shared_nodes(space, joint)).any()):
            pairs.append(tuple(side.names for side in joint.sides))
            for action in actions:
                if action.point and anywhere(np.isclose(space.points[shared], action.point, 1e-9, 0).all(axis=1).any()):
                    raise AxifemError(
                        f"{action.name} lies on the joint of {joint.name}, so it could act on either part. Move it a "
                        "little way into one of them."
                    )
    return Section(cut(space.mesh, tuple(pairs))) if pairs else None


def shared_nodes(space: Space, joint: Joint) -> np.ndarray:
    """Which local nodes belong to both regions."""
    marks = np.zeros((space.local, 2))
    for column, side in enumerate(joint.sides):
        marks[space.cell_nodes[side.cells], column] = 1
    return space.summed(marks).all(axis=1)
