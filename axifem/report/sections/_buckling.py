"""The lowest buckling factor of each wavenumber."""

from collections.abc import Iterator

import numpy as np
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from axifem.pictures._scene import GREY
from axifem.report._charts import COLOURS, chart, svg
from axifem.report._html import Markup, figure
from axifem.report._wording import numeral
from axifem.report.sections._report import Report

_ABOVE = 30  # times the lowest factor, past which the curve leaves the chart


def buckling(report: Report) -> Iterator[Markup]:
    points = report.summary.get("factor_by_wavenumber", ())
    if len(points) < 2:
        return
    modes, plain = report.summary["modes"], FuncFormatter(lambda value, _: numeral(value))
    numbers, factors = np.array([(each["wavenumber"], each["factor"]) for each in points]).T
    lowest = modes[0]["factor"]
    top = max(min(factors.max(), _ABOVE * lowest), modes[-1]["factor"], 2 * lowest)
    shown = numbers[: np.flatnonzero(factors <= top)[-1] + 2]
    with chart() as axes:
        axes.plot(numbers, factors, color=COLOURS[0], linewidth=1.3, marker=".", label="lowest of each wavenumber")
        found = [mode["wavenumber"] for mode in modes], report.summary["factors"]
        axes.plot(*found, "o", color=COLOURS[1], markerfacecolor="none", markersize=9, label="modes in the table")
        axes.axhline(1, color=GREY, linewidth=1, dashes=(5, 3))
        axes.set(yscale="log", ylim=(lowest / 1.5, 1.2 * top), xlim=(shown[0] - 0.5, max(*shown, *found[0]) + 0.5))
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.yaxis.set_major_formatter(plain)
        axes.yaxis.set_minor_formatter(NullFormatter())
        axes.set_xlabel("waves round the axis, n", fontsize=11)
        axes.set_ylabel("buckling factor", fontsize=11)
        sheet = axes.get_figure(root=True)
        assert sheet is not None
        sheet.legend(loc="upper right", ncols=2, frameon=False, fontsize=9.5)
        picture = svg(sheet)
    yield report.heading("Factor against wavenumber")
    yield figure(picture, f"The least factor is {numeral(lowest)}, at n = {modes[0]['wavenumber']}.")
