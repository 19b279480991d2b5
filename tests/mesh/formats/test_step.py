"""STEP files, which gmsh's OpenCASCADE writes here from primitives whose volumes are known."""

import math

import gmsh
import pytest
from drawings import area, running_gmsh, volume, write_once
from pytest import approx

import axifem as ax
from axifem.mesh._read import read_section
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of

PI = math.pi


def save(folder, build, text=None, askew=False):
    def write(path):
        with running_gmsh():
            occ = gmsh.model.occ
            build(occ)
            if askew:
                occ.rotate(occ.getEntities(3), 0, 0, 0, 1, 2, 3, 1.1)
                occ.translate(occ.getEntities(3), 70, -30, 110)
            occ.synchronize()
            gmsh.write(str(path.with_suffix(".step")))
        data = path.with_suffix(".step").read_bytes()
        path.write_bytes(text(data) if text else data)

    return write_once(folder, 'the "part" é.STP', write)


def disc(occ, radius=10, z=0, height=4, x=0, y=0):
    return [(3, occ.addCylinder(x, y, z, 0, 0, height, radius))]


def flange(occ):
    holes = [disc(occ, 1, x=7 * math.cos(s * PI / 4), y=7 * math.sin(s * PI / 4))[0] for s in range(8)]
    occ.cut(disc(occ), disc(occ, 3) + holes)


def spheroid(occ):
    occ.dilate([(3, occ.addSphere(0, 0, 0, 1))], 0, 0, 0, 2, 2, 3)


@pytest.mark.parametrize(
    ("build", "expected"),
    [
        (lambda occ: occ.fuse(disc(occ), [(3, occ.addCone(0, 0, 4, 0, 0, 6, 5, 0))]), 450 * PI),
        (lambda occ: occ.addTorus(0, 0, 0, 5, 2), 40 * PI**2),
        (lambda occ: occ.cut([(3, occ.addSphere(0, 0, 0, 2))], [(3, occ.addSphere(0, 0, 0.5, 1))]), 28 * PI / 3),
        (spheroid, 16 * PI),
    ],
    ids=["disc and cone", "torus", "ball with a cavity", "spheroid"],
)
def test_the_axis_is_found_wherever_it_lies(tmp_path, build, expected):
    section = ax.read_mesh(save(tmp_path, build, askew=True))
    assert volume(section) == approx(expected, rel=1e-5)
    assert volume(ax.Section(refined(mesh_of(section)))) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("build", "expected", "message"),
    [
        (flange, 364 * PI, r"8 of its faces .* near r = 7, .* 9\.64 % more"),
        (lambda occ: occ.cut(disc(occ), [(3, occ.addBox(-1, 8, 1, 2, 3, 2))]), 400 * PI, "not round"),
    ],
    ids=["bolt holes", "keyway"],
)
def test_what_is_not_round_is_left_out_with_a_warning(tmp_path, build, expected, message):
    with pytest.warns(ax.AxifemWarning, match=message):
        assert volume(ax.read_mesh(save(tmp_path, build, askew=True))) == approx(expected)


def test_several_solids_are_regions_that_are_bonded_or_apart(tmp_path):
    path = save(tmp_path, lambda occ: (disc(occ, 3, -2, 9), occ.cut(disc(occ), disc(occ, 3))))
    section = ax.read_mesh(path)
    assert [area(section, "1"), area(section, "2"), mesh_of(section).piece_count] == approx([27, 28, 1])
    assert mesh_of(ax.read_mesh(path, apart=True)).piece_count == 2


def test_a_flat_face_with_a_hole_and_its_unit(tmp_path):
    def build(occ):
        occ.cut([(2, occ.addRectangle(1, 0, 0, 4, 2))], [(2, occ.addDisk(3, 1, 0, 1, 0.5))])

    path = save(
        tmp_path, build, text=lambda data: b"\xef\xbb\xbf" + data.replace(b".MILLI.,.METRE.", b".CENTI.,.METRE.")
    )
    assert volume(ax.read_mesh(path)) == approx(6000 * PI * (8 - PI / 2), rel=1e-6)
    assert mesh_of(read_section(path, units="m")).high == approx([0.05, 0.02])


@pytest.mark.parametrize(
    ("build", "text", "message"),
    [
        (lambda occ: occ.addBox(0, 0, 0, 1, 2, 3), None, "no body of revolution"),
        (lambda occ: (disc(occ), disc(occ, 3, -2, 9)), None, "cross at"),
        (disc, lambda data: data[:-300], "ends early"),
        (disc, lambda data: b'System "true";\n', "not a STEP file"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, build, text, message):
    with pytest.raises(ax.AxifemError, match=f"STP: .*{message}"):
        ax.read_mesh(save(tmp_path, build, text))
