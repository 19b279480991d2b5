"""Sections from outlines. Volumes are Pappus's: 2π times the area times the radius of its centroid."""

import math
import pickle

import numpy as np
import pytest
from drawings import area, length, volume
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import axifem as ax
from axifem.mesh._drawing_error import DrawingError
from axifem.mesh._naming import unnamed_curves
from axifem.mesh._outline import outline_section
from axifem.mesh._refine import refined
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import total

Edge, PI = ax.Edge, math.pi
STEEL = ax.Material(E=1, nu=0.3)


def box(r0, r1, z0=0, z1=1):
    return [(r0, z0), (r1, z0), (r1, z1), (r0, z1)]


def circle(r, z, a, name=None):
    ends = [(r, z + a), (r - a, z), (r, z - a), (r + a, z)]
    return [ends[-1], *(Edge(end, centre=(r, z), name=name) for end in ends)]


def shell(a, b):
    return [
        (a, 0),
        Edge((b, 0), name="cut"),
        Edge((0, b), centre=(0, 0), name="outer"),
        (0, a),
        Edge((a, 0), centre=(0, 0), name="inner"),
    ]


SPANDREL, REACH = 1 - PI / 4, (10 - 3 * PI) / (12 - 3 * PI)  # its area, and its centroid's distance from the corner


@pytest.mark.parametrize(
    ("edges", "holes", "expected"),
    [
        ([(0, 0), (2, 0), Edge((0, 1), centre=(0, 0), semi_axes=(2, 1))], [], 8 * PI / 3),
        ([(0, 0), (3, 0), Edge((3, 2), fillet=1), (0, 2)], [], 18 * PI - 2 * PI * SPANDREL * (3 - REACH)),
        ([(0, 2), Edge((3, 2), chamfer=1), (3, 0), (0, 0)], [], 18 * PI - PI * (3 - 1 / 3)),
        ([(1, 0), *(Edge(to, fillet=1) for to in [(3, 0), (3, 2), (1, 2), (1, 0)])], [], 4 * PI**2),
        (box(1, 3, -1, 1), [circle(2.2, 0, 0.5)], 16 * PI - 2 * PI * 2.2 * PI / 4),
        (box(0, 3, -1, 1), [box(0, 1, 0, 0.5)], 17.5 * PI),
        ([(0, 0), (1, 0), Edge((0, 1), centre=(1, 1))], [], 2 * PI * SPANDREL * REACH),
        (
            [
                (1, 1),
                Edge((2, 3), centre=(2, 1), semi_axes=(1, 2)),
                (2, 4),
                Edge((1, 1), centre=(2, 1), semi_axes=(1, 3)),
            ],
            [],
            PI**2 - 2 * PI / 3,
        ),
    ],
    ids=["ellipse", "fillet", "chamfer", "only fillets", "hole", "hole on the axis", "cusps", "crescent"],
)
def test_volumes(edges, holes, expected):
    assert volume(ax.outline(edges, holes=holes)) == approx(expected, rel=2e-6)


@settings(max_examples=12)
@given(st.lists(st.floats(0.2, 1), min_size=3, max_size=9), st.booleans(), st.sampled_from([1e-6, 1, 1e5]))
def test_any_star_shaped_polygon_in_either_sense_and_any_unit(radii, backwards, unit):
    points = unit * (1.5 + np.array(radii) * np.exp(2j * PI * np.arange(len(radii)) / len(radii)))
    after = np.roll(points, -1)
    expected = PI / 3 * ((points + after).real * (points.conj() * after).imag).sum()
    corners = np.column_stack([points.real, points.imag])
    assert volume(ax.outline(corners[::-1] if backwards else corners, size=unit / 3)) == approx(
        expected, abs=0, rel=1e-9
    )


def test_a_fillet_between_a_line_and_an_arc_touches_both():
    """Its centre is 0.2 above the base and 0.8 from the origin."""
    section = ax.outline([(0, 0), Edge((1, 0), fillet=0.2, corner="toe"), Edge((0, 1), centre=(0, 0))])
    mesh = mesh_of(section)
    assert np.abs(mesh.edge_ends(mesh.facets("toe")) @ [1, 1j] - (0.6**0.5 + 0.2j)) == approx(0.2)
    assert length(section, "toe") == approx(0.2 * (PI / 2 + math.asin(0.25)), rel=1e-3)


