"""Along each contact: the pressure, the gap and the slip, and which parts are open, closed or slipping."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from axifem.case._result_kinds import unit_of
from axifem.pictures._sheet import house_style
from axifem.report._answer import size_of
from axifem.report._charts import COLOURS, svg
from axifem.report._html import Markup, figure, side_by_side
from axifem.report._wording import headed, measured, numeral, rounded, with_unit, written
from axifem.report.sections._report import Report

if TYPE_CHECKING:
    from axifem.results._contact import Profile

_MOST = 12
_SHADES = {"closed": "#565c66", "slipping": "#e8a33d", "open": "#dfe3e8"}


def contacts(report: Report) -> Iterator[Markup]:
    names = list(report.summary.get("contacts", {}))
    if names:
        yield report.heading("Along the contacts" + f": the first {_MOST}" * (len(names) > _MOST))
        yield side_by_side(_figure(report, name) for name in names[:_MOST])


def _figure(report: Report, name: str) -> Markup:
    profiles = {time: each[name] for time, each in report.content.contacts.items()}
    along, size = next(iter(profiles.values())), size_of(report.summary)
    first, last = (written((rounded(float(along.r[i]), size), rounded(float(along.z[i]), size))) for i in (0, -1))
    course = with_unit(f"from {first} to {last}", unit_of("r", report.case.units))
    with house_style(), rc_context({"svg.hashsalt": "axifem"}):
        return figure(_plot(report, profiles), f"{name}, {course}. The slip is that of the first side on the second.")


def _plot(report: Report, profiles: "dict[float, Profile]") -> bytes:
    units, timed, motion = report.case.units, len(profiles) > 1, report.summary["peaks"]["displacement"]["value"]
    words = {"pressure": "pressure", "gap": "gap", "slip": "slip", "slip_theta": "slip round\nthe axis"}
    reach = {key: max(np.abs(getattr(each, key)).max() for each in profiles.values()) for key in words}
    keys = [key for key in words if key == "pressure" or reach[key] > 1e-7 * motion]
    heights = [2.0, *[1.2] * (len(keys) - 1), 0.2 * len(profiles) + 0.1]
    sheet = Figure(figsize=(6.4, sum(heights) + 1.3), layout="constrained")
    *panels, strips = sheet.subplots(len(heights), sharex=True, height_ratios=heights)
    for key, panel in zip(keys, panels, strict=True):
        for (time, along), colour in zip(profiles.items(), COLOURS, strict=False):
            label = f"t = {measured(time, 'time', units)}"
            panel.plot(along.distance, getattr(along, key), color=colour, linewidth=1.4, label=label)
        panel.set_ylabel(headed(words[key], unit_of(key.partition("_")[0], units)), fontsize=11)
        panel.update_datalim([(0, 0)])
        panel.ticklabel_format(axis="y", scilimits=(-3, 4), useOffset=False)
        panel.grid(color="#e3e6ea")
        panel.margins(x=0)
        panel.spines[["top", "right"]].set_visible(False)
    _strips(strips, profiles)
    strips.set_yticks(range(len(profiles) * timed), [numeral(time) for time in profiles if timed], fontsize=9)
    strips.set_ylabel(headed("t", unit_of("time", units)) * timed, fontsize=11)
    strips.set_xlabel(headed("distance along it", unit_of("r", units)), fontsize=11)
    if timed:
        sheet.legend(handles=list(panels[0].lines), loc="outside upper right", ncols=3, frameon=False, fontsize=9.5)
    shades = [Patch(color=colour, label=status) for status, colour in _SHADES.items()]
    sheet.legend(handles=shades, loc="outside lower right", ncols=3, frameon=False, fontsize=9.5)
    return svg(sheet)


def _strips(axes: Axes, profiles: "dict[float, Profile]") -> None:
    """A bar for each time, in the colours of its status."""
    for row, along in enumerate(profiles.values()):
        borders = np.r_[along.distance[0], (along.distance[1:] + along.distance[:-1]) / 2, along.distance[-1]]
        starts = np.flatnonzero(np.r_[True, along.status[1:] != along.status[:-1]])
        spans = list(zip(borders[starts], np.diff(np.r_[borders[starts], borders[-1]]), strict=True))
        axes.broken_barh(spans, (row - 0.4, 0.8), facecolors=[_SHADES[status] for status in along.status[starts]])
    axes.margins(0)
    axes.invert_yaxis()
    axes.spines[["top", "right", "left"]].set_visible(False)
