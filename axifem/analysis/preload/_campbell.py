"""The waves of a spinning body: [K + Kσ + Kp − Ω² M⊥ + 2 Ω ω C − ω² M] x = 0, in its own frame."""

import math
import warnings
from collections.abc import Iterable
from itertools import islice

import numpy as np

from axifem.algebra._operators import Operators
from axifem.algebra.preload._operators import Preloaded
from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._term import Term
from axifem.algebra.preload._whirl import Whirl
from axifem.analysis._checks import warn_of_damping
from axifem.analysis._equilibrium import Equilibrium
from axifem.analysis._modal import weights_for_sign
from axifem.analysis._round_off import check_modes
from axifem.analysis.preload._about import vibrating, warn_of_loads
from axifem.analysis.preload._stability import stable
from axifem.analysis.preload._vibration import warn_of_other_wavenumbers
from axifem.physics._amplitude import Amplitude
from axifem.physics._loads import Action
from axifem.physics._model import Model
from axifem.physics._problem import Problem
from axifem.physics._value import Value
from axifem.physics.preload._gyroscopes import coriolis
from axifem.physics.preload._initial_stress import CORIOLIS
from axifem.physics.preload._prestress import Prestress
from axifem.physics.preload._twins import with_wavenumber
from axifem.results._slenderness import prestress_of
from axifem.runtime._errors import AxifemError, AxifemWarning, number, whole
from axifem.state._state import State, solution_of
from axifem.state.preload._diagram import Diagram

MAX_SPEEDS, MAX_WAVES = 5000, 200
_LARGE_STRAIN = 0.2


def campbell(model: Model, speeds: Iterable[float] | float, *, count: int, preload: State | None = None) -> Diagram:
    """The natural frequencies against the speed of spin, with stress stiffening, spin softening and Coriolis forces.

    The diagram has ``.modes[i]`` at ``.speeds[i]``, ``.critical_speeds(order=1)`` and ``.plot(path)``. A mode has its
    ``.frequency`` as a fixed observer sees it, by which they are sorted, ``.forward`` and ``.rotating_frequency``.

    Args:
        model: The body with its supports and no ``spin``. Every material needs a density. For whirl, n is 1.
        speeds: One or up to 5,000, in rad/s and towards growing θ.
        count: How many modes to find at each speed, up to 200. A forward and a backward wave count as two.
        preload: A static state with no spin, whose stress and contacts stay as they are at every speed.

    >>> model = ax.Model(ax.rectangle(r=(0, 0.025), z=(0, 0.9), cells=(1, 12)), steel, wavenumber=1)
    >>> model.bearing("bottom", side=1e8)
    >>> model.bearing("top", side=1e8)
    >>> diagram = ax.campbell(model, [0, 500, 1000], count=2)
    >>> [mode.forward for mode in diagram.modes[2]], len(diagram.critical_speeds())
    ([False, True], 1)
    """
    checked, count = _checked(speeds), whole("count", count, at_least=1, at_most=MAX_WAVES)
    problem, steady = vibrating(model, "campbell", preload)
    if any(load.kind == "spin" and not load.is_zero for load in problem.loads) or (steady and steady.prestress.spin):
        raise AxifemError(
            "campbell spins the body itself, at each of the speeds. Leave spin out of the model and the preload."
        )
    warn_of_loads(problem, steady, "To stiffen them by those, solve them with static, and give that as preload=.")
    warn_of_damping(problem)
    problem, top = with_wavenumber(problem, problem.wavenumber), max(checked)
    unit = Stiffening(_spun(problem, top), problem.space)
    softening, turning = unit.links(problem), coriolis(problem)
    operators = Preloaded(Operators(problem), steady, softening + turning, coupled=True)
    (block,) = operators.blocks
    if count > (waves := block.unknowns * (2 if problem.wavenumber else 1)):
        raise AxifemError(f"This model has {waves} waves, so it has no {count}. Ask for fewer, or refine it.")
    neutral = stable(block)
    if steady is not None:
        warn_of_other_wavenumbers(problem, steady)
    stiffness, gyroscopic = Term.stiffness(block), Term(block, block.mass * CORIOLIS, block.springs(turning))
    whirl = Whirl(stiffness, 1 / unit.prestress.spin * Term.of(block, unit, softening), gyroscopic, neutral)
    found = whirl.sweep(checked, count)
    slowest = found[int(np.argmin(checked))]
    for i in np.flatnonzero(np.abs(slowest.shapes[:, : len(neutral)]).sum(axis=1) < 0.5)[:1]:
        check_modes([(abs(slowest.own[i]), block, whirl.shape(slowest.shapes[i]))])
    return Diagram(operators, whirl, checked, found, weights_for_sign(block))


def _checked(speeds: Iterable[float] | float) -> list[float]:
    given = np.atleast_1d(speeds) if isinstance(speeds, np.ndarray) else speeds
    many = isinstance(given, Iterable) and not isinstance(given, str)
    listed = list(islice(given, MAX_SPEEDS + 1)) if many else [given]  # type: ignore[arg-type]
    if not 0 < len(listed) <= MAX_SPEEDS:
        raise AxifemError(f"Give from 1 to {MAX_SPEEDS:,} speeds, in rad/s. Fifty make a smooth diagram.")
    checked = [number("Each speed", each, at_least=0) for each in listed]
    if any(each and not 1e-100 < each < 1e100 for each in checked):
        raise AxifemError("A speed is too extreme to work with in floating point. Choose another unit of time.")
    return checked


def _spun(problem: Problem, top: float) -> Prestress:
    """The state at the highest speed, from which all others scale."""
    mesh = problem.space.mesh
    spin = Action("spin", "spin", {"omega": Value(mesh, "The speed", top or 1.0)}, Amplitude(mesh, "spin", None))
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "The (strain|rotation) is not small", AxifemWarning)
        prestress = prestress_of(solution_of(Equilibrium(with_wavenumber(problem, 0, [spin])).at(0.0)))
    if top and prestress.strain > _LARGE_STRAIN:
        raise AxifemError(
            f"At {top:g} rad/s the spin would strain the body by {prestress.strain:.0%}, and linear theory fails past "
            f"about {_LARGE_STRAIN:.0%}. Keep the speeds below {top * math.sqrt(_LARGE_STRAIN / prestress.strain):.3g} "
            "rad/s. One rpm is 2π/60 rad/s."
        )
    return prestress