def test_a_corner_between_edges_of_one_name_has_that_name():
    section = ax.outline([(1, 0), Edge((3, 0), name="skin", chamfer=0.5), Edge((3, 2), name="skin"), (1, 2)])
    assert length(section, "skin") == approx(3 + 0.5**0.5)


def test_refinement_follows_the_true_curves():
    mesh = mesh_of(ax.outline(shell(1, 2), size=1))
    for _ in range(2):
        mesh = refined(mesh)
    assert np.abs(mesh.edge_ends(mesh.facets("inner")) @ [1, 1j]) == approx(1, abs=1e-12)
    assert volume(ax.Section(mesh)) == approx(14 * PI / 3, rel=1e-9)


@pytest.mark.parametrize(("a", "b"), [(1, 2), (100, 101), (0.01, 5)])
def test_the_default_size_gives_lames_sphere(a, b):
    model = ax.Model(ax.outline(shell(a, b)), STEEL)
    model.fix("cut", z=0)
    model.pressure("inner", 1)
    angles = np.linspace(0, PI / 2, 7)
    hoop = ax.static(model).stress(a * np.cos(angles), a * np.sin(angles)).tt
    assert hoop == approx((a**3 + b**3 / 2) / (b**3 - a**3), rel=0.01)


def test_the_default_size_gives_lames_tube_with_a_small_bore():
    model = ax.Model(
        ax.outline([(1, 0), Edge((50, 0), name="ends"), (50, 9), Edge((1, 9), name="ends"), Edge((1, 0), name="bore")]),
        STEEL,
    )
    model.fix("ends", z=0)
    model.pressure("bore", 1)
    assert ax.static(model).stress(1, 4).tt == approx(2501 / 2499, rel=0.01)


def test_the_default_size_gives_the_stress_at_a_spherical_cavity():
    """(27 − 15ν) / (14 − 10ν) times the tension, as in Timoshenko and Goodier's Theory of Elasticity."""
    edges = [
        (1, 0),
        Edge((60, 0), name="cut"),
        (60, 60),
        Edge((0, 60), name="top"),
        (0, 1),
        Edge((1, 0), centre=(0, 0)),
    ]
    model = ax.Model(ax.outline(edges), STEEL)
    model.fix("cut", z=0)
    model.traction("top", z=1)
    assert ax.static(model).stress(1, 0).zz == approx(22.5 / 11, rel=0.01)


def test_sizes_that_are_given():
    section = ax.outline([(0, 0), Edge((4, 0), name="fine", size=0.1), (4, 4), Edge((0, 4), name="top")], size=0.5)
    assert [total(len(mesh_of(section).facets(name))) for name in ("fine", "top")] == [40, 8]


def test_the_mesh_does_not_depend_on_what_was_meshed_before():
    first, _, again = (mesh_of(ax.outline(each)).cell_points() for each in (shell(1, 2), box(1, 2), shell(1, 2)))
    assert np.array_equal(first, again)


HUB = {
    "shaft": [(0, 0), (1, 0), Edge((1, 3), name="seat"), (0, 3)],
    "hub": [*box(1, 2, 1, 2), Edge((1, 1), name="bore")],
}


def test_regions_that_share_part_of_an_edge_are_bonded():
    section = ax.outline(HUB)
    assert mesh_of(section).piece_count == 1
    assert [area(section, "shaft"), area(section, "hub"), length(section, ["seat", "bore"])] == approx([3, 1, 3])


def test_regions_that_stay_apart_each_have_their_side_of_the_edge():
    section = ax.Section(refined(mesh_of(ax.outline(HUB, apart=True, size=0.5))))
    section.name_boundary("inside", near=(0.99, 1.5))
    section.name_boundary("outside", near=(1.01, 1.5))
    mesh = mesh_of(section)
    assert mesh.piece_count == 2
    for name, region, size in [("seat", "shaft", 3), ("bore", "hub", 1), ("inside", "shaft", 1), ("outside", "hub", 1)]:
        assert length(section, name) == approx(size)
        assert np.isin(mesh.sides(mesh.facets(name))[:, 0], mesh.cells(region)).all()


