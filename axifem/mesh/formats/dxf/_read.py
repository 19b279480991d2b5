"""A drawing from a DXF file."""

import re
from pathlib import Path

import numpy as np
from ezdxf import DXFError

from axifem.mesh._drawing_error import reworded
from axifem.mesh._plane import orientation
from axifem.mesh.drawing._bodies import bodies
from axifem.mesh.drawing._curves import Curve, Curves, Label
from axifem.mesh.drawing._faces import Drawing
from axifem.mesh.drawing._tidying import on_positive_side, tidied
from axifem.mesh.formats import METRES
from axifem.mesh.formats.dxf._document import load
from axifem.mesh.formats.dxf._entities import Drawn, Entities
from axifem.runtime._errors import AxifemError

# In metres, by $INSUNITS. ezdxf's own table is rounded, and lacks mils.
_UNITS = {1: 0.0254, 2: 0.3048, 3: 1609.344, 4: 1e-3, 5: 0.01, 6: 1.0, 7: 1e3, 8: 2.54e-8, 9: 2.54e-5, 10: 0.9144}
_UNITS |= {11: 1e-10, 12: 1e-9, 13: 1e-6, 14: 0.1, 15: 10.0, 16: 100.0, 21: 1200 / 3937, 22: 100 / 3937}
_SHEET = re.compile(r"border|frame|sheet|title|rahmen", re.IGNORECASE)


def read_dxf(path: Path, axis: str | None, scale: float, units: str | None, warnings: list[str]) -> Drawing:
    """The half section in the model space. Layers name its curves, and the faces that they enclose."""
    document = load(path)
    if units is not None and document.header.get("$INSUNITS") in _UNITS:
        scale *= _UNITS[document.header["$INSUNITS"]] / METRES[units]
    try:
        entities = Entities(document)
        drawn = _without_sheet(entities.drawn, entities.ignored)
        points = _points(drawn)
        radial, axial, _ = orientation(points, axis, scale, []) if len(points) else (0, 1, 1)
        curves = _curves(drawn, radial, axial, scale)
    except (DXFError, ValueError, ArithmeticError) as error:
        raise AxifemError(f"An entity is damaged: {error}. Save the file again from the CAD program.") from None
    unread, ignored = ", ".join(sorted(entities.unread)), ", ".join(map(repr, sorted(entities.ignored)[:10]))
    if unread:
        warnings.append(f"Its {unread} entities are left out. If they are part of the body, explode them into curves.")
    try:
        if not curves:
            cure = f"Explode its {unread} entities into curves" if unread else "Draw the half section there"
            raise AxifemError(f"Its model space has no lines, arcs or splines. {cure}.")
        return bodies(on_positive_side(tidied(Curves(curves), warnings), radial, axial, warnings), warnings)
    except AxifemError as error:
        passed = f" Curves on {ignored} were ignored, as they are dashed or hidden, or the layer is named for notes."
        raise reworded(error, f"{error}{passed if ignored else ''}") from None


def _points(drawn: list[Drawn]) -> np.ndarray:
    return np.array([point for each in drawn for stroke in each.strokes for point in stroke.samples()]).reshape(-1, 3)


def _without_sheet(drawn: list[Drawn], ignored: set[str]) -> list[Drawn]:
    """Layers that are named like a sheet's border are one only if they surround all the rest."""
    layers = {layer for layer in {each.layer for each in drawn} if _SHEET.search(layer)}
    rest = [each for each in drawn if each.layer not in layers]
    if layers and len(inner := _points(rest)) and len(outer := _points([e for e in drawn if e.layer in layers])):
        around = (outer.min(axis=0) < inner.min(axis=0)) & (outer.max(axis=0) > inner.max(axis=0))
        if around.sum() >= 2:
            ignored |= layers
            return rest
    return drawn


def _curves(drawn: list[Drawn], radial: int, axial: int, scale: float) -> list[Curve]:
    """An entity that closes by itself is a shape, and so are all the others of a layer together."""
    curves: list[Curve] = []
    loose: dict[str, frozenset[Label]] = {}
    for number, (layer, strokes) in enumerate(drawn):
        labels = frozenset([Label(number, "" if layer == "0" else layer)])
        parts = [curve for stroke in strokes for curve in stroke.flat(radial, axial, scale, loose.get(layer, labels))]
        if parts and abs(parts[0].start - parts[-1].end) <= 1e-9 * abs(parts[0].start):
            parts = [curve._replace(labels=labels) for curve in parts]
        else:
            loose.setdefault(layer, labels)
        curves += parts
    return curves
