"""The free rigid motions that a preload leaves free. It may also hold one, as a pendulum's, or make it unstable."""

import numpy as np

from axifem.algebra._free import FreeMotions, Motion
from axifem.algebra.preload._operators import PreloadedBlock
from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._term import Term
from axifem.runtime._ranks import total

_NOTHING = 1e-5  # of the most that the stress could do; quadrature leaves less


class Neutral(FreeMotions):
    """``held`` and ``tipped`` are the free motions that are not among its own: with a positive stiffness, and without.

    A turn about the axis always stays, since a support of u_r resists it only in a theory of first order.
    """

    def __init__(self, block: PreloadedBlock, *scaled: tuple[Stiffening, Term]) -> None:
        """The steady preload decides, or where it does nothing, the ``scaled`` loads."""
        self._block, self.motions, shapes, loadings = block, [], [], list(scaled)
        if block.steady is not None and block.stiffening is not None:
            loadings.insert(0, (block.steady, Term(block, block.stiffening, block.springs())))
        self.twisting = False  # whether radial loads that keep their direction would turn the body round
        self.held: list[Motion] = []
        self.tipped: list[Motion] = []
        owned = block.problem.space.owned
        for plain in block.plain if block.problem.wavenumber < 2 else []:
            free = FreeMotions(plain)
            for motion, own in zip(free.motions, free.shapes, strict=True):
                nodal = np.zeros((owned, 3))
                nodal[:, plain.components] = own.reshape(owned, plain.width)
                shape = block.share(nodal)
                sign = next(filter(None, (_sign(*each, motion, shape, free) for each in loadings)), 0)
                if motion.resultant == "torque":
                    self.twisting |= sign < 0 and any(each.prestress.pushed for each, _ in loadings)
                    sign = 0
                (self.held if sign > 0 else self.tipped if sign else self.motions).append(motion)
                shapes += [] if sign else [shape]
        self.shapes = np.reshape(shapes, (len(shapes), owned * block.width))


def _sign(stiffening: Stiffening, term: Term, motion: Motion, shape: np.ndarray, free: FreeMotions) -> int:
    """A motion that meets forces but does no work on them is unstable too, together with some strain."""
    size, follower = term.block.problem.space.mesh.size, stiffening.follower
    shape = shape if motion.resultant in ("moment", "torque") else size * shape
    forces = term(shape)
    term.block.constraints.project(forces)
    work, force = total([np.vdot(shape, forces).real, np.abs(forces).sum()])
    nothing = (_NOTHING if free.exact else 1e-3) * stiffening.prestress.size
    if abs(work) > nothing:
        return int(np.sign(work))
    whole = np.iscomplexobj(forces) or not (follower.capped or follower.ends or term.springs.any())
    left = float(total(np.abs(forces.imag).sum())) if np.iscomplexobj(forces) else force
    return -1 if whole and left * size > 1e3 * nothing else 0
