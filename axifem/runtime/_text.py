"""The one place that decodes users' text files. Each rank reads for itself; nothing here needs MPI."""

import codecs
import os
import stat

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, as_path

_MARKS = (  # UTF-32 first, as its mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def read_text(path: PathLike, *, limit: int) -> str:
    """The text of a file of at most ``limit`` bytes, with no byte-order mark and with lines that end in LF."""
    data = read_bytes(path, limit=limit)
    if data.startswith(_WORKBOOKS):
        raise AxifemError(f"{path} is a workbook or an archive, not text. Save it as CSV or as plain text.")
    try:
        text = decode(data)
    except UnicodeDecodeError as error:
        raise AxifemError(f"{path} is damaged {error.encoding} text ({error.reason}). Save it as UTF-8.") from None
    if "\0" in text:
        raise AxifemError(f"{path} is a binary file, not text. Check the name, or save it as plain text.")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").removesuffix("\x1a")


def read_bytes(path: PathLike, *, limit: int) -> bytes:
    """The content of an ordinary file of at most ``limit`` bytes."""
    as_path("file", path)
    try:
        found = os.stat(path)
        if not stat.S_ISREG(found.st_mode):
            kind = "a folder" if stat.S_ISDIR(found.st_mode) else "a device or a pipe"
            raise AxifemError(f"{path} is {kind}. Give the path of a file.")
        if found.st_size > limit:
            raise AxifemError(f"{path} has {found.st_size:,} bytes, and the limit is {limit:,}. Is it the right file?")
        with open(path, "rb") as file:
            return file.read(found.st_size)
    except FileNotFoundError:
        raise AxifemError(f"There is no file {os.path.abspath(path)}. Check its name and folder.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        raise AxifemError(f"Cannot read {os.fspath(path)!r}: {reason}. Check the path and its permissions.") from None


def decode(data: bytes) -> str:
    """Decode UTF-16 or UTF-32 if the bytes show it, else UTF-8, and any line that is not UTF-8 as Windows-1252."""
    if encoding := wide_encoding(data):
        return data.decode(encoding)
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return "".join(map(_decode_line, data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)))


def wide_encoding(data: bytes) -> str | None:
    """The encoding, if it is UTF-16 or UTF-32. Without a mark, the zero half of each ASCII character shows it."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > max(len(head) / 8, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_line(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")
