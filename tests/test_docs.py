"""The code in the README and the docs runs, and their links lead somewhere."""

import os
import re
import shutil
import subprocess

import pytest
from launch import MODULES, PATH, ROOT

import axifem as ax

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    for folder in ("meshes", "demos"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_the_python_of_a_page_runs(page, scratch):
    names = {}
    for number, block in enumerate(blocks(page, "python"), start=1):
        exec(compile(block, f"{page.name}, block {number}", "exec"), names)
    assert names["ax"] is ax


def test_the_readme_leads_from_a_drawing_to_a_report(scratch):
    (commands,) = (block for block in blocks(PAGES[0], "sh") if "axifem run" in block)
    subprocess.run(
        ["sh", "-ec", commands], env=os.environ | {"PATH": PATH, "PYTHONPATH": MODULES}, check=True, timeout=400
    )
    assert (scratch / "part" / "mesh.png").exists()
    assert "von Mises" in (scratch / "part" / "report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["units.md", "parameters.md", "preload.md", "../README.md"])
def test_the_case_of_a_page_runs(name, tmp_path, axifem):
    case = tmp_path / "page.toml"
    case.write_text(blocks(ROOT / "docs" / name, "toml")[0] + "[output]\nreport = false\n", encoding="utf-8")
    printed = axifem("run", case)
    assert "MPa" in printed and "warning" not in printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        file = page.parent / target if target else page
        assert file.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)$", file.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings], target


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    members = [name for kind in (ax.Model, ax.Mode, ax.ExactSolution) for name in dir(kind) if name[0] != "_"]
    assert [name for name in [*ax.__all__, *members] if not re.search(rf"[`.]{name}\b", reference)] == []
