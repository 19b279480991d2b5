"""The keywords of a deck, each with its parameters and its lines of data."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from axifem.runtime._errors import AxifemError
from axifem.runtime._text import read_text

LIMIT = 500_000_000  # bytes, of all files together
_FILES, _DEPTH = 1000, 20
_FIELD = re.compile(r'(?:"[^"]*"|[^,])+')


class Card(NamedTuple):
    keyword: str  # in capitals, with no spaces
    written: str
    options: dict[str, str]
    place: str
    rows: list[str]

    def fields(self) -> Iterator[list[str]]:
        """The values in each line. A blank between two commas is kept."""
        for row in self.rows:
            values = _FIELD.findall(row) if '"' in row else row.rstrip(", \t").split(",")
            yield [value.strip().strip('"') for value in values]

    def error(self, fault: str) -> AxifemError:
        return AxifemError(f"In the *{self.written} at {self.place}: {fault}")


def real(text: str) -> float:
    """A number as Fortran reads it, where a blank is 0 and 1.5d0 is 1.5."""
    try:
        return float(text)
    except ValueError:
        return float(re.sub(r"(?<=[\d.])(?:[dD]|(?=[+-]\d))", "e", text)) if text else 0.0


def read_cards(path: Path) -> list[Card]:
    """The cards, with included files in their place."""
    reader = _Reader(path.parent)
    reader.read(path, 0)
    return reader.cards


class _Reader:
    def __init__(self, folder: Path) -> None:
        self.cards: list[Card] = []
        self._folder, self._bytes, self._files = folder, 0, 0

    def read(self, path: Path, depth: int) -> None:
        text = read_text(path, limit=LIMIT)
        self._bytes, self._files = self._bytes + len(text), self._files + 1
        if depth > _DEPTH or self._files > _FILES or self._bytes > LIMIT:
            raise AxifemError(
                f"{path.name} includes itself, or the deck passes the limit of {_FILES:,} files, {_DEPTH} deep, and "
                f"{LIMIT:,} bytes. Check its *Include lines."
            )
        lines = [line.strip() for line in text.replace("\u00a0", " ").split("\n")]
        for i, line in enumerate(lines):
            if not line or line.startswith("**"):
                continue
            if not line.startswith("*"):
                if self.cards:
                    self.cards[-1].rows.append(line)
                continue
            j = i + 1
            while line.endswith(",") and j < len(lines) and _continues(lines[j]):
                line, lines[j], j = line + lines[j], "", j + 1
            card = _card(line, f"line {i + 1}{f' of {path.name}' if depth else ''}")
            if card.keyword != "INCLUDE":
                self.cards.append(card)
            elif "INPUT" not in card.options:
                raise card.error("it names no file. Write *Include, input=name.")
            if "INPUT" in card.options and card.keyword in ("INCLUDE", "NODE", "ELEMENT", "NSET", "ELSET"):
                self.read(self._find(card.options["INPUT"], path.parent), depth + 1)

    def _find(self, name: str, beside: Path) -> Path:
        """Solvers look in the deck's folder. A deck from Windows may have the case of a name wrong."""
        choices = [folder / name.replace("\\", "/") for folder in (self._folder, beside)]
        for choice in choices:
            if choice.exists():
                return choice
        alike = (each for each in choices[0].parent.glob("*") if each.name.casefold() == choices[0].name.casefold())
        return next(alike, choices[0])


def _continues(line: str) -> bool:
    """Whether a line goes on with parameters. A keyword's line often ends in a comma that means nothing."""
    first = line.partition(",")[0].strip().upper()
    return not line.startswith("*") and ("=" in line or first in ("GENERATE", "INTERNAL", "UNSORTED"))


def _card(line: str, place: str) -> Card:
    written, *parameters = _FIELD.findall(line[1:]) or [""]
    options = {
        key.replace(" ", "").strip().upper(): value.strip().strip('"')
        for key, _, value in (each.partition("=") for each in parameters)
    }
    return Card("".join(written.split()).upper(), written.strip(), options, place, [])
