"""A close view of each peak, with the mesh, and the list of singular points."""

from collections.abc import Iterator

import numpy as np

from axifem.case._result_kinds import unit_of
from axifem.pictures._close_up import CloseUp
from axifem.report import _views
from axifem.report._answer import (
    above_round_off,
    meaningful,
    size_of,
    where_words,
)
from axifem.report._content import Summary
from axifem.report._html import Markup, figure, side_by_side, table
from axifem.report._terminal import Table
from axifem.report._wording import error_words, headed, measured, numeral, rounded
from axifem.report.sections._report import Report
from axifem.results._quantities import QUANTITIES

_MOST = 8


def peaks(report: Report) -> Iterator[Markup]:
    summary, units = report.summary, report.case.units
    if "peaks" not in summary or not report.is_stressed:
        return
    close_up, views, shown = CloseUp(report.content.main), list[Markup](), list[tuple[np.ndarray, float]]()
    for field, words, peak in _worth_a_look(summary):
        point, singular = np.array([peak["r"], peak["z"]]), peak.get("singular", False)
        if len(views) == _MOST or any(np.abs(point - other).max() <= reach / 2 for other, reach in shown):
            continue
        quantity = QUANTITIES[field]
        close_up = CloseUp(report.at_angle(peak["angle"])) if "angle" in peak else close_up
        reach = close_up.reach(quantity, point)
        shown.append((point, 0.0 if singular else reach))
        picture = close_up.of_peak(quantity, point, reach, _views.labels_for(field, report.case))
        error = "" if peak.get("error") is None else f" {error_words(peak['error'])}"
        caption = f"{words}: {measured(peak['value'], 'stress', units, 4)}{error}, {where_words(peak, summary)}."
        views.append(figure(picture, caption + " This point is singular, so the value is only this mesh's." * singular))
    yield report.heading("Peaks")
    yield side_by_side(views)
    size = size_of(summary)
    rows = [(x["cause"], *(numeral(rounded(x[axis], size)) for axis in "rz")) for x in summary["singular_points"]]
    note = "Linear elasticity has no finite stress at these points, so a finer mesh only raises the value there."
    note += f" summary.json has {len(rows) - 30} more." * (len(rows) > 30)
    yield table(Table("Singular points", ("cause", *(headed(x, unit_of(x, units)) for x in "rz")), rows[:30], 1, note))


def _worth_a_look(summary: Summary) -> Iterator[tuple[str, str, Summary]]:
    """Those of the state that is drawn, from the most important. A minor tension or compression is passed over."""
    parts = summary["peaks"]
    top = parts["von_mises"]
    found = [("von_mises", "Peak von Mises stress", meaningful(top)), ("von_mises", "Largest value on the mesh", top)]
    for field in ("tresca", "principal_1", "principal_3"):
        if abs((peak := meaningful(parts[field]))["value"]) > meaningful(top)["value"] / 2:
            found.append((field, QUANTITIES[field].words, peak))
    found += [("von_mises", f"Peak in {name}", meaningful(x)) for name, x in parts["von_mises_by_region"].items()]
    for field, words, peak in found:
        if all(peak.get(key) == top.get(key) for key in ("time", "frequency")) and above_round_off(
            peak["value"], summary
        ):
            yield field, words, peak
