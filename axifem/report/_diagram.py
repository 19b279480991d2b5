"""The picture of a model, with its supports, loads and probes, and that of a mesh, with its names."""

import itertools
from collections.abc import Sequence

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from axifem.case._build import located
from axifem.case._case import Case, conditions
from axifem.case.schema._joints import JOINTS
from axifem.case.schema._model import side_keys
from axifem.case.schema._values import Block
from axifem.mesh._grid import Grid
from axifem.pictures._scene import GREY, INK
from axifem.pictures._sheet import house_style
from axifem.report._content import Drawn
from axifem.report._details import outline_window, windows_on
from axifem.report._load_samples import LoadSamples
from axifem.report._plan import plan_pictures
from axifem.report._sketch import Sketch, Spots, Style
from axifem.report._symbols import draw_joints_and_heat
from axifem.report._unnamed import MOST_NUMBERED, middle
from axifem.report._wording import condition_words

_WARM = ("#c8362b", "#d97a00", "#a1308f", "#7a5230")  # loads
_COOL = ("#1f63b5", "#14857c", "#5b4bb5", "#3d8b2f")  # supports
_MOST_PLANS = 9
_MOST_LABELS = 60  # more would hide the section
_IN_THE_KEY_ALONE: dict[str, Style] = {
    "absorb": {"linestyle": ":", "linewidth": 2.5},
    "temperature": {"marker": "$ΔT$", "markersize": 14, "markeredgewidth": 0},
}


