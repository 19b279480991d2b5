"""One component of a load or a prescribed motion, with its share in each term of the sum."""

import functools
from dataclasses import dataclass, field, replace

import numpy as np

from axifem.physics._amplitude import Amplitude
from axifem.physics._load_forms import Forces
from axifem.physics._loads import Action
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.physics.around._circles import Circles, Coefficient, Series
from axifem.physics.around._given import HIGHEST
from axifem.physics.around._nodal import GaussPoints
from axifem.physics.around._waves import Key
from axifem.physics.heat._rises import Confined

FEW = 64  # wavenumbers, which are all solved, whatever they add


class _Scaled(Amplitude):
    def __init__(self, amplitude: Amplitude, factor: float) -> None:
        vars(self).update(vars(amplitude))
        self._factor = factor

    def __call__(self, t: float) -> float:
        return self._factor * super().__call__(t)


@dataclass(eq=False)
class Piece:
    """The ``action``, which has one value and no θ, times a ``series``.

    ``forces`` are its nodal forces. Those of a ``spread`` load are an integral round the ring, and are given for n ≥ 1.
    """

    action: Action
    series: Series
    forces: Forces | None = None
    spread: bool = True
    angles: list[float] = field(default_factory=list)  # at which it is concentrated
    names: list[str] = field(default_factory=list)  # of the calls that it stands for

    @property
    def component(self) -> str:
        return next(iter(self.action.values))

    def turn(self, key: Key) -> complex:
        """What brings a term's share in a + ib to the real part."""
        n, family = key
        return (1, -1j, -1)[family + (self.component == "theta" and n > 0)]

    def factor(self, key: Key) -> float:
        return float((self.turn(key) * self._factors[key[0]]).real)

    @functools.cached_property
    def _factors(self) -> np.ndarray:
        parts = self.series.factors.copy().view(float)
        parts[np.abs(parts) <= self.series.noise] = 0.0
        return parts.view(complex)

    @functools.cached_property
    def keys(self) -> set[Key]:
        return {
            (n, f) for n in np.flatnonzero(self._factors).tolist() for f in range(2 if n else 1) if self.factor((n, f))
        }

    @property
    def endless(self) -> bool:
        return bool(np.count_nonzero(self._factors) > FEW or (self.series.tail and self._factors[HIGHEST // 2 :].any()))

    @property
    def leading(self) -> int:
        """A wavenumber that any sum must pass by far, as that of a ring of bolts."""
        sizes = np.abs(self._factors) * (np.arange(HIGHEST + 1) > 1)
        return int(np.argmax(sizes >= sizes.max() / 2) if self.endless else np.flatnonzero(sizes).max(initial=0))

    @property
    def sharpness(self) -> int:
        """The wavenumber by which its series has all but the edges of its shape."""
        squares = np.cumsum(np.abs(self._factors[2:] / (np.abs(self._factors).max() or 1.0)) ** 2)
        return 2 + int(np.searchsorted(squares, 0.97 * squares[-1]))

    def load(self, key: Key) -> Action:
        return self._with_forces(replace(self.action, amplitude=_Scaled(self.action.amplitude, self.factor(key))), key)

    def _with_forces(self, action: Action, key: Key, forces: Forces | None = None) -> Action:
        given = forces or self.forces
        if given is None or key[0] or not self.spread:
            return replace(action, forces=given)
        return replace(action, forces=lambda t: 2 * given(t))


class EntangledPiece(Piece):
    """A value that is split point by point. Its ``series`` only tells which terms there are, and how large."""

    def __init__(self, space: Space, action: Action, series: Series, circles: Circles) -> None:
        self._space, self._circles, self._source = space, circles, action
        super().__init__(action, series, names=[action.name])
        # Nothing may take its mean round the circle for the traction at some angle.
        self.action = replace(self._of_term((0, 0)), kind="force" if action.facets is not None else action.kind)

    def value(self, key: Key) -> Value:
        return Coefficient(self._circles, key[0], self.turn(key))

    def load(self, key: Key) -> Action:
        action = self._of_term(key)
        if action.kind == "temperature":
            return action
        return self._with_forces(action, key, functools.partial(self._points.forces, action.values[self.component]))

    def _of_term(self, key: Key) -> Action:
        value, cells = self.value(key), self._source.cells
        if self._source.kind == "temperature":
            value = Confined(self._space, value, self._space.mesh.cells() if cells is None else cells)
        return replace(self._source, values={self.component: value})

    @functools.cached_property
    def _points(self) -> GaussPoints:
        return GaussPoints(self._space, self._source, self.component)
