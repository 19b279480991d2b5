"""Whether round-off spoils an answer, as it does where a body bends or moves far and strains little.

Each entry of K is uncertain in its last digit. Like a spring to the ground, that matters beside a soft enough motion.
"""

import math
from collections.abc import Callable, Iterable

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._eigen import nearest_modes
from axifem.algebra._free import FreeMotions
from axifem.runtime._errors import warn
from axifem.runtime._ranks import largest, total

_TOLERATED = 1e-2


def check_static(block: Block, u: np.ndarray, work: float, solve: Callable[[np.ndarray], np.ndarray]) -> None:
    """Solve for what the springs do to ``u``, unless they store next to nothing beside the loads' ``work``."""
    forces = _springs(block) * u
    if abs(total(forces @ u)) > 1e-5 * _TOLERATED * work:
        _report(largest(solve(forces)) / largest(u), "the displacement")


def check_modes(modes: Iterable[tuple[float, Block, np.ndarray]]) -> None:
    """The springs add to ω². Rigid modes do not come from K."""
    errors = [total(_springs(block) @ shape**2) / (2 * omega**2) for omega, block, shape in modes if omega]
    _report(max(errors, default=0.0), "a frequency")


def check_motion(block: Block, omega: float) -> None:
    """For a motion as slow as ``omega``. Inertia hides the springs from any that is much faster."""
    springs = _springs(block)
    masses = block.mass[block.pattern.diagonal, 0]
    if largest(springs.reshape(-1, block.width) / masses) > _TOLERATED * omega**2:
        rigid = len(FreeMotions(block))
        for lowest, shape in sorted(nearest_modes(block, rigid + 1, 0.0), key=lambda mode: mode[0])[rigid : rigid + 1]:
            _report(total(springs @ shape**2) / (lowest**2 + omega**2), "the slowest motion")


def _springs(block: Block) -> np.ndarray:
    """Four units in the last place, since assembling and factorising each add their own."""
    return 4 * math.ulp(0.5) * block.diagonal()


def _report(error: float, what: str) -> None:
    if error > _TOLERATED:
        warn(
            f"Round-off may have changed {what} by {f'{error:.0%} or more' if error < 0.5 else 'its whole size'}: the "
            "body is too slender, one material too much stiffer than another, or nu too near 0.5. Use fewer cells "
            "across a thin wall, model a shorter length, or soften what is nearly rigid or incompressible."
        )
