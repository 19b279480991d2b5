"""The Newmark update, in Arnold and Brüls's form of the generalized-α method. With ' for the next step:

    M a' + C v' + K u' = F'
    (1 − α_m) w' + α_m w = (1 − α_f) a' + α_f a
    u' = u + dt v + dt² ((½ − β) w + β w')
    v' = v + dt ((1 − γ) w + γ w')

For Newmark's own scheme both α are zero, so w = a. The equation of motion holds at every step, so the acceleration and
the reactions are of second order too.
"""

import numpy as np
from petsc4py import PETSc

from axifem.algebra._block import Block
from axifem.algebra._free import FreeMotions
from axifem.algebra._solvers import factorise
from axifem.analysis._schemes import Weights
from axifem.runtime._ranks import total


class Stepper:
    """Advances one block. A step guesses a', then corrects it with a matrix that is factorised once."""

    def __init__(self, block: Block, weights: Weights, dt: float, steps: int, start: list[np.ndarray]) -> None:
        self._block, self._weights, self._dt = block, weights, dt
        # What a change in a' does to w', v' and u'.
        self._to_w = (1 - weights.alpha_f) / (1 - weights.alpha_m)
        self._to_v, self._to_u = weights.gamma * dt * self._to_w, weights.beta * dt**2 * self._to_w
        # A long step guesses u' = 0 and a short one a' = 0: either way, no large terms cancel.
        self._long = self._to_u * block.scales[0] > block.scales[1]
        data = block.constraints.restrict(block.combined(m=1.0, c=self._to_v, k=self._to_u))
        # Unless damping brings in v, the guess leaves one matrix to act on the held values alone.
        self._held_stiffness = self._held_mass = None
        if self._long and not block.problem.stiffness_damping:
            self._held_stiffness = block.constraints.lifting(block.stiffness)
            block.release_stiffness()
        if not self._long and not block.problem.mass_damping:
            self._held_mass = block.constraints.lifting(block.mass)
        self._solver = factorise(block.pattern, data, solves=steps)
        del data
        self.u, self.v, self.a, self.w = (block.vector(values) for values in start)
        self._residual, self._change, self._work = (block.vector() for _ in range(3))
        self._supports = np.array([block.constraints.held(values) for values in start[:3]])
        self._prepare_rigid()

    def advance(self, forces: np.ndarray, held: np.ndarray, rates: np.ndarray | None) -> None:
        """Step to the next loads and held displacements. Without ``rates``, the update gives those of the supports."""
        block, constraints, problem = self._block, self._block.constraints, self._block.problem
        u, v, a, w, residual, change = self.u, self.v, self.a, self.w, self._residual, self._change
        self._predict()
        rates = self._rates_by_update(held) if rates is None else rates
        a.axpby(-1 / self._to_u if self._long else 0.0, 0.0, u)
        if self._long:
            v.axpy(self._to_v, a)
            u.set(0.0)
        for vector, values in ((u, held), (v, rates[0]), (a, rates[1])):
            constraints.impose(vector.array, values)

        residual.array[:] = forces
        if self._held_mass:
            self._held_mass.subtract(rates[1], residual.array)
        else:
            self._subtract("mass", a, problem.mass_damping)
        if block.dashpots is not None:
            self._subtract("dashpots", v, 0.0)
        impulse = self._rigid @ residual.array_r
        if self._held_stiffness:
            self._held_stiffness.subtract(held, residual.array)
        else:
            self._subtract("stiffness", u, problem.stiffness_damping)
        constraints.project(residual.array)
        self._solver.solve(residual, change)
        if len(impulse):  # round-off in K must not push a free body
            change.array[:] += total(impulse - self._momenta @ change.array_r) @ self._rigid

        for vector, weight in ((a, 1.0), (v, self._to_v), (u, self._to_u)):
            vector.axpy(weight, change)
        w.axpy(self._to_w, a)

    def _predict(self) -> None:
        """Advance u, v and w as if a' were zero."""
        (beta, gamma, alpha_m, alpha_f), dt = self._weights, self._dt
        self.u.maxpy([dt, (0.5 - beta) * dt**2], [self.v, self.w])
        self.v.axpy((1 - gamma) * dt, self.w)
        self.w.axpby(alpha_f / (1 - alpha_m), -alpha_m / (1 - alpha_m), self.a)
        if alpha_m or alpha_f:
            self.u.axpy(beta * dt**2, self.w)
            self.v.axpy(gamma * dt, self.w)

    def _rates_by_update(self, held: np.ndarray) -> np.ndarray:
        """Newmark's update on the supports. Every rank follows them all, which saves a message."""
        (u, v, a), (beta, gamma, *_), dt = self._supports, self._weights, self._dt
        new = (held - (u + dt * v + (0.5 - beta) * dt**2 * a)) / self._to_u
        self._supports = np.array([held, v + (1 - gamma) * dt * a + self._to_v * new, new])
        return self._supports[1:]

    def _subtract(self, matrix: str, vector: PETSc.Vec, damping: float) -> None:
        """Take matrix · (vector + damping · v) from the residual."""
        if damping:
            self._change.waxpy(damping, self.v, vector)
        self._block.matrix(matrix).mult(self._change if damping else vector, self._work)
        self._residual.axpy(-1.0, self._work)

    def _prepare_rigid(self) -> None:
        """The free rigid motions, and their products with the step's matrix, in which K has no part."""
        block, free = self._block, FreeMotions(self._block)
        self._rigid = self._momenta = free.shapes[:0]
        if free and free.exact:
            momenta = np.array([block.times("mass", shape) for shape in free.shapes])
            momenta *= 1 + self._to_v * block.problem.mass_damping
            if block.dashpots is not None:
                momenta += self._to_v * np.array([block.times("dashpots", shape) for shape in free.shapes])
            self._rigid, self._momenta = free.orthonormal(momenta)
