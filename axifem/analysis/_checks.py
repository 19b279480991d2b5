"""What each analysis makes of each feature of a model. docs/features.md has this as a table."""

from typing import Literal

from axifem.analysis._thermal_checks import heated_for
from axifem.physics._model import Model, problem_of
from axifem.physics._problem import Problem
from axifem.physics._resolution import check_steps
from axifem.physics.heat._heated import Heated
from axifem.runtime._errors import AxifemError, number, warn

type Analysis = Literal["static", "quasistatic", "transient", "modal", "harmonic"]


def check(model: Model, analysis: Analysis, time: float = 0.0) -> Problem:
    """The model as ``checked`` takes it, with E at the temperature of that time."""
    return checked(model, analysis).at(time)


def checked(model: Model, analysis: Analysis) -> Heated:
    """Take a snapshot of the model. Refuse what the analysis cannot use, and warn of what it leaves out."""
    if not isinstance(model, Model):
        raise AxifemError(f"{analysis} needs a Model, not {model!r}.")
    problem = problem_of(model)
    for part in problem.parts:
        check_steps(problem.space, part.cells, part.scale)
    if analysis not in ("static", "quasistatic"):
        for part in problem.parts:
            part.need("density", f"A {analysis} analysis")
    heated = heated_for(problem, analysis)
    {"transient": _transient, "modal": _modal, "harmonic": check_oscillating}.get(analysis, _static)(heated.problem)
    return heated


def hertz(name: str, given: object) -> float:
    frequency = number(name, given, at_least=0)
    if frequency and not 1e-100 < frequency < 1e100:
        raise AxifemError(
            f"{frequency:g} Hz is too extreme to work with in floating point. Choose another unit of time."
        )
    return frequency


def _static(problem: Problem) -> None:
    if problem.absorbing is not None:
        warn("An absorbing boundary carries no static load, so it is free here. To hold it, use fix.")


def _transient(problem: Problem) -> None:
    if any(part.loss_factor for part in problem.parts):
        warn("A transient leaves out loss_factor, which exists only at a fixed frequency. Use model.damping.")


def _modal(problem: Problem) -> None:
    loads = [action.name for action in [*problem.loads, *problem.supports.actions] if not action.is_zero]
    if loads:
        warn(
            f"The modes leave out {', '.join(dict.fromkeys(loads))}: spin and preload do not stiffen them, and every "
            "support holds at zero. To have them do so, give preload=ax.static(model), or for spin use campbell. "
            "Otherwise use a model without loads."
        )
    warn_of_damping(problem)


def warn_of_damping(problem: Problem) -> None:
    viscous = problem.mass_damping or problem.stiffness_damping or problem.absorbing is not None
    if viscous or any(part.loss_factor for part in problem.parts):
        warn(
            "The modes are undamped: they leave out damping, loss_factor and absorb. Use harmonic to see their effect."
        )


def check_oscillating(problem: Problem) -> None:
    for action in [*problem.loads, *problem.supports.actions]:
        if action.kind in ("gravity", "spin", "temperature"):
            raise AxifemError(
                f"{action.name} is a steady load, but in a harmonic analysis every load oscillates. Leave it out, and "
                "solve it with static, whose state can be the preload=. For a shaken base, use fix or body_force."
            )
        if action.amplitude.given or action.in_time:
            raise AxifemError(
                f"{action.name} has an amplitude or depends on model.t, which has no meaning in a harmonic analysis: "
                "there every load varies as exp(iωt). Leave the time out, or use transient."
            )
