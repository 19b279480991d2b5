"""Results against time or frequency."""

from collections.abc import Iterator

from axifem.report._charts import charts
from axifem.report._html import Markup, figure, side_by_side
from axifem.report.sections._report import Report

_TITLES = {"harmonic": "Response curves"} | dict.fromkeys(("transient", "quasistatic", "unsteady"), "Histories")


def histories(report: Report) -> Iterator[Markup]:
    if report.case.kind in _TITLES and report.content.history.seen > 1:
        yield report.heading(_TITLES[report.case.kind])
        yield side_by_side(figure(*chart) for chart in charts(report.content.history, report.case.units))
