"""Two columns of numbers from a file, as spreadsheets and loggers save them. What is ambiguous is refused."""

import csv
import math
import re
from typing import NamedTuple

from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike
from axifem.runtime._text import read_text

_LIMIT = 100_000_000
_DELIMITERS = ("\t", ";", "|", ",", " ")  # of two that fit equally well, the earlier wins
_PLAIN = str.maketrans({"\u2212": "-", "\u2019": "'", "\u200b": None, "\ufeff": None})
_GAPS = " '\u00a0\u202f\u2009"  # these can only group thousands
_NUMBER = re.compile(
    rf"[+-]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+|[1-9]\d{{0,2}}([.,{_GAPS}])\d{{3}}(?:\1\d{{3}})*(?:(?!\1)[.,]\d+)?)"
    r"(?:[eEdD][+-]?\d+)?",
    re.ASCII,
)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 or 1,234: a decimal, or thousands
_FAILED = re.compile(r"[+-]?(?:nan|inf|infinity)\b|#(?:N/?[AV]\b|[A-Z/0]+[!?]|#+\s*[,;\t])", re.IGNORECASE)
_TIME = re.compile(r"(?:t|(?i:time|zeit|temps|tiempo|tempo|tijd))(?:[ _/]*(?:in )?[(\[]?\w?s(?:ec\w*)?[)\]]?)?")


class _Row(NamedTuple):
    line: int
    cells: list[str]


class _Fault(Exception):
    """Its arguments are a line number and what is wrong there."""


def read_columns(path: PathLike) -> tuple[list[float], list[float]]:
    """The times and the factors in a file."""
    text = read_text(path, limit=_LIMIT)
    numbered = enumerate((text if text.isascii() else text.translate(_PLAIN)).split("\n"), start=1)
    lines = [(n, line) for n, line in numbered if line.strip() and not _is_comment(line.lstrip())]
    if not lines:
        raise AxifemError(f"{path} holds no data. A table has two columns of numbers: time and factor.")
    sample = [line for _, line in lines[:200] + lines[200:][-200:]]
    delimiter = max(_DELIMITERS, key=lambda mark: sum(_is_data(_split(line, mark)) for line in sample))
    try:
        rows = [_Row(n, cells) for n, line in lines if any(cells := _split(line, delimiter))]
        body = _below_titles(rows or [_Row(lines[0][0], [])])
        headers, rows = rows[: -len(body)][-2:], _two_columns(body)
        if delimiter == ",":
            _refuse_one_column(rows)
        if any(map(_puts_time_second, headers)):
            rows = [_Row(line, cells[::-1]) for line, cells in rows]
        return _values(rows, _decimal_mark(rows, delimiter))
    except _Fault as fault:
        raise AxifemError(f"{path}, line {fault.args[0]}: {fault.args[1]}") from None


def _is_comment(line: str) -> bool:
    return line.startswith("#") and not _FAILED.match(line)


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in re.split("[ \t]+", line.strip())]
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) >= 2 and all(map(_NUMBER.fullmatch, filled))


def _below_titles(rows: list[_Row]) -> list[_Row]:
    """Drop titles and headers. A row just above the numbers that might be faulty data stays, to be refused."""
    start = next((i for i, row in enumerate(rows) if _is_data(row.cells)), None)
    if start is None:
        row = next((row for row in rows if re.match(r"[+-]?\d", "".join(row.cells))), rows[-1])
        raise _Fault(
            row.line,
            f"{_shown(' '.join(row.cells))} is not two numbers, and no other line is. A table has two columns, "
            "time and factor, of plain numbers without units or dates.",
        )
    while start > 0 and _might_be_data(rows[start - 1], touching=rows[start - 1].line + 1 == rows[start].line):
        start -= 1
    return rows[start:]


