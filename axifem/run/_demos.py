"""``axifem demo``: the demos and the manual, which a wheel carries inside the package."""

import re
import shlex
from pathlib import Path

from axifem.report._terminal import Table, say, say_table
from axifem.runtime._errors import AxifemError, unknown
from axifem.runtime._files import replacing
from axifem.runtime._root import once

_PACKAGE = Path(__file__).resolve().parents[1]
_HOME = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent  # else this is a clone


def list_demos() -> None:
    rows = [(name, " ".join(file.suffix for file in files), _purpose(files[0])) for name, files in _demos().items()]
    say_table(Table("Demos", (), rows, 3))
    say(f"\nTo copy one here: axifem demo cylinder\nThe manual begins in {_HOME / 'README.md'}")


def copy_demo(name: str, folder: Path) -> None:
    """The files keep their folders, so the commands in the manual work as they are written."""
    demos = _demos()
    if (files := demos.get(Path(name).stem)) is None:
        raise unknown("demo", name, demos)
    texts = " ".join(file.read_text(encoding="utf-8") for file in files)
    inputs = [file for place in ("demos", "meshes") for file in sorted((_HOME / place).glob("*.*"))]
    needed = files + [file for file in inputs if file not in files and f'{file.name}"' in texts]
    copies = {file: folder / file.relative_to(_HOME) for file in needed}
    once(lambda: _copy(copies))
    say(f"Wrote {', '.join(map(str, copies.values()))}. To run it:")
    for file in files:
        command = "axifem run" if file.suffix == ".toml" else "mpirun -n 4 python"
        say(f"  {command} {shlex.quote(str(copies[file]))}")


def _copy(copies: dict[Path, Path]) -> None:
    for source, target in copies.items():
        if target.exists() and not (target.is_file() and target.read_bytes() == source.read_bytes()):
            raise AxifemError(f"{target} exists already, and differs. Move it, or choose another folder with --out.")
    for source, target in copies.items():
        if not target.exists():
            with replacing(target) as file:
                file.write(source.read_bytes())


def _demos() -> dict[str, list[Path]]:
    """The script and the case file of each, or the one that it has."""
    found: dict[str, list[Path]] = {}
    for file in sorted((_HOME / "demos").glob("*.*")):
        if file.suffix in (".py", ".toml"):
            found.setdefault(file.stem, []).append(file)
    if not found:
        raise AxifemError("This copy of axifem came without its demos. Install it again, with pip or with make.")
    return found


def _purpose(file: Path) -> str:
    """The first words of its first line."""
    return re.split(r"[.:,](?: |$)", file.read_text(encoding="utf-8").partition("\n")[0].strip('"# '))[0]
