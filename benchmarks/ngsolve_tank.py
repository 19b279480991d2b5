"""The 3D peer of axifem_tank.py, tuned as far as we know how. Usage: ngsolve_tank.py ORDER AROUND ALONG THREADS

It has half of the tank, in curved bricks that are one deep and grow from the base, and whose inner unknowns are
condensed. The system has 3 × 3 blocks, and so stiff springs hold its base and its plane of symmetry.
"""

import os
import statistics
import sys
import time

os.environ["OPENBLAS_NUM_THREADS"] = "1"  # its threads would fight NGSolve's own

import ngsolve as ng
from ngsolve.meshes import MakeStructured3DMesh

E, NU, WIND, SPRING = 200e9, 0.3, (-0.5, 0.4, 0.8, 0.3, -0.1, -0.05), 1e25
MU, LAM = E / (2 * (1 + NU)), E * NU / ((1 + NU) * (1 - 2 * NU))


def tank(order: int, around: int, along: int) -> list[float]:
    """The mesh is a unit cube, which its deformation bends into the wall."""
    mesh = MakeStructured3DMesh(hexes=True, nx=1, ny=around, nz=along, mapping=lambda x, y, z: (x, y, z**2))
    space = ng.H1(mesh, order=order, dim=3)
    shape, radius, angle = ng.GridFunction(space), 4.975 + 0.05 * ng.x, ng.pi * ng.y
    shape.Set(ng.CF((radius * ng.cos(angle) - ng.x, radius * ng.sin(angle) - ng.y, 9 * ng.z)), dual=True)
    places = [mesh(0.5, turn, 1) for turn in (0, 0.5, 1)], mesh(0.5, 0, 0.2)
    mesh.SetDeformation(shape)
    u, v = space.TnT()
    strain, trial = ng.Sym(ng.Grad(v)), ng.Sym(ng.Grad(u))
    stiffness = ng.BilinearForm(space, symmetric=True, condense=True)
    stiffness += (2 * MU * ng.InnerProduct(trial, strain) + LAM * ng.Trace(trial) * ng.Trace(strain)).Compile() * ng.dx
    stiffness += SPRING * u * v * ng.ds("bottom") + SPRING * u[1] * v[1] * ng.ds("left|right")
    pressure = 1000 * sum(a * ng.cos(n * ng.atan2(ng.y, ng.x)) for n, a in enumerate(WIND))
    load = ng.LinearForm(-pressure * ng.specialcf.normal(3) * v * ng.ds("front")).Assemble()
    stiffness.Assemble()
    motion = ng.GridFunction(space)
    motion.vec.data = stiffness.mat.Inverse(space.FreeDofs(True), inverse="sparsecholesky") * load.vec
    motion.vec.data += stiffness.harmonic_extension * motion.vec
    outwards = (motion[0] * ng.x + motion[1] * ng.y) / 5
    slopes = ng.Grad(motion)
    return [*(outwards(each) for each in places[0]), (2 * MU * slopes[2, 2] + LAM * ng.Trace(slopes))(places[1])]


def main() -> None:
    order, around, along, threads = map(int, sys.argv[1:5])
    ng.SetNumThreads(threads)
    seconds = []
    with ng.TaskManager():
        for _ in range(5):
            began = time.perf_counter()
            answer = tank(order, around, along)
            seconds.append(time.perf_counter() - began)
    print(f"ms a step: {1e3 * statistics.median(seconds)}\nAnswer:", *answer)


if __name__ == "__main__":
    main()
