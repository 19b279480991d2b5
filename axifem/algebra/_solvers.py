"""The choice of solver, by size, ranks and the number of solves. docs/performance.md gives the measurements."""

import contextlib
from typing import TYPE_CHECKING, Protocol

import numpy as np
from petsc4py import PETSc

from axifem.algebra._block import Block
from axifem.algebra._chosen import Chosen, needs_definite, overridden
from axifem.algebra._distributed import Distributed, Redundant
from axifem.algebra._huge_pages import on_huge_pages
from axifem.algebra._pattern import Pattern
from axifem.algebra._substructures import Substructures
from axifem.physics._space import Space
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import comm, total

if TYPE_CHECKING:
    from axifem.algebra.joints._bordered import Bordered

_LARGEST_INTERFACE = 2000  # unknowns that ranks share; each rank keeps a dense matrix of this order
_SMALL = 10_000  # unknowns, too few to be worth MUMPS's many messages
_WHOLE, _ALONE = 400_000, 2_000_000  # unknowns, up to which a whole factor suits each of many ranks, and a single one
_SPARE = 100_000  # unknowns on a rank, up to which a second half of the factor takes under 100 MB


class Solver(Protocol):
    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None: ...


def factorise(pattern: Pattern, data: np.ndarray, *, solves: int, definite: bool = True) -> Solver:
    """A solver for a symmetric matrix with its constraints applied: the one that should finish ``solves`` soonest."""
    if overridden():
        if definite or not needs_definite():
            return Chosen(pattern, data, definite=definite)
        warn(
            "Conjugate gradients fail on the indefinite matrix of near= or of a harmonic analysis, so MUMPS solves it."
        )
    size = pattern.space.count * data.shape[1]
    quickest = _quickest(pattern.space, data.shape[1], solves, supernodal=True) if definite else "mumps"
    if quickest == "mumps":
        return (Redundant if size <= _SMALL and comm.size > 1 else Distributed)(pattern, data, definite=definite)
    slow_backward = (data.shape[1] > 1 or comm.size > 1) and solves >= 200  # PETSc's whole scalar solve is quick
    both_halves = slow_backward and _SMALL < size / comm.size <= _SPARE
    with on_huge_pages() if both_halves else contextlib.nullcontext():
        return Substructures(pattern, data, both_halves=both_halves, supernodal=quickest == "cholmod")


def factorise_block(
    block: Block, data: np.ndarray, weights: tuple[float, float], *, solves: int, definite: bool = True
) -> Solver:
    """``factorise`` with the block's joints. ``weights`` are the factors on K and M in the data, for their share."""
    made = {} if block.factors is None else block.factors
    if weights not in made:
        made[weights] = (
            factorise(block.pattern, data, solves=solves, definite=definite)
            if block.links is None
            else factorise_joined(block, data, weights)
        )
    return made[weights]


def suits_each_rank(space: Space) -> bool:
    """Whether each rank should factorise whole matrices of its own, when there are many wavenumbers to share out."""
    return not overridden() and 3 * space.count <= (_WHOLE if comm.size > 1 else _ALONE)


def package_for_many(space: Space) -> str:
    """The quickest for a matrix of three components on one rank that is factorised again and again."""
    across = 2 * space.count / (space.degree * total(len(space.mesh.exterior)))
    if 3 * space.count > _SMALL and PETSc.Sys.hasExternalPackage("cholmod"):
        return "cholmod"
    return "petsc" if across < 70 else "mumps"


def factorise_joined(block: Block, data: np.ndarray, weights: tuple[complex, complex]) -> "Bordered":
    """MUMPS, as the joints' forces are unknowns too, which makes the matrix indefinite."""
    from axifem.algebra.joints._bordered import Bordered

    if overridden():
        warn("A model with joints needs MUMPS, so the PETSc options that begin with -axifem_ are not used.")
    return Bordered(block.pattern, data, block.links, *weights)


def factorise_roughly(pattern: Pattern, data: np.ndarray, *, solves: int) -> Solver:
    """For an indefinite matrix, perhaps without pivoting. The caller must check its own residual."""
    width = data.shape[1]
    if overridden() or _quickest(pattern.space, width, solves, supernodal=False) == "mumps":
        return factorise(pattern, data, solves=solves, definite=False)
    return Substructures(pattern, data, both_halves=width == 1)  # its scalar Cholesky sweeps take a pivot's root


def _quickest(space: Space, width: int, solves: int, *, supernodal: bool) -> str:
    """By seconds for each node, as measured. Only their ratios matter.

    A factor's work for each node grows with the nodes across the section. PETSc's own does that work entry by entry,
    and ever more slowly as it outgrows the cache. The others do it in dense blocks, but pay more for each solve.
    """
    interface, outline = total([space.shared[: space.owned].sum(), len(space.mesh.exterior)])
    if space.count * width <= _SMALL and width * interface <= _LARGEST_INTERFACE:
        return "petsc"
    across, ranks = 2 * space.count / (space.degree * outline), comm.size
    dense = 4e-10 * width**3 * across
    seconds = {"mumps": (1.6e-6 * width**1.7 + dense + solves * 2.7e-7 * width**1.5) / ranks**0.5}
    if width * interface <= _LARGEST_INTERFACE:
        sparse = 1.5e-8 * width**2 * across * (1 + across / 400)
        seconds["petsc"] = (1.5e-6 * width + sparse + solves * 7e-8 * width**1.9) / ranks
    if supernodal and ranks == 1 and PETSc.Sys.hasExternalPackage("cholmod"):
        seconds["cholmod"] = 1.8e-6 * width**2 + dense + solves * 1.35e-7 * width**1.6
    return min(seconds, key=seconds.__getitem__)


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
    if block.links is not None:
        factorise_joined(block, block.constraints.restrict(block.combined(m=1.0)), (0.0, 1.0)).solve(b, x)
    elif b.norm(PETSc.NormType.INFINITY) > 0:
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
