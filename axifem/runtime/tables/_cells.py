"""Lines to cells, and cells to numbers. What is ambiguous is refused."""

import csv
import math
import re
from typing import NamedTuple

_GAPS = " '\u00a0\u202f\u2009"  # these can only group thousands
NUMBER = re.compile(
    rf"[+-]?(?:\d+(?:[.,]\d+|\.)?|[.,]\d+|[1-9]\d{{0,2}}([.,{_GAPS}])\d{{3}}(?:\1\d{{3}})*(?:(?!\1)[.,]\d+)?)"
    r"(?:[eEdD][+-]?\d+)?",
    re.ASCII,
)
FAILED = re.compile(r"[+-]?(?:nan|inf|infinity)\b|#(?:N/?[AV]\b|[A-Z/0]+[!?]|#+\s*[,;\t])", re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")  # 1.234 or 1,234: a decimal, or thousands


class Row(NamedTuple):
    line: int
    cells: list[str]


class Fault(Exception):
    """Its arguments are a line number and what is wrong there."""


def is_comment(line: str) -> bool:
    return line.lstrip().startswith("#") and not FAILED.match(line.lstrip())


def split(line: str, delimiter: str) -> list[str]:
    if delimiter == " ":
        return [cell.strip('"') for cell in re.split("[ \t]+", line.strip())]
    cells = line.split(delimiter)
    if '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def rows_of(text: str, first: int, delimiter: str) -> list[Row]:
    """Those that hold something. ``first`` is the number of the text's first line."""
    lines = ((n, line) for n, line in enumerate(text.split("\n"), start=first) if line.strip() and not is_comment(line))
    return [Row(n, cells) for n, line in lines if any(cells := split(line, delimiter))]


def is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return len(filled) >= 2 and all(map(NUMBER.fullmatch, filled))


def numeric(cells: list[str]) -> list[int]:
    """Which of the cells are numbers."""
    return [i for i, cell in enumerate(cells) if NUMBER.fullmatch(cell)]


class Marks:
    """The decimal mark, as proved by the numbers that can be read in one way only."""

    def __init__(self, delimiter: str) -> None:
        self._usual = "." if delimiter == "," else ""
        self._decimals: dict[str, tuple[int, str]] = {}
        self._doubtful: dict[str, tuple[int, str]] = {}
        self._grouping: set[str] = set()

    @property
    def proved(self) -> str:
        return next(iter(self._decimals), "")

    def add(self, rows: list[Row]) -> None:
        for line, cells in rows:
            for cell in cells:
                points, commas = cell.count("."), cell.count(",")
                if not points and not commas:
                    continue
                last, other = ".," if cell.rfind(".") > cell.rfind(",") else ",."
                if _EITHER.fullmatch(cell):
                    self._doubtful.setdefault(last, (line, cell))
                elif cell.count(last) > 1:
                    self._grouping.add(last)
                    self._decimals.setdefault(other, (line, cell))
                else:
                    self._grouping.update(other if points and commas else "")
                    self._decimals.setdefault(last, (line, cell))
        if len(self._decimals) == 2:
            (early, one), (line, cell) = sorted(self._decimals.values())
            raise Fault(line, f"{cell!r} has another decimal mark than {one!r} on line {early}. Use one throughout.")

    def refuse_doubt(self) -> None:
        for sign, (line, cell) in self._doubtful.items():
            if sign != (self.proved or self._usual) and sign not in self._grouping:
                raise Fault(
                    line,
                    f"{cell!r} may mean {cell.replace(sign, '.')} or {cell.replace(sign, '')}. Save the numbers "
                    f"without thousands separators, or with another count of decimals, such as {cell}0.",
                )


def values(rows: list[Row], mark: str) -> list[tuple[float, float]]:
    plain = str.maketrans(dict.fromkeys(_GAPS + ".,", "") | {mark: ".", "d": "e", "D": "e"})
    points = []
    for line, cells in rows:
        time, factor = float(cells[0].translate(plain)), float(cells[1].translate(plain))
        if math.isinf(time) or math.isinf(factor):
            raise Fault(line, f"{shown(cells[math.isinf(factor)])} is too large a number. Check its exponent.")
        points.append((time, factor))
    return points


def shown(text: str) -> str:
    return repr(text if len(text) <= 40 else text[:40] + "…")
