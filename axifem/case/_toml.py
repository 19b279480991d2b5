"""A case file's text to plain data, with a hint for each slip that people make in TOML."""

import re
import tomllib
from pathlib import Path

from axifem.case import _limits
from axifem.case._key_place import Place, masked
from axifem.case.formulas._parse import DECIMAL_COMMA
from axifem.runtime._errors import AxifemError
from axifem.runtime._text import read_text

BACKSLASH = 'Between double quotes a backslash starts an escape. Write a path with forward slashes: "meshes/part.geo".'
_INVISIBLE = re.compile("[\u00a0\u2000-\u200b\u202f\u3000\ufeff]")


def read_toml(path: Path) -> tuple[dict, Place]:
    """The file's data, and the place of its top."""
    text = read_text(path, limit=_limits.FILE_BYTES)
    bare = masked(text)
    # Spaces that come with text pasted from a page. Within quotes they are the user's own.
    text = _INVISIBLE.sub(lambda found: " " if bare[found.start()] == found[0] else found[0], text)
    bare = _INVISIBLE.sub(" ", bare)
    if deep := re.search(rf"(?:\.[\w \t-]*+){{{_limits.KEY_DEPTH}}}", bare):
        raise _error(path, text, deep.start(), f"Keys are nested deeper than the limit of {_limits.KEY_DEPTH}.")
    try:
        data = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise _explained(path, text, bare, str(error)) from None
    except (RecursionError, ValueError):
        raise AxifemError(f"{path}: Brackets are nested too deeply, or a number has too many digits.") from None
    for row in re.finditer(r"\[[^\[\]{}]*+\]", bare):
        # [0,5, 2] is valid TOML, but hardly what was meant.
        if (tight := re.search(r"(?<![\w.])\d+,\d++(?!\.)", row[0])) and re.search(r",[ \t]+[-+\dx]", row[0]):
            message = (
                f"{tight[0]} could be one number or two. {DECIMAL_COMMA} Between two, put a space after the comma."
            )
            raise _error(path, text, row.start() + tight.start(), message)
    return data, Place(path, text)


def _error(path: Path, text: str, offset: int, message: str) -> AxifemError:
    return AxifemError(f"{path}, line {text.count('\n', 0, offset) + 1}: {message}")


def _explained(path: Path, text: str, bare: str, complaint: str) -> AxifemError:
    reason, _, position = complaint.partition(" (at ")
    lines = text.rstrip().split("\n")
    number = min(int(found[0]) if (found := re.search(r"\d+", position)) else len(lines), len(lines))
    line, start = lines[number - 1], sum(len(earlier) + 1 for earlier in lines[: number - 1])
    hint = _hint(reason, line[:300], bare[start : start + len(line)][:300])
    return AxifemError(f"{path}, line {number}: {hint}\n    {line.strip()[:100]}")


def _hint(reason: str, line: str, bare: str) -> str:
    key, equals, value = bare.partition("=")
    if re.search("[“”„‘’«»]", bare):
        return 'Use straight quotes, as in "top", and save the file from a plain text editor.'
    if "\\" in line[: len(bare.rstrip())]:
        return BACKSLASH
    if re.search(r"\d,\d", bare) and not re.search(r"\[[^\]]*$", bare[: bare.rindex(",")]):
        return DECIMAL_COMMA
    if "twice" in reason or "overwrite" in reason:
        return "This is given twice. Remove one; for several supports or loads of a kind, use double brackets: [[fix]]."
    if not bare.isascii() and not re.sub(r"\W", "", key).isascii():
        return 'Put a name with accents in quotes, as in "côté" = ... or [material."côté"].'
    if re.search(r"\w[ \t]+\w", key) and (equals or key.lstrip().startswith("[")):
        return 'Put a name with spaces in quotes, as in "top edge" = ... or [material."outer ring"].'
    if re.search(r"(?<![\w.])\.\d|\d\.(?!\d)", value):
        return "A number needs a digit on each side of its point, as in 0.3 or 2.0e9."
    if value.strip() in ("True", "False", "TRUE", "FALSE"):
        return "Write true or false in small letters."
    if re.fullmatch(r"\s*[-+]?\d[\d.eE+-]*\s*(?:[^\W\dx]|°)[\w/^°]*\s*", value):
        return 'Put a value with a unit in quotes, as in "210 GPa", and name a system on the first line: units = "mm".'
    if value.strip() and reason.startswith(("Invalid value", "Expected newline")):
        return f'{reason}. Names, paths and formulas go in quotes, as in "top" or "2 * pi"; comments start with #.'
    return f"{reason}. Each line is a [heading], a key = value, or a comment that starts with #."
