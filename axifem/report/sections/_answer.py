"""The opening of a report: the result, its error, and each check."""

from collections.abc import Iterator

from axifem.report._answer import (
    Headline,
    checks_table,
    headlines,
    remarks,
)
from axifem.report._html import Markup, table, tag
from axifem.report._wording import written
from axifem.report.sections._report import Report


def answer(report: Report) -> Iterator[Markup]:
    summary = report.summary
    name = summary.get("tune", {}).get("vary")
    tuned = [Headline(name, written(report.case.parameters[name]), "as tuned")] if name else []
    yield tag("div", *map(_card, (*tuned, *headlines(summary))), class_="cards")
    yield from (tag("p", warning, class_="warning") for warning in summary["warnings"])
    yield from (tag("p", words, class_="remark") for words in (*remarks(summary), *summary.get("notes", ())))
    yield table(checks_table(summary))


def _card(headline: Headline) -> Markup:
    details = (
        tag("span", words.replace(" = ", "\N{NBSP}=\N{NBSP}")) for words in (headline.error, headline.detail) if words
    )
    kind = f"card {headline.verdict}".strip()
    return tag("div", tag("span", headline.name), tag("b", headline.value), *details, class_=kind)
