"""Linear buckling: (K + λ (Kσ + Kp)) x = 0."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice

import numpy as np

from axifem.algebra.preload._stiffening import Stiffening
from axifem.algebra.preload._unsymmetric import loose
from axifem.analysis._equilibrium import Equilibrium
from axifem.analysis._modal import signed
from axifem.analysis._thermal_checks import heated_for
from axifem.analysis.preload._about import VARIES, snapshot, warmed_parts
from axifem.analysis.preload._search import Buckled, Search
from axifem.analysis.preload._stability import MAX_WAVENUMBER, check_conservative
from axifem.physics._model import Model
from axifem.physics.preload._closed import Closed
from axifem.results._preloaded import PreloadedReader
from axifem.results._slenderness import prestress_of
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, warn, whole
from axifem.runtime._ranks import largest, total
from axifem.state._state import State, solution_of
from axifem.state.preload._buckled import BucklingMode, Origin, SpiralMode

MAX_MODES = 200
_SMALL_STRAIN = 0.03
_COARSE = 0.05  # of a factor
_LARGE = 100_000  # nodes, past which a factor of one degree more might not fit in memory
_SAFETY = 1.5  # one degree more takes away only a part of the error


def buckling(
    model: Model, *, count: int = 1, wavenumbers: Iterable[int] | int | None = None, preload: State | None = None
) -> list[BucklingMode]:
    """The buckling modes with the lowest positive factors on the model's loads, from low to high.

    Each is a state with a ``.factor``, a ``.wavenumber`` and the factor's estimated ``.error``. A pressure follows the
    surface, and a traction keeps its direction. Real shells buckle below the linear factor, often far below.

    Args:
        model: The body with its supports and loads, of wavenumber 0. Its supports hold every mode at zero.
        count: How many modes to find, in all, up to 200. A mode's twin, turned round the axis, is not counted.
        wavenumbers: Those to search, from 0 to 5,000. By default, all that can have a lower factor.
        preload: A static state whose loads do not scale, and whose contacts stay as they are.

    >>> model = ax.Model(ax.rectangle(r=(0.995, 1.005), z=(0, 0.01), cells=(1, 1)), steel)
    >>> model.fix(["bottom", "top"], z=0)
    >>> model.pressure("outer", 1e4)
    >>> (mode,) = ax.buckling(model)
    >>> mode.wavenumber, round(mode.factor, 1)  # Bresse's 3 D / R³
    (2, 5.8)
    """
    count, chosen = whole("count", count, at_least=1, at_most=MAX_MODES), _checked(wavenumbers)
    if isinstance(model, Model) and model.wavenumber != 0:
        raise AxifemError(
            f"buckling needs loads that are the same all round, so a model of wavenumber 0, not {model.wavenumber!r}. "
            f"{VARIES} To choose the waves of the modes, give wavenumbers=."
        )
    problem, steady = snapshot(model, "buckling", preload)
    parts = warmed_parts(problem, steady)
    problem = replace(problem, parts=parts) if parts else heated_for(problem, "static").at(0.0)
    if problem.absorbing is not None:
        warn("An absorbing boundary carries no static load, so it is free here. To hold it, use fix.")
    prestress = prestress_of(solution_of(Equilibrium(problem).at(0.0)))
    if not prestress.strain:
        raise AxifemError("The model has no load at t = 0, so there is nothing to find a factor on. Add one.")
    search = Search(problem, Stiffening(prestress, problem.space), steady, count)
    if chosen is None:
        search.everywhere()
    else:
        search.among(chosen)
    if not search.found:
        where = "" if chosen is None else " with these wavenumbers"
        raise AxifemError(
            f"These loads do not buckle the body{where}: it has no positive factor below {search.limit:.3g}, at which "
            "the strain would be 100 %. Loads that only stretch it have none. Check their signs."
        )
    _check(search, count)
    if not isinstance(problem.joints, Closed) and problem.space.count <= _LARGE:
        _check_mesh(search)
    search.release()
    return [_mode(search, each) for each in search.found]


def _checked(wavenumbers: Iterable[int] | int | None) -> list[int] | None:
    if wavenumbers is None:
        return None
    many = isinstance(wavenumbers, Iterable) and not isinstance(wavenumbers, str)
    listed = list(islice(wavenumbers, MAX_WAVENUMBER + 2)) if many else [wavenumbers]  # type: ignore[arg-type]
    if not 0 < len(listed) <= MAX_WAVENUMBER + 1:
        raise AxifemError(
            f"wavenumbers must list from 1 to {MAX_WAVENUMBER + 1:,} of them, such as range(2, 20). Leave it out to "
            "search them all."
        )
    return [whole("Each wavenumber", n, at_least=0, at_most=MAX_WAVENUMBER) for n in listed]


def _check(search: Search, count: int) -> None:
    """The loads must be conservative up to the highest factor: for the modes, and for a column, which may flutter."""
    first, last = search.found[0], search.found[-1]
    pencils = list(dict.fromkeys(each.pencil for each in search.found))
    for stiffening, factor in ((search.loads, last.factor), (first.operators.steady, 1.0)):
        if stiffening is not None and loose(first.operators.blocks[0], stiffening.follower.ends):
            for pencil in pencils + (search.pencils(1)[1] if 1 in search.searched else []):
                shift = first.factor / 2 if pencil.neutral.held else 0.0
                check_conservative(pencil.block, stiffening, pencil.factor(shift), factor)
    strain = search.loads.prestress.strain
    for place, each in enumerate(search.found, start=1):
        if each.factor * strain > _SMALL_STRAIN:
            which = "The lowest factor" if place == 1 else f"The factor of mode {place}"
            warn(
                f"{which}, {each.factor:.4g}, would strain the body by {each.factor * strain:.0%}, so it may mean "
                "nothing: the material fails first, or the theory of small strain does. Check the stress instead."
            )
            break
    else:
        if len(search.found) < count:
            warn(f"Only {len(search.found)} of {count} modes exist below a strain of 100 %. Search more wavenumbers.")
    block, shape = first.pencil.block, np.abs(first.shape)
    energy = float(total(np.vdot(first.shape, first.pencil.stiffness(first.shape)).real))
    if (error := float(total(4 * math.ulp(0.5) * block.diagonal() @ shape**2)) / abs(energy)) > 0.01:
        warn(
            f"Round-off may have changed the factor by {min(error, 1):.0%} or more: the body is too slender, or one "
            "material too much stiffer than another. Use fewer cells across a thin wall, or model a shorter length."
        )


def _check_mesh(search: Search) -> None:
    """Cells that are long beside the waves give a factor that is too high, which is the unsafe side."""
    first = search.found[0]
    if first.factor * search.loads.prestress.strain <= _SMALL_STRAIN:
        pencils = search.richer.pencils(first.wavenumber)[1]
        if any(pencil.below((1 - _COARSE) * first.factor) for pencil in pencils):
            warn(
                f"The cells are too coarse for the buckling waves: elements of one degree more lower the factor "
                f"{first.factor:.4g} by over {_COARSE:.0%}. Use smaller cells along the wall, or a higher degree."
            )


def _mode(search: Search, buckled: Buckled) -> BucklingMode:
    block, (index, place) = buckled.pencil.block, buckled.place

    def error() -> float:
        roots = search.richer.pencils(buckled.wavenumber)[1][index].lowest(place + 1, 1.01 * buckled.factor)
        search.richer.release()
        return _SAFETY * abs(buckled.factor / roots[-1].factor - 1) if len(roots) > place else 0.0

    shape = _upright(buckled)
    shape /= largest(shape)
    origin = Origin(buckled.factor, error, lambda: buckled.pencil.at(buckled.factor)(shape), search)
    if np.isrealobj(shape):
        solution = Solution("static", buckled.operators, ({block: shape},), np.zeros(0))
        return BucklingMode(solution, PreloadedReader(buckled.operators), origin)
    solution = Solution("harmonic", buckled.operators, ({block: shape},), np.zeros(0))
    return SpiralMode(solution, PreloadedReader(buckled.operators), origin)


def _upright(buckled: Buckled) -> np.ndarray:
    """With no rigid motion, and with a sign, or a turn about the axis, that no count of ranks changes."""
    block, shape, neutral = buckled.pencil.block, buckled.shape, buckled.pencil.neutral
    if neutral:
        shapes = neutral.orthonormal(neutral.shapes)[0]
        shape = shape - total(shapes @ shape) @ shapes
    return signed(block, shape)
