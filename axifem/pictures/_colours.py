"""Bands of colour between round values."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib import colormaps
from matplotlib.ticker import MaxNLocator

QUANTILES = (0, 0.02, 0.98, 1)
_UNIFORM = 1e-7  # a field that varies by less, relative to its size, is drawn in one colour
_SIGNED = colormaps["RdBu_r"]
_RISING = colormaps["turbo"]


@dataclass(frozen=True)
class Bands:
    """Evenly spaced levels, and a colour for each gap between them."""

    levels: np.ndarray
    colours: np.ndarray  # (levels - 1, 4): red, green, blue and alpha, from 0 to 1
    ticks: np.ndarray
    labels: tuple[str, ...]
    power: int = 0  # the labels are in units of this power of ten

    def position(self, values: np.ndarray) -> np.ndarray:
        """Where values lie: 0 at the lowest level and 1 at the highest."""
        return (values - self.levels[0]) / (self.levels[-1] - self.levels[0])


def contour_bands(low: float, high: float) -> Bands:
    """Bands that cover a range. They are blue below zero and red above, or a rainbow if nothing is below."""
    peak = max(abs(low), abs(high))
    if high - low <= _UNIFORM * peak:
        value, half = (low + high) / 2, peak or 1.0
        colour = _RISING([0.2])
        return Bands(np.array([value - half, value + half]), colour, np.array([value]), (f"{value:.6g}",))
    # Overshoot by round-off must not add a band.
    low, high = low + 1e-6 * (high - low), high - 1e-6 * (high - low)
    levels = round_values(low, high, 18)
    step = levels[1] - levels[0]
    if low < 0 < high:  # zero in the middle of a band, so that noise about it draws no pattern
        ticks = step * np.arange(np.round(low / step), np.round(high / step) + 1)
        levels = np.append(ticks, ticks[-1] + step) - step / 2
        shares = ticks / np.abs(ticks).max()
        colours = _SIGNED(0.5 + 0.47 * np.sign(shares) * np.abs(shares) ** 0.7)  # the first bands stand clear of white
    else:
        rising = np.linspace(0, 1, len(levels) - 1)
        ticks, colours = levels, _RISING(0.08 + 0.86 * rising) if high > 0 else _SIGNED(0.02 + 0.4 * rising)
    if len(ticks) > 11:
        ticks = ticks[np.round(ticks / step) % 2 == 0]
    return Bands(levels, colours, ticks, *labelled(ticks))


def region_bands(names: Sequence[str]) -> Bands:
    """A colour for each region, by its index."""
    count = len(names)
    pale = colormaps["tab20"]([*range(1, 20, 2), *range(0, 20, 2)])
    colours = pale[:count] if count <= len(pale) else _RISING(np.linspace(0.06, 0.96, count))
    return Bands(np.arange(count + 1) - 0.5, colours, np.arange(count), tuple(names))


def round_values(low: float, high: float, most: int) -> np.ndarray:
    """Evenly spaced round values that cover a range, with at most ``most`` gaps."""
    unit = 10.0 ** np.floor(np.log10(high - low))  # the locator takes very small ranges for empty ones
    return unit * np.asarray(MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low / unit, high / unit))


def labelled(ticks: np.ndarray) -> tuple[tuple[str, ...], int]:
    """Labels for evenly spaced ticks, and the power of a thousand that was taken out of them."""
    magnitude = int(np.floor(np.log10(np.abs(ticks).max()) + 1e-9))
    power = 0 if -2 <= magnitude <= 3 else 3 * (magnitude // 3)
    values = ticks / 10.0**power
    tolerance = 1e-3 * (values[1] - values[0])
    digits = next((d for d in range(15) if np.abs(values.round(d) - values).max() < tolerance), 15)
    return tuple(f"{value:z.{digits}f}".replace("-", "−") for value in values), power


def colour_range(quantiles: np.ndarray) -> tuple[float, float, str]:
    """The range to colour, and which of its ends values pass, from the QUANTILES of each frame.

    A still covers all its values. In an animation, a peak on a few points or in a few frames must not wash out the
    waves that leave it.
    """
    low, high = float(quantiles.min()), float(quantiles.max())
    peak, peaks = max(-low, high), np.abs(quantiles).max(axis=1)
    usual = min(float(np.abs(quantiles[:, 1:3]).max()), 1.5 * float(np.median(peaks[peaks >= peak / 100])))
    if len(quantiles) == 1 or usual >= peak / 3:
        return low, high, "neither"
    limit = max(usual, peak / 10)
    beyond = "both" if low < -limit and high > limit else "max" if high > limit else "min"
    return max(low, -limit), min(high, limit), beyond
