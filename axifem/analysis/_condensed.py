"""One block's body, as the rows of its contacts and bolts feel it."""

import numpy as np
from scipy import sparse

from axifem.algebra._block import Block
from axifem.algebra.joints._rows import Rows
from axifem.analysis._equilibrium import Factorised
from axifem.runtime._ranks import comm, largest, total


class Condensed:
    """Forces x on the rows move them by ``compliance`` x, and the drift α of loose parts by ``drifts`` α."""

    def __init__(self, block: Block, body: Factorised, rows: list[sparse.csr_array]) -> None:
        assert body.joined is not None
        problem, self._body = block.problem, body
        self._rows = Rows.stacked(problem.space, block.components, rows)
        moved, weighted = self._rows.times(body.shapes.T), body.weighted.copy()
        for each in weighted:
            block.constraints.release(each)
        # The body's own solve takes the free motions out of the forces and out of the answer, so do the same here.
        own = [self._rows.allowed(problem.supports, block.components).own, sparse.csr_array(weighted)]
        mix = np.hstack([np.eye(len(moved)), -moved])
        pinned = body.joined.compliance(sparse.vstack(own, format="csr")) if rows else np.zeros((len(weighted),) * 2)
        self.compliance = mix @ pinned @ mix.T if len(weighted) else pinned
        # Each drift moves the rows by about 1. Free motions that move none of them stay out.
        sizes, ways = comm.bcast(np.linalg.svd(moved, full_matrices=False)[1:])
        felt = [way for size, way in zip(sizes, ways, strict=True) if size > 1e-6 * largest(way @ body.shapes)]
        ways = np.reshape([way / np.abs(moved @ way).max() for way in felt], (len(felt), len(weighted)))
        self.drifts, self.shapes = moved @ ways.T, ways @ body.shapes
        self.rigid = ways  # each drift among the free motions

    def unjoined(self, loads: np.ndarray, held: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """How the loads alone move the rows, and their work on each drift."""
        work, gross = total([self.shapes @ loads, np.abs(self.shapes) @ np.abs(loads)])
        motions = self._rows.times(self._body.displacement(loads, held))
        return motions, np.where(np.abs(work) > 1e-11 * gross, work, 0.0)

    def displacement(self, loads: np.ndarray, held: np.ndarray, forces: np.ndarray, drift: np.ndarray) -> np.ndarray:
        return self._body.displacement(self._rows.add(forces, loads.copy()), held) + drift @ self.shapes
