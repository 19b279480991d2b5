"""Histories and response curves."""

import contextlib
import io
from collections.abc import Iterator

import numpy as np
from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from axifem.case._result_kinds import unit_of
from axifem.pictures._scene import GREY
from axifem.pictures._sheet import house_style
from axifem.report._content import BALANCE, COLDEST, HOTTEST
from axifem.report._wording import headed
from axifem.results._history import AXES, Column, History
from axifem.results._peaks import MOTION, STRESS

COLOURS = ("#1f63b5", "#d9590b", "#2f8f46", "#a1308f", "#14939b", "#7a5230", "#c8362b", "#565c66")
_NOISE = 1e-7  # of the largest of its kind; a curve that stays below is round-off

type Curves = dict[str, Column]


def charts(history: History, units: str | None) -> Iterator[tuple[bytes, str]]:
    """An SVG picture and its caption for each kind of quantity that is not zero throughout."""

    def of(group: str, *quantities: str, scale: float = 0.0) -> list[Column]:
        found = [column for column in history.curves if column.group == group and column.quantity in quantities]
        floor = _NOISE * max([scale, *map(history.largest, found)])
        return [column for column in found if history.largest(column) > floor]

    def by_name(columns: list[Column], quantity: str) -> Curves:
        return {column.name: column for column in columns if column.quantity == quantity}

    def reactions(*quantities: str, arm: float = 1.0) -> Curves:
        """Judged against the force that would do the work of the strain energy."""
        if MOTION not in history.curves or not history.largest(MOTION):
            return {}
        force = history.largest(Column("strain_energy")) / history.largest(MOTION)
        return {each.title: each for each in of("reactions", *quantities, scale=force * arm)}

    radius = history.largest(STRESS.beside("r")) if STRESS in history.curves else 0.0
    motions = of("probes", "u_r", "u_z", "u_theta")
    stresses = of("probes", *(f"stress_{axes}" for axes in AXES))
    main = max(stresses, key=history.largest).quantity if stresses else ""
    wanted: list[tuple[str, str, Curves]] = [
        *((u, f"Displacement {u} at the probes", by_name(motions, u)) for u in ("u_r", "u_z", "u_theta")),
        (main, f"The largest stress component at the probes, {main}", by_name(stresses, main)),
        (
            "von Mises",
            "Von Mises stress",
            {**by_name(of("probes", "von_mises"), "von_mises"), "(largest in the body)": STRESS},
        ),
        ("displacement", "The largest displacement in the body", {} if motions else {"": MOTION}),
        ("force", "Forces at the supports", reactions("force_r", "force_x", "force_y", "force_z")),
        ("moment", "Moments at the supports", reactions("torque", "moment", "moment_x", "moment_y", arm=radius)),
        ("energy", "Energy", {kind: Column(f"{kind}_energy") for kind in ("kinetic", "strain")}),
    ]
    extremes = {"(highest in the body)": HOTTEST, "(lowest in the body)": COLDEST}
    thermometers = [column for column in history.curves if column.quantity == "temperature"]
    stores = {"(released within)": BALANCE[1], "(being stored)": BALANCE[2]}
    wanted += [
        ("temperature", "Temperature", extremes | by_name(thermometers, "temperature")),
        ("power", "The heat that enters", by_name(of("flows", "flow"), "flow") | stores),
        ("mean pressure", "Mean pressure in the contacts", by_name(of("contacts", "mean_pressure"), "mean_pressure")),
        ("closed area", "Closed area of the contacts", by_name(of("contacts", "area"), "area")),
        ("force", "Force in the bolts", by_name(of("bolts", "force"), "force")),
    ]
    for label, caption, given in wanted:
        curves = {name: column for name, column in given.items() if _is_drawn(history, column)}
        if any(map(history.largest, curves.values())):
            cut = f" (the first {len(COLOURS)}; probes.csv has all)" * (len(curves) > len(COLOURS))
            with house_style(), rc_context({"svg.hashsalt": "axifem"}):
                picture = _chart(history, label, curves, units)
            yield picture, f"{caption}{cut}."


