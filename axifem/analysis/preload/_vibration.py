"""What ``modal`` and ``harmonic`` need in order to work about a preload."""

from dataclasses import replace

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._free import FreeMotions
from axifem.algebra._operators import Operators
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.algebra.preload._neutral import Neutral
from axifem.algebra.preload._operators import Preloaded
from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._term import Factoriser, Term
from axifem.analysis._checks import check_oscillating, warn_of_damping
from axifem.analysis.preload._about import vibrating, warn_of_loads
from axifem.analysis.preload._stability import ladder, stable
from axifem.physics._model import Model
from axifem.physics._problem import Problem
from axifem.physics._supports import Supports
from axifem.physics.preload._twins import with_wavenumber
from axifem.results._preloaded import PreloadedReader
from axifem.results._slenderness import may_buckle
from axifem.results._solution import Solution
from axifem.runtime._errors import warn
from axifem.runtime._ranks import total
from axifem.state._state import State

_CORIOLIS = 0.01  # of a frequency


class Vibration:
    """The checked ``operators``, the ``reader`` of their states, and each block's rigid modes."""

    def __init__(self, model: Model, analysis: str, preload: State) -> None:
        problem, steady = vibrating(model, analysis, preload)
        assert steady is not None
        if analysis == "harmonic":
            check_oscillating(problem)
        else:
            warn_of_loads(problem, steady, "To stiffen them by those too, put them in the preload's model.")
            warn_of_damping(problem)
        self.operators = Preloaded(Operators(problem), steady)
        self.free: dict[Block, FreeMotions] = {block: stable(block) for block in self.operators.blocks}
        warn_of_other_wavenumbers(problem, steady)
        self.reader, self._spin = PreloadedReader(self.operators), abs(steady.prestress.spin) ** 0.5
        self._swelling = steady.prestress.strain if self._spin and problem.wavenumber == 0 else None

    def check(self, solution: Solution) -> None:
        """Warn once if the Coriolis force, which is left out, would change this motion."""
        if not self._spin or not solution.frequency:
            return
        omega, sums = 2 * np.pi * solution.frequency, np.zeros(4)
        for block, u in solution.vectors(0).items():
            moved, pushed = np.zeros((2, len(u) // block.width, 3), dtype=u.dtype)
            moved[:, block.components] = u.reshape(-1, block.width)
            pushed[:, block.components] = block.times("mass", u).reshape(-1, block.width)
            products = moved.conj().T @ pushed
            terms = products[0, 2] + products[2, 0], products[0, 0] + products[2, 2], np.trace(products)
            sums += np.real([*terms, np.vdot(u, block.times("stiffness", u))])
        across, within, mass, stiffness = total(sums)
        whole = max(omega**2 * mass, stiffness)
        resisted = max(whole, self._against_a_twist(solution, omega) * mass)
        change = self._spin * omega * abs(across) + 2 * self._spin**2 * within * omega**2 * mass / (resisted or 1.0)
        change += self._spin * omega * self._gyroscopic(solution)
        if change > _CORIOLIS * whole:
            self._spin = 0.0
            warn(
                f"The Coriolis force of the spin is left out, and at {solution.frequency:.6g} Hz it would change the "
                f"frequency by about {min(change / whole, 1):.0%}. Use campbell, which gives the forward and the "
                "backward wave."
            )

    def _against_a_twist(self, solution: Solution, omega: float) -> float:
        """A pure twist's Coriolis force is radial, as the spin's pull is, and meets this stiffness per mass."""
        if not self._swelling:
            return 0.0
        in_plane = sum(np.vdot(u, u).real for block, u in solution.vectors(0).items() if block.width > 1)
        return 0.0 if total(in_plane) else self._spin**2 / self._swelling - omega**2

    def _gyroscopic(self, solution: Solution) -> float:
        """The share of attached bodies' tilt."""
        problem, share = self.operators.problem, 0.0
        for joint, _, rows in problem.joints.bodies(1) if problem.joints and problem.wavenumber == 1 else []:
            first, (u,) = 3 * problem.space.first, solution.vectors(0).values()
            tilt = total(rows["moment"][:, first : first + len(u)] @ u)[0]
            share += abs(joint.values["polar"] / 2 - joint.values["diametral"]) * abs(tilt) ** 2
        return share


def warn_of_other_wavenumbers(problem: Problem, steady: Stiffening) -> None:
    """A thin wall may be past buckling with other waves than the model's, even under the supports of both models."""
    if not may_buckle(steady.prestress):
        return
    actions = [*problem.supports.actions, *steady.prestress.problem.supports.actions]
    held = replace(problem, supports=Supports(problem.space, problem.wavenumber, actions))
    wavenumbers, factorise = Wavenumbers(held), Factoriser()
    for n in ladder(problem.space)[2 if steady.prestress.spin else 1 :]:
        if n != problem.wavenumber:
            (block,) = Preloaded(wavenumbers.operators(with_wavenumber(held, n)), steady).blocks
            neutral = Neutral(block)
            if block.unknowns and not neutral.tipped and factorise(Term.stiffness(block), neutral).negatives:
                warn(
                    f"The preload buckles the body with wavenumber {n}, so it would not stay in that state. Lower it: "
                    "buckling gives the factor on its loads that the body can bear."
                )
                return
