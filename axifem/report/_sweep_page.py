"""The one report of a sweep, or of named cases."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from axifem.case._case import Case
from axifem.case._runs import runs_of
from axifem.mesh._grid import Grid
from axifem.report._content import Outcome, Summary
from axifem.report._diagram import model_picture
from axifem.report._frame import closing, opening, write_page
from axifem.report._html import Markup, figure, side_by_side, table, tag
from axifem.report._model_tables import conditions_table, parameters_table
from axifem.report._page import result_pictures
from axifem.report._result_tables import convergence_table, result_tables
from axifem.report._sweep_charts import sweep_charts
from axifem.report._sweep_tables import run_words, runs_tables, runs_words
from axifem.report._wording import analysis_words


def write_sweep_page(
    case: Case, model: tuple[Case, Grid], outcomes: Sequence[Outcome], summary: Summary, path: Path
) -> None:
    """``model`` is the run that is drawn."""
    write_page(case, _body(case, model, outcomes, summary), path)


def _body(case: Case, model: tuple[Case, Grid], outcomes: Sequence[Outcome], summary: Summary) -> Iterator[Markup]:
    done, count = [outcome for outcome in outcomes if not outcome.error], len(runs_of(case.tables))
    yield from opening(case, f"{analysis_words(case)}. {runs_words(case)}")
    if len(outcomes) < count:
        yield tag("p", f"It was stopped after {len(outcomes):,} of {count:,} runs.", class_="warning")
    for outcome in outcomes:
        if outcome.error:
            yield tag("p", f"The run with {run_words(case, outcome)} failed: {outcome.error}", class_="warning")
    yield from (tag("p", warning, class_="warning") for warning in summary["warnings"])
    yield tag("h2", "Results")
    yield side_by_side(figure(*chart) for chart in sweep_charts(case, done))
    yield from map(table, runs_tables(case, outcomes))
    yield tag("p", "sweep.csv has every column, and runs/ has the fields and the summary of each run.", class_="note")
    for outcome in done:
        if outcome.content is not None:
            yield tag("h2", run_words(case, outcome))
            yield from map(table, result_tables(outcome.summary))
            if "convergence" in outcome.summary:
                yield table(convergence_table(outcome.summary))
            yield result_pictures(outcome.content, heading="h3")
    yield tag("h2", "Model")
    picture = figure(model_picture(*model), "Half of the cross-section, undeformed, with these parameters.")
    yield side_by_side([picture, tag("div", table(parameters_table(model[0])))], "model")
    yield table(conditions_table(model[0]))
    yield from closing(case, summary)
