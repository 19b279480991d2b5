"""Products with a matrix that acts alike on every component, as the mass does."""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._pattern import Pattern
from axifem.runtime._ranks import comm


class Componentwise:
    """One scalar matrix serves each component in turn, from the cache. All of them share one message."""

    def __init__(self, pattern: Pattern, data: np.ndarray) -> None:
        self._pattern, owned = pattern, pattern.space.owned
        columns, values = pattern.columns - pattern.space.first, data.ravel()
        upper = (columns >= pattern.rows) & (columns < owned)
        starts = np.searchsorted(pattern.rows[upper], np.arange(owned + 1)).astype(PETSc.IntType)
        csr = starts, columns[upper], values[upper]
        self._own = PETSc.Mat().createSBAIJ((owned, owned), 1, csr=csr, comm=PETSc.COMM_SELF) if owned else None
        self._in, self._out = (PETSc.Vec().createSeq(owned) for _ in range(2))
        foreign = np.flatnonzero((columns < 0) | (columns >= owned))
        self._rows, self._row_slots = np.unique(pattern.rows[foreign], return_inverse=True)
        self._ghosts, self._ghost_slots = np.unique(pattern.columns[foreign], return_inverse=True)
        self._values = values[foreign]
        self._messages: dict[int, tuple[PETSc.Scatter, PETSc.Vec]] = {}

    def mult(self, x: PETSc.Vec, y: PETSc.Vec) -> None:
        width = x.size // self._pattern.space.count
        if comm.size > 1:
            scatter, ghosts = self._message(x, width)
            scatter.begin(x, ghosts)
        given, product = x.array_r.reshape(-1, width), y.array.reshape(-1, width)
        if self._own is not None:
            for i in range(width):
                self._in.array[:] = given[:, i]
                self._own.mult(self._in, self._out)
                product[:, i] = self._out.array_r
        if comm.size > 1:
            scatter.end(x, ghosts)
            for i in range(width):
                terms = self._values * ghosts.array_r[i::width][self._ghost_slots]
                product[self._rows, i] += np.bincount(self._row_slots, terms, len(self._rows))

    def _message(self, x: PETSc.Vec, width: int) -> tuple[PETSc.Scatter, PETSc.Vec]:
        if width not in self._messages:
            wanted = PETSc.IS().createBlock(width, self._ghosts, comm=PETSc.COMM_SELF)
            ghosts = PETSc.Vec().createSeq(len(self._ghosts) * width)
            self._messages[width] = PETSc.Scatter().create(x, wanted, ghosts, None), ghosts
        return self._messages[width]
