"""The thrust of a pressure on a cover that is not drawn."""

import numpy as np

from axifem.physics._space import Space
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm


def cap_pull(space: Space, facets: np.ndarray, call: str) -> float:
    """The axial traction on a flat ring that balances a unit pressure on the hole within it."""
    edges = space.points[space.edge_nodes(facets)]
    sides = np.sign(edges[:, 0, 1] - space.mesh.centres()[space.mesh.sides(facets)[:, 0], 1])
    edges, sides = (np.concatenate(each) for each in zip(*comm.allgather((edges, sides)), strict=True))
    bore, rim = edges[..., 0].min(), edges[..., 0].max()
    if np.ptp(edges[..., 1]) > 1e-4 * (rim - bore) or np.ptp(sides):
        raise AxifemError(f"{call} needs one flat end that is square to the axis. Give each end a call of its own.")
    if not bore:
        raise AxifemError(f"{call} reaches the axis, so there is no bore for a cover to close. Use pressure or force.")
    return float(sides[0] * bore**2 / np.ptp(edges[..., 0] ** 2, axis=1).sum())
