"""(K + i K_loss + iωC − ω²M) u = F on one block, with a factor of its own for each frequency.

With A + iB for that matrix, damping gives the symmetric system [[A, −B], [−B, −A]] (Re u, Im u) = (F, 0), kept node by
node so that it has the pattern of all the others.
"""

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._distributed import Distributed
from axifem.algebra._solvers import factorise_in_turn, factorise_joined
from axifem.runtime._ranks import comm, total


class DirectResponse:
    def __init__(self, block: Block) -> None:
        problem, self._block = block.problem, block
        viscous = problem.mass_damping or problem.stiffness_damping or block.dashpots is not None
        self.damped = bool(viscous or block.loss is not None)
        self._solver: Distributed | None = None
        self._b = block.pattern.vector(block.width * (2 if self.damped else 1))
        self._x = self._b.duplicate()

    def respond(self, omega: float, forces: np.ndarray, held: np.ndarray) -> np.ndarray:
        """The complex displacement under real forces and real prescribed values."""
        block, constraints = self._block, self._block.constraints
        forces = forces.astype(complex)
        data = block.combined(k=1.0, m=-(omega**2))
        if block.links is None:
            constraints.lifting(data).subtract(held, forces.real)
        else:
            lifted = block.lifted(held)
            forces -= sum(factor * block.times(name, lifted) for name, factor in block.harmonic_terms(omega).items())
        constraints.restrict(data)
        if self.damped:
            imaginary = block.combined(c=omega) + (0.0 if block.loss is None else block.loss)
            if block.links is None:
                constraints.lifting(imaginary).subtract(held, forces.imag)
            constraints.restrict(imaginary, pad=False)
            data = np.block([[data, -imaginary], [-imaginary, -data]])
        if block.links is not None:
            k, m = block.weights(c=omega)
            weights = (complex(1, k), complex(-(omega**2), m)) if self.damped else (1.0, -(omega**2))
            self._solver = factorise_joined(block, data, weights)
        elif self._solver is None:
            self._solver = factorise_in_turn(block.pattern, data)
        else:
            self._solver.update(data)
        u = self._solved(forces).astype(complex)
        constraints.impose(u, held)
        return u

    def gap(self) -> float:
        """How far the last ω² lies from the nearest eigenvalue, by inverse iteration. Any error makes it larger."""
        block = self._block
        x = np.random.default_rng(comm.rank).normal(size=block.problem.space.owned * block.width)
        size = 1.0
        for _ in range(2):
            x = self._solved(block.times("mass", x / size))
            size = float(np.sqrt(total(np.vdot(x, x).real)))
            if not size:
                return np.inf
        return 1 / size

    def _solved(self, forces: np.ndarray) -> np.ndarray:
        assert self._solver is not None
        width = self._block.width
        self._block.constraints.project(forces)
        columns = forces.reshape(-1, width)
        self._b.array[:] = np.hstack([columns.real, -columns.imag]).ravel() if self.damped else forces.real
        self._solver.solve(self._b, self._x)
        if not self.damped:
            return np.array(self._x.array_r)
        halves = self._x.array_r.reshape(-1, 2, width)
        return (halves[:, 0] + 1j * halves[:, 1]).ravel()
