"""A case's preload: its static state, and its part of the summary."""

import contextlib
import warnings
from collections.abc import Iterator

from axifem.analysis import _checks
from axifem.analysis._static import static
from axifem.case._preload_rules import heat_is_preload
from axifem.physics._model import Model, problem_of
from axifem.report._content import COLDEST, HOTTEST, Summary
from axifem.results._peaks import MOTION, STRESS
from axifem.run._extremes import nested, peak_in
from axifem.run._joints import joint_cells
from axifem.run._study import Study
from axifem.run.analyses._static import check_equilibrium
from axifem.runtime._errors import AxifemError, AxifemWarning
from axifem.state._state import State, peaks_of


def preload_of(study: Study) -> State | None:
    """Solve it, if the case has one, after any steady temperature. Call this once, before the analysis."""
    if study.steady_heating:
        study.steady_heating.load_steadily(_heated(study))
    if study.preload_model is not None:
        with _in_the_preload():
            study.preload = static(study.preload_model)
    return study.preload


def check_with_preload(study: Study) -> None:
    """What shows without solving the preload."""
    assert study.preload_model is not None
    check_heating(study)
    with _in_the_preload():
        check_equilibrium(study.preload_model, 0.0)
    problem, kind = problem_of(study.models[0]), study.case.kind
    for part in problem.parts if kind != "buckling" else ():
        part.need("density", f"A {kind} analysis")
    if kind == "harmonic":
        _checks.check_oscillating(problem)
    elif kind != "buckling":
        _checks.warn_of_damping(problem)


def check_heating(study: Study) -> None:
    if study.steady_heating:
        study.steady_heating.check()
        study.steady_heating.load_evenly(_heated(study))


def _heated(study: Study) -> Model:
    return study.preload_model if study.preload_model and heat_is_preload(study.case.tables) else study.models[0]


def preload_summary(study: Study) -> Summary:
    return _of_preload(study) | _of_heat(study)


def _of_heat(study: Study) -> Summary:
    if study.steady_heating is None:
        return {}
    row = study.steady_heating.steady_cells()
    return {"heat": {column.quantity: peak_in(row, column) | {"time": 0.0} for column in (HOTTEST, COLDEST)}}


def _of_preload(study: Study) -> Summary:
    if study.preload is None:
        return {}
    row = peaks_of(study.preload)
    joints = {group: named for group, named in nested(joint_cells(study, study.preload)).items() if named}
    return {"preload": {"peaks": {"von_mises": peak_in(row, STRESS), "displacement": peak_in(row, MOTION)}, **joints}}


@contextlib.contextmanager
def _in_the_preload() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "All loads vanish", AxifemWarning)  # as at the start of a sweep
            yield
    except AxifemError as error:
        error.add_note("That was in the preload, which is solved with wavenumber 0 on the case's supports.")
        raise
