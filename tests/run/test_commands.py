"""new, check, --help and --version."""

import math
import re
import shutil
from pathlib import Path

import pytest
from launch import ROOT, python
from PIL import Image

QUICK = """
import sys
from axifem.cli import main

assert (main(["--help"]), main([]), "numpy" in sys.modules) == (0, 2, False)
assert (main(["run", "tube.toml"]), "mpi4py" in sys.modules) == (2, False)
"""


def test_help_and_refusals_come_before_anything_heavy_loads(tube):
    tube(("p = 3.0", 'p = "9^9^9^9"'))
    assert "usage: axifem" in python("-c", QUICK).stdout


def test_version_names_what_is_in_use(axifem):
    import dolfinx

    assert re.search(rf"DOLFINx {dolfinx.__version__}\nPETSc 3\.\d+.*\nMPI \w.* \d", axifem("--version"))


def test_the_example_runs_and_gives_lames_stress(tube, axifem, results):
    axifem("new", "my vessel")
    case = Path("my vessel.toml")
    case.write_text(case.read_text() + "\n[output]\nreport = false\n")
    axifem("run", case)
    summary, a, b = results("my vessel").summary, 0.5, 0.56
    assert summary["probes"]["bore"]["stress_tt"] == pytest.approx(10e6 * (b**2 + a**2) / (b**2 - a**2), rel=2e-3)
    assert summary["reactions"]["bottom"]["force_z"] == pytest.approx(-10e6 * math.pi * a**2, rel=1e-6)
    assert "exists already" in axifem("new", "my vessel", status=2)


def test_new_takes_up_a_drawing_and_check_shows_its_names(tube, axifem):
    drawing = Path(shutil.copy(ROOT / "meshes/horn.geo", "part.geo"))
    assert re.search(r"boundaries +base, flank, tip\n +regions +horn", axifem("check", drawing))
    assert Image.open("part/mesh.png").width > 400
    axifem("new", "part")
    assert drawing.read_bytes() == (ROOT / "meshes/horn.geo").read_bytes()
    assert "Choose from 'base', 'flank', 'tip'" in axifem("run", "part.toml", status=2)


def test_check_gives_the_unknowns_and_the_mass_and_replaces_only_its_own_picture(tube, axifem):
    printed = axifem("check", tube())
    assert re.search(rf"unknowns +{3 * 17 * 5 - 2 * 17}\n +mass +{2 * math.pi * (2**2 - 1) * 0.5:.6g}\n", printed)
    axifem("check", tube())
    assert [path.name for path in Path("tube").iterdir()] == ["model.png"]
    Image.new("RGB", (1, 1)).save("tube/model.png")
    assert "did not write" in axifem("check", tube(), status=2)
    assert Image.open("tube/model.png").size == (1, 1)


def test_check_refuses_what_does_not_fit_the_analysis(tube, axifem):
    assert "density" in axifem("check", tube(("density = 2.0", ""), analysis='type = "modal"\ncount = 1'), status=2)
    assert "different values" in axifem("check", tube(add='[[fix]]\nwhere = "inner"\nz = 1'), status=2)
    assert "[[fix]] that has z = 0" in axifem("check", tube(("z = 0\n", "r = 0\n"), ('"inner"', '"top"')), status=2)


def test_the_examples_of_the_reference_are_valid(tube, axifem):
    first, *_ = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/case-file.md").read_text(encoding="utf-8"), re.DOTALL)
    Path("page.toml").write_text(first)
    assert "is valid" in axifem("check", "page.toml")
