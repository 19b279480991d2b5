"""The static analysis."""

from axifem.analysis._checks import check
from axifem.analysis._equilibrium import Equilibrium
from axifem.physics._model import Model
from axifem.runtime._errors import number, warn
from axifem.state._state import State


def static(model: Model, *, time: float = 0.0) -> State:
    """Solve for equilibrium, div σ + F = 0. A rigid motion that no support holds is removed if the loads balance.

    Args:
        model: The body with its supports and loads.
        time: The time at which amplitudes and ``model.t`` are taken.

    >>> model.fix("bottom", z=0)
    >>> model.traction("top", z=210e6)
    >>> round(ax.static(model).displacement(1, 1).z, 9)
    0.001
    """
    time = number("time", time)
    equilibrium = Equilibrium(check(model, "static"))
    state = equilibrium.at(time)
    if not equilibrium.loaded:
        warn(f"All loads vanish at t = {time:g}, so nothing moves. Add a load, or choose another time=.")
    return state
