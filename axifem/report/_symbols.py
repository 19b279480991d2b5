"""The joints and the conditions of heat in the picture of a model. Each is a line, with a row of marks beside it."""

import itertools

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from scipy.spatial import KDTree

from axifem.case._build import located
from axifem.case._case import Case, heat_conditions
from axifem.case.schema._joints import JOINTS, SIDES
from axifem.case.schema._values import Block
from axifem.mesh._grid import Grid
from axifem.report._sketch import Sketch, Style
from axifem.report._wording import condition_words

_OF_JOINTS = ("#0f8a5f", "#7a3fb0", "#0e7490", "#8a6d00")
_OF_HEAT = ("#e0457b", "#b45309", "#2a9d8f", "#6d597a")
_MARKS: dict[str, Style] = {
    "slide": {"marker": "o", "markersize": 6, "markerfacecolor": "white"},
    "keep_plane": {"marker": "$=$", "markersize": 7, "markeredgewidth": 0.3},
    "foundation": {"marker": r"$\xi$", "markersize": 9, "markeredgewidth": 0.2},
    "bearing": {"marker": r"$\boxtimes$", "markersize": 9, "markeredgewidth": 0.2},
    "attach": {"marker": "s", "markersize": 7},
    "bolts": {"marker": "H", "markersize": 7},
    "heat.fix": {"marker": "$T$", "markersize": 7, "markeredgewidth": 0.2},
    "heat.convection": {"marker": r"$\approx$", "markersize": 7, "markeredgewidth": 0.2},
    "heat.radiation": {"marker": "*", "markersize": 7, "markeredgewidth": 0},
    "heat.flux": {"marker": "$q$", "markersize": 7, "markeredgewidth": 0.2},
    "heat.source": {"marker": "+", "markersize": 6},
}
_SEAMS: dict[str, Style] = {"contact": {"linewidth": 3}, "bond": {"linewidth": 3, "linestyle": (0, (1, 1))}}


def draw_joints_and_heat(sketch: Sketch, case: Case, grid: Grid) -> None:
    joints = [(kind, entry) for kind in JOINTS for entry in case.tables.get(kind, ())]
    heat = [(f"heat.{kind}", entry) for kind, entry in heat_conditions(case.tables)]
    for entries, colours in ((joints, _OF_JOINTS), (heat, _OF_HEAT)):
        for (kind, given), colour in zip(entries, itertools.cycle(colours)):
            entry = located(grid, given)
            symbol = (_seam if kind in _SEAMS else _marks)(sketch, grid, kind, entry, colour)
            what, place, values = condition_words(kind, entry)
            words = f"{what} {'between' if kind in SIDES else 'on'} {place}" + f": {values}" * bool(values)
            sketch.key(Line2D([], [], color=colour, **symbol), words)


def _marks(sketch: Sketch, grid: Grid, kind: str, entry: Block, colour: str) -> Style:
    symbol: Style = _MARKS[kind] | {"linestyle": ""}
    places = [entry[key] for key in SIDES.get(kind, ["where"]) if key in entry]
    for names in places:
        sketch.trace(names, color=colour, linewidth=1.8)
    rows = [sketch.along(names, 0.75) for names in places] or [sketch.within(entry.get("region", ()), 1.5)]
    for spots in rows:  # those of heat stand beyond the arrows of a load
        beside = sketch.moved(spots.points, (1.55 if kind.startswith("heat") else 0.25) * spots.normals)
        sketch.axes.plot(*sketch.placed(beside).T, color=colour, zorder=4, **symbol)
        sketch.keep_clear(beside)
    if kind == "bolts":
        ends = [sketch.edges.points(sketch.edges.named(names), 2).mean(axis=(0, 1)) for names in places]
        sketch.axes.plot(*sketch.placed(ends).T, color=colour, linewidth=2, dashes=(5, 1.5, 1, 1.5), zorder=4)
    return symbol


def _seam(sketch: Sketch, grid: Grid, kind: str, entry: Block, colour: str) -> Style:
    """All of a boundary; of a region, the edges that lie nearest to the other side."""
    sides = [_edges(sketch, grid, entry[key]) for key in SIDES[kind]]
    for key, own, other in zip(SIDES[kind], sides, sides[::-1], strict=True):
        curves = sketch.edges.points(own, 5)
        if all(name in grid.regions for name in entry[key]):
            gaps = KDTree(sketch.edges.points(other, 41).reshape(-1, 2)).query(curves[:, 2])[0]
            curves = curves[gaps <= gaps.min() + 0.25 * np.linalg.norm(curves[:, 0] - curves[:, -1], axis=1)]
        lines = LineCollection(list(sketch.placed(curves)), color=colour, zorder=3)
        lines.update(_SEAMS[kind])
        sketch.axes.add_collection(lines)
    return _SEAMS[kind]


def _edges(sketch: Sketch, grid: Grid, names: list[str]) -> np.ndarray:
    if not all(name in grid.regions for name in names):
        return sketch.edges.named(names)
    cells = np.unique(np.concatenate([grid.regions[name] for name in names]))
    return np.flatnonzero(np.bincount(grid.edges.of_cells[cells].ravel()) == 1)
