"""Whether a model of heat has an answer, and whether the answer makes sense."""

import numpy as np

from axifem.physics._resolution import check_resolved
from axifem.physics.heat._conditions import Condition
from axifem.physics.heat._entry import Ranges, span
from axifem.physics.heat._heat import Heat, heat_problem_of
from axifem.physics.heat._problem import HeatProblem
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import anywhere, total


def check_heat(heat: Heat, analysis: str) -> HeatProblem:
    """Take a snapshot of the model. Refuse what the analysis cannot use, and warn of what has no effect."""
    if not isinstance(heat, Heat):
        raise AxifemError(f"{analysis} needs a Heat, not {heat!r}.")
    problem = heat_problem_of(heat)
    for medium in problem.media if analysis == "unsteady" else ():
        for what in ("density", "specific_heat"):
            medium.need(what, "An unsteady analysis")
    for condition in problem.surfaces:
        for entry in condition.entries.values():
            check_resolved(problem.space, condition.where, entry.value)
        for fixed in problem.of_kind("fix"):
            if anywhere(np.isin(condition.where, fixed.where).any()):
                warn(f"{condition.name} has no effect where {fixed.name} prescribes the temperature. Leave one out.")
    return problem


def check_outlets(problem: HeatProblem, t: float) -> None:
    """Each separate piece needs something that ties its temperature down."""
    mesh = problem.space.mesh
    ties = np.zeros(mesh.piece_count)
    for condition in problem.of_kind("fix", "convection", "radiation"):
        edges = problem.edges[condition]
        _, h, emissivity, _ = condition.at(edges.points, t)
        ties[mesh.pieces[edges.cells[slice(None) if condition.kind == "fix" else np.any(h + emissivity, axis=1)]]] = 1
    for piece in np.flatnonzero(total(ties) == 0)[:1]:
        (r0, r1), (z0, z1) = map(span, mesh.cell_points()[mesh.pieces == piece].T)
        body = f"the separate piece with r from {r0:g} to {r1:g} and z from {z0:g} to {z1:g}"
        raise AxifemError(
            f"There is nowhere for heat to leave {body if mesh.piece_count > 1 else 'the body'}, so it has no steady "
            "temperature. Add fix, convection or radiation, or use unsteady."
        )


class Watch:
    """Looks at the conditions before each solve, and at the temperatures after it."""

    def __init__(self, problem: HeatProblem, *, steady: bool) -> None:
        self._problem, self._ranges = problem, Ranges()
        self._keys = ("conductivity",) if steady else ("conductivity", "specific_heat")
        self._unchecked: list[Condition] = [each for each in problem.conditions if each.kind != "fix"]
        self._points = {each: problem.points(each) for each in self._unchecked}
        for each, points in self._points.items():
            if not any(entry.value.in_space for entry in each.entries.values()):
                self._points[each] = points[:1]

    def before(self, t: float) -> None:
        for condition in self._unchecked:
            condition.check(self._points[condition], t, self._problem.scale)
        self._unchecked = [condition for condition in self._unchecked if condition.varies]

    def after(self, temperature: np.ndarray, t: float) -> None:
        problem = self._problem
        if anywhere(not np.isfinite(temperature).all()):
            raise AxifemError(
                f"The temperature is not finite at t = {t:g}. Check the sizes of the loads, and the units."
            )
        low, high = span(temperature)
        if low < problem.scale.zero - 0.01 * (high - low) - 1e-6:  # a cell may undershoot a little
            raise AxifemError(
                f"The temperature falls to {low:.5g} at t = {t:g}, which is below absolute zero. More heat is drawn "
                "than the body can give: check the sign and the size of each flux and source, and the units."
            )
        for medium in problem.media:
            for entry in map(medium.properties.__getitem__, self._keys):
                if entry.table:
                    self._ranges.check(entry.name, entry.table, temperature[problem.space.cell_nodes[medium.cells]])
