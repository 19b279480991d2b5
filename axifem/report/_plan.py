"""The loads that vary round the axis, as they are seen from +z."""

import io
import textwrap
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from axifem.case._case import Case
from axifem.case.schema._values import Block
from axifem.pictures._scene import GREY, INK
from axifem.report._load_samples import LoadSamples
from axifem.report._wording import condition_words, numeral, with_unit

_ANGLES = np.linspace(-np.pi, np.pi, 721)
_ABOVE, _BELOW = "#c8362b", "#1f63b5"
_ALONG = {"r": "outwards", "z": "towards +z", "theta": "anticlockwise"}


def plan_pictures(case: Case, kind: str, entry: Block, points: np.ndarray) -> Iterator[bytes]:
    """One for a force or a weight, and one for each component of any other load. It acts at those points."""
    samples = LoadSamples(case, entry, points)
    what, place, values = condition_words(kind, entry)
    title = what + f" on {place}" * bool(entry.keys() & {"where", "region"})
    if kind in ("force", "gravity"):
        axes = _plan(f"{title}: {values}")
        _resultants(axes, entry, samples)
        yield _png(axes)
        return
    for key in [key for key in ("p", "rise", *_ALONG) if key in entry]:
        if (curve := samples.round(key, _ANGLES)).any():
            unit = getattr(entry[key], "unit", "")
            span = with_unit(f"{numeral(curve.min(), 4)} to {numeral(curve.max(), 4)}", unit)
            axes = _plan(f"{title}: {key} from {span}" + f", {_ALONG.get(key)}" * (key in _ALONG))
            _profile(axes, curve)
            yield _png(axes)


def _plan(title: str) -> Axes:
    axes = Figure(figsize=(3.9, 4.2)).add_axes((0.02, 0.0, 0.96, 0.84), xlim=(-2, 2.2), ylim=(-1.9, 2), aspect=1)
    axes.set_axis_off()
    axes.set_title(textwrap.fill(title, 48, max_lines=3), fontsize=9.5, parse_math=False)
    axes.plot(np.cos(_ANGLES), np.sin(_ANGLES), color=INK, linewidth=1.6, zorder=3)
    for tip, words, side in ((1.85, "x, 0°", "center"), (1.85j, " y, 90°", "left")):
        axes.plot([-tip.real, tip.real], [-tip.imag, tip.imag], color=GREY, linewidth=0.7, dashes=(14, 3, 2, 3))
        axes.text(tip.real + 0.1 * (tip.imag == 0), tip.imag - 0.2 * (tip.imag == 0), words, size=9, ha=side)
    return axes


def _profile(axes: Axes, curve: np.ndarray) -> None:
    """Positive values stand outside the circle in red, and negative ones inside it in blue."""
    circle, heights = np.exp(1j * _ANGLES), 0.65 * curve / np.abs(curve).max()
    for colour, side, sign in ((_ABOVE, np.maximum, 1), (_BELOW, np.minimum, -1)):
        rim = np.r_[circle * (1 + side(heights, 0)), circle[::-1]]
        axes.fill(rim.real, rim.imag, color=colour, alpha=0.35, linewidth=0)
        if (top := sign * heights).max() > 0.2:
            tops = circle[top >= 0.999 * top.max()]
            middle = tops[np.abs(tops - tops.mean()).argmin()] * (1 + sign * top.max() / 2)
            axes.text(middle.real, middle.imag, "+" if sign > 0 else "−", ha="center", va="center", color=colour)
    outline = circle * (1 + heights)
    axes.plot(outline.real, outline.imag, color=INK, linewidth=0.7)


def _resultants(axes: Axes, entry: Block, samples: LoadSamples) -> None:
    """A force is an arrow, and a moment one with two heads along its axis. ⊙ points to +z."""

    def arrow(start: complex, towards: complex, *, heads: int = 1) -> None:
        for length in (0.8, 0.65)[: heads * bool(towards)]:
            tip = start + length * towards / abs(towards)
            style = {"arrowstyle": "-|>", "color": _ABOVE, "linewidth": 1.6, "shrinkA": 0, "shrinkB": 0}
            axes.annotate("", (tip.real, tip.imag), (start.real, start.imag), arrowprops=style)

    value, direction = samples.largest, entry.get("direction", (0, 0, 0))
    spot = complex(np.exp(1j * entry["angle"])) if "angle" in entry else 0j
    along = value("torque") / (samples.radius or 1.0)
    arrow(
        spot, complex(value("x"), value("y")) + spot * complex(value("r"), along) + value("g") * complex(*direction[:2])
    )
    arrow(0j, complex(value("moment_x"), value("moment_y")), heads=2)
    axial = value("z") + value("g") * direction[2]
    marker = r"$\odot$" if axial > 0 else r"$\otimes$" if axial < 0 else "."
    axes.plot(spot.real, spot.imag, marker=marker, color=_ABOVE, markersize=12, markeredgewidth=0.3, zorder=4)


def _png(axes: Axes) -> bytes:
    figure = axes.get_figure(root=True)
    assert figure is not None
    figure.savefig(file := io.BytesIO(), format="png", dpi=130)
    return file.getvalue()
