"""Points on the true arc of a mesh with straight edges."""

import numpy as np
import pytest
from drawings import SHELL, save
from pytest import approx

import axifem as ax
from axifem.mesh._locate import locate
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import on_root, total

ROUNDED = """
Point(1) = {1, 0, 0}; Point(2) = {4, 0, 0}; Point(3) = {4, 2, 0}; Point(4) = {3, 3, 0}; Point(5) = {2, 3, 0};
Point(6) = {1, 2.7, 0}; Point(7) = {3, 2, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Circle(3) = {3, 7, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1}; Mesh.MeshSizeMax = 0.35;
"""  # an arc between two lines, and a shallow corner at (2, 3)


def circle(radius, centre=0j):
    points = centre + radius * np.exp(1j * np.linspace(0, np.pi / 2, 41))
    return np.column_stack([points.real, points.imag])


@pytest.fixture(params=[2.2, 4.1])
def meshed(request, tmp_path):
    return lambda script: mesh_of(
        ax.read_mesh(on_root(lambda: save(tmp_path / "a.msh", script, MshFileVersion=request.param)))
    )


def test_the_true_arc_is_found_also_after_refinement(meshed):
    for script, points in [(SHELL, np.vstack([circle(1), circle(2)])), (ROUNDED, circle(1, 3 + 2j))]:
        mesh = meshed(script)
        for each in (mesh, refined(mesh)):
            found = locate(each, points)
            assert total(len(found.points)) == len(points)
            assert found.reference.clip(0, 1) == approx(found.reference, abs=0.01)


def test_a_point_beyond_the_arc_a_line_or_a_corner_is_refused(meshed):
    mesh = meshed(ROUNDED)
    beyond_arc = circle(1.008, 3 + 2j)[::5]
    for point in [
        *beyond_arc,
        (4.002, 1.85),
        (2.85, 3.002),
        (2.15, 3.002),
        (1.85, 2.957),
        (4.002, -0.002),
        (3.85, -0.002),
    ]:
        with pytest.raises(ax.AxifemError, match="lies outside"):
            locate(mesh, np.array([point]))
