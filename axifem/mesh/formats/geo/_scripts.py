"""Making a .geo file fit for gmsh, which reads only plain UTF-8, and finding the commands that it starts."""

import contextlib
import re
from pathlib import Path

from axifem.mesh.formats.geo._mirror import Mirror
from axifem.runtime._errors import AxifemError
from axifem.runtime._text import read_bytes, read_text

_LIMIT = 100_000_000
_TOKENS = re.compile(
    r"""//[^\n]* | /\*.*?\*/
    | \b(?P<command>Include|Merge|ShapeFromFile)(?P<gap>[\s(]*)"(?P<file>[^"\n]*)"
    | "(?P<text>[^"]*)" | '(?P<quoted>[^'\n]*)'
    | \b(?P<system>(?:NonBlocking)?SystemCall|System|OnelabRun)\b(?=\s*[\w"'(\[/])
    | \b(?P<plugin>Plugin\s*\(\s*\w+\s*\)\s*\.\s*Run\s*;)
    | \b(?P<meshing>(?:Mesh[ \t]+\w+ | (?:Refine|Recombine)Mesh | (?:Save|OptimizeMesh)[ \t]*"[^"\n]*")[ \t]*;)
    | (?P<space>[\u00a0\u202f\u200b\ufeff])
    """,
    re.VERBOSE | re.DOTALL,
)


def command_warnings(path: Path, seen: set[Path] | None = None) -> list[str]:
    """A warning for each line that starts a command, in the script, its options and every script that it names."""
    top, seen = seen is None, set() if seen is None else seen
    if path.resolve() in seen:
        return []
    seen.add(path.resolve())
    text = read_text(path, limit=_LIMIT)
    warnings: list[str] = []
    named = [path.with_name(f"{path.name}.opt")]
    for token in _TOKENS.finditer(text):
        if token["system"] and len(warnings) < 10:
            line, rest = text.count("\n", 0, token.start()) + 1, text[token.start() :][:100].partition("\n")[0]
            shown = "".join(letter if letter.isprintable() else " " for letter in rest.strip())
            warnings.append(
                f"Line {line}{'' if top else f' of {path}'} starts a command on this computer: {shown} Run only "
                "files that you trust."
            )
        name = token["file"] or token["text"] or token["quoted"] or ""
        if token["command"] in ("Include", "Merge") or name.lower().endswith(".geo"):
            named.append(path.parent / name.replace("\\", "/"))
            named.append(path.parent / name.replace("\\", "/").lstrip("/"))  # the tail of a StrCat
    for other in named:
        with contextlib.suppress(AxifemError, OSError, RecursionError):  # gmsh reports what it cannot read
            if other.suffix.lower() not in (".msh", ".step", ".stp", ".brep", ".stl", ".igs", ".iges"):
                warnings += command_warnings(other, seen)
    return warnings


class Scripts:
    """A script and those it includes, cleaned in a mirror of their folders if need be. Lines keep their numbers."""

    def __init__(self, folder: Path, *, meshing: bool = True, size: float | None = None) -> None:
        """Without ``meshing``, the copies lack the commands that mesh and save. With ``size``, those mesh at it."""
        self.mirror, self._meshing, self._size = Mirror(folder / "mirror"), meshing, size
        self.runs_plugin = False
        self._links: dict[str, Path] = {}  # the name of each link in the mirror, and the folder that it stands for

    def in_users_terms(self, message: str) -> str:
        """gmsh's message, with the original files in place of their copies."""
        message = re.sub(r"[^']*/(\.axifem-\d+)", lambda found: str(self._links[found[1]]), message)
        return message.replace(str(self.mirror.root), "")

    def runnable(self, path: Path, within: tuple[Path, ...] = ()) -> Path:
        """The file itself if gmsh can run it as it is, or else a copy."""
        if len(within) > 20:
            raise AxifemError(f"{path.name} includes itself, or lies too deep among Include commands. Remove one.")
        text, starts_command = read_text(path, limit=_LIMIT), False

        def rewrite(token: re.Match[str]) -> str:
            nonlocal starts_command
            starts_command |= bool(token["system"])
            self.runs_plugin |= bool(token["plugin"])
            if token["space"] or ((token["meshing"] or token["plugin"]) and not self._meshing):
                return " " + "\n" * token[0].count("\n")
            if self._size is not None and token["meshing"] and token[0].startswith("Mesh"):
                largest = f"{self._size:.17g} / Mesh.MeshSizeFactor / Mesh.ScalingFactor"
                least = "Min(Mesh.MeshSizeMin, Mesh.MeshSizeMax)"
                return f"Mesh.MeshSizeMax = {largest}; Mesh.MeshSizeMin = {least}; {token[0]}"
            if not token["command"]:
                return token[0]
            name = token["file"].replace("\\", "/")
            target = path.parent / name
            is_script = token["command"] == "Include" or target.suffix.lower() == ".geo"
            if is_script and target.is_file() and (copy := self.runnable(target, (*within, path))) != target:
                link = self.mirror.folder(path.parent) / f".axifem-{len(self._links)}"
                self._links[link.name] = target.parent
                link.symlink_to(copy.parent)
                name = f"{link.name}/{target.name}"
            return f'{token["command"]}{token["gap"]}"{name}"'

        clean = _TOKENS.sub(rewrite, text).encode(errors="surrogateescape")
        # gmsh may misread a last line that has no line break. But a command's new files would not show in the mirror.
        if clean == read_bytes(path, limit=_LIMIT).replace(b"\r\n", b"\n") and (text.endswith("\n") or starts_command):
            return path
        return self.mirror.replace(path, clean + b"\n")
