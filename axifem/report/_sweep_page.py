"""The one report of a sweep, or of named cases."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from axifem.case._case import Case
from axifem.case._runs import runs_of
from axifem.report._answer import checks_table, remarks
from axifem.report._content import Drawn, Outcome, Summary
from axifem.report._frame import closing, opening, write_page
from axifem.report._html import Markup, figure, side_by_side, table, tag
from axifem.report._model_tables import parameters_table
from axifem.report._page import OF_A_RUN
from axifem.report._result_tables import convergence_table
from axifem.report._sweep_charts import sweep_charts
from axifem.report._sweep_tables import run_words, runs_tables, runs_words
from axifem.report._wording import analysis_words
from axifem.report.sections._answer import answer
from axifem.report.sections._model import drawing
from axifem.report.sections._report import Report


def write_sweep_page(case: Case, model: Drawn, outcomes: Sequence[Outcome], summary: Summary, path: Path) -> None:
    """``model`` is the run that is drawn."""
    write_page(case, _body(case, model, outcomes, summary), path)


def _verdicts(case: Case, done: Sequence[Outcome]) -> Iterator[Markup]:
    """The checks of the run that comes nearest to a limit, and each remark or note once."""

    def utilisation(outcome: Outcome) -> float:
        return max((x.get("utilisation", -1.0) for x in outcome.summary.get("linearized", {}).values()), default=-1.0)

    if utilisation(worst := max(done, key=utilisation)) >= 0:
        failed = sum(utilisation(outcome) > 1 for outcome in done)
        words = f"{failed} of {len(done)} runs failed a check." if failed else "Every run passed every check."
        yield tag("p", tag("b", words), class_="card failed" if failed else "card passed")
        title = f"Checks of the run with the largest utilisation: {run_words(case, worst)}"
        yield table(checks_table(worst.summary)._replace(title=title))
    for words_of in (remarks, lambda summary: summary.get("notes", ())):
        if first := next((each for each in done if each.content is None and any(words_of(each.summary))), None):
            for words in words_of(first.summary):
                yield tag("p", f"{words} (First with {run_words(case, first)}.)", class_="remark")


def _body(case: Case, model: Drawn, outcomes: Sequence[Outcome], summary: Summary) -> Iterator[Markup]:
    done, count = [outcome for outcome in outcomes if not outcome.error], len(runs_of(case.tables))
    yield from opening(case, f"{analysis_words(case)}. {runs_words(case)}")
    if len(outcomes) < count:
        yield tag("p", f"It was stopped after {len(outcomes):,} of {count:,} runs.", class_="warning")
    for outcome in outcomes:
        if outcome.error:
            yield tag("p", f"The run with {run_words(case, outcome)} failed: {outcome.error}", class_="warning")
    yield from (tag("p", warning, class_="warning") for warning in summary["warnings"])
    yield from _verdicts(case, done)
    yield tag("h2", "Results")
    yield side_by_side(figure(*chart) for chart in sweep_charts(case, done))
    yield from map(table, runs_tables(case, outcomes))
    yield tag("p", "sweep.csv has every column, and runs/ has the fields and the summary of each run.", class_="note")
    for outcome in done:
        if outcome.content is not None:
            yield tag("h2", run_words(case, outcome))
            report = Report(outcome.content, outcome.summary | {"warnings": []}, "h3")
            yield from (part for section in (answer, *OF_A_RUN) for part in section(report))
            if "convergence" in outcome.summary:
                yield table(convergence_table(outcome.summary))
    yield tag("h2", "Model")
    yield from drawing(model, "Half of the cross-section, undeformed, with the parameters below.")
    yield table(parameters_table(model.case))
    yield from closing(case, summary)
