"""A direct solver for many right-hand sides: PETSc's Cholesky factor of each rank's own part.

On several ranks, the nodes that ranks share come last in each factor. A forward sweep then leaves their condensed
forces, every rank solves the small dense Schur complement for them, and a backward sweep gives the rest. So a solve
costs each rank one pass over its own factor in each direction, and one message.
"""

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc

from axifem.algebra._ordering import nested_dissection
from axifem.algebra._pattern import Pattern
from axifem.algebra._schur import condensed_stiffness
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, together, total

SINGULAR = (
    "The equations are singular to working precision. Check that E, the density and the sizes of cells do not differ "
    "by many orders of magnitude."
)


class SingularError(AxifemError):
    """A matrix has no factor."""


class Substructures:
    """With ``both_halves`` the factor is an LU one: twice as large, but each sweep reads its half in memory's order.

    A ``supernodal`` one is CHOLMOD's, which is far quicker to make but has no separate sweeps, and so needs one rank.
    """

    def __init__(
        self, pattern: Pattern, data: np.ndarray, *, both_halves: bool = False, supernodal: bool = False
    ) -> None:
        space, width = pattern.space, data.shape[1]
        shared = space.shared
        inner, border = nested_dissection(space, ~shared), np.flatnonzero(shared)
        border = border[np.argsort(space.numbers[border])]
        interface = np.unique(np.concatenate(comm.allgather(space.numbers[border])))
        order, self._inner = np.concatenate([inner, border]), len(inner) * width
        position = np.argsort(order).astype(PETSc.IntType)
        self._width, self._places = width, position[: space.owned].astype(np.intp)
        self._sources = np.minimum(order, space.owned - 1)
        self._foreign = self._inner + _unknowns(np.flatnonzero(border >= space.owned), width)
        self._slots = _unknowns(np.searchsorted(interface, space.numbers[border]), width)
        with together():
            if len(order):
                self._factorise(*_own_part(pattern, data, position, border), both_halves, supernodal)
        self._coupled = len(interface) > 0
        if self._coupled:
            self._schur = self._condense(pattern, data, interface, shared)
            self._forces, self._motion = self._schur.getOperators()[0].createVecs()

    def solve(self, b: PETSc.Vec, x: PETSc.Vec) -> None:
        busy = len(self._sources) > 0
        if busy:
            self._reorder(b, self._sources, self._in)
        if self._coupled:
            self._forces.set(0.0)
            if busy:
                self._in.array[self._foreign] = 0.0
                self._factor.solveForward(self._in, self._half)
                self._forces.array[self._slots] = self._half.array_r[self._inner :] / self._forward
            comm.Allreduce(MPI.IN_PLACE, self._forces.array)
            self._schur.apply(self._forces, self._motion)
            if busy:
                self._half.array[self._inner :] = self._motion.array_r[self._slots] / self._backward
                self._factor.solveBackward(self._half, self._out)
        elif busy:
            self._factor.solve(self._in, self._out)
        if busy:
            self._reorder(self._out, self._places, x)

    def _reorder(self, source: PETSc.Vec, nodes: np.ndarray, target: PETSc.Vec) -> None:
        shape = -1, self._width
        np.take(source.array_r.reshape(shape), nodes, axis=0, out=target.array.reshape(shape), mode="clip")

    def _factorise(
        self, rows: np.ndarray, columns: np.ndarray, blocks: np.ndarray, both_halves: bool, supernodal: bool
    ) -> None:
        width, size = blocks.shape[1], len(self._sources) * blocks.shape[1]
        starts = np.searchsorted(rows, np.arange(size // width + 1)).astype(PETSc.IntType)
        matrix = PETSc.Mat().createSBAIJ(
            (size, size), width, csr=(starts, columns, blocks.ravel()), comm=PETSc.COMM_SELF
        )
        if supernodal:
            factor = factor_of(matrix.convert("seqaij"), package="cholmod")
        else:
            factor = factor_of(matrix.convert("seqbaij"), "lu") if both_halves else factor_of(matrix)
        self._factor = factor.getFactorMatrix()
        self._in, self._out = matrix.createVecs()
        self._half = self._in.duplicate()
        touching = (columns * width >= self._inner) & (rows * width < self._inner)
        self._coupling = rows[touching], columns[touching], blocks[touching]
        if size > self._inner:  # how each sweep scales the shared unknowns: PETSc splits the diagonal in several ways
            self._in.set(0.0)
            self._in.array[-1] = 1.0
            self._factor.solveForward(self._in, self._half)
            self._factor.solveBackward(self._in, self._out)
        self._forward, self._backward = (v.array_r[-1] if size > self._inner else 1.0 for v in (self._half, self._out))

    def _condense(self, pattern: Pattern, data: np.ndarray, interface: np.ndarray, shared: np.ndarray) -> PETSc.PC:
        """The factor of the Schur complement on the interface.

        It is an LU one: round-off leaves the sweeps' complement a little unsymmetric, and mirroring one half of it
        would spoil the soft motions of a slender body.
        """
        width, count = data.shape[1], len(interface)
        entries = np.flatnonzero(shared[pattern.rows])
        entries = entries[np.isin(pattern.columns[entries], interface)]
        rows = np.searchsorted(interface, pattern.rows[entries] + pattern.space.first)
        blocks = np.zeros((count, width, count, width))
        blocks[rows, :, np.searchsorted(interface, pattern.columns[entries])] = data[entries]
        schur = blocks.reshape(count * width, -1)
        if len(self._slots):
            scale = 1 / (self._forward * self._backward)
            update = condensed_stiffness(self._factor, self._inner, width, scale, self._condensed_forces)
            schur[np.ix_(self._slots, self._slots)] += update
        return factor_of(PETSc.Mat().createDense(schur.shape, array=total(schur).ravel(), comm=PETSc.COMM_SELF), "lu")

    def _condensed_forces(self, motion: np.ndarray) -> np.ndarray:
        """What the inner unknowns add to the forces on the shared ones, if those move like this. One sweep."""
        rows, columns, blocks = self._coupling
        width = blocks.shape[1]
        self._in.set(0.0)
        pulls = np.einsum("eij,ej->ei", blocks, motion.reshape(-1, width)[columns - self._inner // width])
        np.add.at(self._in.array.reshape(-1, width), rows, pulls)
        self._factor.solveForward(self._in, self._half)
        return self._half.array_r[self._inner :] / self._forward


def _own_part(
    pattern: Pattern, data: np.ndarray, position: np.ndarray, border: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The sorted upper half of the matrix on the local nodes, in their new order.

    The shared nodes get a diagonal so large that the sweeps only scale them.
    """
    space, inner = pattern.space, len(position) - len(border)
    rows, local = position[pattern.rows], pattern.columns - space.first
    if len(border):
        away = np.flatnonzero((local < 0) | (local >= space.owned))
        local[away] = border[np.searchsorted(space.numbers[border], pattern.columns[away]).clip(max=len(border) - 1)]
    columns = position[local]
    entries = np.flatnonzero((rows < inner) & (columns >= rows))
    entries = entries[np.argsort(rows[entries] * np.int64(len(position)) + columns[entries])]
    last = np.arange(inner, len(position), dtype=PETSc.IntType)
    blocks = np.empty((len(entries) + len(last), *data.shape[1:]))
    np.take(data, entries, axis=0, out=blocks[: len(entries)], mode="clip")
    blocks[len(entries) :] = 1e30 * (data[pattern.diagonal].max(initial=0.0) or 1.0) * np.eye(data.shape[1])
    return np.concatenate([rows[entries], last]), np.concatenate([columns[entries], last]), blocks


def factor_of(matrix: PETSc.Mat, kind: str = "cholesky", package: str = "petsc") -> PETSc.PC:
    factor = PETSc.PC().create(PETSc.COMM_SELF)
    factor.setType(kind)
    factor.setFactorSolverType(package)
    factor.setFactorOrdering("natural")
    factor.setFactorPivot(zeropivot=0.0)  # the default is absolute, so it would depend on the units
    factor.setOperators(matrix)
    if package == "cholmod":  # or it works out several orders of its own, which takes most of its time
        factor.setOptionsPrefix("ordered_by_axifem_")
        PETSc.Options().setValue("ordered_by_axifem_mat_cholmod_nmethods", 1)
    renew(factor)
    return factor


def renew(factor: PETSc.PC) -> None:
    """Factorise its matrix as that now is."""
    try:
        factor.setUp()
    except PETSc.Error as error:
        raise SingularError(SINGULAR) from error
    if factor.getFailedReason():
        raise SingularError(SINGULAR)


def _unknowns(nodes: np.ndarray, width: int) -> np.ndarray:
    return (nodes[:, None].astype(np.intp) * width + np.arange(width)).ravel()
