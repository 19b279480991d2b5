"""Which point of one side of a joint faces which point of the other."""

import itertools
from typing import NamedTuple

import numpy as np

from axifem.physics.joints._edges import Edges, Spots

_OPPOSED = -0.5  # the cosine between two normals that face each other, at most
_PAIRS = 1_000_000  # of points and edges that are compared at once


class Facing(NamedTuple):
    """Gauss points on the ``near`` side, between the corners of both sides' cells, and those that they face."""

    near: Spots
    far: Spots
    lengths: np.ndarray
    gaps: np.ndarray  # as drawn

    def chosen(self, which: np.ndarray) -> "Facing":
        return Facing(self.near.chosen(which), self.far.chosen(which), self.lengths[which], self.gaps[which])


def nearest(
    edges: Edges, points: np.ndarray, normals: np.ndarray | None = None, among: np.ndarray | None = None
) -> tuple[Spots, np.ndarray]:
    """The nearest spot to each point, on the edges that face its normal. Also whether it lies straight across."""
    which, along, found = np.zeros(len(points), dtype=np.int64), np.zeros(len(points)), np.ones(len(points), dtype=bool)
    for batch in np.array_split(np.arange(len(points)), 1 + len(points) * len(edges) // _PAIRS):
        local = (points[batch, None] - edges.points[:, 0]) / edges.chords
        feet = local.real.clip(0, 1)
        distances = np.abs(local - feet) * edges.lengths
        if among is not None:
            distances[:, ~among] = np.inf
        if normals is not None:
            distances[(normals[batch, None] * (-1j * edges.chords / edges.lengths).conj()).real > _OPPOSED] = np.inf
        which[batch] = distances.argmin(axis=1)
        best = np.arange(len(batch)), which[batch]
        along[batch], found[batch] = feet[best], np.isfinite(distances[best])
    for _ in range(8 if edges.curved else 1):
        spots = Spots(which, along)
        wanted = along + ((points - edges.positions(spots)) / edges.tangents(spots)).real
        along = wanted.clip(0, 1)
    beyond = np.column_stack([wanted < -1e-6, wanted > 1 + 1e-6]) & edges.ends[which]
    return Spots(which, along), found & ~beyond.any(axis=1)


def facing(near: Edges, far: Edges) -> Facing:
    """Between two cuts both sides' shape functions are smooth, so the integrals are exact on a straight joint."""
    corners = Spots(*map(np.concatenate, zip(far.everywhere(0), far.everywhere(1), strict=True)))
    feet, across = nearest(near, far.positions(corners), far.normals(corners))
    feet = feet.chosen(across & (np.abs(feet.along - 0.5) < 0.5 - 1e-9))
    edges, along = map(np.concatenate, zip(feet, near.everywhere(0), near.everywhere(1), strict=True))
    cuts = Spots(edges, along).chosen(np.lexsort((along, edges)))
    spans = np.diff(cuts.along, append=0)
    spots, lengths = near.gauss(cuts.chosen(spans > 1e-9), spans[spans > 1e-9])
    points = near.positions(spots)
    others, across = nearest(far, points, near.normals(spots))
    gaps = ((points - far.positions(others)) * far.normals(others).conj()).real
    pairs = Facing(spots, others, lengths, gaps).chosen(across)
    return pairs.chosen(~_back_to_back(near, far, pairs))


def _back_to_back(near: Edges, far: Edges, pairs: Facing) -> np.ndarray:
    """Two faces seem to overlap if they look away from each other. A true overlap lies as deep in the other part."""
    doubtful = pairs.gaps < -near.depths[pairs.near.edges]
    own, pieces = near.pieces[pairs.near.edges], far.pieces[pairs.far.edges]
    tested = np.flatnonzero(doubtful & (own != pieces))
    if len(tested):
        outline, points = Edges(near.space, near.space.mesh.exterior), near.positions(pairs.near)
        steps = list(itertools.pairwise(outline.points.T))
        for batch in np.array_split(tested, 1 + len(tested) * len(outline) // _PAIRS):
            x = points[batch, None]
            turns = sum(np.angle((end - x) * (start - x).conj()) for start, end in steps)
            other, local = outline.pieces == pieces[batch, None], (x - outline.points[:, 0]) / outline.chords
            depths = np.where(other, np.abs(local - local.real.clip(0, 1)) * outline.lengths, np.inf).min(axis=1)
            doubtful[batch] = (np.sum(turns * other, axis=1) < np.pi) | (depths < -0.5 * pairs.gaps[batch])
    return doubtful
