"""Outlines and drawings in a case file. Volumes follow from Pappus's theorem."""

import math
import re
from pathlib import Path

import pytest
from PIL import Image

RECTANGLE = "r = [1.0, 2.0]\nz = [0.0, 0.5]\ncells = [8, 2]"
NEAR = "\n[mesh.boundaries]\nbottom = { near = [1.5, 0] }\ntop = { near = [[1.5, 0.6]] }\ninner = { near = [0.9, 0.2] }"
SQUARE = "outline = [[1, 0], [2, 0], [2, 0.5], [1, 0.5]]"


def mass(printed):
    return float(re.search(r"mass +(\S+)", printed)[1])


def test_regions_that_share_an_edge_give_lames_tube(tube, axifem, results):
    regions = """size = 0.1
[mesh.outline]
liner = [[1, 0], { to = ["joint", 0], name = "bottom" }, ["joint", 0.5], { to = [1, 0.5], name = "top" }]
jacket = [["joint", 0], { to = [2, 0], name = "bottom" }, [2, 0.5], { to = ["joint", 0.5], name = "top" }]
[mesh.boundaries]
inner = { near = [1, 0.2] }"""
    axifem("run", tube((RECTANGLE, regions), add="[parameters]\njoint = 1.4"))
    assert results().summary["model"]["regions"] == ["liner", "jacket"]
    assert results().columns["bore.u_r"] == pytest.approx([1.25 * 4.5e-3], rel=1e-4)


def test_check_takes_holes_and_lists_points_that_name_the_unnamed_edges(tube, axifem):
    hole = "\nholes = [[[1.4, 0.1], [1.6, 0.1], [1.6, 0.3], [1.4, 0.3]]]"
    printed = axifem("check", tube((RECTANGLE, SQUARE + hole + NEAR)))
    assert mass(printed) == pytest.approx(2 * 2 * math.pi * 1.5 * (0.5 - 0.04), rel=1e-5)
    points = re.findall(r"{ near = \[[\d., ]*\] }", printed)
    assert len(points) == 5
    names = "".join(f"\nedge{i} = {point}" for i, point in enumerate(points))
    assert "no name" not in axifem("check", tube((RECTANGLE, SQUARE + hole + NEAR + names)))


def test_a_refused_outline_is_drawn_until_it_is_mended(tube, axifem):
    crossed = "outline = [[1, 0], [2, 0.5], [2, 0], [1, 0.5]]"
    printed = axifem("run", tube((RECTANGLE, crossed + NEAR)), status=2)
    assert "line 2, mesh.outline" in printed and "crosses itself" in printed and "refused.png" in printed
    assert Image.open("tube/refused.png").width > 400
    axifem("run", tube((RECTANGLE, SQUARE + NEAR)))
    assert not Path("tube/refused.png").exists()


@pytest.mark.parametrize(
    ("mesh", "message"),
    [
        (SQUARE.replace("[2, 0]", "{ to = [2, 0], filet = 0.1 }"), "item 2: .*Did you mean 'fillet'"),
        (SQUARE.replace("[2, 0]", "{ to = [2, 0], fillet = 0.1, chamfer = 0.1 }"), "item 2: .*not both"),
        (SQUARE + "\nholes = [[1.4, 0.1], [1.6, 0.1], [1.6, 0.3]]", "a list of outlines"),
        (SQUARE.replace("outline", "[mesh.outline]\nsize = 0.1\nwall"), r"belongs in \[mesh\]"),
        (SQUARE + '\nfile = "tube.toml"', "not both"),
        (SQUARE + "\n[mesh.boundaries]\ntop = [1.5, 0.5]", "near ="),
        ("size = 1", "Add 'file', or 'outline'"),
    ],
    ids=range(7),
)
def test_a_slip_in_an_outline_is_named(tube, axifem, mesh, message):
    assert re.search(message, axifem("check", tube((RECTANGLE, mesh)), status=2))


def test_a_dxf_in_inches_leads_through_new_and_check_to_a_run(tube, axifem, results):
    import ezdxf

    drawing = ezdxf.new(units=ezdxf.units.IN)
    drawing.modelspace().add_lwpolyline([(1, 0), (2, 0), (2, 1), (1, 1)], close=True)
    drawing.saveas("ring.DXF")
    assert 'near = ["1.5 in", "0 in"]' in axifem("check", "ring.DXF")
    assert "for your ring.DXF" in axifem("new", "ring")
    assert "no file" in axifem("new", "other.step", status=2)
    names = '[mesh.boundaries]\nbottom = { near = ["1.5 in", 0] }\ninner = { near = ["1 in", "0.5 in"] }\n'
    case = Path("ring.toml")
    text = case.read_text() + names + "[output]\nreport = false\n"
    for scale, size in (("", 25.4), ('scale = "2.5 cm"', 25)):
        case.write_text(text.replace('# scale = "mm"', scale))
        assert "warning" not in axifem("run", case)
        assert results("ring").summary["model"]["mass"] == pytest.approx(7.85e-9 * 3 * math.pi * size**3)
    case.write_text(text.replace('# scale = "mm"', "scale = 25.4"))
    assert "converted from in to mm already" in axifem("run", case)
