"""What came of solving more than once: a tuning, and the change on a finer mesh."""

from collections.abc import Iterator

from axifem.report._html import Markup, figure, table, tag
from axifem.report._result_tables import convergence_table
from axifem.report._sweep_charts import tuning_chart
from axifem.report._sweep_tables import tuning_words
from axifem.report.sections._report import Report


def tuning(report: Report) -> Iterator[Markup]:
    if part := report.summary.get("tune"):
        yield report.heading("Tuning")
        yield tag("p", tuning_words(report.case, part))
        yield figure(tuning_chart(report.case, part), "The values that were tried, and the target.")


def convergence(report: Report) -> Iterator[Markup]:
    if "convergence" in report.summary:
        yield report.heading("Convergence")
        yield table(convergence_table(report.summary))
    elif report.case.kind in ("transient", "harmonic", "campbell") or "heat" in report.case.tables:
        # The others state their errors.
        yield report.heading("Convergence")
        yield tag("p", "Not checked. To see how far these results move on a finer mesh, run with --converge.")
