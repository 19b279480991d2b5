"""A case's tables to its models, through the public calls of the same names."""

import unicodedata
from pathlib import Path

import numpy as np
from ufl.classes import Expr

from axifem.case._case import Case, conditions, heat_conditions
from axifem.case._key_place import Place
from axifem.case._plausible import question_film, question_material
from axifem.case.formulas._meaning import expression
from axifem.case.formulas._terms import Formula
from axifem.case.schema._model import LOADS
from axifem.case.schema._shared import POINT
from axifem.case.schema._values import Block, block, read
from axifem.mesh._grid import Grid
from axifem.mesh._section import Section, mesh_of
from axifem.physics._materials import AnyMaterial, Material, Orthotropic
from axifem.physics._model import Model, summed_in
from axifem.physics._table import Table
from axifem.physics.around._given import Wanted
from axifem.physics.heat._heat import Heat
from axifem.runtime._errors import unknown, warn
from axifem.runtime._ranks import comm

_NAMING = {
    **dict.fromkeys(("where", "head", "nut"), "boundary"),
    **dict.fromkeys(("a", "b"), "boundary or region"),
    "region": "region",
}


def build_materials(case: Case, section: Section) -> AnyMaterial | dict[str, AnyMaterial]:
    materials: dict = {}
    for region, entry in case.tables["material"].items():
        if "nu" in entry and "E" not in entry and not case.of_heat:
            warn(f"{entry.place}: E is left out, so it is 1. Give Young's modulus, or write E = 1.")
        with entry.place.blamed():
            material = (Orthotropic if "E_r" in entry else Material)(**values(entry, r=section.r, z=section.z))
        materials[name := region and find(section, "region", region, entry.place)] = material
        if case.units is not None:
            mesh = mesh_of(section)
            graded = any(isinstance(item, Formula) for item in entry.values())
            centres = np.concatenate(comm.allgather(mesh.centres()[mesh.cells(name)])) if graded else np.ones((1, 2))
            question_material(entry, case.units, centres)
    return materials.get(None, materials)


def build_heat(case: Case, section: Section) -> Heat:
    """The case's body, with the conditions in its [heat]."""
    materials, given = build_materials(case, section), case.tables["heat"]
    degree = given.get("degree", case.tables.get("model", {}).get("degree", 2) if case.of_heat else 2)
    with (case.tables.place / "material").blamed():
        heat = Heat(section, materials, degree=degree, units=case.units)
    for kind, entry in heat_conditions(case.tables):
        if kind == "convection" and case.units is not None:
            question_film(entry, case.units)
        with entry.place.blamed():
            getattr(heat, kind)(**values(located(section, entry), r=heat.r, z=heat.z, t=heat.t))
    return heat


def build_model(case: Case, section: Section, wavenumber: int | Wanted, tables: Block) -> Model:
    """The case's body, with the supports, loads, joints and damping in ``tables``."""
    materials = build_materials(case, section)
    options = case.tables.get("model", {}) | {"wavenumber": wavenumber}
    with (case.tables.place / "material").blamed():
        model = Model(section, materials, **options)
    for kind, entry in conditions(tables):
        with entry.place.blamed():
            arguments = values(located(section, entry), **variables_of(model))
            if kind in LOADS:
                arguments.pop("preload", None)  # which has chosen the model
            getattr(model, kind)(**arguments)
    if "damping" in tables:
        with tables["damping"].place.blamed():
            model.damping(**tables["damping"])
    return model


def variables_of(model: Model) -> dict[str, Expr]:
    return {"r": model.r, "z": model.z, "t": model.t} | ({"theta": model.theta} if summed_in(model) else {})


def located(section: Section | Grid, entry: Block) -> Block:
    """The entry, with its names spelt as the section spells them."""
    result = block(entry.place, entry.items())
    for key, kind in _NAMING.items():
        if isinstance(names := entry.get(key), list) and key == "where" and _is_point(section, names, entry.place):
            result[key] = read(POINT, names, entry.place / key)
        elif isinstance(names, list):
            result[key] = [find(section, kind, name, entry.place / key) for name in names]
        elif isinstance(names, str):
            result[key] = find(section, kind, names, entry.place / key)
    return result


def _is_point(section: Section | Grid, words: list[str], place: Place) -> bool:
    """Whether they are two parameters, and no boundaries."""
    return len(words) == 2 and all(word in place.scope.parameters and word not in section.boundaries for word in words)


def find(section: Section | Grid, kind: str, name: str, place: Place) -> str:
    """The section's name for a boundary or a region. Systems differ in how they store an accent."""
    tables = [table for word, table in (("boundary", "boundaries"), ("region", "regions")) if word in kind]
    known = list(dict.fromkeys(each for table in tables for each in getattr(section, table)))
    if name in known:
        return name
    for candidate in known:
        if unicodedata.normalize("NFC", candidate) == unicodedata.normalize("NFC", name):
            return candidate
    headings = " or ".join(f"[mesh.{table}]" for table in tables)
    raise place.error(f"{unknown(kind, name, known)} Name one in {headings}, or in the drawing.")


def values(entry: Block, **variables: Expr) -> dict:
    """The entry with its formulas in UFL and its tables read."""

    def convert(item: object) -> object:
        match item:
            case Formula():
                return expression(item, variables)
            case Path():
                return Table.read(item)
            case Block() if "file" in item:
                return Table.read(item["file"], **{key: each for key, each in item.items() if key != "file"})
            case Block() if "values" in item:
                return Table(item["times" if "times" in item else "temperatures"], item["values"])
            case Block():
                return Table(**item)
            case tuple():
                return tuple(map(convert, item))
        return item

    return {key: convert(item) for key, item in entry.items()}