def mesh_picture(grid: Grid, unnamed: Sequence[np.ndarray]) -> bytes:
    with house_style():
        sketch = Sketch(grid)
        colours = itertools.cycle(itertools.chain(*zip(_WARM, _COOL, strict=True)))
        for name, colour in zip(grid.boundaries, colours, strict=False):
            sketch.trace([name], color=colour, linewidth=2.4, capstyle="round")
            sketch.key(Line2D([], [], color=colour, linewidth=2.4), f"boundary {name}")
            points = sketch.along([name], 0.2).points
            sketch.label(points[len(points) // 2], name, colour)
        _number(sketch, unnamed)
        return sketch.png()


def model_pictures(model: Drawn, unnamed: Sequence[np.ndarray] = ()) -> tuple[bytes, dict[str, bytes]]:
    """The whole, and its details by their letters."""
    case, grid, _ = model
    with house_style():
        whole = Sketch(grid, case.units)
        windows = windows_on(whole, model)
        details = [Sketch(grid, case.units, window) for window in windows]
        for window in windows:
            outline_window(whole, window)
        for sketch in (whole, *details):
            _conditions(sketch, case, grid)
            draw_joints_and_heat(sketch, case, grid)
            _gauges(sketch, model)
        _number(whole, unnamed)
        return whole.png(), {window.name: detail.png() for window, detail in zip(windows, details, strict=True)}


def plans(model: Drawn) -> list[bytes]:
    """The first few loads that vary round the axis, as they are seen from +z."""
    case, grid, _ = model
    found = [(kind, located(grid, entry)) for kind, entry in conditions(case.tables) if side_keys(kind, entry)]

    def points(entry: Block) -> np.ndarray:
        if isinstance(where := entry.get("where"), tuple):
            return np.array([where])
        if where:
            every = grid.vertices[np.concatenate([grid.boundaries[name].ravel() for name in where])]
        else:
            cells = [grid.regions[name] for name in entry.get("region", ())]
            every = grid.coordinates[np.concatenate(cells) if cells else slice(None)].reshape(-1, 2)
        ends = every[[*every.argmin(axis=0), *every.argmax(axis=0)]]
        return np.vstack([every[:: -(-len(every) // 100)], ends])

    with house_style():
        pictures = (each for kind, entry in found for each in plan_pictures(case, kind, entry, points(entry)))
        return list(itertools.islice(pictures, _MOST_PLANS))


def _conditions(sketch: Sketch, case: Case, grid: Grid) -> None:
    warm, cool = itertools.cycle(_WARM), itertools.cycle(_COOL)
    for kind, given in conditions(case.tables):
        if kind in JOINTS:
            continue
        entry = located(grid, given)
        colour = next(cool if kind in ("fix", "absorb") else warm)
        where = entry.get("where")
        if isinstance(where, list):
            sketch.trace(where, color=colour, linewidth=1.8, linestyle=":" if kind == "absorb" else "-")
            spots = sketch.along(where, 0.6 if kind == "fix" else 0.75)
        else:
            spots = sketch.within(entry.get("region", ()), 2) if where is None else sketch.at(where)
        if not len(spots.points):  # it lies outside this detail
            continue
        sketch.keep_clear(np.array([sketch.moved(spots.points, by * spots.normals) for by in (0.3, 0.6, 0.9, 1.2)]))
        if kind == "fix":
            symbol = _wedges(sketch, spots, colour, clamped=not entry.keys() & {"r", "z", "theta"})
        elif kind in _IN_THE_KEY_ALONE:
            symbol = dict(_IN_THE_KEY_ALONE[kind])
        else:
            symbol = _arrows(sketch, spots, _load(case, kind, entry, spots), colour)
        symbol.setdefault("linestyle", "")
        what, place, values = condition_words(kind, entry)
        words = what + ("" if where is None and "region" not in entry else f" on {place}")
        sketch.key(Line2D([], [], color=colour, **symbol), words + f": {values}" * bool(values))


def _number(sketch: Sketch, unnamed: Sequence[np.ndarray]) -> None:
    """Each edge that has no name gets its number, and a dot at each end."""
    ring = {"boxstyle": "circle,pad=0.18", "facecolor": "white", "edgecolor": GREY, "linewidth": 0.7}
    for number, curve in enumerate(unnamed[:MOST_NUMBERED], start=1):
        sketch.axes.plot(*sketch.placed(curve[[0, -1]]).T, ".", color=INK, markersize=4, zorder=4)
        x, y = sketch.placed(middle(curve))
        sketch.keep_clear(sketch.moved(np.array(middle(curve)), 0.3 * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]])))
        sketch.axes.text(x, y, str(number), size=8, ha="center", va="center", bbox=ring, zorder=8)
    if unnamed:
        sketch.key(Line2D([], [], color=GREY, marker="o", markerfacecolor="white"), "numbered: an edge with no name")


def _wedges(sketch: Sketch, spots: Spots, colour: str, *, clamped: bool) -> Style:
    points, out = spots
    across = out[:, ::-1] * [1, -1]
    corners = [points, *(sketch.moved(points, 0.42 * out + side * across) for side in (0.22, -0.22))]
    fill = colour if clamped else "white"
    wedges = sketch.placed(np.stack(corners, axis=1))
    sketch.axes.add_collection(PolyCollection(list(wedges), facecolors=fill, edgecolors=colour, linewidths=1, zorder=3))
    return {"marker": "^", "markersize": 8, "markerfacecolor": fill}


def _load(case: Case, kind: str, entry: Block, spots: Spots) -> np.ndarray:
    """The load (r, z, θ) at each spot, in proportion, at the time and the angle at which it is largest.

    Resultants to the side are shown as they act at θ = 0, and a moment about y as its push there.
    """
    value, r = LoadSamples(case, entry, spots.points).all, spots.points[:, 0]
    push = (1 if kind == "end_cap" else -1) * value("p") * spots.normals.T[:, None]
    weight = np.multiply.outer(entry.get("direction", (0, 0, -1)), value("g"))
    radial = value("r") + value("x") + push[0] + weight[0] + (r if kind == "spin" else 0)
    axial = value("z") + push[1] + weight[2] - value("moment_y") / (r.mean() or 1.0)
    load = np.stack([radial, axial, value("theta") + value("torque") + value("y") + weight[1]], axis=-1)
    return load[np.abs(load).sum(axis=(1, 2)).argmax()]


def _arrows(sketch: Sketch, spots: Spots, load: np.ndarray, colour: str) -> Style:
    """Arrows for the load in the plane, which stay outside the body, and ⊙ or ⊗ for that round the axis."""
    symbol: Style = {"marker": r"$\rightarrow$", "markersize": 12}
    for toward, marker in ((1, r"$\odot$"), (-1, r"$\otimes$")):  # with r to the right and z up, θ points away
        if (turning := load[:, 2] * toward * (1 if sketch.on_side else -1) > 0).any():
            symbol = {"marker": marker, "markersize": 9, "markeredgewidth": 0.3}
            beside = sketch.moved(spots.points, 0.35 * spots.normals)[turning]
            sketch.axes.plot(*sketch.placed(beside).T, color=colour, linestyle="", zorder=4, **symbol)
    size = np.hypot(load[:, 0], load[:, 1])
    if (shown := size > 0.05 * size.max()).any():
        points, out, arrows = spots.points[shown], spots.normals[shown], 1.2 * load[shown, :2] / size.max()
        leaning = np.sum(arrows * out, axis=1, keepdims=True) / np.linalg.norm(arrows, axis=1, keepdims=True)
        back = np.where(np.abs(leaning) < 0.3, 0.3 * out - arrows / 2, np.where(leaning < 0, -arrows, 0))
        style: Style = {
            "arrowstyle": "-|>",
            "color": colour,
            "linewidth": 1,
            "shrinkA": 0,
            "shrinkB": 0,
            "mutation_scale": 8,
        }
        for tail, tip in zip(*sketch.placed([sketch.moved(points, by) for by in (back, back + arrows)]), strict=True):
            sketch.axes.add_artist(FancyArrowPatch(tuple(tail), tuple(tip), zorder=3, **style))
    return symbol


def _gauges(sketch: Sketch, model: Drawn) -> None:
    case = model.case
    dot: Style = {"marker": "o", "markersize": 6, "color": INK, "markeredgecolor": "white", "linestyle": ""}
    cut: Style = {"color": INK, "linewidth": 2.2}
    for name, ends in model.lines.items():
        sketch.axes.plot(*sketch.placed(ends).T, zorder=5, **cut)
        sketch.label(ends[1], name)
    probes = {name: probe["at"] for name, probe in case.tables.get("probes", {}).items()}
    if probes:
        sketch.axes.plot(*sketch.placed(list(probes.values())).T, zorder=6, **dot)
    for name, point in probes.items() if len(probes) <= _MOST_LABELS else ():
        sketch.label(point, name)
    for table, style, words in (("probes", dot, "probe"), ("linearize", cut, "line of linearised stress")):
        if case.tables.get(table):
            sketch.key(Line2D([], [], **style), words)
