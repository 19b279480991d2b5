"""The strains that a material all but forbids: rubber's change of volume, or the stretch of a cord in it.

Plain elements lock on each of them. The mixed formulation takes each out of the moduli, and gives it a pressure.
"""

from typing import NamedTuple

import numpy as np

_RUBBER = (1 + 0.4) / (1 - 2 * 0.4) * (1 + 1e-9)  # 3K/2μ at ν = 0.4
_CORD = 100.0  # times the soft moduli; the fibres of a resin composite stay below


class StiffMode(NamedTuple):
    """Its energy is ½ ``modulus`` (``direction`` · ε)², for the six components of the strain."""

    modulus: float
    direction: np.ndarray

    @property
    def stress(self) -> np.ndarray:
        """That of a unit pressure. Each shear stands twice in the tensor."""
        return self.direction / [1, 1, 1, 2, 2, 2]


def locks(normal: np.ndarray, shear: np.ndarray, *, isotropic: bool) -> bool:
    """Whether plain elements would lock on these moduli."""
    least, _, most = np.linalg.eigvalsh(normal)
    against_volume = 3 / np.linalg.inv(normal).sum()
    return bool(against_volume > _RUBBER * least or (not isotropic and max(most, 2 * shear.max()) > _CORD * least))


def split(normal: np.ndarray, shear: np.ndarray) -> tuple[np.ndarray, np.ndarray, list[StiffMode]]:
    """The soft normal and shear moduli that are left, and the stiff modes."""
    values, vectors = np.linalg.eigh(normal)
    auxetic = values[2] - values[1] <= 1e-9 * values[2] and abs(vectors[:, 0].sum()) > 0.9 * np.sqrt(3)
    level = values[1] if auxetic or values[1] <= _RUBBER * values[0] else values[0]
    modes = [
        StiffMode(float(value - level), np.append(vector, np.zeros(3)))
        for value, vector in zip(values, vectors.T, strict=True)
        if value - level > 1e-9 * value
    ]
    soft = normal - sum(mode.modulus * np.outer(mode.direction[:3], mode.direction[:3]) for mode in modes)
    rigid = 2 * shear > _CORD * level
    modes += [StiffMode(float(2 * shear[i] - level), np.sqrt(2) * np.eye(6)[3 + i]) for i in np.flatnonzero(rigid)]
    return soft, np.where(rigid, level / 2, shear), modes
