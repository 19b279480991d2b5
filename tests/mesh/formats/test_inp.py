"""Abaqus and CalculiX decks."""

import math
import re

import pytest
from drawings import SHELL, area, length, save, volume, write_once
from pytest import approx

import axifem as ax
from axifem.mesh._section import mesh_of
from axifem.runtime._ranks import on_root

NODES = "1, 1., 0.\n2, 2.d0, 0\n3, 3, \n4, 1, 1\n5, 2, 1.0E+00, 0\n6, .3+1, 1,\n"
MESH = f"*Node, nset=All\n{NODES}*Element, type=CAX4R, elset=Wall\n1, 1, 2, 5, 4\n2, 2, 3,\n 6, 5\n"
SETS = """*NSET, NSET=base, GENERATE
1, 3
*Nset,
 nset="the lid"
4, 5, 6,
*nset, nset=ends
BASE, 4
*Elset, elset=jacket
2
** A comment, *Node
*Surface, name=skin
JACKET, s2
*Surface, name=bore, type=node
1, 1.
4
*Surface, name=joint
1, S2
"""
ASSEMBLY = f"""*Heading
*Part, name=Ring
{MESH}*Nset, nset=base\n1, 2, 3
*End Part
*Assembly, name=Assembly
*Instance, name=Low, part=Ring
*End Instance
*Instance, name=High, part=RING
0., 5., 0.
2., 5., 0., 2., 5., 1., 180.
*End Instance
*Elset, elset=_skin_S2, internal, instance=Low
2,
*Surface, type=ELEMENT, name=skin
_skin_S2, S2
High.2, S2
*End Assembly
"""


@pytest.fixture
def written(tmp_path):
    return lambda text, name="job 1.INP", **how: write_once(tmp_path, name, lambda path: path.write_text(text, **how))


@pytest.mark.parametrize(
    ("text", "how"),
    [
        (MESH + SETS, {}),
        (MESH + SETS, {"encoding": "utf-16", "newline": "\r\n"}),
        (f"*Part, name=P\n{MESH.replace('CAX4R', 'cgax4h')}*End Part\n{SETS}", {}),
        (MESH.replace(NODES, "*Include, input=.\\Nodes.txt\n") + SETS, {}),
        (
            "*Node\n1,1,0\n3,3,0\n4,1,1\n6,3,1\n*Ngen, nset=a\n1,3\n*Ngen, nset=b\n4,6\n"
            f"*Element, type=CAX4\n1,1,2,5,4\n*Elgen, elset=Wall\n1,2\n{SETS}",
            {},
        ),
    ],
    ids=["plain", "from Windows", "a part with no instance", "included", "generated"],
)
def test_sets_and_surfaces_become_names(written, text, how):
    written(NODES, "nodes.txt")
    section = ax.read_mesh(written(text, **how))
    assert [area(section, "Wall"), volume(section, "jacket")] == approx([2, 5 * math.pi])
    sizes = {"base": 2, "the lid": 2, "ends": 3, "skin": 1, "bore": 1, "joint": 1}
    assert {name: length(section, name) for name in set(section.boundaries) - {"a", "b"}} == approx(sizes)
    assert mesh_of(section).edge_ends(mesh_of(section).facets("skin"))[..., 0] == approx(3)


def test_instances_are_moved_turned_and_named(written):
    section = ax.read_mesh(written(ASSEMBLY))
    assert set(section.regions) == {"Low", "High", "Wall", "Low.Wall", "High.Wall"}
    assert [length(section, name) for name in ("base", "High.base", "skin")] == approx([4, 2, 2])
    assert mesh_of(section).edge_ends(mesh_of(section).facets("High.base"))[..., 1] == approx(5)
    assert mesh_of(section).high == approx([3, 5])


@pytest.mark.parametrize("shape", ["", "Mesh.RecombinationAlgorithm = 3; Recombine Surface{1};"])
def test_curved_cells_as_gmsh_exports_them(tmp_path, shape):
    def axisymmetric(data):
        return re.sub(rb"(?s)\*ELEMENT, type=T3D.*?(?=\*)", b"", data).replace(b"=CPS", b"=CAX")

    options = {"ElementOrder": 2, "SecondOrderIncomplete": 1, "SaveGroupsOfNodes": 1}
    section = ax.read_mesh(
        on_root(lambda: save(tmp_path / "a.inp", SHELL + shape + "\n", text=axisymmetric, **options))
    )
    assert volume(section, "wall") == approx(14 * math.pi / 3, rel=1e-4)
    assert set(section.boundaries) == {"bottom", "outer", "inner"}
    assert length(section, "outer") == approx(math.pi, rel=2e-3)


def test_what_was_not_read_is_listed_once(written):
    steps = "*Step\n*Static\n*Dload\n1, P4, 5.\n*Boundary\nbase, 2\n*Node Print, nset=All\nU\n*End Step\n"
    with pytest.warns(
        ax.AxifemWarning, match=r"\*STEP \(2\), \*STATIC \(2\), \*DLOAD \(2\), \*BOUNDARY \(2\)\."
    ) as told:
        ax.read_mesh(written(MESH + SETS + 2 * steps))
    assert len(told) == 1
    with pytest.warns(ax.AxifemWarning, match="SAX1 elements are left out"):
        ax.read_mesh(written(MESH + "*Element, type=SAX1, elset=skin\n9, 3, 6\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", r"no \*Element"),
        (MESH.replace("CAX4R", "CPE4"), "only CPE4"),
        (MESH[:-6], "element 2 has too few nodes"),
        (MESH.replace("6, 5", "7, 5"), "uses node 7"),
        (MESH.replace("2.d0", "<radius>"), "line 1: '<radius>' cannot be read"),
        (MESH + "*Surface, name=a\nabsent, S1\n", "line 12: absent has not been defined"),
        (MESH + "*Nset, nset=a, generate\n1, 999999999999\n", "more than 20,000,000"),
        (MESH + "*Ncopy, old set=All, change number=10\n1, 0\n", "moves or copies the mesh"),
        ("*Include, input=job 1.INP\n", "includes itself"),
        ("*Include, input=absent.inp\n", "no file .*absent.inp"),
        (ASSEMBLY[: ASSEMBLY.index("*End Instance")], "ends early"),
        (ASSEMBLY.replace("5.", "2."), "without sharing nodes.*merge the instances"),
    ],
)
def test_a_faulty_deck_is_refused(written, text, message):
    with pytest.raises(ax.AxifemError, match=f"job 1.INP: .*{message}"):
        ax.read_mesh(written(text))
