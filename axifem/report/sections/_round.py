"""A sum of wavenumbers round the circles through its peaks, and the share of each wavenumber."""

from collections.abc import Iterator

import numpy as np
from matplotlib.ticker import MaxNLocator

from axifem.pictures._polar import polar
from axifem.report import _views
from axifem.report._answer import meaningful
from axifem.report._charts import COLOURS, chart, finished
from axifem.report._html import Markup, figure, side_by_side
from axifem.report._picture_file import as_png
from axifem.report.sections._report import Report
from axifem.results._quantities import QUANTITIES
from axifem.results.around._scan import values_of


def round_the_axis(report: Report) -> Iterator[Markup]:
    fields, summary = report.content.main, report.summary
    if fields.around is None or not summary["energy_shares"]:
        return
    waves, tables, angles = fields.around.waves, fields.around.tables, fields.around.waves.circle(24, 360)

    def plot(field: str, point: int, words: str) -> Markup:
        quantity, place = QUANTITIES[field], tuple(fields.grid.points[point].tolist())
        values = values_of(quantity, waves.round(tables[quantity.source][:, [point]], angles)[0])
        picture = polar(angles, values, quantity, place, _views.labels_for(field, report.case))
        return figure(as_png(picture), f"{quantity.words}{report.when}, round the circle through {words}.")

    peak, motion = meaningful(summary["peaks"]["von_mises"]), summary["peaks"]["displacement"]
    gaps = np.linalg.norm(fields.grid.points - [peak["r"], peak["z"]], axis=1)
    sides = np.flatnonzero(gaps <= gaps.min() * (1 + 1e-9))  # a node on a joint is there twice
    stressed = int(sides[report.at_angle(peak["angle"]).von_mises[sides].argmax()])
    moved = int(np.linalg.norm(fields.grid.points - [motion["r"], motion["z"]], axis=1).argmin())
    main = np.abs(waves.round(tables["displacement"][:, [moved]], angles)[0]).max(axis=0) * [1.001, 1, 1]
    plots = [plot("von_mises", stressed, "its peak")] if report.is_stressed else []
    plots.append(plot(("u_r", "u_z", "u_theta")[main.argmax()], moved, "the largest displacement"))
    yield report.heading("Round the axis")
    yield side_by_side([*plots, _shares(report)])


def _shares(report: Report) -> Markup:
    numbers, shares = np.array([(each["wavenumber"], each["share"]) for each in report.summary["energy_shares"]]).T
    shown = numbers <= max(numbers[shares >= 1e-3 * shares.max()].max(), 12)
    with chart() as axes:
        axes.bar(numbers[shown], 100 * shares[shown], color=COLOURS[0], zorder=2)
        axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
        picture = finished(axes, "wavenumber, n", "share of the strain energy, %")
    rest = " Those further on are too small to be seen." * (not shown.all())
    return figure(picture, f"The share of each wavenumber{report.when}.{rest}")
