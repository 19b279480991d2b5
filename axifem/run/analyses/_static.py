"""A static analysis."""

from collections.abc import Iterator

from axifem.algebra._free import FreeMotions
from axifem.algebra._operators import Operators
from axifem.analysis import _checks
from axifem.analysis._equilibrium import check_balance
from axifem.analysis._static import static
from axifem.physics._model import Model, summed_in
from axifem.physics._problem import Problem
from axifem.report._content import Summary
from axifem.run._assessment import assess_stress, buckling_note
from axifem.run._collector import Collector
from axifem.run._extremes import extremes
from axifem.run._heat_summary import heat_notes, heat_summary
from axifem.run._study import Study
from axifem.state._assessment import load_balance
from axifem.state._state import State


def check(study: Study) -> None:
    check_loads(study, [study.case.analysis.get("time", 0.0)])


def check_loads(study: Study, times: list[float]) -> None:
    if study.heating:
        study.heating.check()
        study.heating.load_evenly(study.models[0])
    for time in times:
        check_equilibrium(study.models[0], time)


def heated_model(study: Study) -> Model:
    if study.heating:
        study.heating.load(study.models[0])
    return study.models[0]


def check_equilibrium(model: Model, time: float) -> None:
    for problem in first_terms(model, "static", time) if summed_in(model) else [_checks.check(model, "static", time)]:
        operators = Operators(problem)
        problem.supports.displacement(time)
        for each in filter(operators.excited, operators.blocks):
            check_balance(operators, each, FreeMotions(each), time, problem.factors(time))


def first_terms(model: Model, analysis: _checks.Analysis, time: float = 0.0) -> list[Problem]:
    """Check a sum and split its loads. Gives the terms that have resultants."""
    from axifem.analysis.around._choice import Choice
    from axifem.analysis.around._terms import checked_sum
    from axifem.physics.around._expansion import Expansion

    body = checked_sum(model, analysis).at(time)
    expansion = Expansion(body, summed_in(model) or "all", [time])
    return [expansion.term(key, body) for key in Choice(expansion, body).keys if key[0] <= 1]


def states(study: Study) -> Iterator[State]:
    state = static(heated_model(study), **study.options)
    if "tolerance" in study.options:
        study.adopt(state)
    yield state


def results(collector: Collector) -> Summary:
    return extremes(collector, varying=False) | heat_summary(collector)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    assess_stress(collector, summary, errors=errors)
    summary["notes"] += heat_notes(collector) + buckling_note(collector.study.case, collector.worst)
    if collector.study.case.summed:
        from axifem.run._summed import as_sum
        from axifem.state._wavenumber_report import balance_of

        totals = balance_of(as_sum(collector.worst))
    else:
        totals = load_balance(collector.worst)
    summary["balance"] = {name: {"loads": float(a), "reactions": float(b)} for name, (a, b) in totals.items()}
