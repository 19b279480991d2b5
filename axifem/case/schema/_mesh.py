"""The keys of ``[mesh]``: a file, an outline or a rectangle, and the names that are added to it."""

import math

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._paths import file
from axifem.case.schema._shared import POINT, keys
from axifem.case.schema._values import Block
from axifem.runtime._dimensions import LENGTH, PURE
from axifem.runtime._errors import AxifemError

_SIZE = v.positive(LENGTH)
_EDGE = keys(
    {"to": POINT},
    name=v.name,
    centre=POINT,
    semi_axes=POINT,
    fillet=v.real(LENGTH),
    chamfer=v.real(LENGTH),
    corner=v.name,
    size=_SIZE,
)


def _is_nested(given: object) -> bool:
    return isinstance(given, list) and bool(given) and isinstance(given[0], list | dict)


def _loop(given: object, place: Place) -> list:
    if not _is_nested(given):
        raise v.wrong(given, 'a list of points and edges, as in [[0, 0], [1, 0], { to = [0, 1], name = "cone" }]')
    return v.one_or_more(lambda item, at: (_EDGE if isinstance(item, dict) else POINT)(item, at))(given, place)


def _outline(given: object, place: Place) -> object:
    if not isinstance(given, dict):
        return _loop(given, place)
    for key in given.keys() & {"size", "apart", "holes"}:
        if not _is_nested(given[key]) or _is_nested(given[key][0]):
            raise (place / key).error("This key belongs in [mesh], above [mesh.outline].")
    return v.by_name(_loop)(given, place)


def _holes(given: object, place: Place) -> list:
    if given != [] and not (isinstance(given, list) and _is_nested(given[0])):
        raise AxifemError("holes is a list of outlines, so one hole is holes = [[[1, 1], [2, 1], [2, 2]]].")
    return v.one_or_more(_loop)(given, place) if given else []


def _near(given: object, place: Place) -> object:
    return (v.one_or_more(POINT) if _is_nested(given) else POINT)(given, place)


def _boundary(given: object, place: Place) -> object:
    if isinstance(given, list):
        raise v.wrong(given, 'a point on a curve, as in { near = [15, 30] }, or a condition, as in "z == 0"')
    return (keys({"near": _near}) if isinstance(given, dict) else v.condition)(given, place)


def _scale(given: object, place: Place) -> float:
    """A factor, or the length for which one unit of the drawing stands."""
    given = v.counted(given, place)
    return v.positive(LENGTH if v.formula(given, place, "").measure.dimension.length else PURE)(given, place)


def read_mesh_table(given: object, place: Place) -> Block:
    names = {"boundaries": v.by_name(_boundary), "regions": v.by_name(v.condition)}
    present = given.keys() if isinstance(given, dict) else set[str]()
    if present >= {"file", "outline"}:
        raise AxifemError("Give either a file or an outline, but not both.")
    if "outline" in present:
        return keys({"outline": _outline}, size=_SIZE, holes=_holes, apart=v.flag, **names)(given, place)
    if "file" in present or not present & {"r", "z", "cells"}:
        options = {"size": _SIZE, "axis": v.choice("x", "y", "z"), "scale": _scale, "apart": v.flag}
        mesh = keys({}, file=file, outline=_outline, **options, **names)(given, place)
        if "file" not in mesh:
            raise AxifemError("Add 'file', or 'outline', or a rectangle's 'r', 'z' and 'cells'.")
        return mesh
    shape = {"r": POINT, "z": POINT, "cells": v.row(v.whole(1, _limits.CELLS), 2, "[4, 20]")}
    mesh = keys(shape, cell=v.choice("quadrilateral", "triangle"), **names)(given, place)
    count = math.prod(mesh["cells"]) * (2 if mesh.get("cell") == "triangle" else 1)
    if count > _limits.CELLS:
        raise (place / "cells").error(f"{count:,} cells are past the limit of {_limits.CELLS:,}.")
    return mesh
