"""A model and its preload, checked and brought together."""

from dataclasses import replace

from axifem.algebra.preload._stiffening import Stiffening
from axifem.physics._model import Model, problem_of
from axifem.physics._parts import Part
from axifem.physics._problem import Problem
from axifem.physics._resolution import check_steps
from axifem.physics.heat._heated import Heated, heatings
from axifem.physics.preload._prestress import Prestress
from axifem.physics.preload._twins import beside
from axifem.results._slenderness import prestress_of
from axifem.runtime._errors import AxifemError, warn
from axifem.state._mode import Mode
from axifem.state._state import State, solution_of
from axifem.state.preload._buckled import BucklingMode

VARIES = "A stress that varies round the axis joins the wavenumbers, which are solved here one at a time."


def snapshot(model: Model, analysis: str, preload: State | None) -> tuple[Problem, Stiffening | None]:
    """The model as it is now, with the closed joints of the preload, and the preload's stiffness."""
    if not isinstance(model, Model):
        raise AxifemError(f"{analysis} needs a Model, not {model!r}.")
    if not isinstance(model.wavenumber, int):
        wanted = "0" if analysis == "buckling" else "one whole number"
        raise AxifemError(f"{analysis} needs a model whose wavenumber is {wanted}. {VARIES}")
    if preload is None:
        for joint in (joint for joint in model._joints if not joint.linear):  # noqa: SLF001
            raise AxifemError(
                f"{joint.name} can open, so {analysis} needs to know how it stands. Solve the assembly with static, "
                "and give that state as preload=."
            )
        problem, prestress = problem_of(model), None
    else:
        problem = beside(model, prestress := _prestress(preload))
    for part in problem.parts:
        check_steps(problem.space, part.cells, part.scale)
    return problem, None if prestress is None else Stiffening(prestress, problem.space)


def vibrating(model: Model, analysis: str, preload: State | None) -> tuple[Problem, Stiffening | None]:
    """Likewise, with inertia. A table of E is read at the preload's temperature, if the model has none."""
    problem, steady = snapshot(model, analysis, preload)
    for part in problem.parts:
        part.need("density", f"A {analysis} analysis")
    if steady is not None and problem.wavenumber and steady.prestress.twisted:
        raise AxifemError(
            f"The preload has torsion, which winds each wave of wavenumber {problem.wavenumber} into a spiral, and "
            f"{analysis} does not follow that. Leave the torque out of the preload: it changes a frequency by about "
            "half the square of its share of the buckling torque, which buckling gives."
        )
    if not any(part.tables for part in problem.parts):
        return problem, steady
    loads = [load for load in problem.loads if load.kind != "temperature"]
    parts = warmed_parts(problem, steady) or Heated(problem).at(0.0 if steady is None else steady.prestress.time).parts
    return replace(problem, parts=parts, loads=loads), steady


def warmed_parts(problem: Problem, steady: Stiffening | None) -> list[Part]:
    """The parts at the preload's temperature; none if they have no tables, or a temperature of their own."""
    if steady is None or problem.heating or steady.prestress.problem.space is not problem.space:
        return []
    if not any(part.tables for part in problem.parts):
        return []
    return Heated(replace(problem, loads=heatings(steady.prestress.problem))).at(steady.prestress.time).parts


def warn_of_loads(problem: Problem, steady: Stiffening | None, cure: str) -> None:
    """Loads that are also the preload's are not left out."""
    loaded = None if steady is None else steady.prestress.problem
    known = set() if loaded is None else {a.name for a in [*loaded.loads, *heatings(loaded), *loaded.supports.actions]}
    actions = [*problem.loads, *problem.supports.actions]
    if names := [action.name for action in actions if not action.is_zero and action.name not in known]:
        warn(f"The modes leave out {', '.join(dict.fromkeys(names))}, and every support holds at zero. {cure}")


def _prestress(preload: State) -> Prestress:
    if (fault := _fault(preload)) is not None:
        raise AxifemError(fault)
    return prestress_of(solution_of(preload))


def _fault(preload: State) -> str | None:
    cure = "Give the state that static returns for a model of wavenumber 0."
    if not isinstance(preload, State) or isinstance(preload, BucklingMode):
        return f"preload must be a static state, not {preload!r}. {cure}"
    summed = type(preload) is not State and not isinstance(preload, Mode)
    if summed or (solution := solution_of(preload)).problem.wavenumber != 0:
        return f"The preload is not of wavenumber 0 alone. {VARIES} {cure}"
    return None if solution.kind == "static" else f"A preload must be at rest, and {preload!r} moves. {cure}"
