"""What is to be drawn, as plain arrays. x runs to the right, y up, and z towards the viewer."""

from dataclasses import dataclass

import numpy as np

INK = "#20242a"
GREY = "#8a9099"


@dataclass(frozen=True)
class Lines:
    """Straight segments of one colour."""

    points: np.ndarray  # (points, 3)
    segments: np.ndarray  # (segments, 2)
    colour: str = INK
    width: float = 1.0  # in pixels
    opacity: float = 1.0


@dataclass(frozen=True)
class Scene:
    """A coloured surface, with lines on it."""

    points: np.ndarray  # (points, 3)
    triangles: np.ndarray  # (triangles, 3)
    values: np.ndarray
    lines: tuple[Lines, ...]
    per_triangle: bool = False  # whether the values belong to the triangles, and not to the points
    shaded: bool = False

    def bounds(self) -> np.ndarray:
        """The lowest and highest x and y: (2, 2)."""
        drawn = np.concatenate([self.points, *(lines.points[lines.segments.ravel()] for lines in self.lines)])
        return np.array([drawn[:, :2].min(axis=0), drawn[:, :2].max(axis=0)])


@dataclass(frozen=True)
class Viewport:
    """The part of a scene that a picture covers."""

    low: np.ndarray
    high: np.ndarray
    pixels: tuple[int, int]

    @classmethod
    def around(cls, bounds: np.ndarray, stretch: np.ndarray, most: tuple[int, int]) -> "Viewport":
        """Fit ``bounds``, with a margin, into as few of ``most`` pixels as its shape allows."""
        margin, least = 22, np.array([420, 280])
        extent = bounds[1] - bounds[0]
        density = stretch * np.min((np.array(most) - 2 * margin) / (extent * stretch))
        pixels = np.maximum(np.round(extent * density) + 2 * margin, least)
        middle, half = bounds.mean(axis=0), pixels / density / 2
        return cls(middle - half, middle + half, (int(pixels[0]), int(pixels[1])))

    def to_pixels(self, points: np.ndarray) -> np.ndarray:
        """Points in pixels from the middle of the picture."""
        density = np.array(self.pixels) / (self.high - self.low)
        return (points - [*(self.low + self.high) / 2, 0]) * [*density, density[0]]


def camera(azimuth: float, elevation: float) -> np.ndarray:
    """The rotation into the view from this direction, with z upright. Its rows point right, up and at the viewer."""
    towards = np.array([np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), np.sin(elevation)])
    right = np.array([-np.sin(azimuth), np.cos(azimuth), 0.0])
    return np.array([right, np.cross(towards, right), towards])
