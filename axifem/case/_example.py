"""``axifem new``: an example to start from."""

import json
import os
import re
import shlex
from importlib import resources
from pathlib import Path

from axifem.case.schema._paths import missing_file
from axifem.mesh.formats import SUFFIXES
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing


def write_example(name: str) -> str:
    """Write a case, and a drawing unless there is one. Returns what to tell the user."""
    given = Path(name)
    stem = given.stem if given.suffix.lower() in (".toml", *SUFFIXES) else given.name
    if not stem.strip(". ") or re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name):
        raise AxifemError(f"{name!r} cannot name a case. Try: axifem new vessel")
    case = given.with_name(f"{stem}.toml")
    if os.path.lexists(case):
        raise AxifemError(f"{case} exists already. Choose another name, or remove it.")
    endings = [ending for suffix in SUFFIXES for ending in (suffix, suffix.upper(), f".{suffix[1:].title()}")]
    drawings = [given] if given.suffix.lower() in SUFFIXES else []
    own = next(filter(os.path.lexists, drawings or [given.with_name(stem + ending) for ending in endings]), None)
    if own is None and drawings and given.suffix.lower() != ".geo":
        raise AxifemError(f"{missing_file(given)} For an example with its own drawing, leave out {given.suffix}.")
    drawing = own or given.with_name(f"{stem}.geo")
    example = resources.files("axifem.case") / "example"
    text = (example / "example.toml").read_text(encoding="utf-8")
    text = text.replace('"example.geo"', json.dumps(drawing.name, ensure_ascii=False))
    if own is None:
        with replacing(drawing) as file:
            file.write((example / "example.geo").read_bytes())
    else:  # the example's points would lie outside the user's body
        text = re.sub(r"^(?=(bore|crown|wall) =)", "# ", text, flags=re.MULTILINE)
        if own.suffix.lower() in (".dxf", ".step", ".stp"):  # as CAD programs draw
            text = text.replace('units = "m" ', 'units = "mm"', 1)
    with replacing(case) as file:
        file.write(text.encode())
    if own is None:
        return f"Wrote {case} and {drawing}. Next: axifem run {_argument(case)}"
    return (
        f"Wrote {case} for your {own}. Check its units, and put the drawing's names in its `where` lines.\n"
        f"To see them: axifem check {_argument(own)}\nThen: axifem run {_argument(case)}"
    )


def _argument(path: Path) -> str:
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))
