"""report.html: one file, with its pictures inside it and no script."""

import functools
from collections.abc import Iterator
from pathlib import Path

from axifem.pictures._screen import CannotDraw
from axifem.report import _views
from axifem.report._charts import charts
from axifem.report._content import Content, Summary
from axifem.report._diagram import model_picture
from axifem.report._frame import closing, opening, write_page
from axifem.report._html import Markup, figure, join, side_by_side, table, tag
from axifem.report._model_tables import conditions_table, facts_table, parameters_table
from axifem.report._result_tables import convergence_table, result_tables, tensors_table
from axifem.report._sweep_charts import tuning_chart
from axifem.report._sweep_tables import tuning_words
from axifem.report._wording import analysis_words, measured, numeral, written
from axifem.runtime._errors import warn


class Page:
    def __init__(self, content: Content) -> None:
        self._content, self._case = content, content.case

    def write(self, summary: Summary, path: Path) -> None:
        write_page(self._case, self._body(summary), path)

    def _body(self, summary: Summary) -> Iterator[Markup]:
        case, (model, results) = self._case, self._pictures  # first, as drawing may warn
        yield from opening(case, analysis_words(case))
        name = summary.get("tune", {}).get("vary")
        tuned = [(name, written(case.parameters[name]), "as tuned")] if name else []
        yield tag("div", *(_card(*card) for card in (*tuned, *_headlines(summary))), class_="cards")
        yield from (tag("p", warning, class_="warning") for warning in summary["warnings"])
        yield tag("h2", "Model")
        yield side_by_side([model, tag("div", table(facts_table(summary["model"], case.units)))], "model")
        if case.parameters:
            yield table(parameters_table(case))
        yield table(conditions_table(case))
        yield tag("h2", "Results")
        yield from map(table, result_tables(summary))
        if any(summary["model"]["wavenumbers"]) and summary.get("probes"):
            words = "Components are factors of cos nθ or sin nθ, unless a probe gives an angle."
            yield tag("p", f"{words} Von Mises is the largest round the circle.", class_="note")
        yield results
        if "tune" in summary:
            yield join([tag("h2", "Tuning"), tag("p", tuning_words(case, summary["tune"]))])
            yield figure(tuning_chart(case, summary["tune"]), "The values that were tried, and the target.")
        yield tag("h2", "Convergence")
        if "convergence" in summary:
            yield table(convergence_table(summary))
        else:
            yield tag("p", "Not checked. To see how far these results move on a finer mesh, run with --converge.")
        if summary.get("linearized"):
            yield join([tag("h2", "Details"), table(tensors_table(summary))])
        yield from closing(case, summary)

    @functools.cached_property
    def _pictures(self) -> tuple[Markup, Markup]:
        """That of the model, and those of the results."""
        assert self._content.grid is not None
        model = figure(model_picture(self._case, self._content.grid), "Half of the cross-section, undeformed.")
        return model, result_pictures(self._content)


def result_pictures(content: Content, *, heading: str = "h2") -> Markup:
    kind, usual, parts = content.case.kind, content.shapes[0] if content.shapes else content.worst, []
    try:
        if content.shapes:
            parts += [tag(heading, "Mode shapes"), side_by_side(_views.shapes(content), "many")]
        if content.shapes or kind != "modal":
            parts += [tag(heading, "Contours"), side_by_side(_views.contours(content, usual))]
        parts += [side_by_side(_views.wishes(content, usual))]
    except CannotDraw as error:
        warn(f"The report has no contours. {error}")
    if kind in ("transient", "harmonic") and content.history.seen > 1:
        curves = side_by_side(figure(*chart) for chart in charts(content.history, content.case.units))
        parts[:0] = [tag(heading, "Histories" if kind == "transient" else "Response curves"), curves]
    return join(parts)


def _card(name: str, value: str, detail: str) -> Markup:
    return tag("div", tag("span", name), tag("b", value), tag("span", detail), class_="card")


def _headlines(summary: Summary) -> Iterator[tuple[str, str, str]]:
    units = summary.get("units")
    if "modes" in summary:
        elastic = [(number, mode) for number, mode in enumerate(summary["modes"], start=1) if mode["frequency"] > 0]
        for number, mode in elastic[:3]:
            yield f"Mode {number}", f"{numeral(mode['frequency'])} Hz", f"n = {mode['wavenumber']}"
    else:
        for name, key in (("Peak von Mises stress", "von_mises"), ("Largest displacement", "displacement")):
            peak = summary["peaks"][key]
            place = f"at r = {measured(peak['r'], 'r', units, 4)}, z = {measured(peak['z'], 'z', units, 4)}"
            if summary["analysis"] == "transient":
                place += f", t = {measured(peak['time'], 'time', units, 6)}"
            elif summary["analysis"] == "harmonic":
                place += f", {numeral(peak['frequency'], 6)} Hz"
            yield name, measured(peak["value"], key, units, 4), place
    if summary["model"]["mass"] is not None:
        yield "Mass", measured(summary["model"]["mass"], "mass", units, 4), "of the whole body"
