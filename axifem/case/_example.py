"""``axifem new``: an example to start from."""

import json
import os
import re
import shlex
from importlib import resources
from pathlib import Path

from axifem.case._case import MESH_SUFFIXES
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import replacing


def write_example(name: str) -> str:
    """Write a case, and a drawing unless there is one. Returns what to tell the user."""
    given = Path(name)
    stem = given.stem if given.suffix.lower() in (".toml", *MESH_SUFFIXES) else given.name
    if not stem.strip(". ") or re.search(r"[\x00-\x1f\x7f\ud800-\udfff]", name):
        raise AxifemError(f"{name!r} cannot name a case. Try: axifem new vessel")
    case = given.with_name(f"{stem}.toml")
    if os.path.lexists(case):
        raise AxifemError(f"{case} exists already. Choose another name, or remove it.")
    drawings = [given.with_name(stem + suffix) for suffix in MESH_SUFFIXES]
    own = next(
        (path for path in (given, *drawings) if path.suffix.lower() in MESH_SUFFIXES and os.path.lexists(path)), None
    )
    example = resources.files("axifem.case") / "example"
    text = (example / "example.toml").read_text(encoding="utf-8")
    text = text.replace('"example.geo"', json.dumps((own or drawings[0]).name, ensure_ascii=False))
    if own is None:
        with replacing(drawings[0]) as file:
            file.write((example / "example.geo").read_bytes())
    else:  # the example's points would lie outside the user's body
        text = re.sub(r"^(?=(bore|crown|wall) =)", "# ", text, flags=re.MULTILINE)
    with replacing(case) as file:
        file.write(text.encode())
    if own is None:
        return f"Wrote {case} and {drawings[0]}. Next: axifem run {_argument(case)}"
    return (
        f"Wrote {case} for your {own}. Put the drawing's names in its `where` lines.\n"
        f"To see them: axifem check {_argument(own)}\nThen: axifem run {_argument(case)}"
    )


def _argument(path: Path) -> str:
    return shlex.quote(f"./{path}" if str(path).startswith("-") else str(path))
