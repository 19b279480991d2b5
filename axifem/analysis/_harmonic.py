"""Steady response to loads that vary as exp(+iωt)."""

import math
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._free import FreeMotions
from axifem.algebra._operators import Operators
from axifem.algebra._sweep import Sweep
from axifem.analysis._checks import check, hertz
from axifem.analysis._progress import Progress
from axifem.analysis._round_off import check_motion
from axifem.analysis._small_strain import SmallStrain
from axifem.physics._model import Model, summed_in
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, warn
from axifem.state._state import State

if TYPE_CHECKING:
    from axifem.analysis.preload._vibration import Vibration

_CURE = "Move the frequency, or add a loss_factor or model.damping."


def harmonic(model: Model, frequencies: Iterable[float] | float, *, preload: State | None = None) -> Iterator[State]:
    """The steady response to loads that vary as exp(+iωt), so that a lag is a negative phase.

    Yields a state with complex probes for each frequency. The model is checked and copied at once.

    Args:
        model: The body with its supports and the amplitudes of its loads. Every material needs a density.
        frequencies: One or many, in Hz.
        preload: A static state of wavenumber 0 on the same section, which stiffens the body as it does for ``modal``.

    >>> model.pressure("inner", 1e6)
    >>> model.damping(stiffness=1e-6)
    >>> [state.displacement(1, 0).r.imag < 0 for state in ax.harmonic(model, [100, 200])]
    [True, True]
    """
    given = np.atleast_1d(frequencies).tolist() if isinstance(frequencies, np.ndarray) else frequencies
    listed = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    checked = [hertz("Each frequency", each) for each in listed]
    if not checked:
        raise AxifemError("There are no frequencies. Give at least one, in Hz.")
    if (wanted := summed_in(model)) and preload is None:
        from axifem.analysis.around._harmonic import harmonic_sum

        return harmonic_sum(model, wanted, checked, lambda term, some: _begin(term, some, None, whole=False))
    about = None
    if preload is not None:
        from axifem.analysis.preload._vibration import Vibration

        about = Vibration(model, "harmonic", preload)
    operators = Operators(check(model, "harmonic")) if about is None else about.operators
    operators.problem.need_linear("a harmonic one")
    return _begin(operators, checked, about, whole=True)


def _begin(
    operators: Operators, frequencies: list[float], about: "Vibration | None", *, whole: bool
) -> Iterator[State]:
    """One term of a sum is not the ``whole`` model, and may well be at rest."""
    problem = operators.problem
    held, blocks = problem.supports.displacement(0.0), list(filter(operators.excited, operators.blocks))
    if whole and not blocks:
        warn("The model has no load and no prescribed motion, so nothing moves. Add one.")
    for block in blocks:
        _check_rigid(block, min(frequencies), about.free[block] if about else None)
        check_motion(block, math.tau * min(frequencies))
    return _sweep(operators, blocks, held, frequencies, about)


def _sweep(
    operators: Operators, blocks: list[Block], held: np.ndarray, frequencies: list[float], about: "Vibration | None"
) -> Iterator[State]:
    reader, factors = Reader(operators) if about is None else about.reader, operators.problem.factors(0.0)
    sweeps = {b: Sweep(b, operators.loads.vector(b, 0.0, factors), held, len(frequencies)) for b in blocks}
    progress, small = Progress(len(frequencies), "Frequency"), SmallStrain(operators.problem)
    for done, frequency in enumerate(frequencies, start=1):
        u = {}
        for block, sweep in sweeps.items():
            u[block], gap = sweep.respond(math.tau * frequency)
            if not gap > (1e-10 if sweep.damped else 1e-7):
                raise AxifemError(
                    f"{frequency:.9g} Hz is on an undamped resonance, where the response has no bound. {_CURE}"
                )
            if gap < 1e-4 and not sweep.damped:
                warn(
                    f"{frequency:.9g} Hz is within {gap:.0e} of an undamped resonance, so the size of the response "
                    f"depends on the mesh. {_CURE}"
                )
        progress.reached(done)
        small.check(solution := Solution("harmonic", operators, (u,), factors, 0.0, frequency))
        if about is not None:
            about.check(solution)
        yield State(solution, reader)


def _check_rigid(block: Block, frequency: float, free: FreeMotions | None) -> None:
    """A free body resonates at 0 Hz. Just above, round-off in K would outweigh its inertia."""
    lowest = math.sqrt(1e-13 * block.scales[0] / block.scales[1]) / math.tau
    if frequency < lowest and (FreeMotions(block) if free is None else free):
        raise AxifemError(
            f"The body is free to move rigidly, which is a resonance at 0 Hz, and {frequency:g} Hz is too near to it. "
            f"Start the sweep above {1.1 * lowest:.2g} Hz, or hold the body with fix."
        )
