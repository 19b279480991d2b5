"""A natural mode, as ``modal`` returns it."""

import functools

import numpy as np

from axifem.physics._kinematics import rigid_motions
from axifem.runtime._ranks import total
from axifem.state._state import State


class Mode(State):
    """A free vibration φ cos ωt at t = 0, with unit mass: ∫ ρ φ·φ dV = 1. Its sign means nothing.

    >>> model.fix("bottom", z=0)
    >>> turn, *others = ax.modal(model, count=6)
    >>> turn.frequency
    0.0
    """

    @property
    def wavenumber(self) -> int:
        """The number of its waves round the axis.

        >>> model = ax.Model(tube, steel, wavenumber=[2, 3])
        >>> [mode.wavenumber for mode in ax.modal(model, count=1)]
        [2, 3]
        """
        return self._solution.problem.wavenumber

    @property
    def torsional(self) -> bool:
        """Whether it is a twist of wavenumber 0. Then only u_θ moves, unless a torque or a spin brings in some more.

        >>> model.fix("bottom", z=0)
        >>> turn, *others = ax.modal(model, count=6)
        >>> turn.torsional
        True
        """
        problem = self._solution.problem
        radial, axial, around = total((self._solution.nodal(0)[: problem.space.owned] ** 2).sum(axis=0))
        return problem.wavenumber == 0 and bool(around > radial + axial)

    @functools.cached_property
    def error(self) -> float:
        """The estimated relative error of its frequency, which is too high. The first to be read costs a factorisation.

        >>> model.fix("bottom")
        >>> ax.modal(model, count=1)[0].error < 0.01
        True
        """
        return self._reader.frequency_errors(self._solution)[0]

    @property
    def effective_mass(self) -> float:
        """The mass that it moves along the axis (n = 0) or sideways (n = 1). All modes together move the whole.

        >>> model.fix("bottom", z=0)
        >>> turn, *others = ax.modal(model, count=6)
        >>> 0 < sum(mode.effective_mass for mode in others) < model.mass
        True
        """
        return self._participation("force_r" if self._solution.problem.wavenumber else "force_z") ** 2

    @property
    def effective_inertia(self) -> float:
        """The moment of inertia that it moves: about the axis (n = 0), or a diameter through the origin (n = 1).

        >>> model.fix("bottom", z=0)
        >>> turn, *others = ax.modal(model, count=6)
        >>> round(turn.effective_inertia / model.mass, 6)  # (a² + b²) / 2
        2.5
        """
        return self._participation("moment" if self._solution.problem.wavenumber else "torque") ** 2

    def _participation(self, resultant: str) -> float:
        problem = self._solution.problem
        motion = rigid_motions(problem.wavenumber, problem.space.points).get(resultant)
        if motion is None:
            return 0.0
        return float(total(sum(b.share(motion) @ b.times("mass", u) for b, u in self._solution.vectors(0).items())))


def error_shares(mode: Mode) -> np.ndarray:
    """Each local cell's share in the error of the frequency."""
    mode.__dict__["error"], shares = mode._reader.frequency_errors(mode._solution)  # noqa: SLF001
    return shares
