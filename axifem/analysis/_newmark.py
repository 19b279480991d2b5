"""The Newmark update, in Arnold and Brüls's form of the generalized-α method. With ' for the next step:

    M a' + C v' + K u' = F'
    (1 − α_m) w' + α_m w = (1 − α_f) a' + α_f a
    u' = u + dt v + dt² ((½ − β) w + β w')
    v' = v + dt ((1 − γ) w + γ w')

For Newmark's own scheme both α are zero, so w = a. The equation of motion holds at every step, so the acceleration and
the reactions are of second order too.
"""

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._free import FreeMotions
from axifem.algebra._solvers import factorise_block
from axifem.analysis._schemes import Weights
from axifem.runtime._ranks import total


class Stepper:
    """Advances one block. A step guesses a', then corrects it with a matrix that is factorised once.

    ``motion`` has the rows u, v, a and, if it is not a, w. Each new row is a sum of the old ones and of the correction,
    which has a last row of its own, so that one pass through memory updates them all.
    """

    def __init__(self, block: Block, weights: Weights, dt: float, steps: int, start: list[np.ndarray]) -> None:
        self._block, problem, (beta, gamma, alpha_m, alpha_f) = block, block.problem, weights
        # What a change in a' does to w', v' and u'.
        to_w = (1 - alpha_f) / (1 - alpha_m)
        self._to_v, self._to_u = gamma * dt * to_w, beta * dt**2 * to_w
        # u', v', a' and w' if a' were zero.
        u, v, a, w = np.eye(len(start))[[0, 1, 2, -1]]
        later = (alpha_f * a - alpha_m * w) / (1 - alpha_m)
        u, v = u + dt * v + dt**2 * ((0.5 - beta) * w + beta * later), v + dt * ((1 - gamma) * w + gamma * later)
        self._predicted = np.array([u, v, 0 * a, later])[: len(start)]
        self._response = np.array([self._to_u, self._to_v, 1.0, to_w])[: len(start)]
        # A long step guesses u' = 0 and a short one a' = 0: either way, no large terms cancel.
        self._guessed = self._predicted.copy()
        if long := self._to_u * block.scales[0] > block.scales[1]:
            self._guessed -= np.outer(self._response, u / self._to_u)
            self._guessed[0] = 0.0
        # What each matrix acts on, as a sum of u', v' and a'.
        self._terms = {"mass": np.array([0, problem.mass_damping, 1.0])}
        if block.dashpots is not None:
            self._terms["dashpots"] = np.array([0, 1.0, 0])
        self._terms["stiffness"] = np.array([1.0, problem.stiffness_damping, 0])
        # Unless damping brings in v, the guess leaves one matrix to act on the held values alone.
        self._liftings = {
            name: block.constraints.lifting(getattr(block, name))
            for name, mix in self._terms.items()
            if block.links is None and not (mix @ self._guessed[:3]).any()
        }
        data = block.constraints.restrict(block.combined(m=1.0, c=self._to_v, k=self._to_u))
        if long and "stiffness" in self._liftings:
            block.release_stiffness()
        self._solver = factorise_block(block, data, block.weights(m=1.0, c=self._to_v, k=self._to_u), solves=steps)
        del data
        self._rows = np.array([*start, start[0]])
        self._first, self._second = block.vector(), block.vector()
        self._supports = np.array([block.constraints.held(values) for values in start])
        self._prepare_rigid()

    @property
    def motion(self) -> np.ndarray:
        """No later step changes it."""
        return self._rows[:-1]

    def advance(self, forces: np.ndarray, held: np.ndarray, rates: np.ndarray | None) -> None:
        """Step to the next ``forces``, which are used up, and held displacements.

        Without ``rates``, the update gives those of the supports.
        """
        constraints, supports = self._block.constraints, self._advance_supports(held, rates)
        for name, mix in self._terms.items():
            if name == "stiffness":
                impulse = self._rigid @ forces
            if name in self._liftings:
                self._liftings[name].subtract(mix @ supports[:3], forces)
                continue
            np.dot(mix @ self._guessed[:3], self.motion, out=self._first.array)
            constraints.impose(self._first.array, mix @ supports[:3])
            self._block.matrix(name).mult(self._first, self._second)
            forces -= self._second.array_r
        constraints.project(forces)
        self._first.placeArray(forces)
        self._second.placeArray(self._rows[-1])
        try:
            self._solver.solve(self._first, self._second)
        finally:
            self._first.resetArray()
            self._second.resetArray()
        if len(impulse):  # round-off in K must not push a free body
            self._rows[-1] += total(impulse - self._momenta @ self._rows[-1]) @ self._rigid
        rows = np.empty_like(self._rows)
        np.dot(np.column_stack([self._guessed, self._response]), self._rows, out=rows[:-1])
        for row, values in zip(rows, supports, strict=False):
            constraints.impose(row, values)
        self._rows = rows

    def _advance_supports(self, held: np.ndarray, rates: np.ndarray | None) -> np.ndarray:
        """The same rows for the held unknowns. Every rank follows them all, which saves a message."""
        predicted = self._predicted @ self._supports
        acceleration = (held - predicted[0]) / self._to_u if rates is None else rates[1]
        self._supports = predicted + np.outer(self._response, acceleration)
        self._supports[0] = held
        if rates is not None:
            self._supports[1] = rates[0]
        return self._supports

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
