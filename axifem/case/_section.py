"""A case's ``[mesh]`` to a section, within the limit on cells."""

from pathlib import Path

from axifem.case import _limits
from axifem.case._case import Case
from axifem.case.formulas._meaning import position_test
from axifem.case.schema._values import Amount, Block
from axifem.mesh._edge import Edge
from axifem.mesh._outline import outline_section
from axifem.mesh._read import read_section
from axifem.mesh._rectangle import rectangle
from axifem.mesh._section import Section, mesh_of

_ROUND_OFF = 1e-8  # of a position, relative to the size of the section


def section_in(path: Path) -> Section:
    return read_section(path, max_cells=_limits.CELLS)


def build_section(case: Case) -> Section:
    mesh = case.tables["mesh"]
    with mesh.place.blamed():
        section = _meshed(mesh, case.units)
    for key, add in (("boundaries", section.name_boundary), ("regions", section.name_region)):
        for name, given in mesh.get(key, {}).items():
            with (mesh.place / key / name).blamed():
                if isinstance(given, Block):
                    section.name_boundary(name, near=given["near"])
                else:
                    add(name, position_test(given, _ROUND_OFF * mesh_of(section).size))
    return section


def _meshed(mesh: Block, units: str | None) -> Section:
    options = {
        key: item for key, item in mesh.items() if key not in ("file", "outline", "holes", "boundaries", "regions")
    }
    if "file" in mesh:
        overruled = isinstance(scale := mesh.get("scale"), Amount) and scale.unit  # the drawing's unit is then that
        return read_section(mesh["file"], **options, units=None if overruled else units, max_cells=_limits.CELLS)
    if "outline" not in mesh:
        return rectangle(**options)
    given, holes = mesh["outline"], list(map(_edges, mesh.get("holes", ())))
    outline = {name: _edges(loop) for name, loop in given.items()} if isinstance(given, dict) else _edges(given)
    with (mesh.place / "outline").blamed():
        return outline_section(outline, holes=holes, **options, max_cells=_limits.CELLS)


def _edges(loop: list) -> list[Edge | tuple[float, float]]:
    def edge(item: Block) -> Edge:
        with item.place.blamed():
            return Edge(**item)

    return [edge(item) if isinstance(item, Block) else item for item in loop]
