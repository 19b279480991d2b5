"""DXF files as CAD programs save them. Volumes are Pappus's."""

import math
import random
from itertools import pairwise

import ezdxf
import numpy as np
import pytest
from drawings import area, length, volume, write_once
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import axifem as ax
from axifem.mesh._drawing_error import DrawingError
from axifem.mesh._naming import unnamed_curves
from axifem.mesh._read import read_section
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of
from axifem.mesh.formats.dxf import _entities
from axifem.runtime._ranks import total

PI, BULGE = math.pi, math.tan(math.pi / 8)
# A ring from r = 1 to 3 and 2 high, with a radius of 1 at its upper outer corner.
RING = 2 * PI * (2 * 1.5 + 2.5 + PI / 4 * (2 + 4 / (3 * PI)))
LINES = [((1, 0), (3, 0)), ((3, 0), (3, 1)), ((2, 2), (1, 2)), ((1, 2), (1, 0))]
POLYLINE = [(1, 0, 0), (3, 0, 0), (3, 1, BULGE), (2, 2, 0), (1, 2, 0)]
BEHIND = {"extrusion": (0, 0, -1)}


def save(folder, draw, name="Teil 1.DXF", version="R2010", text=None, units=0, **how):
    def write(path):
        document = ezdxf.new(version, setup=["linetypes"], units=units)
        draw(document.modelspace())
        document.saveas(path, **how)
        if text:
            path.write_bytes(text(path.read_bytes()))

    return write_once(folder, name, write)


def lines(space, pairs=LINES, **attributes):
    for pair in pairs:
        space.add_line(*pair, dxfattribs=attributes)
    return space


def ring(space):
    lines(space).add_arc((2, 1), 1, 0, 90)
    return space


def box(space, r0, r1, z0, z1, layer="0"):
    space.add_lwpolyline([(r0, z0), (r1, z0), (r1, z1), (r0, z1)], close=True, dxfattribs={"layer": layer})
    return space


def in_blocks(space):
    """Squashed, mirrored and moved in one block, and put right by the one that holds it."""
    inner, outer = space.doc.blocks.new("inner", base_point=(1, 0)), space.doc.blocks.new("outer")
    inner.add_lwpolyline(POLYLINE, format="xyb", close=True)
    outer.add_blockref("inner", (0, 0), dxfattribs={"xscale": -2, "yscale": 4, "rotation": 90})
    space.add_blockref("outer", (1, 0), dxfattribs={"xscale": 0.25, "yscale": -0.5, "rotation": -90})


def annotated(space):
    space.doc.layers.add("thin", linetype="CENTER")
    space.doc.layers.add("old").off()
    lines(ring(space), [((0, -1), (0, 3))])
    lines(space, [((-1, 1), (4, 1))], layer="thin")
    lines(space, [((2, -1), (2, 3))], linetype="DASHED")
    lines(space, [((1, 0), (3, 1))], layer="Dimensions")
    box(box(space, 1.2, 1.5, 0.2, 0.5, "old"), -9, 9, -9, 9, "Border")
    space.add_text("R1")
    space.add_linear_dim((1, -1), (1, 0), (3, 0)).render()
    space.add_hatch().paths.add_polyline_path(POLYLINE)


SAME_RING = {
    "loose": {"draw": ring},
    "R12": {"draw": lambda s: s.add_polyline2d(POLYLINE, format="xyb", close=True), "version": "R12"},
    "binary": {"draw": ring, "fmt": "bin"},
    "CRLF and a mark": {"draw": ring, "text": lambda data: b"\xef\xbb\xbf" + data.replace(b"\n", b"\r\n")},
    "header ended twice": {"draw": ring, "text": lambda data: data.replace(b"  9\n$INSB", b"  0\nENDSEC\n  9\n$INSB")},
    "UTF-16": {"draw": ring, "text": lambda data: data.decode().encode("utf-16")},
    "arc from behind": {"draw": lambda s: lines(s).add_arc((-2, 1), 1, 90, 180, dxfattribs=BEHIND)},
    "bulge from behind": {
        "draw": lambda s: s.add_lwpolyline([(-r, z, -b) for r, z, b in POLYLINE], "xyb", close=True, dxfattribs=BEHIND)
    },
    "ellipse": {"draw": lambda s: lines(s).add_ellipse((2, 1), (0, 1), 1, 1.5 * PI, 2 * PI)},
    "spline": {"draw": lambda s: lines(s).add_rational_spline([(3, 1), (3, 2), (2, 2)], [1, 0.5**0.5, 1], degree=2)},
    "doubled": {"draw": lambda s: lines(ring(ring(s)), [((2.5, 0), (1.5, 0))]).add_arc((2, 1), 1, 20, 50)},
    "in blocks": {"draw": in_blocks},
    "annotated": {"draw": annotated},
    "x-z plane": {"draw": lambda s: [each.rotate_x(PI / 2) for each in ring(s)]},
}


