"""The edges of a section that have no name, each with a point by which it can be given one."""

import math
import re
from collections.abc import Sequence

import numpy as np

from axifem.report._terminal import Table
from axifem.report._wording import headed

MOST_NUMBERED = 100


def middle(curve: np.ndarray) -> tuple[float, float]:
    """The point half-way along a polyline."""
    along = _distances(curve)
    r, z = (float(np.interp(along[-1] / 2, along, each)) for each in curve.T)
    return r, z


def unnamed_table(curves: Sequence[np.ndarray], unit: str, *, spelt: bool = False) -> Table:
    """``spelt`` gives the points their unit, for a case that may be in another."""
    rows = []
    for number, curve in enumerate(curves[:MOST_NUMBERED], start=1):
        decimals = 3 - math.floor(math.log10(_distances(curve)[-1]))  # enough to tell it from its neighbours
        points = (curve[0], curve[-1], middle(curve))
        start, end, near = ("[{:z.12g}, {:z.12g}]".format(*np.round(point, decimals)) for point in points)
        if spelt:
            near = re.sub(r"[-+\d.e]+", rf'"\g<0> {unit}"', near)
        rows.append((number, start, end, f"{{ near = {near} }}"))
    note = "To name one, write NAME = { near = [r, z] } under [mesh.boundaries] in the case file."
    note += f" There are {len(curves) - MOST_NUMBERED:,} more." * (len(curves) > MOST_NUMBERED)
    return Table(headed("Edges with no name", {"in": "inches"}.get(unit, unit)), ("", "from", "to", ""), rows, 4, note)


def _distances(curve: np.ndarray) -> np.ndarray:
    return np.r_[0, np.cumsum(np.linalg.norm(np.diff(curve, axis=0), axis=1))]
