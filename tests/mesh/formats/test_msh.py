"""Reading .msh files. Each test also runs on four ranks; see parallel/test_meshes.py."""

import re

import gmsh
import numpy as np
import pytest
from drawings import BROKEN, OUTLINE, OVERLAPPING, SAME_TUBE, SHELL, TUBE, area, length, running_gmsh, save
from pytest import approx

import axifem as ax
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import comm, on_root, total


@pytest.fixture
def saved(tmp_path):
    return lambda *script, **how: on_root(lambda: save(tmp_path / "a tube é.msh", *script, **how))


@pytest.mark.parametrize("kind", SAME_TUBE)
def test_each_way_of_saving_gives_the_tube(saved, kind):
    section = ax.read_mesh(saved(**SAME_TUBE[kind]))
    assert [*mesh_of(section).low, *mesh_of(section).high] == approx([1, 0, 2, 0.5])
    assert [area(section), area(section, "wall")] == approx([0.5, 0.5])
    for name, axis, position, size in [("inner", 0, 1, 0.5), ("outer", 0, 2, 0.5), ("bottom", 1, 0, 1)]:
        assert length(section, name) == approx(size)
        assert np.allclose(mesh_of(section).edge_ends(mesh_of(section).facets(name))[..., axis], position)


@pytest.mark.parametrize("kind", BROKEN)
def test_a_broken_mesh_is_refused_with_its_cause(saved, kind):
    how, message = BROKEN[kind]
    with pytest.raises(ax.AxifemError, match=f"a tube é.msh: .*{message}"):
        ax.read_mesh(saved(**how))


@pytest.mark.parametrize("version", [2.2, 4.1])
def test_groups_may_overlap_lie_inside_or_have_only_a_number(saved, version):
    script = OVERLAPPING + 'Physical Curve("Fügung 1") = {7}; Physical Curve(42) = {-3};\n'
    section = ax.read_mesh(saved(script, MshFileVersion=version))
    assert [length(section, name) for name in ("ends", "top", "Fügung 1", "42")] == approx([2, 1, 0.5, 0.5])
    assert length(section, ["ends", "top"]) == approx(2)
    assert area(section, "liner") == approx(0.25)


def test_a_mesh_without_groups_is_named_by_position(saved):
    section = ax.read_mesh(saved(OUTLINE))
    assert [section.boundaries, section.regions] == [tuple("1234567"), ("1", "2")]
    assert [length(section, "7"), area(section, "2")] == approx([0.5, 0.25])
    section.name_boundary("1", near=(2, 0.2))  # a program may have chosen such a name itself
    section.name_boundary("bore", lambda r, z: np.isclose(r, 1))
    section.name_region("jacket", lambda r, z: r > 1.5)
    assert [length(section, "bore"), area(section, "jacket")] == approx([0.5, 0.25])


def test_round_off_on_the_axis_becomes_zero(saved):
    assert mesh_of(ax.read_mesh(saved(move=lambda x, y, z: (x - 1 - 1e-15, y, z)))).low[0] == 0


@pytest.mark.parametrize(
    ("move", "options"),
    [
        (lambda x, y, z: (y, x, z), {"axis": "x"}),
        (lambda x, y, z: (z, x, y), {"axis": "z"}),
        (lambda x, y, z: (1e3 * x, 1e3 * y, z), {"scale": 1e-3}),
        (lambda x, y, z: (1e-9 * x, 1e-9 * y, z), {"scale": 1e9}),
    ],
)
def test_axis_and_scale(saved, move, options):
    section = ax.read_mesh(saved(move=move), **options)
    assert [*mesh_of(section).low, *mesh_of(section).high] == approx([1, 0, 2, 0.5])


def test_the_y_z_plane_has_no_default_axis(saved):
    with pytest.raises(ax.AxifemError, match='axis="y" or axis="z"'):
        ax.read_mesh(saved(move=lambda x, y, z: (z, x, y)))


