"""Points at which values in cells are read."""

from typing import NamedTuple

import numpy as np

from axifem.mesh._locate import Found, locate
from axifem.mesh._mesh import Names
from axifem.physics._element import Basis, shapes
from axifem.physics._space import Space
from axifem.runtime._ranks import total


class Gauge(NamedTuple):
    found: Found

    def read(self, basis: Basis, values: np.ndarray) -> np.ndarray:
        """From the values at the nodes of the found cells, to those at all the points."""
        result = np.zeros((len(self.found.groups), *values.shape[2:]))
        result[self.found.points] = np.einsum("pn,pn...->p...", shapes(basis, self.found.reference), values)
        return total(result)


class Gauges:
    """Remembers the latest, so that a history finds each only once. On a joint, the lowest of the ``groups`` wins."""

    def __init__(self, space: Space, groups: np.ndarray) -> None:
        self._mesh, self._groups = space.mesh, groups
        self._recent: dict[tuple[bytes, str], Gauge] = {}

    def at(self, points: np.ndarray, region: Names | None) -> Gauge:
        if len(points) > 1000 or not isinstance(region, str | list | tuple | None):
            return self._find(points, region)
        if (key := (points.tobytes(), repr(region))) not in self._recent:
            if len(self._recent) >= 256:
                self._recent.clear()
            self._recent[key] = self._find(points, region)
        return self._recent[key]

    def _find(self, points: np.ndarray, region: Names | None) -> Gauge:
        groups, cells = np.full_like(self._groups, -1), self._mesh.cells(region)
        groups[cells] = self._groups[cells]
        return Gauge(locate(self._mesh, points, groups, "the body" if region is None else f"the region {region!r}"))
