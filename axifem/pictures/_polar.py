"""One result round one circle. It needs no OpenGL."""

import io

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from PIL import Image

from axifem.pictures._captions import NO_LABELS, Labels, degrees, figure
from axifem.pictures._scene import GREY, INK
from axifem.pictures._sheet import house_style
from axifem.results._quantities import Quantity

_ABOVE, _BELOW, _MUTED = "#c8442f", "#2f6bb0", "#565c66"


def polar(
    angles: np.ndarray, values: np.ndarray, quantity: Quantity, point: tuple[float, float], labels: Labels = NO_LABELS
) -> Image.Image:
    """As seen from +z. Values stand outwards from a circle at zero, and hang inwards where they are negative."""
    closed, curve = np.append(angles, angles[0] + 2 * np.pi), np.append(values, values[0])
    low, high = min(values.min(), 0.0), max(values.max(), 0.0)
    span = (high - low) or 1.0

    def extreme(word: str, sign: int) -> str:
        tied = np.flatnonzero(sign * values >= (sign * values).max() - 1e-9 * span)
        i = min(tied, key=lambda i: (round(abs(angles[i]), 9), -angles[i]))
        return f"{word} {f'{figure(values[i])} {labels.value}'.rstrip()} at {degrees(angles[i])}"

    with house_style():
        page = Figure(figsize=(6.6, 6.6), dpi=100)
        axes = page.add_axes((0.11, 0.095, 0.78, 0.74), projection="polar")
        for colour, side in ((_ABOVE, np.maximum), (_BELOW, np.minimum)):
            axes.fill_between(closed, 0, side(curve, 0), color=colour, alpha=0.25, linewidth=0)
        axes.plot(closed, 0 * curve, color=GREY, linewidth=1.4)
        axes.plot(closed, curve, color=INK, linewidth=1.6)
        axes.set_ylim(low - 0.5 * span, high + 0.06 * span)
        ticks = np.asarray(MaxNLocator(4).tick_values(low, high if high > low else span))
        axes.set_yticks(ticks[(ticks >= low - 0.3 * span) & (ticks <= high + 0.06 * span)])
        axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: figure(value)))
        axes.set_xticks(np.radians(range(0, 360, 45)), [degrees(np.radians(each)) for each in range(0, 360, 45)])
        axes.tick_params(axis="y", labelsize=9)
        axes.grid(color="#d9dce1")
        title = f"{quantity.words} {quantity.symbol}".rstrip()
        page.text(0.03, 0.95, f"{title}, {labels.value}" if labels.value else title, size=15)
        place = f"({figure(point[0], 6)}, {figure(point[1], 6)}) {labels.length}".rstrip()
        page.text(0.03, 0.913, f"round the circle through {place}  ·  seen from +z", size=10, color=_MUTED)
        page.text(0.03, 0.02, f"{extreme('min', -1)}     {extreme('max', 1)}", size=10, color=_MUTED)
        page.savefig(buffer := io.BytesIO(), format="png")
    return Image.open(buffer).convert("RGB")
