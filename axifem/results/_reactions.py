"""What supports put on the body: the residual M a + C v + K u − F at the unknowns that they hold."""

from typing import NamedTuple

import numpy as np

from axifem.physics._kinematics import resultant_motions
from axifem.physics._loads import COMPONENTS
from axifem.physics._problem import Problem
from axifem.physics._where import Where, as_point, describe, listed, nearest_node
from axifem.results._solution import Solution
from axifem.results._tensors import Reading
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, total


class Reaction(NamedTuple):
    """Totals for the whole ring. For n = 1, ``force_r`` points to θ = 0, and ``moment`` turns +z towards it."""

    force_r: Reading = 0.0
    force_z: Reading = 0.0
    torque: Reading = 0.0
    moment: Reading = 0.0


class Reactions:
    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._known: dict[str, tuple[np.ndarray, dict[str, np.ndarray]]] = {}

    def __call__(self, solution: Solution, where: Where) -> Reaction:
        where = listed(where)
        if repr(where) not in self._known:
            shares = self._shares(where)
            nodes = np.flatnonzero(shares.any(axis=1))
            motions = resultant_motions(self._problem.wavenumber, self._problem.space.points[nodes])
            self._known[repr(where)] = nodes, {name: shares[nodes] * motion for name, motion in motions.items()}
        nodes, weights = self._known[repr(where)]
        forces = _residual(solution)[nodes]
        totals = total(np.array([(weight * forces).sum() for weight in weights.values()], dtype=forces.dtype))
        return Reaction(**dict(zip(weights, totals.tolist(), strict=True)))

    def _shares(self, where: Where) -> np.ndarray:
        """The part of each owned unknown that falls to ``where``: its share of the edges and points that hold it."""
        space, actions = self._problem.space, self._problem.supports.actions
        point, call = as_point(where), f"reaction({describe(where)})"
        asked = np.empty(0, dtype=np.int32) if point else space.mesh.facets(where)  # type: ignore[arg-type]
        node = nearest_node(space, point, call)[0] if point else -1
        counts = np.zeros((space.local, 2, 3))
        for c, key in enumerate(COMPONENTS):
            holding = [action for action in actions if key in action.values]
            facets = np.unique(np.concatenate([asked[:0], *(a.facets for a in holding if a.facets is not None)]))
            np.add.at(counts[:, 0, c], space.edge_nodes(np.intersect1d(facets, asked)), 1)
            np.add.at(counts[:, 1, c], space.edge_nodes(facets), 1)
            for held in {nearest_node(space, a.point, a.name)[0] for a in holding if a.point}:
                counts[: space.owned, :, c] += np.outer(space.numbers[: space.owned] == held, [held == node, 1])
        counts = space.summed(counts.reshape(-1, 6))[: space.owned].reshape(-1, 2, 3)
        if self._problem.wavenumber == 1:  # on the axis, u_r and u_θ are one unknown
            on_axis = space.points[: space.owned, 0] == 0
            counts[on_axis, :, 0] = counts[on_axis, :, 2] = counts[on_axis, :, 0] + counts[on_axis, :, 2]
        if not anywhere(counts[:, 0].any()):
            held_places = ", ".join(dict.fromkeys(action.name for action in actions)) or "none"
            raise AxifemError(f"{call}: nothing is held there. Name a support; this model has: {held_places}.")
        return counts[:, 0] / np.maximum(counts[:, 1], 1)


def _residual(solution: Solution) -> np.ndarray:
    operators, space = solution.operators, solution.problem.space
    forces = np.zeros((space.owned, 3), dtype=complex if solution.kind == "harmonic" else float)
    for block, u in solution.vectors(0).items():
        if solution.kind in ("static", "mode"):
            residual = block.times("stiffness", u)
            if solution.kind == "mode":
                residual += block.times("mass", solution.vectors(2)[block])
        else:
            residual = block.resistance(u, solution.vectors(1)[block], solution.vectors(2)[block])
        if solution.kind == "harmonic" and block.loss is not None:
            residual += 1j * block.times("loss", u)
        if solution.kind != "mode":
            residual -= operators.loads.vector(block, solution.time, solution.factors)
        forces[:, block.components] = residual.reshape(-1, block.width)
    return forces
