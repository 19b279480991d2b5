"""What every report has: one file, with its pictures inside it and no script, that ends with the case."""

import datetime
from collections.abc import Iterable, Iterator
from importlib import resources
from pathlib import Path

from axifem.case._case import Case
from axifem.report._content import Summary
from axifem.report._html import Markup, tag
from axifem.report._wording import counted
from axifem.runtime._dimensions import FORCE, LENGTH, MASS, STRESS, TEMPERATURE, TIME
from axifem.runtime._files import replacing

_POLICY = {
    "http-equiv": "Content-Security-Policy",
    "content": "default-src 'none'; img-src data:; style-src 'unsafe-inline'",
}


def write_page(case: Case, body: Iterable[Markup], path: Path) -> None:
    title = case.tables.get("output", {}).get("title", case.path.stem)
    style = Markup(resources.files(__package__).joinpath("style.css").read_text(encoding="utf-8"))
    viewport = tag("meta", name="viewport", content="width=device-width, initial-scale=1")
    head = tag("meta", charset="utf-8"), tag("meta", **_POLICY), viewport, tag("title", title), tag("style", style)
    page = tag("html", tag("head", *head), tag("body", tag("h1", title), *body), lang="en")
    with replacing(path) as file:
        file.write(f"<!DOCTYPE html>\n{page}\n".encode(errors="backslashreplace"))


def opening(case: Case, words: str) -> Iterator[Markup]:
    units = case.tables.get("output", {}).get("units", "those of the case file")
    if case.units is not None:
        units = ", ".join(kind.unit(case.units) for kind in (LENGTH, FORCE, STRESS, MASS, TIME, TEMPERATURE))
    yield tag("p", words)
    yield tag("p", f"{case.path.name}  ·  {datetime.date.today()}  ·  units: {units}", class_="note")


def closing(case: Case, summary: Summary) -> Iterator[Markup]:
    yield tag("h2", "Case file")
    yield tag("pre", case.tables.place.text)
    software = ", ".join(f"{name} {version}" for name, version in summary["versions"].items())
    yield tag("footer", f"Linear elasticity with small displacements. {software}; {counted(summary['ranks'], 'rank')}.")
