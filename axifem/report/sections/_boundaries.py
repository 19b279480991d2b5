"""The stress along each named boundary."""

from collections.abc import Iterator

import numpy as np

from axifem.pictures._scene import INK
from axifem.report import _views
from axifem.report._boundary_paths import Paths
from axifem.report._charts import COLOURS, chart, finished
from axifem.report._html import Markup, figure, side_by_side, tag
from axifem.report._wording import degrees, headed, rounded, with_unit, written
from axifem.report.sections._report import Report
from axifem.results._principal import principal

_MOST = 12


def boundaries(report: Report) -> Iterator[Markup]:
    grid, fields = report.content.grid, report.content.main
    if grid is None or "peaks" not in report.summary or not report.is_stressed:
        return
    paths = Paths(grid, fields.grid)
    found = {name: parts for name in grid.boundaries if (parts := paths.along(name))}
    names = sorted(found, key=lambda name: -float(f"{fields.von_mises[np.concatenate(found[name])].max():.6g}"))
    if names:
        yield report.heading("Stress along the boundaries")
        if len(names) > _MOST:
            yield tag("p", f"These are the {_MOST} most stressed of {len(names)}.", class_="note")
        yield side_by_side(_plot(report, name, found[name]) for name in names[:_MOST])


def _plot(report: Report, name: str, parts: list[np.ndarray]) -> Markup:
    fields = report.content.main
    labels, size = _views.labels_for("von_mises", report.case), float(np.ptp(fields.grid.points, axis=0).max())
    singular = np.array([[x["r"], x["z"]] for x in report.summary["singular_points"]]).reshape(-1, 2)
    with chart() as axes:
        start, marked = 0.0, False
        for nodes in parts:
            points = fields.grid.points[nodes]
            distance = start + np.r_[0, np.cumsum(np.linalg.norm(np.diff(points, axis=0), axis=1))]
            first, _, last = principal(fields.stress[nodes], fields.wavenumber).T
            curves = {"largest principal": first, "least principal": last, "von Mises": fields.von_mises[nodes]}
            for (words, values), colour in zip(curves.items(), (COLOURS[1], COLOURS[0], INK), strict=True):
                shown = np.where(np.abs(values) > report.summary["round_off"], values, 0.0)
                axes.plot(distance, shown, color=colour, linewidth=1.4, label="" if start else words)
            gaps = np.linalg.norm(points[:, None] - singular, axis=-1)
            for at in distance[(gaps < 1e-7 * size).any(axis=1)]:
                axes.axvline(at, color=COLOURS[3], linestyle=":", linewidth=2, label="" if marked else "singular point")
                marked = True
            start = distance[-1]
        picture = finished(axes, headed("distance along it", labels.length), headed("stress", labels.value))
    ends = [
        [written(tuple(rounded(x, size) for x in fields.grid.points[nodes[i]].tolist())) for i in (0, -1)]
        for nodes in parts[:3]
    ]
    course = "; then ".join(with_unit(f"from {a} to {b}", labels.length) for a, b in ends) + "; and so on" * (
        len(parts) > 3
    )
    angle = "" if fields.angle is None else f" at θ = {degrees(fields.angle)}"
    return figure(picture, f"{name}: the stress{report.when}{angle}, {course}.")
