"""The peer of axifem_vessel.py. Usage: ngsolve_vessel.py FOLDER convert|static|modal THREADS

It takes the same short cuts: the in-plane and torsion systems apart, 2 × 2 blocks, and no torsion under pressure. A
space of blocks cannot hold one component alone, so stiff springs do that. The modes come from ARPACK's Lanczos method,
with shift and invert by NGSolve's sparse Cholesky factor.
"""

import math
import os
import sys
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its threads would fight NGSolve's own

import ngsolve as ng
import numpy as np
from netgen import meshing
from ngsolve_cylinder import in_plane_energy, torsion_energy

E, DENSITY, PRESSURE, SPRING = 210e9, 7850, 5e6, 1e30
r = ng.x


def factorised(space: Any) -> Any:
    u, v = space.TnT()
    form = ng.BilinearForm(space, symmetric=True)
    form += (E * (in_plane_energy if space.dim == 2 else torsion_energy)(u, v) * r).Compile() * ng.dx(bonus_intorder=1)
    if space.dim == 2:
        form += SPRING * u[0] * v[0] * ng.ds("axis") + SPRING * u[1] * v[1] * ng.ds("bottom")
    return form.Assemble().mat.Inverse(space.FreeDofs(), inverse="sparsecholesky")


def frequencies(space: Any) -> list[float]:
    from scipy.sparse.linalg import LinearOperator, eigsh

    u, v = space.TnT()
    mass = ng.BilinearForm((DENSITY * u * v * r).Compile() * ng.dx(bonus_intorder=1), symmetric=True).Assemble().mat
    x, y = mass.CreateColVector(), mass.CreateColVector()

    def operator(matrix: Any) -> LinearOperator:
        def product(values: np.ndarray) -> np.ndarray:
            x.FV().NumPy()[:] = values
            y.data = matrix * x
            return y.FV().NumPy().copy()

        return LinearOperator((space.ndof * space.dim,) * 2, product, dtype=float)

    inverse = operator(factorised(space))
    values = eigsh(inverse, 10, operator(mass), sigma=0, OPinv=inverse, tol=1e-9)[0]
    return list(np.sqrt(values) / math.tau)


def convert(folder: str) -> None:
    """Store the triangles of vessel_mesh.py in NGSolve's own binary format."""
    arrays, mesh = dict(np.load(f"{folder}/vessel.npz")), meshing.Mesh(dim=2)
    mesh.AddPoints(arrays.pop("points"))
    for name, nodes in sorted(arrays.items(), key=lambda item: item[0] != "wall"):
        dim = 2 if name == "wall" else 1
        cells = nodes.reshape(-1, dim + 1).astype(np.int32)
        mesh.AddElements(dim=dim, index=mesh.AddRegion(name, dim=dim), data=cells, base=0)
    mesh.Save(f"{folder}/vessel.vol.bin")
    print("Answer: 0")


def main() -> None:
    if sys.argv[2] == "convert":
        convert(sys.argv[1])
        return
    ng.SetNumThreads(int(sys.argv[3]))
    stored = meshing.Mesh(dim=2)
    stored.Load(f"{sys.argv[1]}/vessel.vol.bin")
    with ng.TaskManager():
        mesh = ng.Mesh(stored)
        plane = ng.H1(mesh, order=2, dim=2)
        if sys.argv[2] == "static":
            inward = -ng.specialcf.normal(2)
            load = ng.LinearForm(PRESSURE * inward * plane.TestFunction() * r * ng.ds("inner")).Assemble()
            field = ng.GridFunction(plane)
            field.vec.data = factorised(plane) * load.vec
            print("Answer:", field(mesh(1.0, 0.5))[0])
        else:
            twist = ng.H1(mesh, order=2, dirichlet="axis|bottom")
            print("Answer:", *sorted(frequencies(plane) + frequencies(twist))[:10])


if __name__ == "__main__":
    main()
