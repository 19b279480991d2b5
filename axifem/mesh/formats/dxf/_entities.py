"""The entities of a DXF file that draw the body, with its blocks put in place."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import ezdxf
from ezdxf.document import Drawing
from ezdxf.entities import DXFEntity, Insert
from ezdxf.math import Matrix44

from axifem.mesh.formats.dxf._strokes import KINDS, Stroke, strokes_of
from axifem.runtime._errors import AxifemError

MAX_ENTITIES = 500_000
_DEPTH = 20
_NOTES = re.compile(  # layers that are named for something other than the body
    r"(?<![a-z])(cent(er|re)[ _-]?(line|mark)s?|dim(ension(ing)?)?s?|texts?|hatch(ing|es)?|construction|defpoints"
    r"|anno(tations?)?|title[ _-]?block|mittellinien?|bema(ss|ß)ung|schraffur)(?![a-z])"
    r"|^(cent(er|re)|cl|hidden|notes?)$",
    re.IGNORECASE,
)
_BROKEN = re.compile(r"center|centre|dash|dot|hidden|phantom|divide|chain|ACAD_ISO(?!01)", re.IGNORECASE)
_SOLIDS = ("REGION", "3DSOLID", "BODY", "SURFACE", "MESH", "3DFACE", "ACAD_PROXY_ENTITY", "MLINE", "HELIX")


class Drawn(NamedTuple):
    """What one entity draws."""

    layer: str
    strokes: list[Stroke]


class Entities:
    """The model space's curves, and what was passed over."""

    def __init__(self, document: Drawing) -> None:
        self._layers = {layer.dxf.name.casefold(): layer for layer in document.layers}
        self._dashed = {
            each.dxf.name.casefold(): any(tag.code == 49 and tag.value < 0 for tag in each.pattern_tags.tags)
            for each in document.linetypes
        }
        self._names: dict[str, str] = {}
        self._seen = 0
        self.ignored: set[str] = set()  # layers with curves that were passed over
        self.unread: set[str] = set()  # kinds of entity that may draw a body, but not with curves
        self.drawn = list(self._walk(document.modelspace(), None, "0", "", 0))

    def _walk(
        self, entities: Iterable[DXFEntity], matrix: Matrix44 | None, parent: str, style: str, depth: int
    ) -> Iterator[Drawn]:
        """Within a block, layer 0 stands for the ``parent`` layer, and BYBLOCK for the line type ``style``."""
        for entity in entities:
            self._count(1)
            kind = entity.dxftype()
            if kind not in KINDS and kind != "INSERT" and kind not in _SOLIDS:
                continue
            layer = parent if entity.dxf.layer == "0" else self._name(entity.dxf.layer)
            record, linetype = self._layers.get(layer.casefold()), entity.dxf.linetype.casefold()
            if linetype in ("bylayer", "byblock"):
                linetype = style if linetype == "byblock" else record.dxf.linetype.casefold() if record else ""
            hidden = record is not None and (record.is_frozen() or (record.is_off() and kind != "INSERT"))
            if hidden or entity.dxf.invisible or _NOTES.search(layer):
                self.ignored.add(layer)
            elif isinstance(entity, Insert):
                yield from self._insert(entity, matrix, layer, linetype, depth)
            elif self._dashed.get(linetype) or _BROKEN.search(linetype):
                self.ignored.add(layer)
            elif (strokes := strokes_of(entity) if kind in KINDS else None) is None:
                self.unread.add(kind)
            else:
                self._count(len(strokes) - 1)
                yield Drawn(layer, strokes if matrix is None else [each.moved(matrix) for each in strokes])

    def _insert(self, insert: Insert, matrix: Matrix44 | None, layer: str, style: str, depth: int) -> Iterator[Drawn]:
        block, name = insert.block(), insert.dxf.name
        if block is None or block.block is None or block.block.is_xref:
            raise AxifemError(f"The block {name!r} is not in the file. Bind it to the drawing, or explode it.")
        if depth >= _DEPTH:
            raise AxifemError(f"The block {name!r} contains itself, or lies more than {_DEPTH} deep. Explode it.")
        if re.match(r"\*[DX]\d|SW_(CENTERMARK|NOTE|TABLE)", name, re.IGNORECASE):  # dimensions, old hatching, notes
            return
        self._count(insert.mcount - 1)
        for each in insert.multi_insert() if insert.mcount > 1 else [insert]:
            placed = each.matrix44() if matrix is None else each.matrix44() @ matrix
            yield from self._walk(block, placed, layer, style, depth + 1)

    def _name(self, layer: str) -> str:
        """Layers are the same in either case. The table's spelling is taken, or else the first."""
        if (key := layer.casefold()) not in self._names:
            self._names[key] = ezdxf.decode_dxf_unicode(self._layers[key].dxf.name if key in self._layers else layer)
            if key in self._layers:
                self._layers[self._names[key].casefold()] = self._layers[key]
        return self._names[key]

    def _count(self, more: int) -> None:
        self._seen += more
        if self._seen > MAX_ENTITIES:
            raise AxifemError(
                f"It has more than {MAX_ENTITIES:,} entities, counting those in blocks and polylines. Save only the "
                "half section."
            )
