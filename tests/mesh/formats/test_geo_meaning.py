"""A .geo file means what it means to gmsh, however it was saved; and one that starts a command says so first."""

import warnings

import pytest
from drawings import TUBE, area
from pytest import approx

import axifem as ax
from axifem.mesh._section import mesh_of

RING = 'SetFactory("OpenCASCADE");\nwall = 0.1;\n%s\nRectangle(1) = {1, 0, 0, wall, 1};'
WAYS = """If (FileExists("a.geo") && FileExists("../up.txt"))
  Include StrCat("sub/", "b.geo");
  sizes() = ListFromFile("../up.txt");
  Include "sub/wide.geo";
  wall = sizes(0) + b + c;
  Printf("%g", wall) > "made.txt";
EndIf"""


@pytest.mark.parametrize(
    ("ending", "last", "encoding"), [("\r\n", "\r\n", "utf-8"), ("\n", "", "utf-8"), ("\r", "", "utf-16")]
)
def test_a_script_keeps_its_folder(tmp_path, ending, last, encoding):
    folder = tmp_path / 'the "part"'
    (folder / "sub").mkdir(parents=True)
    files = {"a.geo": "", "../up.txt": "0.5\n", "sub/b.geo": "b = 0.25;\n", "sub/c.geo": "c = 0.125;\n"}
    for name, text in (files | {"ring.geo.opt": "Mesh.ScalingFactor = 2;\n"}).items():
        (folder / name).write_text(text)
    (folder / "sub/wide.geo").write_text('Include StrCat(CurrentDirectory, "c.geo");\n', encoding=encoding)
    (folder / "ring.geo").write_bytes(((RING % WAYS).replace("\n", ending) + last).encode(encoding))
    assert area(ax.read_mesh(folder / "ring.geo")) == approx(4 * 0.875)
    assert (folder / "made.txt").read_text().strip() == "0.875"


@pytest.mark.parametrize("meshing", ["Mesh 2;", "Mesh 1;"])
def test_size_replaces_the_scripts_own_mesh(tmp_path, meshing):
    counts = []
    for script in (TUBE, f"{TUBE}Mesh.MeshSizeMax = 1; {meshing}\n"):
        (tmp_path / "tube.geo").write_text(script)
        counts.append(mesh_of(ax.read_mesh(tmp_path / "tube.geo", size=0.05)).cell_count)
    assert counts[0] == counts[1]


@pytest.mark.parametrize("file", ["ring.geo", "more.geo", "ring.geo.opt"])
@pytest.mark.parametrize("word", ["System", "SystemCall", "NonBlockingSystemCall"])
def test_a_command_is_warned_of_before_it_runs(tmp_path, file, word):
    (tmp_path / "ring.geo").write_text(RING % 'Include "more.geo";' + "\n")
    (tmp_path / "more.geo").touch()
    before = (tmp_path / file).read_text() if file == "ring.geo" else "\n" * 4
    (tmp_path / file).write_text(f'{before}{word} "touch ran";\n')
    with warnings.catch_warnings(action="error"), pytest.raises(ax.AxifemWarning, match=r"Line 5 .*touch ran"):
        ax.read_mesh(tmp_path / "ring.geo")
    assert not (tmp_path / "ran").exists()


def test_a_command_in_a_file_whose_name_is_worked_out_is_reported_afterwards(tmp_path):
    (tmp_path / "ring.geo").write_text(RING % 'Include Sprintf("more%g.geo", 1);' + "\n")
    (tmp_path / "more1.geo").write_text('System "true";\n')
    with pytest.warns(ax.AxifemWarning, match="started the command 'true'"):
        ax.read_mesh(tmp_path / "ring.geo")


def test_words_that_only_look_like_commands(tmp_path):
    (tmp_path / "ring.geo").write_text(RING % '// System "a";\nmySystem = 1; Printf("SystemCall x");' + "\n")
    assert area(ax.read_mesh(tmp_path / "ring.geo")) == approx(0.1)
