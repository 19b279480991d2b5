"""Free vibration: K φ = ω² M φ."""

import math

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._eigen import nearest_modes
from axifem.algebra._operators import Operators
from axifem.analysis._checks import check, hertz
from axifem.analysis._round_off import check_modes
from axifem.analysis._tolerance import checked_tolerance, judge_frequencies, refined_until
from axifem.physics._model import Model
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, whole
from axifem.runtime._ranks import total
from axifem.state._mode import Mode


def modal(model: Model, *, count: int, near: float = 0.0, tolerance: float | None = None) -> list[Mode]:
    """The natural modes, from low to high. Rigid ones are at 0 Hz.

    Args:
        model: The body with its supports. Every material needs a density.
        count: How many modes to find.
        near: They are the modes nearest to this frequency, in Hz.
        tolerance: If given, the cells are refined until each frequency is that near, as a share of itself.

    >>> model.fix("bottom", z=0)
    >>> [mode.frequency > 0 for mode in ax.modal(model, count=2)]  # it is still free to turn
    [False, True]
    """
    count, target = whole("count", count, at_least=1), 2 * math.pi * hertz("near", near)
    if tolerance is None or not isinstance(model, Model):
        return _solve(model, count, target)
    return refined_until(
        model,
        checked_tolerance(tolerance),
        lambda each: _solve(each, count, target),
        judge_frequencies,
        "the frequencies are",
    )


def _solve(model: Model, count: int, target: float) -> list[Mode]:
    operators = Operators(problem := check(model, "modal"))
    if count > (unknowns := sum(block.unknowns for block in operators.blocks)):
        raise AxifemError(
            f"This model has {unknowns} unknowns, so it has no {count} modes. Ask for fewer, or refine it."
        )
    found = [
        (omega, block, shape) for block in operators.blocks for omega, shape in nearest_modes(block, count, target)
    ]
    chosen = sorted(found, key=lambda mode: abs(mode[0] - target))[:count]
    check_modes(chosen)
    reader, unloaded = Reader(operators), np.zeros(len(problem.loads))
    return [
        Mode(Solution("mode", operators, ({block: _signed(block, shape)},), unloaded, 0.0, omega / math.tau), reader)
        for omega, block, shape in sorted(chosen, key=lambda mode: mode[0])
    ]


def _signed(block: Block, shape: np.ndarray) -> np.ndarray:
    """The shape with a sign that no count of ranks changes: it works positively on a field with no symmetry."""
    space = block.problem.space
    r, z = ((space.points - space.mesh.low) / space.mesh.size).T
    field = np.exp(1.3 * r + 2.1 * z)[:, None] * [1.0, 0.73, 0.41]
    return shape if total(block.share(field) @ shape) >= 0 else -shape
