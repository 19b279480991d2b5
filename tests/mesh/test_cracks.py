"""Cracks of no width, the cells at their tips, and parts that only look cracked."""

import math
import re

import numpy as np
import pytest
from drawings import area, length, save
from pytest import approx

import axifem as ax
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import on_root, total

PENNY = """
Point(1) = {0, -20, 0}; Point(2) = {20, -20, 0}; Point(3) = {20, 20, 0}; Point(4) = {0, 20, 0};
Point(5) = {0, 0, 0, 0.1}; Point(6) = {1, 0, 0, 0.005};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1}; Line(6) = {5, 6};
Curve Loop(1) = {1:5}; Plane Surface(1) = {1}; Curve{6} In Surface{1};
Physical Surface("body", 1) = {1}; Physical Curve("crack", 2) = {6}; Physical Curve("base", 3) = {1};
Physical Point(4) = {5};
Mesh.MeshSizeMax = 2;
Mesh 2;
Plugin(Crack).Dimension = 1; Plugin(Crack).PhysicalGroup = 2; Plugin(Crack).OpenBoundaryPhysicalGroup = 4;
Plugin(Crack).Run;
"""
PAIR = 'SetFactory("OpenCASCADE"); Rectangle(1) = {1, 0, 0, 1, 1}; Rectangle(2) = {%r, 0, 0, 1, 1};\n'


@pytest.fixture
def written(tmp_path):
    return lambda name, text: on_root(lambda: ((tmp_path / name).write_text(text), tmp_path / name)[1])


def msh(nodes, elements):
    """Version 2.2, from points and from rows of a type, a group and nodes."""
    points = "".join(f"{i} {r} {z} 0\n" for i, (r, z) in enumerate(nodes, start=1))
    rows = "".join(f"{i} {e[0]} 2 {e[1]} {e[1]} {' '.join(map(str, e[2:]))}\n" for i, e in enumerate(elements, start=1))
    sections = f"$Nodes\n{len(nodes)}\n{points}$EndNodes\n$Elements\n{len(elements)}\n{rows}$EndElements\n"
    return f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n{sections}"


@pytest.mark.parametrize("size", [None, 1.5])
def test_a_pressure_opens_a_penny_crack_as_sneddon_found(written, size):
    """Each face moves by 4 (1 − ν²) p √(a² − r²) / (π E)."""
    section = ax.read_mesh(written("penny.geo", PENNY), size=size)
    assert length(section, "crack") == approx(2)
    model = ax.Model(section, ax.Material(E=1000, nu=0.3))
    model.fix("base", z=0)
    model.pressure("crack", 1)
    above, below = ax.static(model).displacement(0.5, np.array([1e-4, -1e-4])).z
    assert (above - below) / 2 == approx(4 * 0.91 * math.sqrt(0.75) / (1000 * math.pi), rel=0.01)


def test_a_crack_can_be_refined(written):
    assert length(ax.Section(refined(mesh_of(ax.read_mesh(written("penny.geo", PENNY))))), "crack") == approx(2)


GRID = [(r, z) for z in (0, 1, 2) for r in (1, 2, 3)] + [(1, 1)]  # node 10 doubles node 4


def test_a_name_on_one_face_covers_both_unless_the_other_has_its_own(written):
    cells = [(3, 1, 1, 2, 5, 4), (3, 1, 2, 3, 6, 5), (3, 2, 10, 5, 8, 7), (3, 2, 5, 6, 9, 8)]
    assert length(ax.read_mesh(written("a.msh", msh(GRID, [(1, 7, 4, 5), *cells]))), "7") == approx(2)
    both = ax.read_mesh(written("b.msh", msh(GRID, [(1, 7, 4, 5), (1, 8, 10, 5), *cells])))
    assert [length(both, "7"), length(both, "8")] == approx([1, 1])
    with pytest.raises(ax.AxifemError, match=r"without sharing nodes.*If it is a crack, give it a name"):
        ax.read_mesh(written("c.msh", msh(GRID, cells)))


