"""Where the numbers are: the separator, the first row below the titles, and the two columns."""

import re
import unicodedata
from dataclasses import dataclass

from axifem.runtime._errors import unknown
from axifem.runtime.tables._cells import FAILED, NUMBER, Fault, Row, is_comment, is_data, numeric, rows_of, shown, split

type Columns = tuple[int | str, int | str]  # of the times and of the factors: numbers from 1, or headers

_DELIMITERS = ("\t", ";", "|", ",", " ")  # of two that fit equally well, the earlier wins
_TIME = re.compile(r"(?:t|(?i:time|zeit|temps|tiempo|tempo|tijd))(?:[ _/]*(?:in )?[(\[]?\w?s(?:ec\w*)?[)\]]?)?")


@dataclass(frozen=True)
class Layout:
    delimiter: str
    line: int  # the first of the numbers
    columns: tuple[int, int]  # of the times and the factors, from 0
    width: int | None  # the cells in a row, of which the others must be empty; None if the user picked the columns

    def pairs(self, rows: list[Row]) -> list[Row]:
        """The time and the factor of each row, once they are seen to be numbers."""
        kept = []
        for line, cells in rows:
            pair = _picked(cells, self.columns)
            filled = [cell for cell in (pair if self.width is None else cells) if cell]
            if len(filled) > 2 and len(numeric(cells)) > 1:
                raise _unclear(Row(line, cells))
            for cell in filled:
                if not NUMBER.fullmatch(cell):
                    raise Fault(line, f"{shown(cell)} is not a number. Mend it, or begin the line with # to skip it.")
            if filled and not all(pair):
                raise Fault(line, "a time or a factor is missing. Fill it in, or begin the line with # to skip it.")
            if filled:
                kept.append(Row(line, pair))
        return kept


def delimiter_of(sample: list[str], *, picked: bool) -> str:
    def score(mark: str) -> tuple[int, int]:
        rows = [split(line, mark) for line in sample]
        whole, partly = sum(map(is_data, rows)), sum(len(numeric(cells)) > 1 for cells in rows)
        return (partly, whole) if picked else (whole, 0 if whole else partly)

    return max(_DELIMITERS, key=score)


def layout_of(head: str, delimiter: str, columns: Columns | None) -> Layout:
    """From the file's first lines."""
    rows = rows_of(head, 1, delimiter) or [Row(1, [])]
    if columns is not None:
        chosen, below = _chosen(head, rows, delimiter, columns)
        pairs = [Row(line, pair) for line, cells in rows if line > below and any(pair := _picked(cells, chosen))]
        if not any(is_data(row.cells) for row in pairs):
            raise _not_there(rows, chosen)
        return Layout(delimiter, _below_titles(pairs)[0].line, chosen, None)
    body = _below_titles(rows)
    model = next(row for row in body if is_data(row.cells))
    first, second = numeric(model.cells)[:2]
    headers = rows[: -len(body)][-2:]
    if headers and len(above := numeric(headers[-1].cells)) > 1 and above[-2:] == [first, second] and first > 0:
        raise _unclear(headers[-1])  # notes stand beside the first numbers
    swapped = any(map(_puts_time_second, headers))
    return Layout(delimiter, body[0].line, (second, first) if swapped else (first, second), len(model.cells))


def header_rows(head: str, delimiter: str, until: int | None = None) -> list[Row]:
    """The rows above a line, with the comments among them, since many programs write their header as one."""
    lines = head.split("\n")[: None if until is None else until - 1]
    bare = [re.sub(r"^\s*#+ ?(?=\s*[^\s,;|])", "", line) if is_comment(line) else line for line in lines]
    if delimiter == " ":  # a unit in brackets belongs to the word before it
        bare = [re.sub(r"(?<=\S) +(?=[(\[])", "", line) for line in bare]
    return [Row(n, cells) for n, line in enumerate(bare, start=1) if any(cells := split(line, delimiter))]


def _picked(cells: list[str], columns: tuple[int, int]) -> list[str]:
    return [cells[i] if i < len(cells) else "" for i in columns]


