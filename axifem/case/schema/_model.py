"""The keys of the mesh, the materials, the supports and the loads."""

import math
import re

from axifem.case import _limits
from axifem.case._key_place import Place
from axifem.case.schema import _values as v
from axifem.case.schema._paths import file
from axifem.case.schema._shared import FIELD, NAME_LIST, POINT, keys
from axifem.case.schema._values import Block, Reader
from axifem.runtime._errors import AxifemError

_VECTOR = dict.fromkeys(("r", "z", "theta"), FIELD)
_ORTHOTROPIC = ("E_r", "E_z", "E_t", "nu_rz", "nu_rt", "nu_zt", "G_rz", "G_rt", "G_zt")


def read_mesh_table(given: object, place: Place) -> Block:
    names = {"boundaries": v.by_name(v.condition), "regions": v.by_name(v.condition)}
    if not isinstance(given, dict) or "file" in given or not given.keys() & {"r", "z", "cells"}:
        return keys({"file": file}, size=v.positive, axis=v.choice("x", "y", "z"), scale=v.positive, **names)(
            given, place
        )
    shape = {"r": POINT, "z": POINT, "cells": v.row(v.whole(1, _limits.CELLS), 2, "[4, 20]")}
    mesh = keys(shape, cell=v.choice("quadrilateral", "triangle"), **names)(given, place)
    count = math.prod(mesh["cells"]) * (2 if mesh.get("cell") == "triangle" else 1)
    if count > _limits.CELLS:
        raise (place / "cells").error(f"{count:,} cells are past the limit of {_limits.CELLS:,}.")
    return mesh


def _material(given: object, place: Place) -> Block:
    graded = v.value("rz")
    shared = {"density": graded, "loss_factor": v.number}
    if isinstance(given, dict) and given.keys() & set(_ORTHOTROPIC):
        three = isinstance(given.get("expansion"), list)
        expansion = v.row(v.number, 3, "[12e-6, 1e-6, 12e-6]") if three else v.number
        return keys(dict.fromkeys(_ORTHOTROPIC, v.number), expansion=expansion, **shared)(given, place)
    return keys({"nu": v.number}, E=graded, expansion=v.number, **shared)(given, place)


def read_materials(given: object, place: Place) -> dict[str | None, Block]:
    """By region, or under None for the whole section."""
    tables = [isinstance(item, dict) for item in given.values()] if isinstance(given, dict) else []
    if not any(tables):
        return {None: _material(given, place)}
    if not all(tables):
        raise AxifemError("Give either one [material], or one [material.NAME] for each region, but not both.")
    return dict(v.by_name(_material)(given, place))


def _where(given: object, place: Place) -> list[str] | tuple[float, float]:
    """Names as a list, or a point as a tuple."""
    if isinstance(given, list) and any(isinstance(item, int | float) for item in given):
        return POINT(given, place)
    return NAME_LIST(given, place)


def _column(given: object, place: Place) -> object:
    return (v.name if isinstance(given, str) else v.whole(1))(given, place)


def _amplitude(given: object, place: Place) -> object:
    if isinstance(given, dict) and given.keys() & {"file", "columns", "scale", "shift"}:
        options = {"columns": v.row(_column, 2, '[1, "force"]'), "scale": v.row(v.number, 2, "[0.001, 1]")}
        return keys({"file": file}, **options, shift=v.number)(given, place)
    if isinstance(given, dict):
        return keys({"times": v.one_or_more(v.number), "factors": v.one_or_more(v.number)})(given, place)
    try:
        return v.value("t")(given, place)
    except AxifemError:
        if isinstance(given, str) and re.search(r"\.[A-Za-z]\w*\s*$", given):
            return file(given, place)
        raise


def _load(required: dict[str, Reader], **optional: Reader) -> Reader:
    return v.one_or_more(keys(required, **optional, amplitude=_amplitude))


LOADS = {
    "fix": _load({"where": _where}, **_VECTOR),
    "traction": _load({"where": NAME_LIST}, **_VECTOR),
    "pressure": _load({"where": NAME_LIST, "p": FIELD}),
    "force": _load({"where": _where}, **dict.fromkeys(("r", "z", "torque"), v.value("t"))),
    "body_force": _load({}, region=NAME_LIST, **_VECTOR),
    "gravity": _load({"g": FIELD}),
    "spin": _load({"omega": FIELD}),
    "temperature": _load({"rise": FIELD}),
}
