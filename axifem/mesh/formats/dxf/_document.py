"""From the bytes of a DXF file to ezdxf's document.

Its module for recovery is not used, as that reads a part of a file that was cut short, and guesses at bad numbers.
"""

import io
import logging
import re
from pathlib import Path

import ezdxf
from ezdxf.document import Drawing
from ezdxf.lldxf.tagger import binary_tags_loader
from ezdxf.tools.codepage import toencoding

from axifem.runtime._errors import AxifemError
from axifem.runtime._text import decode, read_bytes, wide_encoding

LIMIT = 200_000_000
logging.getLogger("ezdxf").addHandler(logging.NullHandler())  # it remarks on tables and objects that do not matter here


def load(path: Path) -> Drawing:
    """The document in a text or binary file."""
    data = read_bytes(path, limit=LIMIT)
    if re.match(rb"AC10\d\d", data):
        raise AxifemError("It is a DWG file. Save it as DXF.")
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            return Drawing.load(binary_tags_loader(data))
        return ezdxf.read(io.StringIO(_whole(_text(data))))
    except (AxifemError, MemoryError):
        raise
    except Exception as error:  # ezdxf raises every kind on a damaged file
        reason = str(error).strip().rstrip(".")[:200] or type(error).__name__
        raise AxifemError(f"The file is damaged: {reason}. Save it again from the CAD program.") from None


def _text(data: bytes) -> str:
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:100_000])
    try:
        text = decode(data) if wide_encoding(data) or not page else data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = data.decode(toencoding(page[1].decode()) if page else "cp1252", errors="replace")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff \t\n")


def _whole(text: str) -> str:
    """The text up to the end of its last complete section, which must take in the entities."""
    entities = re.search(r"(?m)^[ \t]*2[ \t]*\n[ \t]*ENTITIES[ \t]*$", text)
    if not entities and not re.search(r"(?m)^[ \t]*SECTION[ \t]*$", text[:100_000]):
        raise AxifemError(f"It is {'not a DXF file' if text else 'empty'}. Save the drawing as DXF.")
    end = text.rfind("ENDSEC")
    if not entities or end < entities.end():
        raise AxifemError("The file ends early, or has no entities. Save or copy it again.")
    text = re.sub(r"[ \t]+\n", "\n", text[:end]) + "ENDSEC\n0\nEOF\n"
    return re.sub(r"\n *0\nENDSEC(?=\n *9\n)", "", text, count=1)  # dxflib ends the header too soon, and again later
