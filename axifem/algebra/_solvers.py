"""The choice of solver, by size, ranks and the number of solves. docs/performance.md gives the measurements."""

from typing import Protocol

import numpy as np
from petsc4py import PETSc

from axifem.algebra._block import Block
from axifem.algebra._chosen import Chosen, needs_definite, overridden
from axifem.algebra._distributed import Distributed, Redundant
from axifem.algebra._pattern import Pattern
from axifem.algebra._substructures import Substructures
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import comm, total

_LARGEST_INTERFACE = 2000  # unknowns that ranks share; each rank keeps a dense matrix of this order
_SMALL = 10_000  # unknowns, too few to be worth MUMPS's many messages
_SPARE = 100_000  # unknowns on a rank, up to which a second half of the factor takes under 100 MB
_LARGE = 2_000_000  # unknowns, past which PETSc's own factorisation takes minutes


class Solver(Protocol):
    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None: ...


def factorise(pattern: Pattern, data: np.ndarray, *, solves: int, definite: bool = True) -> Solver:
    """A solver for a symmetric matrix with its constraints applied.

    MUMPS factorises faster, and PETSc's own factor solves faster. Each shared unknown adds to the latter's set-up.
    """
    space, width = pattern.space, data.shape[1]
    if overridden():
        if definite or not needs_definite():
            return Chosen(pattern, data, definite=definite)
        warn(
            "Conjugate gradients fail on the indefinite matrix of near= or of a harmonic analysis, so MUMPS solves it."
        )
    size = space.count * width
    small = size <= _SMALL
    if definite:
        interface = width * int(total(space.shared[: space.owned].sum()))
        repaid = small or (size <= _LARGE and solves >= 15 + interface / 8)
        if repaid and interface <= _LARGEST_INTERFACE:
            slow_backward = (width > 1 or comm.size > 1) and solves >= 200  # PETSc's whole scalar solve is quick
            return Substructures(pattern, data, both_halves=slow_backward and _SMALL < size / comm.size <= _SPARE)
    return (Redundant if small and comm.size > 1 else Distributed)(pattern, data, definite=definite)


def factorise_in_turn(pattern: Pattern, data: np.ndarray) -> Distributed:
    """A solver for the first of many indefinite matrices, which can then be updated with the others."""
    solver = factorise(pattern, data, solves=1, definite=False)
    assert isinstance(solver, Distributed)
    return solver


def factorise_to_count(pattern: Pattern, data: np.ndarray) -> Distributed:
    """A factor that tells its negative pivots, whatever the user's options are."""
    small = pattern.space.count * data.shape[1] <= _SMALL
    return (Redundant if small and comm.size > 1 else Distributed)(pattern, data, definite=False)


def accelerations(block: Block, forces: np.ndarray) -> np.ndarray:
    """Solve P M P a = P f. Its diagonal is a good enough preconditioner for a mass matrix of any size."""
    b, x = block.vector(forces), block.vector()
    block.constraints.project(b.array)
    if b.norm(PETSc.NormType.INFINITY) > 0:
        matrix = block.pattern.matrix(block.constraints.restrict(block.combined(m=1.0)))
        ksp = PETSc.KSP().create(comm)
        ksp.setOperators(matrix)
        ksp.setType("cg")
        ksp.getPC().setType("jacobi")
        ksp.setTolerances(rtol=1e-15, atol=0.0, max_it=2000)
        ksp.solve(b, x)
        if ksp.getConvergedReason() < 0:
            raise AxifemError("The first acceleration is not finite. Check the start, the loads and the density.")
        ksp.destroy()
        matrix.destroy()
    return np.array(x.array_r)
