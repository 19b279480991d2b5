"""What rollers, beds and bearings put on the body, as weights on the residual and on the displacement."""

import numpy as np

from axifem.algebra._block import Block
from axifem.physics.joints._edges import keys_of
from axifem.physics.joints._link import Link
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm


def add_joints(block: Block, facets: np.ndarray, motions: list[np.ndarray], weights: list[np.ndarray]) -> np.ndarray:
    """Change the supports' weights in place, and return those on u, for the joints on these facets.

    A weight is a virtual motion. It must move the rigid joints that are asked for, and do no work on the others.
    """
    links = block.links
    assert links is not None
    keys = np.concatenate(comm.allgather(keys_of(block.problem.space, facets)))
    shares = np.concatenate([_shares(link, keys) for link in links.given])
    springs = np.zeros((len(motions), block.problem.space.owned * block.width))
    for motion, weight, spring in zip(motions, weights, springs, strict=True):
        links.ties.subtract(links.ties.rows.times(weight) - shares[links.rigid] * links.ties.rows.times(motion), weight)
        links.elastic.add(-shares[links.sprung] * links.stiffness * links.elastic.times(motion), spring)
    return springs


def _shares(link: Link, keys: np.ndarray) -> np.ndarray:
    if link.ground is None:
        return np.zeros(link.rows.shape[0])
    asked = np.isin(link.ground.keys, keys)
    if asked.any() and not asked.all() and not link.ground.divisible:
        raise AxifemError(f"{link.name} has one reaction for all of its boundary. Ask for the whole of it.")
    return link.ground.shares @ asked.astype(float)
