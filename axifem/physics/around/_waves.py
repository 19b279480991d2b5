"""The terms of a sum round the axis, and how each varies with θ.

In family 0, r and z components go with cos nθ and θ components with sin nθ. Family 1 is the same, turned by π/2n: they
go with sin nθ and −cos nθ. So both have one stiffness. Wavenumber 0 has one family, whose θ components are torsion.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

type Key = tuple[int, int]  # a wavenumber and a family

_ODD = {1: (), 3: (2,), 6: (4, 5)}  # the θ components of a scalar, a vector and a tensor
_FEW = 200  # terms, beyond which an FFT is quicker than a product
_NUMBERS = 2_000_000  # in one batch


class Waves(NamedTuple):
    """A ``table`` has the factors of each term at some points: (terms, points, 1 or 3 or 6)."""

    numbers: np.ndarray
    families: np.ndarray
    weights: np.ndarray

    @classmethod
    def of(cls, keys: Sequence[Key], fade: float | None = None) -> "Waves":
        """A series that is cut off ripples all round the circle. One that fades out by the wavenumber ``fade`` does
        not: it is the exact series of a load whose steps and spots are rounded off over about 2π/fade.
        """
        numbers, families = np.array(keys).T
        weights = np.where(numbers > 1, np.exp(-8 * (numbers / fade) ** 4), 1.0) if fade else np.ones(len(keys))
        return cls(numbers, families, weights)

    def shapes(self, angles: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The weighted shapes of the r and z components, and those of the θ components: (terms, angles)."""
        phases, second = np.outer(self.numbers, angles), self.families[:, None] == 1
        cos, sin = self.weights[:, None] * np.cos(phases), self.weights[:, None] * np.sin(phases)
        return np.where(second, sin, cos), np.where(second, -cos, np.where(self.numbers[:, None], sin, cos))

    def round(self, table: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """The sum at every point and at even angles all round the circle: (points, angles, components)."""
        width, count = table.shape[2], len(angles)
        if len(self.numbers) <= _FEW or 2 * self.numbers.max() >= count:
            shapes, sums = self.shapes(angles), np.empty((width, table.shape[1], count), dtype=table.dtype)
            for i in range(width):
                np.matmul(np.ascontiguousarray(table[:, :, i].T), shapes[i in _ODD[width]], out=sums[i])
            return np.moveaxis(sums, 0, -1)
        if np.iscomplexobj(table):
            return self.round(table.real, angles) + 1j * self.round(table.imag, angles)
        quarters = self.families + np.outer(np.isin(range(width), _ODD[width]), self.numbers > 0)
        turns = (
            (-1j) ** quarters * np.exp(1j * self.numbers * angles[0]) * np.where(self.numbers, 0.5, 1) * self.weights
        )
        terms, spectrum = table.T * turns[:, None], np.zeros((width, table.shape[1], count // 2 + 1), dtype=complex)
        for family in (self.families == 0, self.families == 1):
            spectrum[..., self.numbers[family]] += terms[..., family]
        return np.moveaxis(np.fft.irfft(spectrum, count, norm="forward"), 0, -1)

    def at(self, table: np.ndarray, points: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """The sum at some of the table's points, each at an angle of its own: (points, components)."""
        width, step = table.shape[2], _NUMBERS // (6 * len(self.numbers)) + 1
        sums = np.empty((len(points), width), dtype=table.dtype)
        for start in range(0, len(points), step):
            batch = slice(start, start + step)
            unique, places = np.unique(angles[batch], return_inverse=True)
            shapes, factors = [each[:, places] for each in self.shapes(unique)], table[:, points[batch]]
            for i in range(width):
                sums[batch, i] = np.einsum("tp,tp->p", factors[..., i], shapes[i in _ODD[width]])
        return sums

    def slice(self, table: np.ndarray, angle: float) -> np.ndarray:
        """The sum at all points and one angle."""
        even, odd = self.shapes(np.array([angle]))
        return np.einsum("tpk,tk->pk", table, np.where(np.isin(range(table.shape[2]), _ODD[table.shape[2]]), odd, even))

    def circle(self, per_wave: int = 16, least: int = 64) -> np.ndarray:
        """Even angles from above −π to π, with 0 among them. Terms that have all but faded out do not count."""
        top = self.numbers[np.abs(self.weights) >= 0.3 * np.abs(self.weights).max()].max()
        count = 4 * max(-(-per_wave * int(top) // 4), least // 4)
        count += -count % max(2 ** (count.bit_length() - 3), 1) if count > 720 else 0  # a length that suits the FFT
        return np.arange(1 - count // 2, 1 + count // 2) * (2 * np.pi / count)
