"""One tube, drawn and saved with gmsh in the many ways that people do it.

It has r from 1 to 2 and z from 0 to 0.5, in two halves that meet at r = 1.5.
"""

import contextlib

import basix
import gmsh
import numpy as np

from axifem.mesh._elements import CELL_TYPES, lagrange
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import on_root, total

OUTLINE = """
Point(1) = {1, 0, 0}; Point(2) = {1.5, 0, 0}; Point(3) = {2, 0, 0};
Point(4) = {2, 0.5, 0}; Point(5) = {1.5, 0.5, 0}; Point(6) = {1, 0.5, 0};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Line(7) = {2, 5};
Curve Loop(1) = {1, 7, 5, 6}; Plane Surface(1) = {1};
Curve Loop(2) = {2, 3, 4, -7}; Plane Surface(2) = {2};
Mesh.MeshSizeMax = 0.08;
"""
CURVES = """
Physical Curve("bottom") = {1, 2}; Physical Curve("outer") = {3};
Physical Curve("top") = {4, 5}; Physical Curve("inner") = {6};
"""
TUBE = OUTLINE + CURVES + 'Physical Surface("wall") = {1, 2};\n'
OVERLAPPING = TUBE + 'Physical Curve("ends") = {1, 2, 4, 5}; Physical Surface("liner") = {1};\n'
SHELL = """
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {2, 0, 0}; Point(4) = {0, 2, 0}; Point(5) = {0, 1, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("bottom") = {1}; Physical Curve("outer") = {2}; Physical Curve("inner") = {4};
Physical Surface("wall") = {1};
Mesh.MeshSizeMax = 0.3;
"""  # the upper half of a hollow sphere of radii 1 and 2


@contextlib.contextmanager
def running_gmsh():
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    gmsh.option.setNumber("General.Terminal", 0)
    try:
        yield
    finally:
        gmsh.finalize()


def save(path, script=TUBE, *, move=None, edit=None, text=None, **options):
    """Mesh a script into ``path``, with gmsh's Mesh options.

    ``move`` maps x, y and z of each node, ``edit`` acts on gmsh's mesh, and ``text`` on the bytes of the file.
    """
    path.with_suffix(".geo").write_text(script, encoding="utf-8")
    with running_gmsh():
        gmsh.merge(str(path.with_suffix(".geo")))
        for name, value in options.items():
            gmsh.option.setNumber(f"Mesh.{name}", value)
        mesh = gmsh.model.mesh
        mesh.generate(max(2, gmsh.model.getDimension()))
        if move:
            tags, points, _ = mesh.getNodes()
            for tag, point in zip(tags, points.reshape(-1, 3), strict=True):
                mesh.setNode(tag, list(move(*point)), [])
        if edit:
            edit(mesh)
        gmsh.write(str(path))
    if text:
        path.write_bytes(text(path.read_bytes()))
    return path


def write_once(folder, name, write):
    """The path that all ranks share, after rank 0 has called ``write`` with it."""
    return on_root(lambda: (write(folder / name), folder / name)[1])


def _spread_numbers(mesh):
    tags = mesh.getNodes()[0]
    mesh.renumberNodes(tags, 100_000 - 7 * tags)


_QUADS = TUBE + "Recombine Surface{1, 2};\n"
_MIXED = TUBE + "Recombine Surface{1};\n"
SAME_TUBE = {
    "clean": {},
    "binary": {"Binary": 1},
    "version 2": {"MshFileVersion": 2.2},
    "version 2, binary": {"MshFileVersion": 2.2, "Binary": 1, "ElementOrder": 2},
    "version 4.0": {"MshFileVersion": 4.0},
    "parametric nodes": {"SaveParametric": 1},
    "parametric nodes, version 2": {"SaveParametric": 1, "MshFileVersion": 2.2},
    "partitioned": {"edit": lambda mesh: mesh.partition(3)},
    "CRLF": {"text": lambda data: data.replace(b"\n", b"\r\n")},
    "byte-order mark": {"text": lambda data: b"\xef\xbb\xbf" + data},
    "UTF-16": {"text": lambda data: data.decode().encode("utf-16")},
    "clockwise half": {"script": TUBE + "ReverseMesh Surface{2};\n"},
    "six nodes": {"ElementOrder": 2},
    "ten nodes": {"ElementOrder": 3},
    "quadrilaterals": {"script": _QUADS},
    "eight nodes": {"script": _QUADS, "ElementOrder": 2, "SecondOrderIncomplete": 1},
    "nine nodes": {"script": _QUADS, "ElementOrder": 2},
    "both shapes": {"script": _MIXED},
    "both shapes, second order": {"script": _MIXED, "ElementOrder": 2},
    "gaps in node numbers": {"edit": _spread_numbers},
    "round-off out of plane": {"move": lambda x, y, z: (x, y, 1e-15 * np.sin(99 * x))},
    "x-z plane": {"move": lambda x, y, z: (x, z, y)},
    "overlapping groups": {"script": OVERLAPPING},
    "overlapping groups, version 2": {"script": OVERLAPPING, "MshFileVersion": 2.2},
    "all saved, with a loose point": {"script": TUBE + "Point(9) = {-3, 7, 2};\n", "SaveAll": 1},
}

