"""What probes return, and its value at an angle and a phase."""

from typing import Any, NamedTuple, Self

import numpy as np

from axifem.results._principal import principal, tresca

type Reading = Any  # a float, a complex amplitude or an array of either, as the state and the points are

# The components that go with sin nθ. The others go with cos nθ.
SINE_VECTOR = np.array([False, False, True])
SINE_TENSOR = np.array([False, False, False, False, True, True])


class Vector(NamedTuple):
    r: Reading
    z: Reading
    theta: Reading


class Strain(NamedTuple):
    """The total strain, with tensor shears. t stands for θ."""

    rr: Reading
    zz: Reading
    tt: Reading
    rz: Reading
    rt: Reading
    zt: Reading


class _Components(NamedTuple):
    rr: Reading
    zz: Reading
    tt: Reading
    rz: Reading
    rt: Reading
    zt: Reading
    von_mises: Reading


class Stress(_Components):
    """Six components, in which t stands for θ, and the von Mises stress."""

    _wavenumber = 0  # of which they are the factors

    @property
    def principal(self) -> tuple[Reading, ...]:
        """The three principal stresses, largest first. Over a free angle or phase, where the first is largest."""
        return tuple(split(principal(np.stack(self[:6], axis=-1), self._wavenumber)))

    @property
    def tresca(self) -> Reading:
        """The first principal stress less the last. Over a free angle or phase, the largest."""
        return split(tresca(np.stack(self[:6], axis=-1), self._wavenumber)[..., None])[0]

    @classmethod
    def _of(cls, values: np.ndarray, wavenumber: int) -> Self:
        stress = cls(*split(values), *split(np.asarray(largest_von_mises(values, wavenumber))[..., None]))
        stress._wavenumber = wavenumber
        return stress


def von_mises(stress: np.ndarray) -> np.ndarray:
    """Of (..., 6) components; if they are complex amplitudes, the largest in a cycle."""
    rr, zz, tt, *shears = np.moveaxis(stress, -1, 0)
    return _length([rr - zz, zz - tt, tt - rr, *shears], [0.5, 0.5, 0.5, 3.0, 3.0, 3.0])


def length(vector: np.ndarray) -> np.ndarray:
    """Of (..., 3) components; if they are complex amplitudes, the largest in a cycle."""
    return _length(list(np.moveaxis(vector, -1, 0)), [1.0] * 3)


def _length(terms: list[np.ndarray], weights: list[float]) -> np.ndarray:
    square = np.zeros(np.shape(terms[0]), dtype=np.result_type(terms[0], float))
    for weight, term in zip(weights, terms, strict=True):
        square += term * term if weight == 1 else weight * term * term
    if np.iscomplexobj(square):
        square = (np.abs(square) + sum(w * np.abs(term) ** 2 for w, term in zip(weights, terms, strict=True))) / 2
    return np.sqrt(square)


def largest_length(vector: np.ndarray, wavenumber: int) -> np.ndarray:
    """The largest around the ring."""
    return np.maximum(length(vector * SINE_VECTOR), length(vector * ~SINE_VECTOR)) if wavenumber else length(vector)


def largest_von_mises(stress: np.ndarray, wavenumber: int) -> np.ndarray:
    """The largest around the ring. Its square is a cos² nθ + b sin² nθ, so that is at one of two angles."""
    if wavenumber == 0:
        return von_mises(stress)
    return np.maximum(von_mises(stress * SINE_TENSOR), von_mises(stress * ~SINE_TENSOR))


def at_angle(values: np.ndarray, wavenumber: int, angle: np.ndarray) -> np.ndarray:
    """Vectors or tensors (..., 3 or 6) at the angle θ, from their factors."""
    sine = (SINE_VECTOR if values.shape[-1] == 3 else SINE_TENSOR) & (wavenumber > 0)
    return values * np.where(sine, np.sin(wavenumber * angle)[..., None], np.cos(wavenumber * angle)[..., None])


def split(values: np.ndarray) -> list[Reading]:
    """The components of (..., k): plain numbers for a single point."""
    return values.tolist() if values.ndim == 1 else list(np.moveaxis(values, -1, 0))


def stress_tuple(values: np.ndarray, wavenumber: int) -> Stress:
    return Stress._of(values, wavenumber)  # noqa: SLF001
