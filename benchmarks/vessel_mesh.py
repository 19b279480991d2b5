"""Mesh meshes/vessel.geo once, and store the same triangles for axifem, for NGSolve's converter and for CalculiX.

Usage: vessel_mesh.py FOLDER. With elements of degree 2, u_r and u_z have about 250,000 unknowns.
"""

import sys
from pathlib import Path

import gmsh
import numpy as np

CURVES = {"bottom": [1], "outer": [2, 3], "axis": [4], "inner": [5, 6]}
STEPS = {"static": "*STATIC\n*DLOAD\n{faces}*NODE PRINT, NSET=GAUGE\nU\n", "modal": "*FREQUENCY\n10\n"}


def arrays(triangle: int, line: int) -> dict[str, np.ndarray]:
    """The points, and the cells of these gmsh types as rows of them."""
    mesh = gmsh.model.mesh
    tags, coordinates, _ = mesh.getNodes()
    used = np.unique(mesh.getElementsByType(triangle)[1])
    points = coordinates.reshape(-1, 3)[np.argsort(tags)][np.searchsorted(np.sort(tags), used)]
    points[np.abs(points) < 1e-12] = 0
    nodes = {name: np.concatenate([mesh.getElementsByType(line, c)[1] for c in cs]) for name, cs in CURVES.items()}
    nodes["wall"] = mesh.getElementsByType(triangle)[1]
    return {"points": points} | {name: np.searchsorted(used, each) for name, each in nodes.items()}


def write_decks(folder: Path, mesh: dict[str, np.ndarray]) -> None:
    points, cells = mesh["points"], mesh["wall"].reshape(-1, 6)
    loaded = np.argwhere(np.isin(cells[:, 3:], mesh["inner"]))
    gauge = mesh["inner"][np.hypot(*(points[mesh["inner"], :2] - [1.0, 0.5]).T).argmin()]
    lines = ["*NODE", *(f"{i}, {r:.13e}, {z:.13e}" for i, (r, z, _) in enumerate(points, start=1))]
    lines += [
        "*ELEMENT, TYPE=CAX6, ELSET=WALL",
        *(", ".join(map(str, [i, *row])) for i, row in enumerate(cells + 1, 1)),
    ]
    lines += ["*NSET, NSET=GAUGE", str(gauge + 1), "*BOUNDARY", *(f"{i + 1}, 2" for i in np.unique(mesh["bottom"]))]
    lines += [f"{i + 1}, 1" for i in np.unique(mesh["axis"])]
    lines += ["*MATERIAL, NAME=STEEL", "*ELASTIC", "210e9, 0.3", "*DENSITY", "7850"]
    lines += ["*SOLID SECTION, ELSET=WALL, MATERIAL=STEEL", "*STEP", ""]
    faces = "".join(f"{cell + 1}, P{side + 1}, 5e6\n" for cell, side in loaded)
    for name, step in STEPS.items():
        (folder / f"{name}.inp").write_text("\n".join(lines) + step.format(faces=faces) + "*END STEP\n")


def main(folder: Path) -> None:
    gmsh.initialize()
    gmsh.option.setNumber("General.Terminal", 0)
    gmsh.open(str(Path(__file__).resolve().parents[1] / "meshes" / "vessel.geo"))
    for name, value in {"MeshSizeMax": 0.00252, "Binary": 1, "SecondOrderLinear": 1}.items():
        gmsh.option.setNumber(f"Mesh.{name}", value)
    gmsh.model.mesh.generate(2)
    gmsh.write(str(folder / "vessel.msh"))
    np.savez(folder / "vessel.npz", **arrays(2, 1))
    gmsh.model.mesh.setOrder(2)
    write_decks(folder, arrays(9, 8))
    print("Answer: 0")


main(Path(sys.argv[1]))
