"""report.html: one file, with its pictures inside it and no script."""

import datetime
import functools
from collections.abc import Iterable, Iterator
from importlib import resources
from pathlib import Path

from axifem.pictures._screen import CannotDraw
from axifem.report import _views
from axifem.report._charts import charts
from axifem.report._content import Content, Summary
from axifem.report._diagram import model_picture
from axifem.report._html import Markup, figure, join, table, tag
from axifem.report._model_tables import conditions_table, facts_table
from axifem.report._result_tables import convergence_table, result_tables, tensors_table
from axifem.report._wording import analysis_words, counted, numeral
from axifem.runtime._errors import warn
from axifem.runtime._files import replacing

_POLICY = {
    "http-equiv": "Content-Security-Policy",
    "content": "default-src 'none'; img-src data:; style-src 'unsafe-inline'",
}


class Page:
    def __init__(self, content: Content) -> None:
        self._content, self._case = content, content.case

    def write(self, summary: Summary, path: Path) -> None:
        title = self._case.tables.get("output", {}).get("title", self._case.path.stem)
        style = Markup(resources.files(__package__).joinpath("style.css").read_text(encoding="utf-8"))
        viewport = tag("meta", name="viewport", content="width=device-width, initial-scale=1")
        head = tag("meta", charset="utf-8"), tag("meta", **_POLICY), viewport, tag("title", title), tag("style", style)
        page = tag("html", tag("head", *head), tag("body", tag("h1", title), *self._body(summary)), lang="en")
        with replacing(path) as file:
            file.write(f"<!DOCTYPE html>\n{page}\n".encode(errors="backslashreplace"))

    def _body(self, summary: Summary) -> Iterator[Markup]:
        case, (model, results) = self._case, self._pictures  # first, as drawing may warn
        units = case.tables.get("output", {}).get("units", "those of the case file")
        yield tag("p", analysis_words(case))
        yield tag("p", f"{case.path.name}  ·  {datetime.date.today()}  ·  units: {units}", class_="note")
        yield tag("div", *(_card(*card) for card in _headlines(summary)), class_="cards")
        yield from (tag("p", warning, class_="warning") for warning in summary["warnings"])
        yield tag("h2", "Model")
        yield _side_by_side([model, tag("div", table(facts_table(summary["model"])))], "model")
        yield table(conditions_table(case))
        yield tag("h2", "Results")
        yield from map(table, result_tables(summary))
        if any(summary["model"]["wavenumbers"]) and summary.get("probes"):
            words = "Components are factors of cos nθ or sin nθ, unless a probe gives an angle."
            yield tag("p", f"{words} Von Mises is the largest round the circle.", class_="note")
        yield results
        yield tag("h2", "Convergence")
        if "convergence" in summary:
            yield table(convergence_table(summary))
        else:
            yield tag("p", "Not checked. To see how far these results move on a finer mesh, run with --converge.")
        if summary.get("linearized"):
            yield join([tag("h2", "Details"), table(tensors_table(summary))])
        yield tag("h2", "Case file")
        yield tag("pre", case.tables.place.text)
        software = ", ".join(f"{name} {version}" for name, version in summary["versions"].items())
        yield tag(
            "footer", f"Linear elasticity with small displacements. {software}; {counted(summary['ranks'], 'rank')}."
        )

    @functools.cached_property
    def _pictures(self) -> tuple[Markup, Markup]:
        """That of the model, and those of the results."""
        content, kind = self._content, self._case.kind
        assert content.grid is not None
        model = figure(model_picture(self._case, content.grid), "Half of the cross-section, undeformed.")
        usual, parts = content.shapes[0] if content.shapes else content.worst, []
        try:
            if content.shapes:
                parts += [tag("h2", "Mode shapes"), _side_by_side(_views.shapes(content), "many")]
            if content.shapes or kind != "modal":
                parts += [tag("h2", "Contours"), _side_by_side(_views.contours(content, usual))]
            parts += [_side_by_side(_views.wishes(content, usual))]
        except CannotDraw as error:
            warn(f"The report has no contours. {error}")
        if kind in ("transient", "harmonic") and content.history.seen > 1:
            heading = tag("h2", "Histories" if kind == "transient" else "Response curves")
            parts[:0] = [heading, _side_by_side(figure(*chart) for chart in charts(content.history))]
        return model, join(parts)


def _side_by_side(parts: Iterable[Markup], kind: str = "") -> Markup:
    return tag("div", *parts, class_=f"figures {kind}".strip())


def _card(name: str, value: str, detail: str) -> Markup:
    return tag("div", tag("span", name), tag("b", value), tag("span", detail), class_="card")


def _headlines(summary: Summary) -> Iterator[tuple[str, str, str]]:
    if "modes" in summary:
        elastic = [(number, mode) for number, mode in enumerate(summary["modes"], start=1) if mode["frequency"] > 0]
        for number, mode in elastic[:3]:
            yield f"Mode {number}", f"{numeral(mode['frequency'])} Hz", f"n = {mode['wavenumber']}"
    else:
        moment = {"transient": ", t = {time}", "harmonic": ", {frequency} Hz"}.get(summary["analysis"], "")
        for name, key in (("Peak von Mises stress", "von_mises"), ("Largest displacement", "displacement")):
            peak = summary["peaks"][key]
            place = f"at r = {numeral(peak['r'], 4)}, z = {numeral(peak['z'], 4)}"
            yield (
                name,
                numeral(peak["value"], 4),
                place + moment.format(**{key: numeral(x, 6) for key, x in peak.items()}),
            )
    if summary["model"]["mass"] is not None:
        yield "Mass", numeral(summary["model"]["mass"], 4), "of the whole body"
