"""What each analysis makes of a temperature, and of the properties that follow it."""

from dataclasses import replace

from axifem.physics._cellwise import Cellwise
from axifem.physics._problem import Problem
from axifem.physics._resolution import check_steps
from axifem.physics.heat._heated import Heated, heatings
from axifem.runtime._errors import AxifemError, warn


def heated_for(problem: Problem, analysis: str) -> Heated:
    heated, vibrates = Heated(problem), analysis in ("modal", "harmonic")
    if heated.varies and analysis not in ("static", "quasistatic"):
        raise AxifemError(
            f"E is a table and the temperature changes in time, but a {analysis} analysis needs one stiffness. Give "
            "one field or value with no amplitude, give E as a number, or use quasistatic."
        )
    for action in () if vibrates else heatings(problem):
        rise = action.values["rise"]
        for formula in rise.formulas if isinstance(rise, Cellwise) else [rise]:
            check_steps(problem.space, problem.space.mesh.cells() if action.cells is None else action.cells, formula)
        true = any(part.tables for part in problem.parts) or (isinstance(rise, Cellwise) and rise.computed)
        if problem.wavenumber and true and not action.is_zero:
            raise AxifemError(
                f"With wavenumber {problem.wavenumber}, {action.name} would be a factor of cos nθ, but a field, and a "
                "temperature that a table is read at, are the same all round. Solve its stress with wavenumber 0."
            )
    if vibrates and any("E" in part.tables for part in problem.parts):
        if not all(action.is_zero for action in heatings(problem)):
            warn(
                f"A {analysis} analysis takes E at the model's temperature, but leaves out the thermal stress, which "
                "may stiffen or soften a body that is held or unevenly warm."
            )
        heated.problem = replace(problem, loads=[load for load in problem.loads if load.kind != "temperature"])
    return heated
