"""The error of a natural frequency, from the residual of its mode among elements of one degree more.

With that residual r, ω² would fall by r·K⁻¹ r. One factor of the richer K serves all the modes of a block.
"""

import functools
import math

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.algebra._solvers import Solver, factorise_block
from axifem.physics._element import shapes
from axifem.results._solution import Solution
from axifem.runtime._ranks import total

_SAFETY = 1.5  # at a singular point, one degree more takes away only a part of the error


class FrequencyErrors:
    def __init__(self, operators: Operators) -> None:
        self._problem = operators.problem
        self._solvers: dict[Block, Solver] = {}

    def __call__(self, solution: Solution) -> tuple[float, np.ndarray]:
        """The relative error, and each local cell's share in it."""
        coarse, space = self._problem.space, self._richer.problem.space
        if not solution.frequency:
            return 0.0, np.zeros(space.mesh.cell_count)
        square, nodal = (math.tau * solution.frequency) ** 2, np.zeros((space.owned, 3))
        shape = space.from_cells(shapes(coarse.basis, space.basis.points) @ solution.nodal(0)[coarse.cell_nodes])
        fall = 0.0
        for block in self._richer.blocks:
            if total((u := block.share(shape)) @ u):
                if block.links is not None:  # richer joints forbid a little more
                    block.constraints.project(u)
                forces = block.times("stiffness", u) - square * block.times("mass", u)
                if block.links is not None or block.assembler.pressures:  # here the richer K differs on the mode itself
                    fall -= float(total(u @ forces))
                residual, change = block.vector(forces), block.vector()
                block.constraints.project(residual.array)
                self._solver(block, square).solve(residual, change)
                fall += residual.dot(change)
                nodal[:, block.components] = change.array_r.reshape(-1, block.width)
        shares = self._energies(space.ghosted(nodal))
        error = _SAFETY * abs(fall) / square / 2
        return error, shares * error / (float(total(shares.sum())) or 1.0)

    @functools.cached_property
    def _richer(self) -> Operators:
        from axifem.physics.preload._twins import enriched  # it needs SciPy, which is slow to load

        return Operators(enriched(self._problem))

    def _solver(self, block: Block, square: float) -> Solver:
        """A little of the mass makes the matrix of a free body definite."""
        if block not in self._solvers:
            mass = max(1e-3 * square, 1e-12 * block.scales[0] / block.scales[1])
            data = block.constraints.restrict(block.combined(k=1.0, m=mass))
            self._solvers[block] = factorise_block(block, data, (1.0, mass), solves=5)
        return self._solvers[block]

    def _energies(self, change: np.ndarray) -> np.ndarray:
        """In proportion, from what the change has beyond the mode's own degree."""
        coarse, space = self._problem.space, self._richer.problem.space
        within = shapes(coarse.basis, space.basis.points) @ shapes(space.basis, coarse.basis.points)
        surplus = ((np.eye(space.basis.dim) - within) @ change[space.cell_nodes]) ** 2
        centres, moduli = space.mesh.centres(), np.zeros(space.mesh.cell_count)
        for part in self._problem.parts:
            moduli[part.cells] = part.scale.unchecked(centres[part.cells], 0.0)
        return surplus.sum(axis=(1, 2)) * moduli * centres[:, 0]
