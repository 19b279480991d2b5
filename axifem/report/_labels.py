"""Names on a drawing, each at the end of a leader, where it covers neither another name nor the body."""

from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

_SIZE = 9.5
_TURNS = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])
_LEADERS = np.array([10, 20, 32, 46, 62, 80, 100, 125])  # in points


class Label(NamedTuple):
    point: np.ndarray  # in the coordinates of the axes
    words: str
    colour: str


def write_labels(axes: Axes, labels: list[Label], obstacles: np.ndarray) -> int:
    """``obstacles`` are points of the body and of its symbols. Gives the count of names for which there is no room."""
    axes.apply_aspect()
    scale = 72 / axes.figure.dpi
    busy, (low, high) = scale * axes.transData.transform(obstacles), scale * axes.bbox.get_points()
    anchors = [scale * axes.transData.transform(label.point) for label in labels]
    boxes, lines, left_out = np.empty((0, 2, 2)), np.reshape(anchors, (-1, 2)), 0
    for label, anchor in zip(labels, anchors, strict=True):
        width = text_to_path.get_text_width_height_descent(label.words, FontProperties(size=_SIZE), ismath=False)[0]
        half = np.array([width / 2 + 3, _SIZE / 2 + 3])
        lengths, directions = np.repeat(_LEADERS, len(_TURNS)), np.tile(_DIRECTIONS, (len(_LEADERS), 1))
        tips = anchor + lengths[:, None] * directions
        centres = tips + directions / np.abs(directions / half).max(axis=1, keepdims=True)
        leaders = np.linspace(anchor, tips, 12, axis=1)
        near = busy[np.abs(busy - anchor).max(axis=1) < _LEADERS[-1] + 2 * half[0]]
        covered, crossed = ((np.abs(centres[:, None] - x) < half).all(axis=2).sum(axis=1) for x in (near, lines))
        crossed += (np.abs(leaders[:, :, None] - boxes[:, 0]) < boxes[:, 1]).all(axis=3).any(axis=(1, 2))
        outside = ((centres - half < low) | (centres + half > high + 30)).any(axis=1)
        cost = lengths + 200 * (covered > 0) + covered + 400 * (crossed > 0) + 600 * outside
        cost = np.where(
            (np.abs(centres[:, None] - boxes[:, 0]) < half + boxes[:, 1]).all(axis=2).any(axis=1), np.inf, cost
        )
        if not np.isfinite(cost[best := cost.argmin()]):
            left_out += 1
            continue
        boxes, lines = np.concatenate([boxes, [[centres[best], half]]]), np.concatenate([lines, leaders[best]])
        tip, centre = axes.transData.inverted().transform(np.array([tips[best], centres[best]]) / scale)
        axes.plot(*np.array([label.point, tip]).T, color=label.colour, linewidth=0.6, zorder=7, clip_on=False)
        ground = {"boxstyle": "round,pad=0.1", "facecolor": "white", "linewidth": 0, "alpha": 0.85}
        text = axes.text(
            centre[0], centre[1], label.words, size=_SIZE, ha="center", va="center", color=label.colour, bbox=ground
        )
        text.set(parse_math=False, zorder=9)
    return left_out
