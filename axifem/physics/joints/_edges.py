"""The edges of a joint, as curves that every rank knows. Points and directions are complex: r + iz."""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre, polynomial
from scipy import sparse

from axifem.mesh._elements import EDGES, lagrange
from axifem.physics._element import shapes
from axifem.physics._space import Space
from axifem.runtime._ranks import comm


class Spots(NamedTuple):
    """Points on edges. ``along`` runs from 0 to 1 on each."""

    edges: np.ndarray
    along: np.ndarray

    def chosen(self, which: np.ndarray) -> "Spots":
        return Spots(self.edges[which], self.along[which])


class Edges:
    """Each runs with the body on its left. Their order does not depend on the ranks, and node numbers are global."""

    def __init__(self, space: Space, facets: np.ndarray) -> None:
        self.space, basis = space, space.basis
        closure = basis.points[basis.entity_closure_dofs[1][0]]
        knots = np.linalg.norm(closure - closure[0], axis=1) / np.linalg.norm(closure[1] - closure[0])
        self.knots = np.sort(knots)  # where the nodes lie along an edge
        samples, inwards = _sampled(space, facets)
        nodes, backwards = space.edge_nodes(facets)[:, np.argsort(knots)], inwards < 0
        samples[backwards], nodes[backwards] = samples[backwards, ::-1], nodes[backwards, ::-1]
        pieces = space.mesh.pieces[space.mesh.sides(facets)[:, 0]]
        own = keys_of(space, facets), space.numbers[nodes], space.points[nodes] @ [1, 1j], samples, abs(inwards), pieces
        whole = [np.concatenate(each) for each in zip(*comm.allgather(own), strict=True)]
        self.keys, self.nodes, self.points, samples, self.depths, self.pieces = (a[whole[0].argsort()] for a in whole)
        steps = np.linspace(0, 1, samples.shape[1])
        self._course = np.linalg.solve(np.vander(steps, increasing=True), (samples - samples[:, :1]).T)
        self.chords = self.points[:, -1] - self.points[:, 0]
        self.lengths = np.abs(self.chords)
        self.curved = samples.shape[1] > 2
        self.kink = math.radians(5 if self.curved else 25)  # a sharper one is a corner; straight edges may draw an arc

    def __len__(self) -> int:
        return len(self.keys)

    def positions(self, spots: Spots) -> np.ndarray:
        return self.points[spots.edges, 0] + polynomial.polyval(spots.along, self._course[:, spots.edges], False)

    def tangents(self, spots: Spots) -> np.ndarray:
        """The derivative of the position."""
        return polynomial.polyval(spots.along, polynomial.polyder(self._course)[:, spots.edges], False)

    def normals(self, spots: Spots) -> np.ndarray:
        """Out of the body."""
        tangents = self.tangents(spots)
        return -1j * tangents / np.abs(tangents)

    def everywhere(self, along: float) -> Spots:
        return Spots(np.arange(len(self)), np.full(len(self), along))

    @functools.cached_property
    def following(self) -> np.ndarray:
        """The edge that goes on smoothly from each, or −1."""
        order = np.argsort(self.nodes[:, 0])
        after = order[np.searchsorted(self.nodes[order, 0], self.nodes[:, -1]).clip(max=len(self) - 1)]
        turns = np.angle(self.normals(self.everywhere(0))[after] / self.normals(self.everywhere(1)))
        return np.where((self.nodes[after, 0] == self.nodes[:, -1]) & (np.abs(turns) < self.kink), after, -1)

    @functools.cached_property
    def ends(self) -> np.ndarray:
        """Whether a smooth stretch ends at the start and at the end of each edge: (edges, 2)."""
        return np.column_stack([~np.isin(np.arange(len(self)), self.following), self.following < 0])

    def gauss(self, starts: Spots | None = None, spans: np.ndarray | None = None) -> tuple[Spots, np.ndarray]:
        """Gauss points on whole edges, or on spans of them, and the length that each stands for."""
        starts, spans = starts or self.everywhere(0), np.ones(len(self)) if spans is None else spans
        x, w = legendre.leggauss(len(self.knots) + self.curved)
        spots = Spots(starts.edges.repeat(len(x)), (starts.along[:, None] + np.outer(spans, (x + 1) / 2)).ravel())
        return spots, np.outer(spans, w / 2).ravel() * np.abs(self.tangents(spots))

    def shapes(self, along: np.ndarray) -> np.ndarray:
        """Those of an edge's nodes: (points, nodes)."""
        return np.vander(along, len(self.knots)) @ np.linalg.inv(np.vander(self.knots))

    def displacement(
        self, spots: Spots, planar: np.ndarray | complex, around: np.ndarray | float = 0
    ) -> sparse.csr_array:
        """A row for each spot: the displacement there, along a direction in the section and round the axis."""
        return self.rows(self.nodes[spots.edges], self.shapes(spots.along), planar, around)

    def rows(
        self, nodes: np.ndarray, weights: np.ndarray, planar: np.ndarray | complex, around: np.ndarray | float = 0
    ) -> sparse.csr_array:
        """A weighted sum over each row of nodes. A node has three columns, for r, z and θ."""
        directions = np.column_stack(np.broadcast_arrays(np.real(planar), np.imag(planar), around, nodes[:, 0])[:3])
        values, columns = weights[..., None] * directions[:, None], 3 * nodes[..., None] + np.arange(3)
        kept = values != 0
        entries = values[kept], (np.nonzero(kept)[0], columns[kept])
        return sparse.csr_array(entries, shape=(len(nodes), 3 * self.space.count))


def keys_of(space: Space, facets: np.ndarray) -> np.ndarray:
    """A number for each of this rank's facets that no other has."""
    cells, sides = space.mesh.sides(facets).T
    return 4 * np.asarray(space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64)[cells] + sides


def _sampled(space: Space, facets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Evenly spaced points on each facet, and about how far to the left of it the middle of its cell lies."""
    (cells, sides), count = space.mesh.sides(facets).T, space.mesh.dolfinx.ufl_cell().num_facets
    corners, nodes = lagrange(count, 1).points, space.mesh.cell_points()[cells] @ [1, 1j]
    steps = np.append(np.linspace(0, 1, space.geometry.degree + 1), [0.5, 0.501])
    table = []
    for first, last in corners[EDGES[count]]:
        line = first + steps[:, None] * (last - first)
        table.append(shapes(space.geometry, np.vstack([line, line[-2] + 1e-3 * (corners.mean(axis=0) - line[-2])])))
    points = np.einsum("fpn,fn->fp", np.array(table)[sides], nodes)
    ahead, aside = (points[:, -2:] - points[:, -3:-2]).T
    return points[:, :-3], 1e3 * (aside * ahead.conj()).imag / np.abs(ahead)
