"""A temperature at the nodes of other cells: those of another degree, or of another mesh of the same drawing."""

import numpy as np

from axifem.mesh._locate import locate
from axifem.physics._element import shapes
from axifem.physics._space import Space
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, total


class Transfer:
    """From the local nodes of ``source`` to the same ``reference`` points in some ``cells`` of ``target``."""

    def __init__(self, source: Space, target: Space, reference: np.ndarray, cells: np.ndarray) -> None:
        self._same, self._shape = source.mesh is target.mesh, (len(cells), len(reference))
        if self._same:
            self._nodes, self._weights = source.cell_nodes[cells].astype(np.intp), shapes(source.basis, reference).T
            self._plain = np.array_equal(reference, source.basis.points)
            return
        # Just inside its own cell, a point on a cut finds its own side.
        inside = reference + 1e-8 * (reference.mean(axis=0) - reference)
        shares = comm.allgather(target.cell_points(inside)[cells].reshape(-1, 2))
        starts = np.cumsum([0, *map(len, shares)])
        self._own, self._count = slice(*starts[comm.rank : comm.rank + 2]), starts[-1]
        try:
            found = locate(source.mesh, np.concatenate(shares), within="the field's section")
        except AxifemError as error:
            cause = str(error).partition(" Move it")[0]
            raise AxifemError(
                f"The field does not cover the body. {cause} Solve the heat on the same drawing."
            ) from None
        self._found, self._nodes = found.points, source.cell_nodes[found.cells]
        self._weights = shapes(source.basis, found.reference)

    def __call__(self, nodal: np.ndarray) -> np.ndarray:
        """(cells, points). Collective."""
        if self._same:
            return nodal[self._nodes] if self._plain else nodal[self._nodes] @ self._weights
        everywhere = np.zeros(self._count)
        everywhere[self._found] = np.einsum("pn,pn->p", self._weights, nodal[self._nodes])
        return total(everywhere)[self._own].reshape(self._shape)