@pytest.mark.parametrize("kind", SAME_RING)
def test_each_way_of_drawing_gives_the_ring(tmp_path, kind):
    assert volume(ax.read_mesh(save(tmp_path, **SAME_RING[kind]))) == approx(RING, rel=1e-6)


@settings(max_examples=10)
@given(st.integers(0, 999), st.sampled_from([1e-9, 1e-6, 1e-5, 1e-4]))
def test_lines_in_any_order_and_sense_with_tiny_gaps(tmp_path_factory, seed, gap):
    chance = random.Random(seed)
    pairs = [[np.add(end, [chance.uniform(-gap, gap) for _ in end]) for end in pair] for pair in LINES + LINES[:1]]
    pairs = [chance.sample(pair, 2) for pair in chance.sample(pairs, 5)]
    path = save(tmp_path_factory.mktemp("gaps"), lambda s: lines(s, pairs).add_arc((2, 1), 1, 0, 90))
    assert volume(ax.read_mesh(path, size=1)) == approx(RING, rel=1e-6 + 3 * gap)


def test_a_curve_of_many_short_lines_needs_few_cells(tmp_path):
    points = [(3 + math.cos(s), 2 * math.sin(s)) for s in np.linspace(0, 2 * PI, 3001)]
    section = ax.read_mesh(save(tmp_path, lambda s: lines(s, pairwise(points))))
    assert volume(section) == approx(12 * PI**2, rel=1e-5)
    assert total(mesh_of(section).cell_count) < 3000


def test_splines_with_corners_and_closed_ones_through_points(tmp_path):
    def draw(space):
        space.add_open_spline([(1, -2), (5, -2), (5, 2), (1, 2), (1, -2)], degree=1)
        space.add_spline([(3 + math.cos(s), math.sin(s)) for s in np.arange(24) * PI / 12]).closed = True

    assert volume(ax.read_mesh(save(tmp_path, draw))) == approx(6 * PI * (16 - PI), rel=1e-5)


def test_layers_name_curves_and_regions(tmp_path):
    def draw(space):
        box(box(space, 1, 2, 0, 2, "Stahl ä"), 2, 3, 0.5, 1.5, "rubber")
        space.add_circle((1.5, 1), 0.25, dxfattribs={"layer": "channel"})
        lines(space, [((1, 0), (1, 2))], layer="bore")

    path = save(tmp_path, draw, version="R2000")
    section = ax.read_mesh(path)
    assert set(section.regions) == {"Stahl ä", "rubber"}
    assert [area(section, "rubber"), length(section, "bore"), mesh_of(section).piece_count] == approx([1, 2, 1])
    assert len(unnamed_curves(mesh_of(section))) == 7
    fine = refined(mesh_of(section))
    assert np.abs(fine.edge_ends(fine.facets("channel")) @ [1, 1j] - (1.5 + 1j)) == approx(0.25, abs=1e-12)
    assert mesh_of(ax.read_mesh(path, apart=True)).piece_count == 2


def open_sphere(space):
    for radius in (1, 2):
        space.add_arc((0, 0), radius, -90, 90)
    lines(space, [((0, -3), (0, 3))])


def groove(space):
    space.add_lwpolyline([(1, 0), (4, 0), (4, 2), (3, 2), (3, 1), (2, 1), (2, 2), (1, 2)], close=True)
    box(space, 1, 4, 2, 3)