_TWO_RECTANGLES = """SetFactory("OpenCASCADE"); Mesh.MeshSizeMax = 0.2;
Rectangle(1) = {1, 0, 0, 0.5, 0.5}; Rectangle(2) = {%s};
"""
# How to make each, and what its message must say.
BROKEN = {
    "crosses the axis": ({"move": lambda x, y, z: (x - 1.5, y, z)}, r'reaches r = -0\.5.*axis="x"'),
    "only curves named": ({"script": OUTLINE + CURVES}, "No surface cells were saved.*Physical Surface"),
    "one surface left out": (
        {"script": OUTLINE + CURVES + "Physical Surface(1) = {1};\n"},
        "Surface 2 has no cells.*Physical Surface",
    ),
    "unglued": (
        {"script": _TWO_RECTANGLES % "1.5, 0, 0, 0.5, 0.5"},
        r"touch along r = 1\.5.*without sharing nodes.*Coherence",
    ),
    "hanging nodes": ({"script": _TWO_RECTANGLES % "1.5, 0.11, 0, 0.5, 0.23"}, r"touch along r = 1\.5"),
    "overlap": ({"script": _TWO_RECTANGLES % "1.32, 0.21, 0, 0.5, 0.5"}, "touch or overlap"),
    "one within another": ({"script": _TWO_RECTANGLES % "1.1, 0.1, 0, 0.2, 0.2"}, "lies on top of another"),
    "cut short": ({"text": lambda data: data[: 2 * len(data) // 3]}, "ends early"),
    "cut short, binary": ({"Binary": 1, "text": lambda data: data[:-99]}, "ends early"),
    "folded": ({"move": lambda x, y, z: (x if x < 1.51 else 3 - x, y, z)}, r"cell at r = 1\.\d+, z = .* inverted"),
    "flat": ({"move": lambda x, y, z: (min(x, 1.9), y, z)}, r"cell at r = 1\.9, z = .* flat"),
    "tilted": ({"move": lambda x, y, z: (x, y, 0.1 * x)}, "not flat in a coordinate plane"),
    "solid": ({"script": 'SetFactory("OpenCASCADE"); Box(1) = {1, 0, 0, 1, 1, 1};\n', "MeshSizeMin": 1}, "3D"),
}


def length(section, name):
    """The length of a boundary, from the ends of its edges."""
    return float(
        total(np.linalg.norm(np.diff(mesh_of(section).edge_ends(mesh_of(section).facets(name)), axis=1), axis=2).sum())
    )


def volume(section, region=None):
    """The volume of the body of revolution, by Gauss's rule on the curved cells."""
    mesh = mesh_of(section)
    sides, degree = mesh.dolfinx.ufl_cell().num_facets, mesh.dolfinx.geometry.cmaps[0].degree
    points, weights = basix.make_quadrature(CELL_TYPES[sides], 3 * degree)
    table = lagrange(sides, degree).tabulate(1, points)[..., 0]
    x, along, across = (mesh.cell_points()[mesh.cells(region)] @ [1, 1j] @ each.T for each in table)
    return 2 * np.pi * float(total((x.real * np.abs((along.conj() * across).imag) @ weights).sum()))


def area(section, region=None):
    """The area of a region, from the corners of its cells."""
    corners = mesh_of(section).cell_points()[mesh_of(section).cells(region)] @ [1, 1j]
    a, b, c = corners[:, :3].T
    d = corners[:, 3] if mesh_of(section).dolfinx.ufl_cell().num_facets == 4 else b
    return float(total(np.abs(((d - a).conj() * (c - b)).imag).sum())) / 2
