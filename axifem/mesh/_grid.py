"""A whole mesh in plain arrays, as one rank holds it between a file and DOLFINx."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import EDGES


class Edges(NamedTuple):
    """The edges of a grid, each once."""

    keys: np.ndarray  # sorted; see Grid.key
    of_cells: np.ndarray  # (cells, sides): the edge on each side of each cell


@dataclass(frozen=True)
class Grid:
    """Cells of one shape and degree. Their corners say how they join; each has its own copy of its coordinates."""

    corners: np.ndarray  # (cells, 3 or 4): vertex numbers from 0, with no gaps, in DOLFINx's order
    coordinates: np.ndarray  # (cells, nodes, 2): r and z of the Lagrange nodes, corners first
    degree: int
    boundaries: dict[str, np.ndarray]  # (edges, 2): the vertices at their ends
    regions: dict[str, np.ndarray]  # cell numbers
    joints: np.ndarray | None = None  # (points, 2): where the drawing's curves end, if that is known
    apart: bool = False  # whether its outline may touch itself
    surfaces: np.ndarray | None = None  # the surface of the drawing that each cell is in, if that is known
    numbered: bool = False  # whether its names are only the numbers of all the drawing's curves and surfaces

    @property
    def sides(self) -> int:
        """3 for triangles, 4 for quadrilaterals."""
        return self.corners.shape[1]

    @cached_property
    def vertices(self) -> np.ndarray:
        """The position of each vertex: (vertices, 2)."""
        points = np.empty((self.corners.max() + 1, 2))
        points[self.corners] = self.coordinates[:, : self.sides]
        return points

    @cached_property
    def ends(self) -> np.ndarray:
        """The vertices at the ends of each side of each cell: (cells, sides, 2)."""
        return self.corners[:, EDGES[self.sides]]

    @cached_property
    def edges(self) -> Edges:
        keys, numbers = np.unique(self.key(self.ends).ravel(), return_inverse=True)
        return Edges(keys, numbers.reshape(-1, self.sides))

    @cached_property
    def widths(self) -> np.ndarray:
        """The length of each cell's longest side, from corner to corner."""
        x = self.coordinates
        squares = [sum((x[:, a, i] - x[:, b, i]) ** 2 for i in range(2)) for a, b in EDGES[self.sides]]
        return np.sqrt(np.maximum.reduce(squares))

    def key(self, ends: np.ndarray) -> np.ndarray:
        """One number for each pair of vertices, in either order."""
        first, second = ends[..., 0], ends[..., 1]
        return np.minimum(first, second) * len(self.vertices) + np.maximum(first, second)

    def find_edges(self, ends: np.ndarray) -> np.ndarray:
        """The edge between each pair of vertices, or -1."""
        keys, wanted = self.edges.keys, self.key(ends)
        found = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[found] == wanted, found, -1)


def place(point: np.ndarray) -> str:
    """A position, for a message."""
    return f"r = {point[0] + 0.0:.6g}, z = {point[1] + 0.0:.6g}"
