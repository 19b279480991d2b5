"""What the command prints."""

import contextlib
import re
import sys
import textwrap
import warnings
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TextIO

from axifem.case._advice import in_case_terms
from axifem.runtime._errors import AxifemWarning
from axifem.runtime._root import is_root
from axifem.runtime._signals import unless_closed


class Table(NamedTuple):
    title: str
    heads: Sequence[str]
    rows: Sequence[Sequence[object]]
    labels: int = 1  # how many columns are words; the rest are numbers
    note: str = ""


def say(text: str = "", *, error: bool = False, any_rank: bool = False) -> None:
    """Print a line. Control characters, which a name could smuggle to the terminal, are shown as escapes."""
    if any_rank or is_root():
        stream = sys.stderr if error else sys.stdout
        plain = re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: ascii(found[0])[1:-1], text)
        encoding = stream.encoding or "utf-8"
        with contextlib.suppress(OSError), unless_closed(stream):  # nor must a full log end a run
            print(plain.encode(encoding, "backslashreplace").decode(encoding) + "\n", end="", file=stream, flush=True)


def say_table(table: Table) -> None:
    if not table.rows:
        return
    say(f"\n{table.title}")
    labels, lines = table.labels, [[str(cell) for cell in line] for line in (table.heads, *table.rows) if line]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = (cell.ljust(widths[i]) if i < labels else cell.rjust(widths[i]) for i, cell in enumerate(line))
        say(("  " + "  ".join(cells)).rstrip())
    for words in textwrap.wrap(table.note, 100):
        say(f"  {words}")


@contextlib.contextmanager
def collected_warnings() -> Iterator[list[str]]:
    """Print each of axifem's warnings once, as a plain line, and keep it for the summary."""
    messages: list[str] = []
    show_others = warnings.showwarning

    def show(
        message: Warning | str,
        category: type[Warning],
        filename: str,
        lineno: int,
        file: TextIO | None = None,
        line: str | None = None,
    ) -> None:
        if not issubclass(category, AxifemWarning):
            show_others(message, category, filename, lineno, file, line)
        elif (text := in_case_terms(str(message))) not in messages:
            messages.append(text)
            say(f"warning: {text}", error=True)

    with warnings.catch_warnings(action="always", category=AxifemWarning):
        warnings.showwarning = show
        yield messages
