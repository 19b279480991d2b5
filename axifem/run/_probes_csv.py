"""probes.csv and sweep.csv, which grow by whole rows and so can be read after any interruption. One rank only."""

import contextlib
import csv
import io
import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing


def header(titles: Sequence[str]) -> bytes:
    """A spreadsheet takes a cell that begins with = + - or @ for a formula, and some split a row at semicolons."""
    cells = []
    for title in titles:
        parts = title.split(";")
        cells.append(";".join(f"'{part}" if part.lstrip(' \t"').startswith(tuple("=+-@")) else part for part in parts))
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode()


def create(path: Path, titles: Sequence[str]) -> None:
    with replacing(path) as file:
        file.write(header(titles))


def append(path: Path, row: Sequence[float | str]) -> None:
    """Add a row, with every digit, or leave the file as it was."""
    size = path.stat().st_size
    try:
        with path.open("ab") as file:
            file.write(line(row))
    except OSError as error:
        with contextlib.suppress(OSError):
            os.truncate(path, size)
        raise OSError(error.errno, error.strerror, str(path)) from None


def line(row: Sequence[float | str]) -> bytes:
    return b",".join(map(_cell, row)) + b"\n"


def _cell(item: float | str) -> bytes:
    if isinstance(item, str):
        return header([item])[:-1] if item else b""
    return repr(float(item)).removesuffix(".0").encode()


def sync(path: Path) -> None:
    with path.open("ab") as file:
        os.fsync(file.fileno())


def columns_in(path: Path, titles: Sequence[str]) -> int:
    """How many of these titles the file has. One from an earlier release lacks the last few."""
    with contextlib.suppress(FileNotFoundError, StopIteration, csv.Error), path.open("rb") as file:
        cells = next(csv.reader([file.readline().decode(errors="replace")]))
        if "max_displacement_z" in cells:
            return len(cells)
    return len(titles)


def rows_until(path: Path, titles: Sequence[str], time: float) -> Iterator[tuple[list[float], int]]:
    """Each row up to the one at ``time``, with the offset of its end."""
    with contextlib.suppress(FileNotFoundError, ValueError), path.open("rb") as file:
        if file.readline() == header(titles):
            for text in file:
                row = [float(cell) for cell in text.split(b",")]
                if len(row) != len(titles) or not text.endswith(b"\n"):
                    break
                yield row, file.tell()
                if row[0] == time:
                    return
    raise AxifemError(f"{path} no longer holds the steps up to the checkpoint. Run again without --resume.")
