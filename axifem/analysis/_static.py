"""The static analysis."""

from axifem.analysis._checks import check
from axifem.analysis._equilibrium import Equilibrium
from axifem.analysis._tolerance import checked_tolerance, judge_stress, refined_until
from axifem.physics._model import Model, summed_in
from axifem.runtime._errors import number, warn
from axifem.state._state import State


def static(model: Model, *, time: float = 0.0, tolerance: float | None = None) -> State:
    """Solve for equilibrium, div σ + F = 0. A rigid motion that no support holds is removed if the loads balance.

    Args:
        model: The body with its supports and loads.
        time: The time at which amplitudes and ``model.t`` are taken.
        tolerance: If given, the cells are refined until the stress is that near, as a share of its peak, everywhere
            but at singular points. The state then has a new ``section``, and the model is unchanged.

    >>> model.fix("bottom", z=0)
    >>> model.traction("top", z=210e6)
    >>> round(ax.static(model).displacement(1, 1).z, 9)
    0.001
    """
    time = number("time", time)
    if wanted := summed_in(model):
        from axifem.analysis.around._static import static_sum

        return static_sum(model, wanted, time, tolerance)
    if tolerance is None or not isinstance(model, Model):
        return _solve(model, time)
    return refined_until(
        model, checked_tolerance(tolerance), lambda each: _solve(each, time), judge_stress, "the stress is"
    )


def _solve(model: Model, time: float) -> State:
    equilibrium = Equilibrium(check(model, "static", time))
    state = equilibrium.at(time)
    if not equilibrium.loaded:
        warn(f"All loads vanish at t = {time:g}, so nothing moves. Add a load, or choose another time=.")
    return state
