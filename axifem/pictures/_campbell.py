"""A Campbell diagram: frequencies against rpm."""

import math

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from axifem.pictures._request import STILL, check_path
from axifem.pictures._scene import GREY, INK
from axifem.pictures._sheet import house_style
from axifem.results._branches import Branch
from axifem.runtime._files import PathLike, replacing

_RPM = 60 / math.tau
_FORWARD, _BACKWARD = {"color": "#1f63b5", "linestyle": "-"}, {"color": "#d9590b", "linestyle": "--"}


def draw_diagram(
    path: PathLike, branches: list[Branch], n: int, orders: list[float], critical: list[tuple[float, float]]
) -> None:
    """``critical`` has pairs of a speed and its signed order."""
    kind = check_path(path, STILL | {".svg": "SVG"})
    with house_style(), rc_context({"svg.hashsalt": "axifem"}), replacing(path) as file:
        figure = _figure(branches, n, orders, critical)
        figure.savefig(file, format=kind.lower(), metadata={"Date": None} if kind == "SVG" else None)


def _figure(branches: list[Branch], n: int, orders: list[float], critical: list[tuple[float, float]]) -> Figure:
    figure = Figure(figsize=(8.6, 5.6), dpi=110, layout="constrained")
    axes = figure.add_subplot()
    first, last = (_RPM * end(end(branch.speeds) for branch in branches) for end in (min, max))
    top = 1.06 * max(np.abs(branch.frequencies).max() for branch in branches) or last / 60
    for branch in branches:
        rpm, hertz = _through_zero(_RPM * np.array(branch.speeds), np.array(branch.frequencies))
        for sign, style in ((1, _FORWARD), (-1, _BACKWARD)):
            if (sign * hertz > 0).any() or (sign > 0 and not hertz.any()):
                shown = np.where(sign * hertz >= 0, sign * hertz, np.nan)
                axes.plot(rpm, shown, linewidth=1.8, marker="." if len(rpm) == 1 else "", **style)  # type: ignore[arg-type]
    for order in orders:
        end = min(last, 60 * top / order)
        axes.plot([0, end], [0, order * end / 60], color=GREY, linewidth=1)
        offset = {"xytext": (4, 0) if end == last else (0, 8), "ha": "left" if end == last else "center"}
        axes.annotate(f"{order:g}×", (end, order * end / 60), textcoords="offset points", va="center", **offset)  # type: ignore[arg-type]
    points = [(_RPM * speed, abs(order) * speed / math.tau, order) for speed, order in critical]
    points = [point for point in points if point[0] >= first and point[1] <= top]
    for rpm_at, hertz_at, order in sorted(points, key=lambda point: point[2]):
        axes.plot(rpm_at, hertz_at, "o", color=INK, markerfacecolor="white" if order < 0 else INK, clip_on=False)
        if order >= 0 and len(points) <= 16:
            label = f"{rpm_at:,.0f}" if rpm_at >= 1000 else f"{rpm_at:.4g}"
            axes.annotate(label, (rpm_at, hertz_at), xytext=(-5, 7), textcoords="offset points", ha="right", size=9)
    keys = {"forward": _FORWARD, "backward": _BACKWARD} if n else {"mode": _FORWARD}
    handles = [Line2D([], [], label=name, **style) for name, style in keys.items()]  # type: ignore[arg-type]
    for name, face, wanted in (("critical speed", INK, False), ("backward critical speed", "white", True)):
        if any((order < 0) == wanted for *_, order in points):
            handles.append(Line2D([], [], label=name, color=INK, marker="o", markerfacecolor=face, linestyle=""))
    figure.legend(handles=handles, loc="outside lower center", ncols=4, frameon=False)
    axes.set(xlim=(first, last), ylim=(0, top), xlabel="Speed, rpm", ylabel="Frequency for a fixed observer, Hz")
    axes.set_title(f"Campbell diagram, n = {n}", loc="left", pad=18)
    axes.ticklabel_format(axis="x", style="plain")
    axes.grid(color="#e3e5e9")
    return figure


def _through_zero(rpm: np.ndarray, hertz: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """With a point where a backward wave stands still, and then runs forward."""
    i = np.flatnonzero(hertz[:-1] * hertz[1:] < 0)
    still = rpm[i] + np.diff(rpm)[i] * hertz[i] / (hertz[i] - hertz[i + 1])
    return np.insert(rpm, i + 1, still), np.insert(hertz, i + 1, 0.0)