@pytest.mark.parametrize("order", [2, 3, 4])
@pytest.mark.parametrize("shape", ["", "Transfinite Curve{:} = 4; Transfinite Surface{1}; Recombine Surface{1};\n"])
def test_curved_cells_keep_gmshs_own_map(tmp_path, order, shape):
    """gmsh itself says where a point inside each cell lies."""
    expected = []

    def ask(mesh):
        (kind,) = mesh.getElementTypes(2)
        expected.append(mesh.getJacobians(kind, [0, 0, 0] if shape else [1 / 3, 1 / 3, 0])[2].reshape(-1, 3)[:, :2])

    path = on_root(lambda: save(tmp_path / "shell.msh", SHELL + shape, ElementOrder=order, edit=ask))
    mesh = mesh_of(ax.read_mesh(path)).dolfinx
    middle, geometry = np.full((1, 2), 1 / 2 if shape else 1 / 3), mesh.geometry
    found = [geometry.cmaps[0].push_forward(middle, geometry.x[nodes, :2])[0] for nodes in geometry.dofmaps[0]]
    assert np.array(found) == approx(comm.bcast(expected)[0][mesh.topology.original_cell_index], abs=1e-12)


def test_more_ranks_than_cells(saved):
    script = "Point(1)={1,0,0,9}; Point(2)={2,0,0,9}; Point(3)={1,1,0,9}; Line(1)={1,2}; Line(2)={2,3}; Line(3)={3,1};"
    script += 'Curve Loop(1)={1:3}; Plane Surface(1)={1}; Physical Surface(1)={1}; Physical Curve("base")={1};\n'
    section = ax.read_mesh(saved(script + "Transfinite Curve{1:3} = 2; Transfinite Surface{1};\n"))
    assert [total(mesh_of(section).cell_count), area(section), length(section, "base")] == approx([1, 0.5, 1])


def test_a_surface_that_was_not_saved_is_warned_of(saved):
    with pytest.warns(ax.AxifemWarning, match="Surface 2 of the drawing has no cells"):
        assert area(ax.read_mesh(saved(OUTLINE + "Physical Surface(1) = {1};\n"))) == approx(0.25)


def test_groups_that_version_2_lost_are_warned_of(saved):
    with pytest.warns(ax.AxifemWarning, match="Save all elements"):
        ax.read_mesh(saved(MshFileVersion=2.2, SaveAll=1))


def test_the_callers_gmsh_is_left_alone(saved):
    path = saved(TUBE)
    with running_gmsh():
        gmsh.model.add("mine")
        ax.read_mesh(path)
        ax.read_mesh(path.with_suffix(".geo"))
        assert gmsh.isInitialized()
        assert gmsh.model.getCurrent() == "mine"


def test_bad_arguments(saved):
    path = saved()
    for file, options, message in [
        (path, {"size": 0.1}, "meshed already"),
        (path, {"axis": "r"}, "no axis 'r'"),
        (path, {"scale": 0}, "scale must be positive"),
        (path.with_name("other.msh"), {}, "There is no file"),
        (path.parent, {}, "is a folder"),
        (None, {}, "Give the path"),
    ]:
        with pytest.raises(ax.AxifemError, match=message):
            ax.read_mesh(file, **options)


def test_version_1_has_numbered_groups(saved):
    section = ax.read_mesh(saved(MshFileVersion=1))
    assert [area(section, "5"), length(section, "1"), length(section, "4")] == approx([0.5, 1, 0.5])


def test_early_version_2_has_names_with_no_dimension(saved):
    def early(data):
        return re.sub(rb'(?m)^\d (\d+ ")', rb"\1", data.replace(b"2.2 0 8", b"2 0 8"))

    section = ax.read_mesh(saved(MshFileVersion=2.2, text=early))
    assert [area(section, "wall"), length(section, "bottom")] == approx([0.5, 1])


@pytest.mark.parametrize("ghosts", [0, 1])
@pytest.mark.parametrize(("version", "binary"), [(2.2, 0), (2.2, 1), (4.1, 0)])
def test_one_file_of_a_split_mesh_is_refused(saved, version, binary, ghosts):
    how = {"MshFileVersion": version, "Binary": binary, "PartitionCreateGhostCells": ghosts}
    assert area(ax.read_mesh(saved(edit=lambda mesh: mesh.partition(3), **how))) == approx(0.5)
    path = saved(edit=lambda mesh: mesh.partition(3), PartitionSplitMeshFiles=1, **how)
    for part in (1, 3):
        with pytest.raises(ax.AxifemError, match=f"only part {part} .*PartitionSplitMeshFiles"):
            ax.read_mesh(path.with_stem(f"{path.stem}_{part}"))


def test_a_section_left_of_the_axis_is_mirrored(saved):
    with pytest.warns(ax.AxifemWarning, match="mirrored"):
        section = ax.read_mesh(saved(move=lambda x, y, z: (-x, y, z)))
    assert np.allclose(mesh_of(section).edge_ends(mesh_of(section).facets("inner"))[..., 0], 1)
