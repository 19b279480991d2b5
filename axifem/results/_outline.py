"""The whole outline of a section, known on every rank. Points and directions are complex: r + iz."""

import weakref
from typing import NamedTuple

import numpy as np

from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._mesh import Mesh
from axifem.runtime._ranks import comm


class Feet(NamedTuple):
    """The points of some edges that are nearest to a point."""

    gaps: np.ndarray
    points: np.ndarray
    normals: np.ndarray  # outwards


class Outline:
    """Each edge off the axis is a polynomial in s from 0 to 1, which runs with the body on its left."""

    def __init__(self, mesh: Mesh) -> None:
        points = np.concatenate(comm.allgather(along_facets(mesh, mesh.exterior, _FIT)))
        points = points[(points.real > 0).any(axis=1)]
        self._powers = points[np.lexsort([points[:, 2].imag, points[:, 2].real])] @ _INVERSE.T
        self.size = mesh.size

    def at(self, s: np.ndarray | float, rate: int = 0, edges: np.ndarray | slice = slice(None)) -> np.ndarray:
        """The points, or a derivative of them, for one s or one for each edge."""
        powers = np.polynomial.polynomial.polyder(self._powers[edges].T, rate)
        return np.asarray(np.polynomial.polynomial.polyval(s, powers, tensor=False))

    def normals(self, s: np.ndarray | float, edges: np.ndarray | slice = slice(None)) -> np.ndarray:
        tangents = self.at(np.clip(s, 1e-9, 1 - 1e-9), 1, edges)
        return -1j * tangents / np.abs(tangents)

    def feet(self, point: complex) -> Feet:
        """On the nearest edge, and on those that are as near, as at a corner."""
        s = self._nearest(point)
        gaps = np.abs(self.at(s) - point)
        near = np.flatnonzero(gaps <= gaps.min() + 1e-4 * np.abs(self.at(1.0) - self.at(0.0)))
        return Feet(gaps[near], self.at(s[near], 0, near), self.normals(s[near], near))

    def _nearest(self, point: complex) -> np.ndarray:
        """The s of each edge."""
        start, chord = self.at(0.0), self.at(1.0) - self.at(0.0)
        s = ((point - start) / chord).real.clip(0, 1)
        for _ in range(8):
            slope = self.at(s, 1)
            s = (s + ((point - self.at(s)) / np.where(slope == 0, chord, slope)).real).clip(0, 1)
        return np.asarray(s)

    def exit(self, start: complex, direction: complex) -> complex | None:
        """Where a ray from within first leaves the body."""
        steps = np.linspace(0, 1, 9)
        sides = ((np.array([self.at(s) for s in steps]) - start) / direction).imag
        sides[np.abs(sides) <= 1e-9 * self.size] = 0
        pieces, edges = np.nonzero((sides[:-1] <= 0) & (sides[1:] >= 0) & (sides[:-1] < sides[1:]))
        low, high = steps[pieces], steps[pieces + 1]
        for _ in range(45):
            middle = (low + high) / 2
            before = ((self.at(middle, 0, edges) - start) / direction).imag < 0
            low, high = np.where(before, [middle, high], [low, middle])
        points = self.at(high, 0, edges)
        distances = ((points - start) / direction).real
        ahead = np.flatnonzero(distances > 1e-7 * self.size)
        return complex(points[ahead[distances[ahead].argmin()]]) if len(ahead) else None

    def room(self, point: complex) -> float:
        """The distance to the face opposite, or to a tight hollow curve if that is nearer.

        In a solid shaft, that face lies beyond the axis.
        """
        wall = min(self._across(point), self._across(-point.conjugate()))
        hollow = -(self.at(0.5, 2) / self.at(0.5, 1)).imag / np.abs(self.at(0.5, 1))
        return float(np.abs(self.at(0.5) - point)[hollow * wall > 1].min(initial=wall))

    def _across(self, point: complex) -> float:
        """The distance to the nearest face that looks away from the point."""
        s = self._nearest(point)
        offsets = self.at(s) - point
        distances = np.abs(offsets)
        apart = distances > 1e-4 * np.abs(self.at(1.0) - self.at(0.0))
        return float(distances[apart & ((offsets / self.normals(s)).real > 0.7 * distances)].min(initial=self.size))


def along_facets(mesh: Mesh, facets: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Points on each facet, with its cell on their left: (facets, steps). The steps are the same from either end."""
    corners, degree = mesh.dolfinx.ufl_cell().num_facets, mesh.dolfinx.geometry.cmaps[0].degree
    cells, sides = mesh.sides(facets).T
    geometry = mesh.dolfinx.geometry
    nodes, points = geometry.x[geometry.dofmaps[0][cells]] @ [1, 1j, 0], np.empty((len(cells), len(steps)), complex)
    for side, (first, last) in enumerate(lagrange(corners, 1).points[EDGES[corners]]):
        points[sides == side] = nodes[sides == side] @ shapes(corners, degree, first + np.outer(steps, last - first)).T
    backwards = ((nodes.mean(axis=1) - points.mean(axis=1)) / (points[:, -1] - points[:, 0])).imag < 0
    return np.where(backwards[:, None], points[:, ::-1], points)


def outline_of(mesh: Mesh) -> Outline:
    if mesh not in _known:
        _known[mesh] = Outline(mesh)
    return _known[mesh]


_FIT = np.linspace(0, 1, 5)
_INVERSE = np.linalg.inv(np.vander(_FIT, increasing=True))
_known: "weakref.WeakKeyDictionary[Mesh, Outline]" = weakref.WeakKeyDictionary()
