"""Making a .geo file fit for gmsh, which reads only plain UTF-8."""

import re
from pathlib import Path

from axifem.runtime._errors import AxifemError
from axifem.runtime._text import read_bytes, read_text

_LIMIT = 100_000_000
_TOKENS = re.compile(
    r"""//[^\n]* | /\*.*?\*/
    | \b(?P<command>Include|Merge|ShapeFromFile)(?P<gap>[\s(]*)"(?P<file>[^"\n]*)"
    | "[^"]*"
    | \b(?P<folder>CurrentDir(?:ectory)?)\b
    | \b(?P<meshing>(?:Mesh[ \t]+\w+ | (?:Refine|Recombine)Mesh | (?:Save|OptimizeMesh)[ \t]*"[^"\n]*")[ \t]*;)
    | (?P<space>[\u00a0\u202f\u200b\ufeff])
    """,
    re.VERBOSE | re.DOTALL,
)


class Scripts:
    """Clean copies of a script and of those that it includes, in a scratch folder. Lines keep their numbers."""

    def __init__(self, folder: Path, *, meshing: bool = True) -> None:
        """Without ``meshing``, the copies lack the commands that mesh and save."""
        self._folder, self._meshing = folder, meshing
        self.originals: dict[Path, Path] = {}

    def runnable(self, path: Path, within: tuple[Path, ...] = ()) -> Path:
        """The file itself if gmsh can run it as it is, or else a copy."""
        if len(within) > 20:
            raise AxifemError(f"{path.name} includes itself, or lies too deep among Include commands. Remove one.")
        text = read_text(path, limit=_LIMIT)
        # gmsh misreads a last line that has no line break.
        changed = text.encode() != read_bytes(path, limit=_LIMIT) or not text.endswith("\n")

        def rewrite(token: re.Match[str]) -> str:
            nonlocal changed
            if token["space"] or (token["meshing"] and not self._meshing):
                changed = True
                return " "
            if token["folder"]:
                return f'"{path.parent}/"'
            if not token["command"]:
                return token[0]
            written = path.parent / token["file"]
            target = path.parent / token["file"].replace("\\", "/")
            if target.is_file() and (token["command"] == "Include" or target.suffix.lower() == ".geo"):
                target = self.runnable(target, (*within, path))
            changed |= target != written
            return f'{token["command"]}{token["gap"]}"{target}"'

        text = _TOKENS.sub(rewrite, text)
        if not changed:
            return path
        copy = self._folder / f"script-{len(self.originals)}.geo"
        copy.write_bytes(text.encode(errors="surrogateescape") + b"\n")
        self.originals[copy] = path
        return copy