def test_a_region_within_another_is_an_insert_and_a_hole_may_lie_across_a_joint():
    regions = {"rubber": box(1, 2), "wire": box(1.2, 1.4, 0.2, 0.4), "rim": box(2, 3)}
    section = ax.outline(regions, holes=[[(2, 0.6), (2.1, 0.7), (2, 0.8), (1.9, 0.7)]])
    assert [area(section, name) for name in regions] == approx([0.95, 0.04, 0.99])


def test_near_names_whole_curves_and_the_rest_are_listed():
    section = ax.outline([(1, 0), (3, 0), Edge((3, 2), fillet=1), (1, 2)])
    section.name_boundary("round", near=(3, 2))
    section.name_boundary("ends", near=[(2, -0.1), (1.5, 2)])
    assert [length(section, "round"), length(section, "ends")] == approx([PI / 2, 3], rel=1e-3)
    ends = [line[[0, -1]] for line in unnamed_curves(mesh_of(section))]
    assert np.array(ends) == approx(np.array([[[3, 0], [3, 1]], [[1, 2], [1, 0]]]))


@pytest.mark.parametrize(
    ("edges", "holes", "message", "place"),
    [
        ([(1, 0), (2, 1), (2, 0), (1, 1)], [], "crosses itself at r = 1.5, z = 0.5", (1.5, 0.5)),
        ([(1, 0), (3, 0), (3, 1), (2, 0), (1, 1)], [], "touches or crosses itself", (2, 0)),
        ([(1, 0), (2, 0), (3, 0)], [], "touches or crosses itself", (2, 0)),
        ([(1, 0), (2, 0), Edge((2, 1), fillet=1.5), (1, 1)], [], "fillet of 1.5 does not fit.*fits is 1", (2, 1)),
        ([(1, 0), Edge((2, 0), fillet=0.6), Edge((2, 1), chamfer=0.6), (1, 1)], [], "do not both fit", (2, 0)),
        ([(1, 0), Edge((2, 0), fillet=0.1), (3, 0), (3, 1)], [], "no corner", (2, 0)),
        ([(0, 0), (1, 0), Edge((0, 2), centre=(0, 0))], [], "starts 1 from its centre and ends 2", (1, 0)),
        ([(0, -1), Edge((0, 1), centre=(0, 0))], [], "two arcs", (0, -1)),
        (box(-1, 1), [], "reaches r = -1", (-1, 0)),
        (box(1, 2), [box(3, 4)], "Hole 1 lies outside", (3.5, 0)),
        (box(1, 2), [circle(2, 0.1, 0.3)], "crosses hole 1|Hole 1 crosses", (2 - 0.08**0.5, 0)),
        ({"a": box(1, 2), "b": box(1.5, 3)}, [], "regions '.' and '.' overlap", (1.75, 0)),
    ],
)
def test_a_faulty_outline_is_refused_with_its_place_and_its_curves(edges, holes, message, place):
    with pytest.raises(DrawingError, match=message) as caught:
        ax.outline(edges, holes=holes)
    error = pickle.loads(pickle.dumps(caught.value))
    assert str(error) == str(caught.value)
    assert error.places[0] == approx(place)
    assert error.curves[0].shape[1] == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: ax.outline([Edge((1, 0)), (2, 0)]), "Begin the outline with a point"),
        (lambda: ax.outline([(1, 0), (2, math.nan), (1, 1)]), "finite"),
        (lambda: ax.outline([(1, 0)]), "three corners"),
        (lambda: ax.outline(box(1, 2), holes=box(1.2, 1.4)), r"holes=\[\["),
        (lambda: ax.outline(box(1, 2), apart="yes"), "True or False"),
        (lambda: ax.outline(box(1, 2), size=1e-6), "would have about"),
        (lambda: outline_section(box(1, 2), max_cells=100), "limit is 100"),
        (lambda: Edge((1, 0), fillet=1, chamfer=1), "not both"),
        (lambda: Edge((1, 0), corner="toe"), "has none"),
        (lambda: Edge((1, 0), semi_axes=(1, 2)), "Give centre"),
        (lambda: ax.outline(box(1, 2)).name_boundary("a"), "either with near"),
        (lambda: ax.outline(box(1, 2)).name_boundary("a", near=(1500, 0)), "far from the section"),
    ],
)
def test_bad_arguments(make, message):
    with pytest.raises(ax.AxifemError, match=message):
        make()
