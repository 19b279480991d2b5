"""The peer of axifem_heat.py, tuned as far as we know how. Usage: ngsolve_heat.py CELLS STEPS THREADS

Every operator is assembled once, so that a step is only sparse products and two solves. The elastic system has 2 × 2
blocks, and so stiff springs hold its base. It takes the von Mises stress only at the corners of the cells, which are a
quarter of the nodes, and starts BDF2 with a single step of backward Euler.
"""

import os
import sys
from collections.abc import Iterator
from typing import Any

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its threads would fight NGSolve's own

import ngsolve as ng
import numpy as np
from ngsolve.meshes import MakeStructured2DMesh
from ngsolve_cylinder import LAM, MU, in_plane_energy

E, EXPANSION, CAPACITY, CONDUCTIVITY, FILM, RISE, DT, SPRING = 210e9, 12e-6, 7850 * 480, 45, 5000, 280, 0.5, 1e30
r, dx = ng.x, ng.dx(bonus_intorder=1)


def rises(space: Any, steps: int) -> Iterator[Any]:
    u, v = space.TnT()
    mass = ng.BilinearForm((CAPACITY / DT * u * v * r).Compile() * dx).Assemble().mat
    conduction = (CONDUCTIVITY * ng.grad(u) * ng.grad(v) * r).Compile() * dx + FILM * u * v * r * ng.ds("left")
    stiffness = ng.BilinearForm(conduction).Assemble().mat
    load = ng.LinearForm(FILM * RISE * v * r * ng.ds("left")).Assemble().vec
    system = mass.CreateMatrix()
    now, before, past, right = (load.CreateVector() for _ in range(4))
    now[:] = before[:] = 0
    for step in range(steps):
        if step < 2:
            system.AsVector().data = stiffness.AsVector() + (1 + step / 2) * mass.AsVector()
            inverse = system.Inverse(inverse="sparsecholesky")
        past.data = 2 * now - 0.5 * before
        right.data = load + mass * past
        before.data = now
        now.data = inverse * right
        yield now


def main() -> None:
    cells, steps, threads = map(int, sys.argv[1:4])
    ng.SetNumThreads(threads)
    mesh = MakeStructured2DMesh(nx=cells, ny=cells, mapping=lambda x, y: (0.1 + 0.05 * x, 0.05 * y))
    with ng.TaskManager():
        scalar, plane = ng.H1(mesh, order=2), ng.H1(mesh, order=2, dim=2)
        u, v = plane.TnT()
        energy = (E * in_plane_energy(u, v) * r).Compile() * dx + SPRING * u[1] * v[1] * ng.ds("bottom")
        inverse = ng.BilinearForm(energy, symmetric=True).Assemble().mat.Inverse(inverse="sparsecholesky")
        t, w = scalar.TnT()
        thermal = E * (3 * LAM + 2 * MU) * EXPANSION * t
        works = (ng.grad(w)[0] * r + w, ng.grad(w)[1] * r)
        loads = [ng.BilinearForm((thermal * each).Compile() * dx).Assemble().mat for each in works]
        slopes = [ng.ConvertOperator(scalar, scalar, trial_cf=ng.grad(t)[i]) for i in range(2)]
        forces, motion = ng.GridFunction(plane).vec, ng.GridFunction(plane).vec
        field, given, product = ng.GridFunction(scalar), ng.GridFunction(scalar).vec, ng.GridFunction(scalar).vec
        f, x = (each.FV().NumPy().reshape(-1, 2) for each in (forces, motion))
        radii, peak = mesh.ngmesh.Coordinates()[:, 0], 0.0
        for rise in rises(scalar, steps):
            for i, matrix in enumerate(loads):
                product.data = matrix * rise
                f[:, i] = product.FV().NumPy()
            motion.data = inverse * forces
            gradient = []
            for i in range(2):
                given.FV().NumPy()[:] = x[:, i]
                for slope in slopes:
                    product.data = slope * given
                    gradient.append(product.FV().NumPy()[: mesh.nv].copy())
            (rr, rz, zr, zz), tt = gradient, x[: mesh.nv, 0] / radii
            squares = ((rr - zz) ** 2 + (zz - tt) ** 2 + (tt - rr) ** 2) / 2 + 0.75 * (rz + zr) ** 2
            peak = max(peak, 2 * MU * E * np.sqrt(squares.max()))
        field.vec.data = rise
        print("Answer:", 20 + field(mesh(0.15, 0.05)), peak)


if __name__ == "__main__":
    main()