def test_a_joint_that_is_glued_only_in_part_is_no_crack_for_having_a_number(written):
    cells = [(3, 1, 1, 2, 5, 4), (3, 1, 2, 3, 6, 5), (3, 2, 10, 5, 8, 7), (3, 2, 5, 6, 9, 8)]
    no_groups = re.sub(r"(?m)^(\d+ \d 2) \d (\d \d)", r"\1 0 \2", msh(GRID, [(1, 7, 4, 5), *cells]))
    with pytest.raises(ax.AxifemError, match="without sharing nodes"):
        ax.read_mesh(written("a.msh", no_groups))


def test_parts_that_share_only_the_ends_of_a_named_joint_are_refused(written):
    nodes = [*GRID[:9], (2, 1)]
    cells = [(3, 1, 1, 2, 5, 4), (3, 1, 2, 3, 6, 5), (3, 1, 4, 10, 8, 7), (3, 1, 10, 6, 9, 8)]
    with pytest.raises(ax.AxifemError, match="without sharing nodes"):
        ax.read_mesh(written("a.msh", msh(nodes, [(1, 7, 4, 5), (1, 7, 5, 6), *cells])))


FAN = [(1, 0), (2, 0), (2, 1), (1, 1), (1.25, 0), (2, 0.5), (1.25, 0.25), (1.5, 1), (1, 0.25), (1, 0), (1, 0), (1, 0)]


@pytest.mark.parametrize(
    "cells",
    [
        [(9, 1, 1, 2, 3, 5, 6, 7), (9, 1, 1, 3, 4, 7, 8, 9)],
        [(16, 1, 1, 2, 3, 4, 5, 6, 8, 9)],
        [(16, 1, 1, 2, 3, 1, 5, 6, 7, 1), (16, 1, 1, 1, 3, 4, 1, 7, 8, 9)],
        [(16, 1, 1, 2, 3, 10, 5, 6, 7, 11), (16, 1, 3, 4, 12, 10, 8, 9, 11, 7)],
        [(3, 1, 1, 2, 3, 3), (2, 1, 1, 3, 4)],
    ],
    ids=["quarter-point triangles", "a quadrilateral", "collapsed", "collapsed, with several nodes", "straight"],
)
def test_the_cells_at_a_tip_pass_the_patch_test(written, cells):
    section = ax.read_mesh(written("tip.msh", msh(FAN, cells)))
    assert area(section, "1") == approx(1)
    section.name_boundary("base", near=(1.5, 0))
    section.name_boundary("top", near=(1.5, 1))
    model = ax.Model(section, ax.Material(E=1000, nu=0.25))
    model.fix("base", z=0)
    model.traction("top", z=1)
    assert ax.static(model).displacement(1.6, 0.9).z == approx(0.9e-3)
    assert total(refined(mesh_of(section)).cell_count) == 4 * total(mesh_of(section).cell_count)


def test_a_hairs_gap_is_warned_of_unless_it_is_meant(written, tmp_path):
    path = on_root(lambda: save(tmp_path / "pair.msh", PAIR % 2.000002))
    with pytest.warns(ax.AxifemWarning, match="gap of only 2e-06 keeps two parts apart along r = 2"):
        section = ax.read_mesh(path)
    assert refined(mesh_of(section)).piece_count == mesh_of(ax.read_mesh(path, apart=True)).piece_count == 2
    assert mesh_of(ax.read_mesh(on_root(lambda: save(tmp_path / "wide.msh", PAIR % 2.001)))).piece_count == 2


def test_unglued_parts_may_stay_apart(tmp_path):
    section = ax.read_mesh(on_root(lambda: save(tmp_path / "pair.msh", PAIR % 2)), apart=True)
    assert refined(mesh_of(section)).piece_count == 2
