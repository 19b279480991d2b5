"""Real values from fields that may be complex, or factors of cos nθ and sin nθ."""

from dataclasses import dataclass

import numpy as np

from axifem.results._fields import Fields
from axifem.results._principal import measure
from axifem.results._quantities import Quantity
from axifem.results._tensors import at_angle, length, von_mises
from axifem.runtime._errors import AxifemError

ROUND_OFF = 1e-10  # of the largest component; a smaller one is drawn as zero


@dataclass(frozen=True)
class Instant:
    """Fields at one phase of their cycle, for the time factor exp(+iωt)."""

    fields: Fields
    phase: float = 0.0
    envelope: bool = False  # whether lengths and von Mises are the largest over the cycle

    @classmethod
    def at_peak(cls, fields: Fields, quantity: Quantity) -> "Instant":
        """The instant that a still picture shows: when the component, or else the motion, is largest."""
        if not np.iscomplexobj(fields.displacement):
            return cls(fields)
        if quantity.component is None:
            square = np.sum(fields.displacement**2)
        else:
            values = source(fields, quantity)[:, quantity.component]
            square = values[np.abs(values).argmax()] ** 2
        return cls(fields, -float(np.angle(square)) / 2, envelope=True)

    def displacement(self) -> np.ndarray:
        """The real displacement, or its factors for n ≥ 1: (points, 3)."""
        return self._real(self.fields.displacement)

    def on_section(self, quantity: Quantity) -> np.ndarray:
        """A value for each point. For n ≥ 1 it is taken at the angle where it is largest."""
        array, n = source(self.fields, quantity), self.fields.wavenumber
        if quantity.component is not None:
            return self._component(array, quantity.component)
        if quantity.measure:
            return measure(quantity.measure, array if self.envelope else self._real(array), n)
        # Neither size has a term in cos nθ sin nθ, so it peaks where one of the two does.
        angles = np.array([0.0, np.pi / (2 * n)] if n else [0.0])
        return np.max([self._size(at_angle(array, n, angle)) for angle in angles], axis=0)

    def on_body(self, quantity: Quantity, points: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """The value at each of these points of the grid, carried round to its angle."""
        array = source(self.fields, quantity)
        if (around := self.fields.around) is None:
            array = at_angle(array[points], self.fields.wavenumber, angles)
        else:
            array = around.waves.at(around.tables[quantity.source], points, angles)
        return self.value(quantity, array) if quantity.component is None else self._component(array, quantity.component)

    def value(self, quantity: Quantity, array: np.ndarray) -> np.ndarray:
        """That of true vectors or tensors."""
        if quantity.measure:
            return measure(quantity.measure, array if self.envelope else self._real(array), 0)
        return self._size(array) if quantity.component is None else self._real(array[..., quantity.component])

    def motion_round(self, points: np.ndarray, angles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The real displacement of a whole body there: its mean round the circle, and the rest."""
        around = self.fields.around
        assert around is not None
        table = around.tables["displacement"]
        mean = table[around.waves.numbers == 0].sum(axis=0)[points]
        return self._real(mean), self._real(around.waves.at(table, points, angles) - mean)

    def _real(self, array: np.ndarray) -> np.ndarray:
        return np.real(array * np.exp(1j * self.phase)) if self.phase else array.real

    def _component(self, array: np.ndarray, index: int) -> np.ndarray:
        values = self._real(array[:, index])
        return values if np.abs(values).max() > ROUND_OFF * np.abs(array).max() else np.zeros(len(values))

    def _size(self, array: np.ndarray) -> np.ndarray:
        """A vector's length or a stress's von Mises; of complex amplitudes, the largest in a cycle."""
        values = array if self.envelope else self._real(array)
        return von_mises(values) if values.shape[-1] == 6 else length(values)


def source(fields: Fields, quantity: Quantity) -> np.ndarray:
    """The array that ``quantity`` is taken from."""
    array = getattr(fields, quantity.source)
    if fields.flux is not None and quantity.source not in ("temperature", "flux"):
        raise AxifemError(
            f"A field of heat has no {quantity.source}. Draw 'temperature', 'flux', 'flux_r' or 'flux_z'."
        )
    if array is None and quantity.source == "flux":
        raise AxifemError("A state has no heat flux to draw. Draw that of a field from steady or unsteady.")
    if quantity.source == "temperature":
        if array is None:
            raise AxifemError("This state has no temperature to draw. Only model.temperature gives it one.")
        return np.pad(array[:, None], ((0, 0), (0, 2)))  # it goes round the axis as a vector's first component does
    if array is None:
        raise AxifemError(f"Only a transient state has a {quantity.source} to draw. Draw the displacement instead.")
    return array
