"""Mesh NAFEMS's punch once, and store the same triangles for axifem and for CalculiX. Usage: punch_mesh.py FOLDER

With elements of degree 2, u_r and u_z have about 100,000 unknowns.
"""

import sys
from pathlib import Path

import gmsh
import numpy as np

GEO = """
h = 1.57; fine = 0.05;
Point(1) = {0, 0, 0, 0.5}; Point(2) = {39, 0, 0, 0.2}; Point(3) = {40, 0, 0, fine}; Point(4) = {40, 10, 0};
Point(5) = {41, 10 - Sqrt(99), 0, fine}; Point(6) = {50, 10, 0, h};
Point(7) = {50, 100, 0, h}; Point(8) = {0, 100, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Circle(3) = {3, 4, 5}; Circle(4) = {5, 4, 6};
Line(5) = {6, 7}; Line(6) = {7, 8}; Line(7) = {8, 1};
Point(11) = {0, -200, 0, h}; Point(12) = {100, -200, 0, h}; Point(13) = {100, 0, 0, h};
Point(14) = {41, 0, 0, 1.2 * fine}; Point(15) = {40, 0, 0, 1.2 * fine}; Point(16) = {39, 0, 0, 0.25};
Point(17) = {0, 0, 0, 0.6};
For i In {11:16}
  Line(i) = {i, i + 1};
EndFor
Line(17) = {17, 11};
Curve Loop(1) = {1:7}; Plane Surface(1) = {1}; Curve Loop(2) = {11:17}; Plane Surface(2) = {2};
Physical Surface("punch") = {1}; Physical Surface("foundation") = {2};
Physical Curve("top") = {6}; Physical Curve("base") = {11};
Physical Curve("face") = {1:3}; Physical Curve("seat") = {14:16};
Field[1] = Distance; Field[1].CurvesList = {1:3}; Field[1].Sampling = 400;
Field[2] = MathEval; Field[2].F = "Min(1.57, 0.6 + 0.2 * F1)";
Field[3] = MathEval; Field[3].F = "0.05 + 0.25 * Sqrt((x - 40.3)^2 + y^2)";
Field[4] = Min; Field[4].FieldsList = {2, 3}; Background Field = 4;
Mesh.MeshSizeExtendFromBoundary = 0; Mesh.ElementOrder = 2; Mesh.Binary = 1; Geometry.AutoCoherence = 0;
"""
STEP = """*SURFACE INTERACTION, NAME=RUB
*SURFACE BEHAVIOR, PRESSURE-OVERCLOSURE=LINEAR
1e7
*FRICTION
0.1, 1e6
*CONTACT PAIR, INTERACTION=RUB, TYPE=SURFACE TO SURFACE
FACE, SEAT
*STEP
*STATIC
*DLOAD
{loads}
*NODE PRINT, NSET=GAUGE
U
*END STEP
"""


def nodes(kind: int, entities: list[int]) -> np.ndarray:
    """Those of the elements of a gmsh type: 9 for triangles, 8 for edges."""
    return np.concatenate([gmsh.model.mesh.getElementsByType(kind, each)[1] for each in entities])


def deck() -> str:
    tags, coordinates, _ = gmsh.model.mesh.getNodes()
    cells, split = nodes(9, [1, 2]).reshape(-1, 6), len(nodes(9, [1])) // 6
    used = np.isin(tags, cells)
    tags, points = tags[used], coordinates.reshape(-1, 3)[used, :2]

    def faces(curves: list[int], form: str) -> list[str]:
        return [form.format(*each) for each in np.argwhere(np.isin(cells[:, 3:], nodes(8, curves))) + 1]

    lines = ["*NODE", *(f"{tag}, {r:.13e}, {z:.13e}" for tag, (r, z) in zip(tags, points, strict=True))]
    rows = [", ".join(map(str, [i, *row])) for i, row in enumerate(cells, start=1)]
    for name, modulus, own in (("PUNCH", 210e3, rows[:split]), ("GROUND", 70e3, rows[split:])):
        lines += [f"*ELEMENT, TYPE=CAX6, ELSET={name}", *own, f"*MATERIAL, NAME={name}", "*ELASTIC", f"{modulus}, 0.3"]
        lines.append(f"*SOLID SECTION, ELSET={name}, MATERIAL={name}")
    lines += ["*NSET, NSET=GAUGE", str(gmsh.model.mesh.getNodes(0, 1)[0][0]), "*BOUNDARY"]
    lines += [f"{tag}, 1, 2" for tag in np.unique(nodes(8, [11]))]
    lines += [f"{tag}, 1" for tag in np.unique(nodes(8, [7, 17]))]
    lines += ["*SURFACE, NAME=FACE", *faces([1, 2, 3], "{}, S{}")]
    lines += ["*SURFACE, NAME=SEAT", *faces([14, 15, 16], "{}, S{}")]
    return "\n".join([*lines, STEP.format(loads="\n".join(faces([6], "{}, P{}, 100")))])


def main(folder: Path) -> None:
    (folder / "punch.geo").write_text(GEO)
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(folder / "punch.geo"))
    gmsh.model.mesh.generate(2)
    gmsh.write(str(folder / "punch.msh"))
    (folder / "punch.inp").write_text(deck())
    print("Answer:", 2 * len(np.unique(nodes(9, [1, 2]))))


main(Path(sys.argv[1]))