def _chosen(head: str, rows: list[Row], delimiter: str, columns: Columns) -> tuple[tuple[int, int], int]:
    """The two columns, and the line of the header that names them."""
    found, below = [], 0
    headers = [row for row in header_rows(head, delimiter) if not is_data(row.cells)]
    for column in columns:
        if isinstance(column, int):
            found.append(column - 1)
            continue
        matches = [(row, named) for row in headers if (named := _named(row.cells, column))]
        if not matches:
            start = next((row.line for row in rows if len(numeric(row.cells)) > 1), 0)
            line, cells = max([row for row in headers if row.line < start][-2:] or [Row(1, [])], key=_filled)
            raise Fault(line, f"{unknown('column', column, filter(None, cells[:30]))} Or give its number, from 1.")
        row, named = max(matches, key=lambda match: _filled(match[0]))
        if len(named) > 1:
            raise Fault(row.line, f"several columns are headed {column!r}. Give the number of one, from 1.")
        found.append(named[0])
        below = max(below, row.line)
    if found[0] == found[1]:
        raise Fault(below or rows[0].line, "the times and the factors cannot be one column. Pick two.")
    return (found[0], found[1]), below


def _filled(row: Row) -> int:
    return sum(map(bool, row.cells))


def _named(cells: list[str], name: str) -> list[int]:
    """The cells with this header, or else with this header and a unit."""
    wanted, keys = _key(name), list(map(_key, cells))
    exact = [i for i, key in enumerate(keys) if key == wanted]
    return exact or [i for i, key in enumerate(keys) if re.split(r"[(\[/]", key)[0] == wanted]


def _key(header: str) -> str:
    return "".join(unicodedata.normalize("NFKC", header).casefold().split())


def _not_there(rows: list[Row], chosen: tuple[int, int]) -> Fault:
    line, cells = rows[-1]
    having = ", ".join(str(i + 1) for i in numeric(cells)[:30]) or "none"
    return Fault(
        line,
        f"no row has plain numbers, without units, in both columns {chosen[0] + 1} and {chosen[1] + 1}. Columns are "
        f"counted from 1, empty ones too, and those with a number in this line are: {having}.",
    )


def _unclear(row: Row) -> Fault:
    numbers = numeric(row.cells)
    side_by_side = [i for i in numbers if i + 1 in numbers]
    first, second = (side_by_side[0], side_by_side[0] + 1) if side_by_side else numbers[:2]
    return Fault(
        row.line,
        f"there are {_filled(row)} columns, so it is unclear which are time and factor. Pick them by header or by "
        f"number, as in columns=({first + 1}, {second + 1}). If the numbers have decimal commas, separate the columns "
        "with semicolons.",
    )


def _below_titles(rows: list[Row]) -> list[Row]:
    """Drop titles and headers. A row just above the numbers that might be faulty data stays, to be refused."""
    start = next((i for i, row in enumerate(rows) if is_data(row.cells)), None)
    if start is None:
        if len(numeric(rows[-1].cells)) > 1:
            raise _unclear(rows[-1])
        row = next((row for row in rows if re.match(r"[+-]?\d", "".join(row.cells))), rows[-1])
        raise Fault(
            row.line,
            f"{shown(' '.join(row.cells))} is not two numbers, and no other line is. A table has two columns, "
            "time and factor, of plain numbers without units or dates.",
        )
    while start > 0 and _might_be_data(rows[start - 1], touching=rows[start - 1].line + 1 == rows[start].line):
        start -= 1
    return rows[start:]


def _might_be_data(row: Row, *, touching: bool) -> bool:
    filled = [cell for cell in row.cells if cell]
    numbers = [bool(NUMBER.fullmatch(cell) or FAILED.fullmatch(cell)) for cell in filled]
    if len(filled) > 2 or re.match(r"\d{1,4}([-/.])\d\d?\1\d{2,4}\b", filled[0]):  # a sentence, or a date
        return sum(numbers) > 1 and numbers[0]
    if len(filled) == 2 and any(numbers):
        return numbers[0] or touching
    return all(re.match(r"[+-]?[.,]?\d", cell) for cell in filled) and not re.search(r"[^\W\d]{4}", "".join(filled))


def _puts_time_second(header: Row) -> bool:
    return [bool(_TIME.fullmatch(cell)) for cell in header.cells if cell] == [False, True]
