"""K φ = ω² M φ on one block, through SLEPc."""

import math
from collections.abc import Callable

import numpy as np
from petsc4py import PETSc

from axifem.algebra._block import Block
from axifem.algebra._counting import Counter
from axifem.algebra._free import FreeMotions
from axifem.algebra._solvers import Solver, factorise_block
from axifem.runtime._errors import AxifemError, AxifemWarning
from axifem.runtime._ranks import comm

type Pair = tuple[float, np.ndarray]  # ω, and a shape of unit mass


def nearest_modes(block: Block, count: int, near: float, free: FreeMotions | None = None) -> list[Pair]:
    """At least the ``count`` modes whose ω is nearest to ``near``, or all that there are. Rigid ones are exact.

    Those are all that the supports leave ``free``, unless a preload holds some.
    """
    block.problem.need_linear("a modal one")
    free = FreeMotions(block) if free is None else free
    weighted = np.reshape([block.times("mass", shape) for shape in free.shapes], free.shapes.shape)
    found = [(0.0, shape) for shape in free.orthonormal(weighted)[0]]
    if _is_small(block, count + len(found)):
        return found + _all_modes(block)[len(found) :]
    k, m = block.scales
    # Beside the target, since users aim at frequencies that they know, where the shifted matrix is singular.
    shift = (near * (1 - 7e-4)) ** 2 if near**2 > 1e-12 * k / m else 0.0
    data = block.combined(k=1 / k, m=-shift / k)
    data = block.constraints.restrict(data if shift else free.pin(data))
    solver = factorise_block(block, data, (1 / k, -shift / k), solves=30 + 3 * count, definite=not shift)
    del data
    search, counter = _Search(block, solver, shift), Counter(block)
    wanted = max(count - (0 if shift else len(found)), 0)
    while True:
        if wanted:
            found += search.run(wanted, found)
        if _is_small(block, len(found) // 2):
            return found[: len(free)] + _all_modes(block)[len(free) :]
        # One Krylov space holds a single mode of each frequency, so look again for the nearest that is still missing.
        width = sorted(abs(omega - near) for omega, _ in found)[count - 1]
        reach = max(abs((near + width) ** 2 - shift), abs(max(near - width, 0) ** 2 - shift))
        if not reach or abs(search.next_roughly(found) ** 2 - shift) > reach * (1 + 2 * _ROUGH):
            return found
        # It is too near to tell, as where modes crowd. So count those within the band.
        margin = 1e-8 * (near + width) + 1e-15 * k / m / (near + width)
        low, high = near - width + margin, near + width - margin
        within = counter.below(high) - (counter.below(low) if low > 0 else 0) if low < high else 0
        wanted = within - sum(low < omega < high or omega == 0 >= low for omega, _ in found)
        if wanted <= 0:
            return found
        wanted = min(wanted, max(2, count // 4))


_ROUGH = 5e-3
_WIDEST = 1500  # vectors in a Krylov space


class _Search:
    """The modes nearest to ω² = ``shift``. SLEPc sees K and M over their mean diagonals, so it works in any units."""

    def __init__(self, block: Block, solver: Solver, shift: float) -> None:
        self._block, self._solver, self._shift, self._work = block, solver, shift, block.vector()
        self._runs = 0
        self._failure: BaseException | None = None

    def apply(self, _: PETSc.PC, b: PETSc.Vec, x: PETSc.Vec) -> None:
        """PETSc calls this for the inverse. Held unknowns stay at zero, so they give no false modes."""
        b.copy(self._work)
        self._block.constraints.project(self._work.array)
        try:
            if self._failure is None:
                self._solver.solve(self._work, x)
        except (AxifemError, AxifemWarning) as error:  # PETSc would turn it into a SystemError
            self._failure = error
        if self._failure is not None:
            self._work.copy(x)

    def run(self, count: int, known: list[Pair], tolerance: float = 1e-9) -> list[Pair]:
        """``count`` more than the known ones. Where modes crowd, the Krylov space grows until it tells them apart."""
        pairs: list[Pair] = []
        size = max(2 * count, count + 7)
        while True:
            room = self._block.unknowns - len(known) - len(pairs)
            pairs += self._attempt(count - len(pairs), known + pairs, tolerance, min(size, room))
            if len(pairs) >= count:
                return pairs
            if size >= min(room, max(_WIDEST, 3 * count)):
                k, m = self._block.scales
                raise AxifemError(
                    f"Only {len(pairs)} of {count} modes converged. Ask for fewer, or move near= among them: "
                    f"this mesh has none above about {math.sqrt(k / m):.3g} Hz."
                )
            size *= 3

    def next_roughly(self, known: list[Pair]) -> float:
        return self.run(1, known, _ROUGH)[0][0]

    def _attempt(self, count: int, known: list[Pair], tolerance: float, size: int) -> list[Pair]:
        from slepc4py import SLEPc

        block, (k, m) = self._block, self._block.scales
        eps = SLEPc.EPS().create(comm)
        eps.setOperators(_scaled(block, "stiffness", 1 / k), _scaled(block, "mass", 1 / m))
        eps.setProblemType(SLEPc.EPS.ProblemType.GHEP)
        eps.setDimensions(count, size)
        eps.setTolerances(tolerance, 20)
        eps.setPurify(False)  # M is definite, and a last solve would bring back the rigid motions
        eps.setTarget(self._shift * m / k)
        eps.setWhichEigenpairs(SLEPc.EPS.Which.TARGET_MAGNITUDE)
        transform = eps.getST()
        transform.setMatMode(SLEPc.ST.MatMode.SHELL)
        transform.setType(SLEPc.ST.Type.SINVERT)
        transform.getKSP().setType("preonly")
        transform.getKSP().getPC().setType("python")
        transform.getKSP().getPC().setPythonContext(self)
        self._runs += 1  # a new start each time: an old one has nothing left of a repeated mode
        start = block.vector(np.random.default_rng([self._runs, comm.rank]).normal(size=self._work.local_size))
        block.constraints.project(start.array)
        eps.setInitialSpace([start])
        eps.setDeflationSpace([block.vector(shape * math.sqrt(m)) for _, shape in known])
        eps.solve()
        if self._failure is not None:
            raise self._failure
        pairs = []
        for i in range(min(count, eps.getConverged())):
            value = eps.getEigenpair(i, start).real
            pairs.append((math.sqrt(abs(value) * k / m), start.array_r / math.sqrt(m)))
        eps.destroy()
        return pairs


class _Product:
    def __init__(self, mult: Callable[[PETSc.Mat, PETSc.Vec, PETSc.Vec], None]) -> None:
        self.mult = mult


def _scaled(block: Block, name: str, factor: float) -> PETSc.Mat:
    def mult(_: PETSc.Mat, x: PETSc.Vec, y: PETSc.Vec) -> None:
        block.matrix(name).mult(x, y)
        y.scale(factor)

    return PETSc.Mat().createPython((block.pattern.sizes(block.width),) * 2, _Product(mult), comm=comm)


def _is_small(block: Block, count: int) -> bool:
    """Whether a Krylov space would take up much of the whole one."""
    return block.unknowns <= 100 + 4 * count


def _all_modes(block: Block) -> list[Pair]:
    """Every mode of a small block, from dense matrices."""
    import scipy.linalg

    if not block.unknowns:
        return []
    pattern, width, (k, m) = block.pattern, block.width, block.scales
    space = pattern.space

    def dense(data: np.ndarray) -> np.ndarray:
        rows = np.zeros((space.owned, width, space.count, width))
        rows[pattern.rows, :, pattern.columns] = data
        return np.vstack(comm.allgather(rows.reshape(space.owned * width, space.count * width)))

    identity = np.zeros_like(block.stiffness)
    identity[pattern.diagonal] = np.eye(width)
    projector = dense(block.constraints.restrict(identity, pad=False))
    leading = np.diag(projector) > 0
    leading[np.triu(projector, 1).any(axis=0)] = False  # one column for each pair of tied unknowns
    basis = projector[:, leading]
    stiffness, mass = (basis.T @ dense(data) @ basis for data in (block.stiffness / k, block.combined(m=1 / m)))
    if (links := block.links) is not None:
        rows, tied = links.elastic.whole @ basis, links.ties.rows.whole @ basis
        free = comm.bcast(np.linalg.svd(tied)[2][len(tied) :].T if comm.rank == 0 else None)
        stiffness = free.T @ (stiffness + rows.T * (links.stiffness / k) @ rows) @ free
        mass, basis = free.T @ (mass + rows.T * (links.inertia / m) @ rows) @ free, basis @ free
    values, shapes = comm.bcast(scipy.linalg.eigh(stiffness, mass) if comm.rank == 0 else None)
    own = basis[space.first * width : (space.first + space.owned) * width] @ shapes / math.sqrt(m)
    return [(math.sqrt(abs(value) * k / m), shape) for value, shape in zip(values, own.T.copy(), strict=True)]
