"""report.html: its sections, in order."""

from collections.abc import Iterator
from pathlib import Path

from axifem.report._content import Content, Summary
from axifem.report._frame import closing, opening, write_page
from axifem.report._html import Markup, join
from axifem.report._wording import analysis_words
from axifem.report.sections._answer import answer
from axifem.report.sections._balance import balance
from axifem.report.sections._boundaries import boundaries
from axifem.report.sections._buckling import buckling
from axifem.report.sections._campbell import campbell
from axifem.report.sections._contacts import contacts
from axifem.report.sections._contours import contours
from axifem.report.sections._histories import histories
from axifem.report.sections._lines import lines
from axifem.report.sections._model import model
from axifem.report.sections._peaks import peaks
from axifem.report.sections._report import Report, Section
from axifem.report.sections._results import details, results
from axifem.report.sections._round import round_the_axis
from axifem.report.sections._trials import convergence, tuning

# They follow the answer. Each of a few named cases gets those of a run, and shares the rest.
OF_A_RUN: tuple[Section, ...] = (
    balance,
    results,
    buckling,
    campbell,
    histories,
    contacts,
    peaks,
    lines,
    round_the_axis,
    contours,
)
SECTIONS: tuple[Section, ...] = (model, *OF_A_RUN, boundaries, tuning, details)


class Page:
    def __init__(self, content: Content) -> None:
        self._content = content
        self._sections: Markup | None = None

    def write(self, summary: Summary, path: Path) -> None:
        """It may be written again, with more warnings and the results on a finer mesh. Nothing is drawn twice."""
        write_page(self._content.case, self._body(Report(self._content, summary)), path)

    def _body(self, report: Report) -> Iterator[Markup]:
        if self._sections is None:  # first, as drawing may warn
            self._sections = join(part for section in SECTIONS for part in section(report))
        yield from opening(report.case, analysis_words(report.case))
        yield from answer(report)
        yield self._sections
        yield from convergence(report)
        yield from closing(report.case, report.summary)
