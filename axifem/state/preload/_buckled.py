"""A buckling mode, as ``buckling`` returns it."""

import functools
import math
from collections.abc import Callable
from typing import NamedTuple, NoReturn, Protocol

import numpy as np
from numpy.typing import ArrayLike

from axifem.mesh._mesh import Names
from axifem.physics._where import Where
from axifem.physics.around._waves import Waves
from axifem.results._energy import Energy
from axifem.results._fields import Around, Fields
from axifem.results._preloaded import ReactionsOf
from axifem.results._reactions import Reaction
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.results._tensors import SINE_TENSOR, SINE_VECTOR, Stress, stress_tuple
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import on_root
from axifem.state._state import State


class Searched(Protocol):
    searched: set[int]

    def lowest_of(self, n: int) -> float: ...

    def release(self) -> None: ...


class Origin(NamedTuple):
    """What the search knows of one mode."""

    factor: float
    error: Callable[[], float]
    residual: Callable[[], np.ndarray]
    search: Searched


class BucklingMode(State):
    """The shape in which the body buckles. Its largest component at a node is 1, and its size and sign mean nothing."""

    def __init__(self, solution: Solution, reader: Reader, origin: Origin) -> None:
        super().__init__(solution, reader)
        self._origin = origin

    def __repr__(self) -> str:
        return f"<BucklingMode of wavenumber {self.wavenumber} at the factor {self.factor:g}>"

    @property
    def factor(self) -> float:
        """What all of the model's loads must be multiplied by for the body to buckle so."""
        return self._origin.factor

    @property
    def wavenumber(self) -> int:
        """The number of its waves round the axis."""
        return self._solution.problem.wavenumber

    @functools.cached_property
    def error(self) -> float:
        """The estimated relative error of the factor, which is too high. It costs a solve of one degree more."""
        return self._origin.error()

    def reaction(self, where: Where) -> Reaction:
        """What supports put on the body, beyond what they did before it buckled.

        Args:
            where: The name of a held boundary, a list of names, or a held point (r, z).
        """
        return ReactionsOf(self._solution.operators, self._origin.residual())(self._solution, where)

    def checkpoint(self, path: PathLike) -> NoReturn:
        """Refused, since it is no state of the model."""
        raise AxifemError("A buckling mode is no state to continue from. Keep its fields with mode.save.")


class SpiralMode(BucklingMode):
    """One that torsion has wound round the axis. With no ``angle``, a probe gives the complex U of Re(U exp(inθ))."""

    def stress(
        self,
        r: ArrayLike,
        z: ArrayLike,
        *,
        region: Names | None = None,
        angle: ArrayLike | None = None,
        phase: ArrayLike | None = None,
    ) -> Stress:
        return stress_tuple(self._probe(slice(0, 6), r, z, region, angle, phase), 0)

    @functools.cached_property
    def energy(self) -> Energy:
        return Energy(0.0, 2 * self._reader.energies(self._solution).strain)  # not a mean over a cycle

    def reaction(self, where: Where) -> NoReturn:
        raise AxifemError("The reaction of a spiral mode has no one direction. Probe its stress with angle= instead.")

    def peak(self, field: str = "von_mises", where: Names | None = None) -> NoReturn:
        raise AxifemError("A spiral mode has no search for peaks. Plot it, or probe it with angle=.")

    def plot(
        self,
        field: str,
        path: PathLike | None = None,
        *,
        scale: float | str = "auto",
        revolve: bool = False,
        angle: float | None = None,
    ) -> None:
        if angle is not None:
            raise AxifemError("A spiral mode is drawn only from θ = 0. Leave angle= out, or probe it with angle=.")
        fields = self._fields()

        def draw() -> None:
            from axifem.pictures._spiral import plot

            plot(fields, field, path, scale=scale, revolve=revolve)

        on_root(draw)

    def _whole(self, fields: Fields) -> Fields:
        """The imaginary parts are the factors of the wave's twin, which is the second family with a sign."""
        tables = {name: np.vstack([each.real, -each.imag]) for name, each in Around.of(fields).tables.items()}
        return Around(Waves.of([(self.wavenumber, 0), (self.wavenumber, 1)]), tables).fields(fields)

    def _probe(
        self,
        what: int | slice,
        r: ArrayLike,
        z: ArrayLike,
        region: Names | None,
        angle: ArrayLike | None,
        phase: ArrayLike | None,
    ) -> np.ndarray:
        if phase is not None:
            raise AxifemError("Only a harmonic state has a phase. Leave phase= out.")
        if angle is None:
            factors = super()._probe(what, r, z, region, None, None)
            return factors * np.where(SINE_VECTOR if isinstance(what, int) else SINE_TENSOR, -1j, 1)
        own = super()._probe(what, r, z, region, angle, None)
        twin = super()._probe(what, r, z, region, np.add(angle, math.pi / (2 * self.wavenumber)), None)
        return own.real + twin.imag


def factors_by_wavenumber(mode: BucklingMode, *, most: int = 40) -> dict[int, float]:
    """The lowest factor of each wavenumber that was searched, to three or four digits. Collective.

    Each costs a solve, so of more than ``most``, those far from the mode's own are thinned out. One that has no factor
    below a strain of 100 % is left out.
    """
    search = mode._origin.search  # noqa: SLF001
    searched = sorted(search.searched)
    if len(searched) > most:
        nearest = sorted(searched, key=lambda n: abs(n - mode.wavenumber))[: most // 4]
        spread = np.linspace(0, len(searched) - 1, most - len(nearest)).round().astype(int)
        searched = sorted({*nearest, *(searched[i] for i in spread)})
    factors = {n: search.lowest_of(n) for n in searched}
    search.release()
    return {n: factor for n, factor in factors.items() if math.isfinite(factor)}
