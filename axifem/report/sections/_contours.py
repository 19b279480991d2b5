"""Pictures of the whole body. They alone need OpenGL."""

from collections.abc import Iterator

from axifem.pictures._screen import CannotDraw
from axifem.report import _views
from axifem.report._html import Markup, side_by_side
from axifem.report.sections._report import Report
from axifem.runtime._errors import warn


def contours(report: Report) -> Iterator[Markup]:
    content, parts = report.content, []
    title = "Mode shapes" + " at the highest speed" * (report.case.kind == "campbell")
    try:
        if content.shapes:
            parts += [report.heading(title), side_by_side(_views.shapes(content, report.summary), "many")]
        if content.shapes or not report.case.of_modes:
            usual = _views.contours(content, report.when, stressed=report.is_stressed)
            parts += [report.heading("Contours"), side_by_side(usual)]
        parts += [side_by_side(_views.wishes(content))]
    except CannotDraw as error:
        warn(f"The report has no contours. {error}")
    yield from parts
