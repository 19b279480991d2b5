"""How much to magnify a displacement, and to stretch a slender section, so that both can be seen."""

import math
from collections.abc import Iterable

import numpy as np

from axifem.results._fields import Fields
from axifem.results._instant import ROUND_OFF

_MOTION = 0.08  # of the body's size
_STRAIN = 0.4
_TWIST = 0.5  # radians
_SLENDER = 20


def stretch(extent: np.ndarray) -> np.ndarray:
    """Factors for r and z: both 1, unless a body of this extent would be drawn as a mere line."""
    factors = np.ones(2)
    if extent.max() > _SLENDER * extent.min():
        factors[extent.argmin()] = _rounded_down(extent.max() / extent.min() / 5)
    return factors


def magnification(frames: Iterable[Fields], extent: np.ndarray, *, revolve: bool) -> float:
    """A round factor that shows the motion of all frames plainly, and neither folds nor winds up the body."""
    factors = stretch(extent)
    size = float(np.linalg.norm(extent * factors))
    shown = 3 if revolve else 2
    demand = whole = 0.0  # the first is the inverse of the factor
    for fields in frames:
        motion, radius = np.abs(fields.displacement), fields.grid.points[:, 0]
        whole = max(whole, motion.max() / size)
        drawn = (motion * factors[[0, 1, 0]])[:, :shown]
        strain = np.abs(fields.strain[:, : 2 * shown]).max(axis=1)
        # The quantile passes over the singular strain at a corner or a point load.
        demand = max(demand, drawn.max() / size / _MOTION, np.quantile(strain, 0.98) / _STRAIN)
        if revolve and fields.wavenumber == 0:
            demand = max(demand, np.abs(twist(radius, motion[:, 2])).max() / _TWIST)
    return _rounded_down(1 / demand) if demand > whole * ROUND_OFF / _MOTION and whole > 0 else 1.0


def twist(radius: np.ndarray, u_theta: np.ndarray) -> np.ndarray:
    """The angle u_θ / r, and zero on the axis."""
    return np.divide(u_theta, radius, out=np.zeros(len(radius)), where=radius > 1e-9 * radius.max())


def _rounded_down(value: float) -> float:
    """The largest of 1, 2, 3 or 5 times a power of ten that does not exceed ``value``."""
    power = 10.0 ** math.floor(math.log10(value))
    return power * max(step for step in (1, 2, 3, 5) if step == 1 or step * power <= value * (1 + 1e-9))
