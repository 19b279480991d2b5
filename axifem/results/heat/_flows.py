"""The heat that crosses boundaries. It comes from the terms of the residual, so it balances to round-off."""

from typing import NamedTuple

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics.heat._conditions import Condition, inflow
from axifem.results.heat._solution import HeatSolution
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, total


class Balance(NamedTuple):
    """Powers for the whole body: Σ flows + source = stored."""

    flows: dict[str, float]  # into the body, by the call that lets them in
    source: float
    stored: float

    @property
    def imbalance(self) -> float:
        return sum(self.flows.values()) + self.source - self.stored


class Flows:
    def __init__(self, solution: HeatSolution) -> None:
        self._solution, self._problem = solution, solution.conduction.problem
        self._of_facets: dict[Condition, np.ndarray] = {}
        for condition in self._problem.surfaces:
            edges = self._problem.edges[condition]
            given = *condition.at(edges.points, solution.time), *self._problem.scale.numbers
            self._of_facets[condition] = (inflow(edges.values(solution.values), *given) * edges.areas).sum(axis=1)
        if self._problem.of_kind("fix"):
            self._of_facets |= self._at_fixed()

    def through(self, where: Names) -> float:
        mesh = self._problem.space.mesh
        facets = mesh.facets(where)
        known = np.concatenate([mesh.exterior, *(condition.where for condition in self._of_facets)])
        if anywhere(not np.isin(facets, known).all()):
            raise AxifemError(
                f"flow({where!r}) lies, at least in part, inside the body, where no heat enters it. Name a boundary on "
                "the outline, or read the flux there."
            )
        return float(total(sum(each[np.isin(c.where, facets)].sum() for c, each in self._of_facets.items()) + 0.0))

    def balance(self) -> Balance:
        """At the start of a history no step tells what is stored, so that is taken to be all that enters."""
        solution, interior, flows = self._solution, self._solution.conduction.interior, dict[str, float]()
        for condition in filter(self._of_facets.__contains__, self._problem.conditions):
            flows[condition.name] = flows.get(condition.name, 0.0) + float(total(self._of_facets[condition].sum()))
        densities = interior.source(self._problem.of_kind("source"), solution.time), interior.storage(solution.levels)
        source, stored = total([(each * interior.volumes).sum() for each in densities]).tolist()
        return Balance(flows, source, stored if solution.steady or solution.levels else sum(flows.values()) + source)

    def _at_fixed(self) -> dict[Condition, np.ndarray]:
        """Each edge takes what its cell's slope says, and a share by area of the rest of each node's residual."""
        solution, problem, space = self._solution, self._problem, self._problem.space
        conduction, sums, terms = solution.conduction, np.zeros((space.local, 2)), {}
        for condition in problem.of_kind("fix"):
            edges = problem.edges[condition]
            seen = np.einsum("fp,fpn->fn", problem.conducted(edges, solution.values) * edges.areas, edges.shapes)
            terms[condition] = seen, edges.shapes.any(axis=1) * edges.areas.sum(axis=1, keepdims=True)
            np.add.at(sums, edges.nodes, np.stack(terms[condition], axis=-1))
        explained, areas = space.summed(sums).T
        residual = conduction.local(conduction.residual(solution.values, solution.time, solution.levels))
        rest = (residual - explained) / np.where(areas > 0, areas, 1.0)
        return {c: (seen + share * rest[problem.edges[c].nodes]).sum(axis=1) for c, (seen, share) in terms.items()}
