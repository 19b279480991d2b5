"""Each result against the parameter that was swept or tuned."""

import contextlib
import itertools
from collections.abc import Iterator, Sequence

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from axifem.case._case import Case
from axifem.case._result_kinds import kind_of_result
from axifem.pictures._scene import GREY
from axifem.pictures._sheet import house_style
from axifem.report._charts import COLOURS, svg
from axifem.report._content import Outcome, Summary
from axifem.report._sweep_tables import Result, main_results
from axifem.report._wording import headed, values_words

MOST_CHARTS = 24
_MOST_CURVES = 8
_MOST_BARS = 40


def sweep_charts(case: Case, done: Sequence[Outcome]) -> Iterator[tuple[bytes, str]]:
    """An SVG picture and its caption for each result."""
    results, sweep = list(main_results(case, done)), case.tables.get("sweep", {})
    if "tune" in case.tables:
        name = case.tables["tune"]["vary"]
        results.insert(0, Result(name, done[0].parameters[name].unit, [each.parameters[name] for each in done]))
    across = max(sweep, key=lambda name: len(sweep[name]), default=None)
    for result in results[:MOST_CHARTS]:
        with _chart() as (figure, axes):
            if across is None:
                caption = _bars(figure, axes, done, result)
            else:
                caption = _curves(figure, axes, done, result, across, [name for name in sweep if name != across])
            picture = svg(figure)
        yield picture, caption


def tuning_chart(case: Case, part: Summary) -> bytes:
    kind = kind_of_result(part["result"])
    with _chart() as (figure, axes):
        axes.axhline(part["target"], color=GREY, linewidth=1, dashes=(5, 3))
        axes.plot(*zip(*sorted(part["trials"]), strict=True), color=COLOURS[0], linewidth=1.3, marker=".")
        axes.plot(part["value"], part["reached"], color=COLOURS[1], marker="o")
        _label(
            axes,
            headed(part["vary"], part["value"].unit),
            headed(part["result"], kind.unit(case.units) if kind else ""),
        )
        return svg(figure)


@contextlib.contextmanager
def _chart() -> Iterator[tuple[Figure, Axes]]:
    with house_style(), rc_context({"svg.hashsalt": "axifem"}):
        figure = Figure(figsize=(6.4, 3.5), layout="constrained")
        axes = figure.add_subplot()
        axes.grid(color="#e3e6ea")
        axes.set_axisbelow(True)
        axes.spines[["top", "right"]].set_visible(False)
        yield figure, axes


def _label(axes: Axes, across: str, up: str) -> None:
    axes.set_xlabel(across[:70], fontsize=11, parse_math=False)
    axes.set_ylabel(up if len(up) < 40 else f"…{up[-39:]}", fontsize=11, parse_math=False)


def _bars(figure: Figure, axes: Axes, done: Sequence[Outcome], result: Result) -> str:
    values = [value or 0.0 for value in result.values[:_MOST_BARS]]
    axes.barh(range(len(values)), values, height=0.6, color=COLOURS[0])
    axes.set_yticks(range(len(values)), [str(each.name)[:30] for each in done[:_MOST_BARS]], parse_math=False)
    axes.invert_yaxis()
    figure.set_figheight(0.9 + 0.3 * len(values))
    _label(axes, headed(result.title, result.unit), "")
    return f"{result.title} in each case" + f" of the first {_MOST_BARS}" * (len(done) > _MOST_BARS) + "."


def _curves(figure: Figure, axes: Axes, done: Sequence[Outcome], result: Result, across: str, others: list[str]) -> str:
    """A curve for each case, and for each combination of the other parameters."""
    curves: dict[str, list[tuple[float, float]]] = {}
    for outcome, value in zip(done, result.values, strict=True):
        words = filter(None, [outcome.name, values_words({name: outcome.parameters[name] for name in others})])
        if value is not None:
            curves.setdefault(", ".join(words), []).append((outcome.parameters[across], value))
    shown = dict(itertools.islice(curves.items(), 0, None, -(-len(curves) // _MOST_CURVES)))
    for points, colour in zip(shown.values(), COLOURS, strict=False):
        axes.plot(*zip(*sorted(points), strict=True), color=colour, linewidth=1.3, marker="." * (len(points) <= 60))
    places = sorted({outcome.parameters[across] for outcome in done})
    if len(places) > 2 and places[-1] > 10 * places[len(places) // 2] and places[0] > 0:
        axes.set_xscale("log")
    axes.ticklabel_format(axis="y", useOffset=False)
    _label(axes, headed(across, done[0].parameters[across].unit), headed(result.title, result.unit))
    if any(shown):
        names = [name[:50] for name in shown]
        columns = max(1, 66 // (max(map(len, names)) + 6))
        legend = figure.legend(axes.lines, names, loc="outside upper right", ncols=columns, frameon=False, fontsize=10)
        for text in legend.get_texts():
            text.set_parse_math(False)
    cut = f" ({len(shown)} of {len(curves)} curves; sweep.csv has all)" * (len(shown) < len(curves))
    return f"{result.title} against {across}{cut}."