@pytest.mark.parametrize(
    ("draw", "expected"),
    [
        (open_sphere, 28 * PI / 3),
        (lambda s: lines(s, [*(((0, z), (1, z)) for z in range(4)), ((1, 0), (1, 3))]), 3 * PI),
        (groove, (45 - 5) * PI),
        (lambda s: box(box(box(s, 1, 6, 0, 5), 2, 5, 1, 4), 3, 4, 2, 3), (175 - 63 + 7) * PI),
        (lambda s: box(box(box(s, 1, 6, 0, 5), 2, 5, 1, 4), 2, 5, 1, 4), (175 - 63) * PI),
        (lambda s: box(box(box(s, 1, 6, 0, 5, "a"), 2, 5, 1, 4, "a"), 2, 5, 1, 4, "insert"), 175 * PI),
    ],
    ids=["open on the axis", "layers open on the axis", "void between parts", "island", "doubled hole", "insert"],
)
def test_which_faces_are_solid(tmp_path, draw, expected):
    assert volume(ax.read_mesh(save(tmp_path, draw))) == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda s: lines(ring(s), [((1.4, 1), (1.6, 1))]), "meets nothing at either end"),
        (lambda s: [each.scale(-1, 1, 1) for each in ring(s)], "mirrored"),
        (lambda s: ring(s).add_3dface([(1, 0), (2, 0), (2, 1)]), "3DFACE entities are left out"),
    ],
)
def test_what_is_left_out_or_changed_is_warned_of(tmp_path, draw, message):
    with pytest.warns(ax.AxifemWarning, match=message):
        assert volume(ax.read_mesh(save(tmp_path, draw))) == approx(RING, rel=1e-6)


def test_the_drawings_unit_counts_only_in_a_system_of_units(tmp_path):
    path = save(tmp_path, ring, units=1)
    sections = ax.read_mesh(path), read_section(path, units="mm", scale=2), ax.read_mesh(path, axis="x")
    assert [mesh_of(section).high[0] for section in sections] == approx([3, 6 * 25.4, 2])


def test_a_real_gap_is_refused_with_its_place(tmp_path):
    path = save(tmp_path, lambda s: lines(s, [((1.01, 0), (3, 0)), *LINES[1:]]).add_arc((2, 1), 1, 0, 90))
    with pytest.raises(DrawingError, match=r"Teil 1\.DXF: .*gap of 0\.01 between r = 1, z = 0") as caught:
        ax.read_mesh(path)
    assert caught.value.places == approx(np.array([[1, 0], [1.01, 0]]))
    assert len(caught.value.curves) == 5


def nested(space):
    space.doc.blocks.new("a").add_blockref("a", (0, 0))
    space.add_blockref("a", (0, 0))


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ({"draw": lambda s: box(box(s, 1, 3, 0, 2), 2, 4, 1, 3)}, "cross at"),
        ({"draw": lambda s: box(s, -1, 1, 0, 2)}, r'reaches r = -1.*axis="x"'),
        ({"draw": lambda s: s.add_text("a")}, "no lines"),
        ({"draw": nested}, "contains itself"),
        ({"draw": ring, "text": lambda data: data[: data.index(b"AcDbArc")]}, "ends early"),
        ({"draw": ring, "text": lambda data: data.replace(b"\n3.0\n", b"\n3,0\n")}, "damaged"),
        ({"draw": ring, "text": lambda data: b"AC1032\0\0"}, "DWG"),
        ({"draw": ring, "text": lambda data: b"r,z\n1,2\n"}, "not a DXF file"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, how, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.read_mesh(save(tmp_path, **how))


def test_an_array_of_blocks_past_the_limit_is_refused_at_once(tmp_path):
    def draw(space):
        ring(space.doc.blocks.new("a"))
        space.add_blockref("a", (0, 0)).grid(size=(30000, 30000), spacing=(3, 3))

    with pytest.raises(ax.AxifemError, match=f"more than {_entities.MAX_ENTITIES:,} entities"):
        ax.read_mesh(save(tmp_path, draw))
