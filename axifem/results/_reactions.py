"""What supports put on the body: the residual M a + C v + K u − F where they hold it, and the forces of springs."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.physics._kinematics import resultant_motions
from axifem.physics._loads import COMPONENTS
from axifem.physics._where import Where, as_point, describe, listed, nearest_node
from axifem.results._solution import Solution
from axifem.results._tensors import Reading
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, total


class _Totals(NamedTuple):
    force_r: Reading = 0.0
    force_z: Reading = 0.0
    torque: Reading = 0.0
    moment: Reading = 0.0


class Reaction(_Totals):
    """Totals for the whole ring. For n = 1, ``force_r`` points to θ = 0, and ``moment`` turns +z towards it.

    ``force_x``, ``force_y``, ``moment_x`` and ``moment_y`` are the side resultants, about the origin.
    """

    force_x: Reading = 0.0
    force_y: Reading = 0.0
    moment_x: Reading = 0.0

    @property
    def moment_y(self) -> Reading:
        return self.moment


class WholeReaction(Reaction):
    """That of a sum of wavenumbers, which shows all six resultants."""

    def __repr__(self) -> str:
        names = ("force_x", "force_y", "force_z", "moment_x", "moment_y", "torque", "force_r")
        return f"Reaction({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


class Reactions:
    """Each total is a weighted sum of the residual. The matrices are symmetric, so they act on the weights, once."""

    def __init__(self, operators: Operators) -> None:
        self._operators, self._problem = operators, operators.problem
        self._names = list(resultant_motions(self._problem.wavenumber, np.empty((0, 2))))
        self._weights: dict[str, dict[Block, list[np.ndarray]]] = {}
        self._springs: dict[tuple[str, Block], np.ndarray] = {}  # the weights on u itself, for springs to the ground
        self._products: dict[tuple[str, Block, str], tuple[np.ndarray, np.ndarray]] = {}

    def __call__(self, solution: Solution, where: Where) -> Reaction:
        where, problem = listed(where), self._problem
        if (key := repr(where)) not in self._weights:
            self._weigh(key, where)
        totals = np.zeros(len(self._names), dtype=complex if solution.kind == "harmonic" else float)
        for block, u in solution.vectors(0).items() if len(totals) else ():
            for matrix, factor, vector in self._terms(solution, block):
                places, weights = self._product(key, block, matrix)
                totals = totals + factor * (weights @ vector[places])
            if (key, block) in self._springs:
                rate = solution.vectors(1).get(block, 0.0)
                totals = totals + self._springs[key, block] @ (u + problem.stiffness_damping * rate)
        reaction = Reaction(**dict(zip(self._names, total(totals).tolist(), strict=True)))
        if problem.wavenumber == 1:
            reaction.force_x = reaction.force_r
        return reaction

    def _weigh(self, key: str, where: Where) -> None:
        problem, blocks = self._problem, self._operators.blocks
        shares, motions = self._shares(where), resultant_motions(problem.wavenumber, problem.space.points).values()
        weights = {block: [block.share(shares * motion[: len(shares)]) for motion in motions] for block in blocks}
        joints = problem.joints.of_kind("slide", "foundation", "bearing") if problem.joints else []
        asked = np.empty(0, dtype=np.int32) if as_point(where) else problem.space.mesh.facets(where)  # type: ignore[arg-type]
        if not anywhere(shares.any() or any(np.isin(joint.sides[0].facets, asked).any() for joint in joints)):
            held = (
                ", ".join(dict.fromkeys([a.name for a in problem.supports.actions] + [j.name for j in joints]))
                or "none"
            )
            raise AxifemError(
                f"reaction({describe(where)}): nothing is held there. Name a support; this model has: {held}."
            )
        for block in blocks:
            if block.links is not None:
                from axifem.results._joint_reactions import add_joints

                self._springs[key, block] = add_joints(block, asked, list(map(block.share, motions)), weights[block])
        self._weights[key] = weights

    def _terms(self, solution: Solution, block: Block) -> Iterator[tuple[str, complex, np.ndarray]]:
        """Those of the residual: the name of a matrix, or "" for none, with a factor and the vector."""
        problem, u = self._problem, solution.vectors(0)[block]
        yield "stiffness", 1.0, u
        if solution.kind != "static":
            yield "mass", 1.0, solution.vectors(2)[block]
        if solution.kind in ("transient", "harmonic"):
            damping = {"stiffness": problem.stiffness_damping, "mass": problem.mass_damping}
            damping["dashpots"] = float(block.dashpots is not None)
            yield from ((name, factor, solution.vectors(1)[block]) for name, factor in damping.items() if factor)
        if solution.kind == "harmonic" and block.loss is not None:
            yield "loss", 1j, u
        for _, factor, vector in self._operators.loads.each(block, solution.time, solution.factors):
            yield "", -factor, vector
        if solution.contacts is not None:
            yield "", -1.0, solution.contacts.nodal_forces(block)

    def _product(self, key: str, block: Block, matrix: str) -> tuple[np.ndarray, np.ndarray]:
        """The few unknowns on which a matrix times the weights is not zero, and its values there."""
        if (key, block, matrix) not in self._products:
            rows = self._weights[key][block]
            dense = np.array([block.times(matrix, row) for row in rows] if matrix else rows)
            places = np.flatnonzero(dense.any(axis=0))
            self._products[key, block, matrix] = places, dense[:, places]
        return self._products[key, block, matrix]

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
        return counts[:, 0] / np.maximum(counts[:, 1], 1)
