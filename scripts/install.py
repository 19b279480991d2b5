"""Install axifem, editable, into the environment of the Python that runs this. Usage: install.py [EXTRA]

In a conda environment pip must leave DOLFINx and all else of conda's alone, so there it adds only the extra's tools.
"""

import compileall
import re
import subprocess
import sys
import tempfile
import tomllib
from importlib import metadata
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def pip(*arguments: object) -> None:
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *map(str, arguments)]
    if status := subprocess.call([*command, "--root-user-action=ignore"]):
        sys.exit(status)


def plain_name(requirement: str) -> str:
    return re.sub(r"[-_.]+", "-", re.split(r"[^\w.-]", requirement)[0]).lower()


def tools(extra: str) -> list[str]:
    """What an extra needs, with the extras that it includes."""
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["optional-dependencies"]
    needed = []
    for requirement in listed[extra]:
        inner = re.fullmatch(r"axifem\[(\w+)\]", requirement)
        needed += tools(inner[1]) if inner else [requirement]
    return needed


def main(extra: str = "") -> None:
    if not Path(sys.prefix, "conda-meta").is_dir():
        pip("--constraint", ROOT / "constraints.txt", "--editable", f"{ROOT}[{extra}]" if extra else ROOT)
        return
    if extra:
        of_conda = {
            plain_name(each.name) for each in metadata.distributions() if each.read_text("INSTALLER") != "pip\n"
        }
        pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "pins.txt").write_text("\n".join(pin for pin in pins if plain_name(pin) not in of_conda))
            pip("--constraint", Path(scratch, "pins.txt"), *tools(extra))
    pip("--no-deps", "--no-build-isolation", "--editable", ROOT)


if __name__ == "__main__":
    main(*sys.argv[1:])
    compileall.compile_dir(ROOT / "axifem", quiet=2)  # as pip does for a package that is not editable
