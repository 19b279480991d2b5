"""A sum at any points and angles."""

import warnings

import numpy as np
from numpy.typing import ArrayLike

from axifem.mesh._mesh import Names
from axifem.physics.around._waves import Waves
from axifem.results._linearize import Line, Linearized
from axifem.results._principal import principal, tresca
from axifem.results._probes import real_arrays
from axifem.results._tensors import Reading, Stress, split, stress_tuple, von_mises
from axifem.results.around._reader import SumReader
from axifem.results.around._scan import Size, at_largest
from axifem.results.around._sum import Sum
from axifem.runtime._errors import AxifemError, warn

_DOUBTFUL = 0.05  # of the largest stress or displacement


class StressRound(Stress):
    """The components at θ = 0, with the equivalent stresses that are largest round the circle."""

    _waves: Waves
    _table: np.ndarray

    @classmethod
    def of(cls, waves: Waves, table: np.ndarray, shape: tuple[int, ...]) -> "StressRound":
        worst = von_mises(at_largest(waves, table, von_mises)).reshape(*shape, 1)
        stress = cls(*split(waves.slice(table, 0.0).reshape(*shape, 6)), *split(worst))
        stress._waves, stress._table = waves, table
        return stress

    @property
    def principal(self) -> tuple[Reading, ...]:
        return tuple(split(principal(self._where(lambda each: principal(each, 0)[..., 0]), 0)))

    @property
    def tresca(self) -> Reading:
        return split(tresca(self._where(lambda each: tresca(each, 0)), 0)[..., None])[0]

    def _where(self, size: Size) -> np.ndarray:
        return at_largest(self._waves, self._table, size).reshape(*np.shape(self.rr), 6)


class Probe:
    """One field at points that may each have an angle, by default 0, and a phase."""

    def __init__(
        self, reader: SumReader, summed: Sum, source: str, region: Names | None, **given: ArrayLike | None
    ) -> None:
        wanted = {name: value for name, value in given.items() if value is not None or name in "rz"}
        arrays = dict(zip(wanted, real_arrays(**wanted), strict=True))
        self._reader, self._summed, self._source, self._shape = reader, summed, source, arrays["r"].shape
        self._places, self._phases = (arrays["r"] + 1j * arrays["z"]).ravel(), arrays.get("phase")
        if self._phases is not None and summed.mean.kind != "harmonic" and self._phases.any():
            raise AxifemError("Only a harmonic state has a phase. Leave phase= out.")
        self._angles = arrays.get("angle", np.zeros(self._shape)).ravel()
        unique, self._rows = np.unique(self._places, return_inverse=True)
        with warnings.catch_warnings(record=True, action="always") as caught:  # each term may give the same one
            self._table = reader.at_points(summed, source, np.column_stack([unique.real, unique.imag]), region)
        for message in dict.fromkeys(str(each.message) for each in caught):
            warn(message)

    def values(self) -> np.ndarray:
        """(..., components)."""
        values = self._summed.waves.at(self._table, self._rows, self._angles)
        if self._phases is not None:
            values = (values * np.exp(1j * self._phases.reshape(-1, 1))).real
        return values.reshape(*self._shape, self._table.shape[2])

    def round(self) -> Stress:
        """The stress, for an angle that is left out."""
        table = self._table[:, self._rows]
        if self._phases is not None:
            table = (table * np.exp(1j * self._phases.reshape(-1, 1))).real
        return StressRound.of(self._summed.waves, table, self._shape)

    def check(self, *, whole_circle: bool = False) -> None:
        """Warn of a point at which the sum has not converged."""
        if not self.check_spots(whole_circle=whole_circle) and self._source in ("stress", "displacement"):
            self._check_edges()

    def check_spots(self, *, whole_circle: bool = False) -> bool:
        """Warn of a point at which it never will, and tell whether there was one."""
        spots = self._reader.spots
        for angles in [np.full(len(self._places), each) for each in spots.angles] if whole_circle else [self._angles]:
            for i in np.flatnonzero(spots.near(self._places, angles) & (self._source != "temperature"))[:1]:
                warn(
                    f"{_point(self._places[i], angles[i])} lies at a force on one spot or line, where the sum has no "
                    f"limit: the {self._source} grows with each wavenumber. Probe further off, such as in the middle "
                    "of the wall, or spread the load with sector=."
                )
                return True
        return False

    def _check_edges(self) -> None:
        if (summed := self._summed).sizes is None or summed.halved is None:
            return
        change = summed.waves._replace(weights=summed.waves.weights - summed.halved.weights)
        errors = np.abs(change.at(self._table, self._rows, self._angles)).max(axis=1, initial=0)
        for i in np.flatnonzero(errors > _DOUBTFUL * getattr(summed.sizes, self._source))[:1]:
            warn(
                f"{_point(self._places[i], self._angles[i])} lies so near the edge of a load, or a force on one spot, "
                f"that the sum may be off by {errors[i]:.2g} in {self._source} there. Probe further off, or give the "
                "model a longer range of wavenumbers."
            )


def _point(place: complex, angle: float) -> str:
    return f"The point (r, z) = ({place.real:g}, {place.imag:g}) at the angle {angle:.4g}"


def linearized(waves: Waves, terms: list[Linearized], angle: float | None) -> Linearized:
    """The sum of each term's parts."""
    table = np.array(
        [[part[:6] for part in (each.membrane, *(x for pair in each[1:] for x in pair))] for each in terms]
    )
    if angle is None:
        parts: list[Stress] = [StressRound.of(waves, table[:, [i]], ()) for i in range(7)]
    else:
        parts = [stress_tuple(each, 0) for each in waves.slice(table, angle)]
    result = Linearized(parts[0], (parts[1], parts[2]), (parts[3], parts[4]), (parts[5], parts[6]))
    result.start, result.end = terms[0].start, terms[0].end
    return result


def each_term(line: Line, summed: Sum, rule: str, curvature_radius: float) -> list[Linearized]:
    first = line(summed.mean, rule, curvature_radius)
    with warnings.catch_warnings(action="ignore"):
        return [first, *(line(term, rule, curvature_radius) for term in list(summed.terms.values())[1:])]
