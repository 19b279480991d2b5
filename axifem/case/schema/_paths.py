"""The files that a case names."""

import difflib
import os
import re
import unicodedata
from pathlib import Path

from axifem.case._key_place import Place
from axifem.case._toml import BACKSLASH
from axifem.case.schema._values import wrong
from axifem.runtime._errors import AxifemError


def file(given: object, place: Place) -> Path:
    """A file that exists, relative to the case file."""
    if not isinstance(given, str) or not given.strip():
        raise wrong(given, "a path in quotes")
    if re.search(r"[\x00-\x1f]", given):
        raise AxifemError(BACKSLASH)
    forward = given.replace("\\", "/")
    for spelling in (given, forward, unicodedata.normalize("NFC", forward), unicodedata.normalize("NFD", forward)):
        if os.path.isfile(path := place.path.parent / os.path.expanduser(spelling)):
            return path
    if re.match(r"[A-Za-z]:/", forward):
        raise AxifemError(f"{given} is a Windows path. Put the file beside the case file, and give its name alone.")
    raise AxifemError(f"{missing_file(place.path.parent / forward)} Paths start from the case file's folder.")


def missing_file(path: Path) -> str:
    """Say that a file is missing, and which of its neighbours may be meant."""
    try:
        neighbours = [entry for entry in os.listdir(path.parent) if os.path.isfile(path.parent / entry)]
    except OSError:
        neighbours = []
    close = difflib.get_close_matches(path.name, neighbours, n=1)
    return f"There is no file {str(path)!r}." + (f" Did you mean {close[0]!r}?" if close else "")
