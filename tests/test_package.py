"""What importing the package loads, and what its wheel holds."""

import shutil
import zipfile
from pathlib import Path

import launch

PACKAGE = launch.ROOT / "axifem"


def test_the_public_names_load_no_library_for_drawings_pictures_or_units():
    heavy = {"gmsh", "pyvista", "vtkmodules", "pint", "ezdxf"}
    script = f"import sys; from axifem import *; print(*sorted({heavy} & set(sys.modules)))"
    assert launch.python("-c", script).stdout.strip() == ""


def test_the_wheel_holds_the_package_the_demos_and_the_manual(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in ("axifem", "demos", "meshes", "docs"):
        shutil.copytree(launch.ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE"):
        shutil.copy(launch.ROOT / name, source)
    files = {path.relative_to(source).as_posix() for path in (source / "axifem").rglob("*") if path.is_file()}
    launch.python("-c", "from setuptools import build_meta; build_meta.build_wheel('dist')", cwd=source)
    with zipfile.ZipFile(next((source / "dist").glob("*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info/" not in name and "/_shipped/" not in name} == files
        wheel.extractall(site)
    listing = launch.python("-m", "axifem", "demo", cwd=site).stdout
    assert "cylinder" in listing
    manual = Path(listing.split("The manual begins in ")[1].strip())
    assert manual.is_relative_to(site)
    assert (manual.parent / "docs" / "python.md").is_file()
    launch.python("-m", "axifem", "demo", "vessel", "--out", tmp_path / "out", cwd=site)
    assert (tmp_path / "out" / "meshes" / "vessel.geo").is_file()
