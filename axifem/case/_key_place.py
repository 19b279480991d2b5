"""Where a key stands in a case file, which the TOML parser does not tell."""

import contextlib
import json
import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from axifem.case._advice import in_case_terms
from axifem.case.formulas._terms import Scope
from axifem.runtime._errors import AxifemError

_EMPTY = Scope()

type Keys = tuple[str | int, ...]

_TEXT_OR_COMMENT = re.compile(
    r'''"""(?:\\.|[^\\])*?"{3,5}|\'\'\'.*?'{3,5}|"(?:\\[^\n]|[^"\\\n])*"?|'[^'\n]*'?|#[^\n]*''', re.DOTALL
)


@dataclass(frozen=True)
class Place:
    """A key of a case file. ``place / "key"`` is one below it."""

    path: Path
    text: str
    keys: Keys = ()
    scope: Scope = _EMPTY  # for the formulas there

    def __truediv__(self, key: str | int) -> "Place":
        return replace(self, keys=(*self.keys, key))

    def __str__(self) -> str:
        if not self.keys:
            return str(self.path)
        words = [key for key in self.keys if isinstance(key, str)]
        dotted = ".".join(w if re.fullmatch(r"[\w-]+", w) else json.dumps(w, ensure_ascii=False) for w in words)
        line = self._line()
        if self.keys[:2] in (("mesh", "outline"), ("mesh", "holes")):  # long lists, whose items have no line
            dotted += "".join(f", item {key + 1}" for key in self.keys if isinstance(key, int))
        return f"{self.path}, line {line}, {dotted}" if line else f"{self.path}, {dotted}"

    def error(self, message: object) -> AxifemError:
        return AxifemError(f"{self}: {message}")

    @contextlib.contextmanager
    def blamed(self) -> Iterator[None]:
        """Say that the block's mistakes were made here, unless they already name a place."""
        try:
            yield
        except AxifemError as error:
            if not str(error).startswith((f"{self.path}, ", f"{self.path}: ")):
                error.args = (f"{self}: {in_case_terms(str(error))}",)  # the same error, as it may carry a drawing
            raise

    def _line(self) -> int | None:
        """The first statement that shares the most leading keys with this place."""
        best, most = None, 0
        for line, keys in _statements(self.text):
            differences = (i for i, (ours, theirs) in enumerate(zip(self.keys, keys, strict=False)) if ours != theirs)
            shared = next(differences, min(len(keys), len(self.keys)))
            if shared > most:
                best, most = line, shared
            if most == len(self.keys):
                break
        return best


def masked(text: str) -> str:
    """The text with comments blanked and strings filled with x, so that only TOML's own punctuation is left."""
    return _TEXT_OR_COMMENT.sub(lambda found: (" " if found[0][0] == "#" else "x") * len(found[0]), text)


def _statements(text: str) -> Iterator[tuple[int, Keys]]:
    """The line and the full keys of each heading and assignment in valid TOML."""
    table: Keys = ()
    repeats: Counter[Keys] = Counter()
    start, line, depth = 0, 1, 0
    for bare in masked(text).split("\n"):
        written = text[start : start + len(bare)]
        if depth == 0 and bare.lstrip().startswith("["):
            *parents, last = _split(written)
            table = ()
            for key in parents:
                table += (key, repeats[*table, key] - 1) if (*table, key) in repeats else (key,)
            table += (last,)
            if bare.lstrip().startswith("[["):
                repeats[table] += 1
                table += (repeats[table] - 1,)
            yield line, table
        elif depth == 0 and "=" in bare:
            yield line, (*table, *_split(written[: bare.index("=")] + "= 0"))
        depth += bare.count("[") + bare.count("{") - bare.count("]") - bare.count("}")
        start, line = start + len(bare) + 1, line + written.count("\n") + 1


def _split(statement: str) -> list[str]:
    keys, inner = [], tomllib.loads(statement)
    while isinstance(inner, dict) and inner:
        ((key, inner),) = inner.items()
        keys.append(key)
    return keys
