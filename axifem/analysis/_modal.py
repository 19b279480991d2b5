"""Free vibration: K φ = ω² M φ."""

import math
from typing import TYPE_CHECKING

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._eigen import nearest_modes
from axifem.algebra._operators import Operators
from axifem.analysis._checks import check, hertz
from axifem.analysis._round_off import check_modes
from axifem.analysis._tolerance import checked_tolerance, judge_frequencies, refined_until
from axifem.physics._model import Model, summed_in
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, whole
from axifem.runtime._ranks import total
from axifem.state._mode import Mode
from axifem.state._state import State

if TYPE_CHECKING:
    from axifem.analysis.preload._vibration import Vibration


def modal(
    model: Model, *, count: int, near: float = 0.0, tolerance: float | None = None, preload: State | None = None
) -> list[Mode]:
    """The natural modes, from low to high. Rigid ones are at 0 Hz.

    Args:
        model: The body with its supports. Every material needs a density.
        count: How many modes to find. If the model has a list of wavenumbers, that many of each.
        near: They are the modes nearest to this frequency, in Hz.
        tolerance: If given, the cells are refined until each frequency is that near, as a share of itself.
        preload: A static state of wavenumber 0 on the same section. Its stress stiffens the body, its pressure follows
            the surface, and its contacts stay as they are. It may have other supports.

    >>> model.fix("bottom", z=0)
    >>> [mode.frequency > 0 for mode in ax.modal(model, count=2)]  # it is still free to turn
    [False, True]
    """
    count, target = whole("count", count, at_least=1), 2 * math.pi * hertz("near", near)
    if tolerance is None or not isinstance(model, Model):
        return _solve(model, count, target, preload)
    if preload is not None:
        raise AxifemError(
            "tolerance= would refine the cells, and a preload belongs to its own. Give the tolerance to static, build "
            "this model on that state's .section, and read each mode's .error."
        )
    return refined_until(
        model,
        checked_tolerance(tolerance),
        lambda each: _solve(each, count, target),
        judge_frequencies,
        "the frequencies are",
    )


def _solve(model: Model, count: int, target: float, preload: State | None = None) -> list[Mode]:
    if wanted := summed_in(model):
        from axifem.analysis.around._modal import modal_of_each

        return modal_of_each(model, wanted, count, target, preload)
    if preload is None:
        return modes_of(Operators(check(model, "modal")), count, target)
    from axifem.analysis.preload._vibration import Vibration

    about = Vibration(model, "modal", preload)
    return modes_of(about.operators, count, target, about)


def modes_of(operators: Operators, count: int, target: float, about: "Vibration | None" = None) -> list[Mode]:
    """The ``count`` whose ω is nearest to ``target``."""
    if count > (unknowns := sum(block.unknowns for block in operators.blocks)):
        raise AxifemError(
            f"This model has {unknowns} unknowns, so it has no {count} modes. Ask for fewer, or refine it."
        )
    found = [
        (omega, block, shape)
        for block in operators.blocks
        for omega, shape in nearest_modes(block, count, target, about.free[block] if about else None)
    ]
    return as_modes(operators, sorted(found, key=lambda mode: abs(mode[0] - target))[:count], about)


def as_modes(
    operators: Operators, chosen: list[tuple[float, Block, np.ndarray]], about: "Vibration | None" = None
) -> list[Mode]:
    """From the ω, the block and the shape of each."""
    check_modes(chosen)
    reader, unloaded = Reader(operators) if about is None else about.reader, np.zeros(len(operators.problem.loads))
    solutions = [
        Solution("mode", operators, ({block: signed(block, shape)},), unloaded, 0.0, omega / math.tau)
        for omega, block, shape in sorted(chosen, key=lambda mode: mode[0])
    ]
    if about is not None:
        for solution in solutions:
            about.check(solution)
    return [Mode(solution, reader) for solution in solutions]


def signed(block: Block, shape: np.ndarray) -> np.ndarray:
    """The shape with a sign, or a phase, that no count of ranks changes."""
    return shape * (np.sign(total(weights_for_sign(block) @ shape)).conj() or 1.0)


def weights_for_sign(block: Block) -> np.ndarray:
    """A field with no symmetry, on which a mode is to work positively."""
    space = block.problem.space
    r, z = ((space.points - space.mesh.low) / space.mesh.size).T
    return block.share(np.exp(1.3 * r + 2.1 * z)[:, None] * [1.0, 0.73, 0.41])
