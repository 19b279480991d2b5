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
from axifem.runtime._errors import warn
from axifem.runtime._root import once

_DXF_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 9: "mil", 10: "yd", 12: "nm", 13: "µm", 14: "dm"}
_ROUND_OFF = 1e-8  # of a position, relative to the size of the section


def section_in(path: Path) -> Section:
    return read_section(path, max_cells=_limits.CELLS)


def unit_in(path: Path) -> str:
    """The unit in which a drawing is read if nothing converts it; nothing if it states none. One rank's work."""
    if path.suffix.lower() != ".dxf":
        return "mm" if path.suffix.lower() in (".step", ".stp") else ""
    from ezdxf.filemanagement import dxf_file_info
    from ezdxf.lldxf.const import DXFError

    from axifem.mesh.formats.dxf._document import load

    try:
        code = dxf_file_info(path).insert_units  # from its header alone
    except (DXFError, OSError, ValueError):
        code = 0
    return _DXF_UNITS.get(code or load(path).header.get("$INSUNITS", 0), "")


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
        path, scale = mesh["file"], mesh.get("scale", 1)
        units = None if isinstance(scale, Amount) and scale.unit else units  # the drawing's own is then overruled
        section = read_section(path, **options, units=units, max_cells=_limits.CELLS)
        if units and scale != 1 and (own := once(lambda: unit_in(path))) not in ("", units):
            warn(
                f"{mesh.place / 'scale'}: The drawing is converted from {own} to {units} already, and this factor "
                f'comes on top. Leave it out, or say what one unit of the drawing is, as in scale = "{own}".'
            )
        return section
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
