"""The results as tables."""

from collections.abc import Iterator

from axifem.report._html import Markup, table, tag
from axifem.report._result_tables import SUM_NOTE, result_tables, tensors_table
from axifem.report.sections._report import Report


def results(report: Report) -> Iterator[Markup]:
    summary = report.summary
    yield report.heading("Results")
    yield from map(table, result_tables(summary))
    if report.case.summed:
        yield tag("p", SUM_NOTE, class_="note")
    elif any(summary["model"]["wavenumbers"]) and summary.get("probes") and report.case.kind != "buckling":
        words = "Components are factors of cos nθ or sin nθ, unless a probe gives an angle."
        yield tag("p", f"{words} Equivalent and principal stresses are the largest round the circle.", class_="note")


def details(report: Report) -> Iterator[Markup]:
    if report.summary.get("linearized"):
        yield report.heading("Details")
        yield table(tensors_table(report.summary))