def _is_drawn(history: History, column: Column) -> bool:
    """A whole body's term that is zero throughout would only crowd the key."""
    idle = column in (Column("kinetic_energy"), *BALANCE) and column in history.curves and not history.largest(column)
    return column in history.curves and not idle


def _chart(history: History, label: str, curves: Curves, units: str | None) -> bytes:
    sweep, across = history.columns[0].quantity == "frequency", history.curve(history.columns[0])
    order = np.argsort(across, kind="stable")
    phases = [each.beside("phase") for each in curves.values()]
    phased = label.startswith("u_") and phases[0] in history.columns
    figure = Figure(figsize=(6.4, 4.2 if sweep else 3.5), layout="constrained")
    panels = figure.subplots(1 + phased, sharex=True, squeeze=False, height_ratios=[3, 1.1][: 1 + phased])[:, 0]
    for column, phase, colour in zip(curves.values(), phases, COLOURS, strict=False):
        style = {
            "color": GREY if column == STRESS else colour,
            "linewidth": 1.3,
            "marker": "." if len(across) <= 60 else "",
        }
        panels[0].plot(across[order], history.curve(column)[order], **style)
        if phased:
            panels[1].plot(across[order], np.degrees(np.unwrap(history.curve(phase)[order])), **style)
    if phased:
        low, high = np.array(panels[1].dataLim.intervaly) / 90
        panels[1].set_yticks(90 * np.arange(np.floor(low), high + 1, max(1, (high - low) // 2)))
        panels[1].set_ylabel("phase, °", fontsize=11)
    unit = unit_of(next(iter(curves.values())).quantity, units)
    panels[0].set_ylabel(headed(label + " (amplitude)" * phased, unit), fontsize=11)
    panels[-1].set_xlabel("frequency, Hz" if sweep else headed("time", unit_of("time", units)), fontsize=11)
    drawn = np.concatenate([line.get_ydata() for line in panels[0].lines])
    if sweep and drawn.max() > 20 * drawn.min() > 0:
        panels[0].set_yscale("log")
    else:
        panels[0].ticklabel_format(axis="y", scilimits=(-2, 4))
    if sweep and across.max() > 50 * across.min() > 0:
        panels[0].set_xscale("log")
    for panel in panels:
        panel.grid(color="#e3e6ea")
        panel.margins(x=0)
        panel.spines[["top", "right"]].set_visible(False)
    if any(curves):
        names = [name[:30] for name in curves][: len(COLOURS)]
        legend = figure.legend(panels[0].lines, names, loc="outside upper right", ncols=3, frameon=False, fontsize=10)
        for text in legend.get_texts():
            text.set_parse_math(False)
    return svg(figure)


@contextlib.contextmanager
def chart(height: float = 3.5) -> Iterator[Axes]:
    with house_style(), rc_context({"svg.hashsalt": "axifem"}):
        axes = Figure(figsize=(6.4, height)).add_axes((0.125, 0.58 / height, 0.855, 1 - 1.2 / height))
        axes.grid(color="#e3e6ea")
        axes.margins(x=0.01)
        axes.spines[["top", "right"]].set_visible(False)
        yield axes


def finished(axes: Axes, across: str, up: str) -> bytes:
    """A chart as SVG, with its labels and the key to its curves."""
    axes.set_xlabel(across, fontsize=11)
    axes.set_ylabel(up, fontsize=11)
    axes.update_datalim([(0, 0)])  # or round-off on an even stress would fill the chart
    axes.autoscale_view()
    axes.ticklabel_format(axis="y", scilimits=(-2, 4), useOffset=False)
    figure = axes.get_figure(root=True)
    assert figure is not None
    if count := len(axes.get_legend_handles_labels()[0]):
        figure.legend(
            loc="upper right",
            ncols=5 if count <= 5 else 4,
            frameon=False,
            fontsize=9.5,
            columnspacing=1,
            handlelength=1.4,
            borderaxespad=0,
        )
    return svg(figure)


def svg(figure: Figure) -> bytes:
    file = io.BytesIO()
    figure.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    return file.getvalue()
