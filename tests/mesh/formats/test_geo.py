"""Meshing .geo files, and refining sections."""

import numpy as np
import pytest
from drawings import CURVES, OUTLINE, OVERLAPPING, SHELL, TUBE, area, length
from pytest import approx

import axifem as ax
from axifem.mesh._read import read_section
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import largest, on_root, total


@pytest.fixture
def written(tmp_path):
    def write(script, name="Körper 1.geo", encoding="utf-8"):
        on_root(lambda: (tmp_path / name).write_bytes(script.encode(encoding)))
        return on_root(lambda: tmp_path / name)

    return write


def departure_from_circle(section, name, radius):
    """How far the nodes of a boundary, those between the corners too, lie from the circle."""
    cells, sides = mesh_of(section).sides(mesh_of(section).facets(name)).T
    layout = mesh_of(section).dolfinx.geometry.cmaps[0].create_dof_layout()
    nodes = np.array([layout.entity_closure_dofs(1, i) for i in range(mesh_of(section).dolfinx.ufl_cell().num_facets)])
    assert nodes.shape[1] == 3
    return largest(np.linalg.norm(mesh_of(section).cell_points()[cells[:, None], nodes[sides]], axis=2) - radius)


@pytest.mark.parametrize("shape", ["", "Mesh.RecombinationAlgorithm = 3; Recombine Surface{1};"])
def test_cells_follow_the_curves_also_when_refined(written, shape):
    coarse = ax.read_mesh(written(SHELL + shape), size=2e-4, scale=1e-3)
    fine = ax.Section(refined(mesh_of(coarse)))
    assert total(mesh_of(fine).cell_count) == 4 * total(mesh_of(coarse).cell_count)
    for section in (coarse, fine):
        assert departure_from_circle(section, "inner", 1e-3) < 1e-11
        assert departure_from_circle(section, "outer", 2e-3) < 1e-11
    assert length(coarse, "outer") / total(len(mesh_of(coarse).facets("outer"))) == approx(2e-4, rel=0.1)


def test_refining_keeps_every_name(written):
    section = ax.read_mesh(written(OVERLAPPING), size=0.25)
    section.name_boundary("lip", lambda r, z: (r > 1.49) & (z > 0.49))
    fine = ax.Section(refined(mesh_of(section)))
    assert [length(fine, "lip"), length(fine, "ends"), area(fine, "liner")] == approx([0.5, 2, 0.25])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_scripts_and_their_includes_as_editors_save_them(written, encoding):
    written(OUTLINE.replace("\n", "\r\n"), "outline.geo", encoding)
    script = 'Include "outline.geo"; // 20 °C\r\nPhysical\u00a0Surface("Gehäuse") = {1, 2};'
    assert area(ax.read_mesh(written(script, encoding=encoding)), "Gehäuse") == approx(0.5)


def test_named_curves_need_no_named_surface(written):
    section = ax.read_mesh(written(OUTLINE + CURVES))
    assert [area(section), length(section, "inner")] == approx([0.5, 0.5])


def test_a_script_may_mesh_by_itself(written):
    section = ax.read_mesh(written(TUBE + "Transfinite Curve{:} = 2; Transfinite Surface{:}; Mesh 2; RefineMesh;"))
    assert total(mesh_of(section).cell_count) == 16


def test_a_size_that_the_script_overrules_is_warned_of(written):
    with pytest.warns(ax.AxifemWarning, match="Transfinite"):
        ax.read_mesh(written(TUBE + "Transfinite Curve{:} = 2; Transfinite Surface{:};"), size=0.05)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("\n", "It is empty"),
        ("a = 1;\n\0", "It is a binary file"),
        ("a = 1;\nPoint(1) = {1, 0 0};", "line 2: syntax error"),
        ("Point(1) = {1, 0, 0};", "draws no surface"),
        ('Include "absent.geo";' + TUBE, "absent.geo"),
        ('Include "Körper 1.geo";', "includes itself"),
        (TUBE + "Exit;", "Exit command"),
    ],
)
def test_a_faulty_script_is_refused(written, script, message):
    with pytest.raises(ax.AxifemError, match=f"Körper 1.geo: .*{message}"):
        ax.read_mesh(written(script))


def test_too_many_cells_are_refused_before_meshing(written):
    """Equilateral triangles of side 1e-5 cover the area 0.5 with 1.15e10 cells."""
    with pytest.raises(ax.AxifemError, match=r"would have about 1\d(,000){3} cells"):
        read_section(written(TUBE), size=1e-5, max_cells=1000)
