"""Where a force acts at one angle, so that the sum has no limit."""

import functools
import math

import numpy as np

from axifem.physics._space import Space
from axifem.physics.around._expansion import Expansion
from axifem.results._outline import along_facets, outline_of
from axifem.results._singular import Spot
from axifem.runtime._ranks import comm

_REACH = 0.1  # of the wall's thickness


class Spots:
    def __init__(self, space: Space, expansion: Expansion) -> None:
        self._mesh, self._pieces = space.mesh, [piece for piece in expansion.loads if piece.angles and piece.keys]
        self.angles = [angle for piece in self._pieces for angle in piece.angles]

    @functools.cached_property
    def _places(self) -> list[tuple[np.ndarray, float, float]]:
        """For each piece, its points r + iz, their spacing and their reach."""
        found = []
        for action in (piece.action for piece in self._pieces):
            if action.facets is None:
                points, gap = np.array([complex(*action.point or ())]), 0.0
            else:
                edges = np.concatenate(comm.allgather(along_facets(self._mesh, action.facets, np.linspace(0, 1, 5))))
                points, gap = np.unique(edges), float(np.abs(np.diff(edges)).max())
            found.append((points, gap, _REACH * outline_of(self._mesh).room(complex(points[len(points) // 2]))))
        return found

    def near(self, places: np.ndarray, angles: np.ndarray) -> np.ndarray:
        """Which of the places r + iz, each at its angle, lie at such a force."""
        near = np.zeros(len(places), dtype=bool)
        for piece, (points, gap, reach) in zip(self._pieces, self._places, strict=True):
            across = _distances(places, points) - gap / 2
            for angle in piece.angles:
                near |= np.hypot(np.maximum(across, 0), 2 * places.real * np.sin((angles - angle) / 2)) <= reach
        return near

    def beside(self, angle: float) -> float:
        """The angle, or one near it that is a wall's thickness from such a force, or else midway between two."""
        for piece, (points, _, reach) in zip(self._pieces, self._places, strict=True):
            clear = min(reach / _REACH / points.real.max(), np.pi / 4)
            for own in (own for own in piece.angles if abs(math.remainder(angle - own, math.tau)) < clear):
                gaps = (np.array(self.angles) - own) % math.tau
                return float(own + min(clear, gaps[gaps > 1e-9].min(initial=math.tau) / 2))
        return angle

    def apart(self, places: np.ndarray) -> np.ndarray:
        """Which of the places r + iz lie on circles that stay well away from such forces."""
        apart = np.ones(len(places), dtype=bool)
        for points, gap, reach in self._places:
            apart &= _distances(places, points) > 2.5 * reach + gap / 2
        return apart

    def lines(self) -> list[Spot]:
        """The singular points of the section along forces on a boundary."""
        return [
            Spot(point, "a line load", True, 2.5 * reach, 4 * gap)
            for points, gap, reach in self._places
            for point in (points[::2].tolist() if gap else ())
        ]


def _distances(places: np.ndarray, points: np.ndarray) -> np.ndarray:
    return functools.reduce(np.minimum, (np.abs(places - point) for point in points))