def _might_be_data(row: _Row, *, touching: bool) -> bool:
    filled = [cell for cell in row.cells if cell]
    numeric = [bool(_NUMBER.fullmatch(cell) or _FAILED.fullmatch(cell)) for cell in filled]
    if len(filled) > 2 or re.match(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b", filled[0]):  # a sentence, or a date
        return sum(numeric) > 1 and numeric[0]
    if len(filled) == 2 and any(numeric):
        return numeric[0] or touching
    return all(re.match(r"[+-]?[.,]?\d", cell) for cell in filled) and not re.search(r"[^\W\d]{4}", "".join(filled))


def _puts_time_second(header: _Row) -> bool:
    return [bool(_TIME.fullmatch(cell)) for cell in header.cells if cell] == [False, True]


def _two_columns(rows: list[_Row]) -> list[_Row]:
    """Keep the two columns that are in use, once every cell in them is seen to be a number."""
    model = next(row for row in rows if _is_data(row.cells))
    first, second = [i for i, cell in enumerate(model.cells) if cell][:2]
    kept = []
    for line, cells in rows:
        filled = [cell for cell in cells if cell]
        for cell in filled:
            if not _NUMBER.fullmatch(cell):
                raise _Fault(line, f"{_shown(cell)} is not a number. Mend it, or begin the line with # to skip it.")
        if len(filled) > 2:
            raise _Fault(
                line,
                f"there are {len(filled)} columns, so it is unclear which are time and factor. Keep only those two. "
                "If the numbers have decimal commas, separate the columns with semicolons.",
            )
        if len(cells) <= second or not cells[first] or not cells[second]:
            raise _Fault(line, "a time or a factor is missing. Fill it in, or begin the line with # to skip it.")
        kept.append(_Row(line, filled))
    if len(kept) == 1:
        raise _Fault(kept[0].line, "this is the only row of numbers. A table has a row for each time, two at least.")
    return kept


def _refuse_one_column(rows: list[_Row]) -> None:
    """One column with decimal commas can pass for two columns of whole numbers; a leading zero gives it away."""
    if all(time.lstrip("-").isdigit() and factor.isdigit() for time, factor in (row.cells for row in rows)):
        for line, (time, factor) in rows:
            if len(factor) > 1 and factor.startswith("0"):
                raise _Fault(
                    line,
                    f"'{time},{factor}' may be one number with a decimal comma, or two numbers. "
                    "Give time and factor in two columns, separated by semicolons.",
                )


def _decimal_mark(rows: list[_Row], delimiter: str) -> str:
    """The decimal mark, as proved by the numbers that can be read in one way only."""
    decimals: dict[str, tuple[int, str]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    grouping = set()
    for line, cells in rows:
        for cell in cells:
            points, commas = cell.count("."), cell.count(",")
            if not points and not commas:
                continue
            last, other = ".," if cell.rfind(".") > cell.rfind(",") else ",."
            if _EITHER.fullmatch(cell):
                doubtful.setdefault(last, (line, cell))
            elif cell.count(last) > 1:
                grouping.add(last)
                decimals.setdefault(other, (line, cell))
            else:
                grouping.update(other if points and commas else "")
                decimals.setdefault(last, (line, cell))
    if len(decimals) == 2:
        (early, one), (line, cell) = sorted(decimals.values())
        raise _Fault(line, f"{cell!r} has another decimal mark than {one!r} on line {early}. Use one throughout.")
    mark = next(iter(decimals), "." if delimiter == "," else "")
    for sign, (line, cell) in doubtful.items():
        if sign != mark and sign not in grouping:
            raise _Fault(
                line,
                f"{cell!r} may mean {cell.replace(sign, '.')} or {cell.replace(sign, '')}. Save the numbers without "
                f"thousands separators, or with another count of decimals, such as {cell}0.",
            )
    return mark or "."


def _values(rows: list[_Row], mark: str) -> tuple[list[float], list[float]]:
    plain = str.maketrans(dict.fromkeys(_GAPS + ".,", "") | {mark: ".", "d": "e", "D": "e"})
    times: list[float] = []
    factors: list[float] = []
    for line, cells in rows:
        time, factor = float(cells[0].translate(plain)), float(cells[1].translate(plain))
        if math.isinf(time) or math.isinf(factor):
            raise _Fault(line, f"{_shown(cells[math.isinf(factor)])} is too large a number. Check its exponent.")
        if times and time <= times[-1]:
            cure = "Sort the rows by time." if time < times[-1] else "Save more digits; for a jump, make it later."
            raise _Fault(line, f"times must increase, but {time:.12g} follows {times[-1]:.12g}. {cure}")
        times.append(time)
        factors.append(factor)
    return times, factors


def _shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")
