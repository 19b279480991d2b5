"""The times and the factors in a file. It is read in pieces: plain ones by numpy, and the others cell by cell."""

import io
import itertools
import re
import warnings
from collections.abc import Iterator

import numpy as np

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike
from axifem.runtime._text import read_text
from axifem.runtime.tables._cells import Fault, Marks, Row, is_comment, rows_of, values
from axifem.runtime.tables._header import doubt_about_times
from axifem.runtime.tables._layout import Columns, Layout, delimiter_of, header_rows, layout_of

_LIMIT = 100_000_000
_PIECE = 50_000  # characters
_HEAD = 200_000  # within which the numbers must begin
_PLAIN = {"\u2212": "-", "\u2019": "'", "\u200b": "", "\ufeff": ""}
_TOTAL = re.compile(r"(?i)(?:(?:grand |sub)?totals?|sum|summe|gesamt|mean|average|avg|mittelwert|max(?:imum)?):?")
_FOR_NUMPY = {".": str.maketrans("dD", "ee"), ",": str.maketrans("dD,.", "ee.?")}


def read_columns(path: PathLike, columns: Columns | None = None) -> tuple[np.ndarray, np.ndarray, str | None]:
    """The times, the factors, and any reason to doubt that the times are seconds."""
    text = read_text(path, limit=_LIMIT)
    for letter, plain in _PLAIN.items():
        text = text.replace(letter, plain)
    head = text[: _end_of_line(text, _HEAD)]
    lines = [line for line in head.split("\n") if line.strip() and not is_comment(line)]
    if not lines:
        raise AxifemError(f"{path} holds no data. A table has two columns of numbers: time and factor.")
    try:
        delimiter = delimiter_of(lines[:200] + lines[200:][-200:], picked=columns is not None)
        layout = layout_of(head, delimiter, columns)
        if columns is not None:
            _refuse_total(text, layout)
        times, factors = _points(text, layout).T
    except Fault as fault:
        raise AxifemError(f"{path}, line {fault.args[0]}: {fault.args[1]}") from None
    return times, factors, doubt_about_times(header_rows(head, delimiter, layout.line), layout.columns[0], times)


def _end_of_line(text: str, at: int) -> int:
    return text.find("\n", at) + 1 or len(text)


def _pieces(text: str, line: int) -> Iterator[tuple[str, int]]:
    """Whole lines from this one on, each piece with the number of its first."""
    start = 0
    for _ in range(line - 1):
        start = _end_of_line(text, start)
    while start < len(text):
        piece = text[start : _end_of_line(text, start + _PIECE)]
        yield piece, line
        start, line = start + len(piece), line + piece.count("\n")


def _points(text: str, layout: Layout) -> np.ndarray:
    marks = Marks(layout.delimiter)

    def careful(piece: str, line: int) -> list[Row]:
        marks.add(rows := layout.pairs(rows_of(piece, line, layout.delimiter)))
        return rows

    pieces = _pieces(text, layout.line)
    first = careful(*next(pieces))
    if layout.delimiter == "," and layout.width is not None:
        _refuse_one_column(first)
    for piece, line in itertools.takewhile(lambda _: not marks.proved, pieces):
        if "." in piece or ("," in piece and (layout.delimiter != "," or '"' in piece)):
            careful(piece, line)
    mark, last, parts = marks.proved or ".", -np.inf, []
    for piece, line in _pieces(text, layout.line):
        points = _plain(piece, layout, mark)
        if points is None or np.any(np.diff(points[:, 0], prepend=last) <= 0):
            points = np.reshape(values(rows := careful(piece, line), mark), (-1, 2))
            for i in np.flatnonzero(np.diff(points[:, 0], prepend=last) <= 0)[:1]:
                marks.refuse_doubt()
                raise _out_of_order(rows[i].line, points[i, 0], points[i - 1, 0] if i else last)
        parts.append(points)
        last = points[-1, 0] if len(points) else last
    marks.refuse_doubt()
    if sum(map(len, parts)) == 1:
        raise Fault(layout.line, "this is the only row of numbers. A table has a row for each time, two at least.")
    return np.concatenate(parts)


def _plain(piece: str, layout: Layout, mark: str) -> np.ndarray | None:
    """The points of a piece in which nothing is out of the ordinary."""
    delimiter, width = layout.delimiter, layout.width
    if mark == delimiter:  # the decimal commas are within quotes
        piece, delimiter = re.sub(r'(?<="),|,(?=")', ";", piece), ";"
    if "#" in piece:
        return None
    kinds = [float if i in layout.columns else "U1" for i in range(width)] if width else [float, float]
    try:
        with warnings.catch_warnings(action="ignore"):
            table = np.loadtxt(
                io.StringIO(piece.translate(_FOR_NUMPY[mark])),
                dtype=[(str(i), kind) for i, kind in enumerate(kinds)],
                delimiter=delimiter.strip(" ") or None,
                usecols=None if width else layout.columns,
                comments=None,
                quotechar='"',
                ndmin=1,
            )
    except ValueError:
        return None
    points = np.column_stack([table[str(i)] for i in (layout.columns if width else (0, 1))])
    stray = any(np.any(table[str(i)] != "") for i, kind in enumerate(kinds) if kind is not float)
    return None if stray or not np.isfinite(points).all() else points


def _out_of_order(line: int, time: float, before: float) -> Fault:
    cure = "Sort the rows by time." if time < before else "Save more digits; for a jump, make it later."
    return Fault(line, f"times must increase, but {time:.12g} follows {before:.12g}. {cure}")


def _refuse_total(text: str, layout: Layout) -> None:
    """A spreadsheet's last row may be a total, which only a column that was not picked shows."""
    start = _end_of_line(text, len(text) - _PIECE) if len(text) > 2 * _PIECE else 0
    for line, cells in rows_of(text[start:], text.count("\n", 0, start) + 1, layout.delimiter)[-1:]:
        if (word := next(filter(_TOTAL.fullmatch, cells), None)) and text.count(word, start) == 1:
            raise Fault(line, f"this row is marked {word!r}, so it is no point of the table. Begin it with #.")


def _refuse_one_column(rows: list[Row]) -> None:
    """One column with decimal commas can pass for two columns of whole numbers; a leading zero gives it away."""
    if all(time.lstrip("-").isdigit() and factor.isdigit() for time, factor in (row.cells for row in rows)):
        for line, (time, factor) in rows:
            if len(factor) > 1 and factor.startswith("0"):
                raise Fault(
                    line,
                    f"'{time},{factor}' may be one number with a decimal comma, or two numbers. "
                    "Give time and factor in two columns, separated by semicolons.",
                )
