"""Reading a .msh file as data.

gmsh's own reader is not used: it runs any file that it does not recognise as a script, it can crash on a damaged
one, and loading it takes longer than all the rest.
"""

import codecs
import re

from axifem.mesh.formats import SUFFIXES
from axifem.mesh.formats.msh._stream import ANY_DIMENSION, Content, Damaged
from axifem.mesh.formats.msh._version_1 import read_version_1
from axifem.mesh.formats.msh._version_2 import read_version_2
from axifem.mesh.formats.msh._version_4 import read_version_4
from axifem.runtime._errors import AxifemError
from axifem.runtime._text import decode, wide_encoding

_HEADING = re.compile(rb"^[ \t]*\$(\w+)[ \t\r]*(?:\n|\Z)", re.MULTILINE)
_FORMAT = re.compile(rb"\s*(\d(?:\.\d+)?)\s+([01])\s+([48])[ \t\r]*\n(.{4})?", re.DOTALL)
_NAME = re.compile(r'\s*(?:(\d)\s+)?-?(\d{1,18})\s+"(.*)"\s*')
_ORDERS = {b"\1\0\0\0": "<", b"\0\0\0\1": ">"}
_AGAIN = "Save or copy it again."


def parse_msh(data: bytes) -> Content:
    """The content of a file of version 1, 2 or 4, text or binary."""
    try:
        sections = _sections(_narrow(data))
        if "MeshFormat" not in sections:
            if "ELM" not in sections:
                raise AxifemError(f"The file ends early, or was saved before meshing: it has no elements. {_AGAIN}")
            return read_version_1(sections)
        header = _FORMAT.match(sections["MeshFormat"])
        if not header or (header[2] == b"1" and header[4] not in _ORDERS):
            raise Damaged("its $MeshFormat cannot be read")
        version, order = float(header[1]), _ORDERS[header[4]] if header[2] == b"1" else None
        if not (2 <= version < 3 or version in (4.0, 4.1)):
            raise AxifemError(f"It is in version {version:g} of the .msh format. Save it in version 4.1 or 2.2.")
        if "Elements" not in sections or not ("Nodes" in sections or (version < 3 and "ParametricNodes" in sections)):
            raise AxifemError(f"The file ends early, or was saved before meshing: it has no elements. {_AGAIN}")
        if version < 3:
            content = read_version_2(sections, order)
        else:
            content = read_version_4(sections, order, int(header[3]), old=version == 4.0)
        content.names = _names(sections.get("PhysicalNames", b""))
    except (Damaged, UnicodeDecodeError) as fault:
        raise AxifemError(f"The file is damaged: {fault}. {_AGAIN}") from None
    return content


def _narrow(data: bytes) -> bytes:
    """Undo what a text editor may have done."""
    if b"$MeshFormat" not in data[:4096] and wide_encoding(data):
        data = decode(data).encode()
    if b"\n" not in data[:4096]:
        data = data.replace(b"\r", b"\n")
    return data.removeprefix(codecs.BOM_UTF8)


def _sections(data: bytes) -> dict[str, bytes]:
    sections: dict[str, bytes] = {}
    at = 0
    while heading := _HEADING.search(data, at):
        name = heading[1].decode()
        end = data.find((b"$END" if name in ("NOD", "NOE", "ELM") else b"$End") + heading[1], heading.end())
        name = "NOD" if name == "NOE" else name
        if end < 0:
            if not {"MeshFormat", "NOD"} & {name, *sections}:
                break
            raise AxifemError(f"The file ends early, in the middle of its ${name[:40]} section. {_AGAIN}")
        if name in sections and name in ("Nodes", "Elements", "NOD", "ELM"):
            raise AxifemError("It holds more than one mesh. Save the section's mesh in a file of its own.")
        sections.setdefault(name, data[heading.end() : end])
        at = end + len(b"$End")
    if "MeshFormat" not in sections and "NOD" not in sections:
        raise AxifemError(
            f"It is {'not a gmsh mesh: it has no $MeshFormat' if data.strip() else 'empty'}. Give a .msh file that "
            f"gmsh saved, or a file whose name ends in one of {', '.join(SUFFIXES)}."
        )
    return sections


def _names(mesh: bytes) -> dict[tuple[int, int], str]:
    names = {}
    for line in filter(str.strip, decode(mesh).strip().split("\n")[1:]):
        if not (found := _NAME.fullmatch(line)):
            raise Damaged(f"{line.strip()[:60]!r} is not a physical name")
        names[int(found[1] or ANY_DIMENSION), int(found[2])] = found[3]
    return names
