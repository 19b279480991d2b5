"""A named boundary as runs of nodes, in order from one end to the other."""

from collections import defaultdict

import numpy as np
from scipy.spatial import KDTree

from axifem.mesh._grid import Grid
from axifem.pictures._edges import edges
from axifem.report._edge_curves import EdgeCurves
from axifem.results import _fields


class Paths:
    def __init__(self, mesh: Grid, nodes: _fields.Grid) -> None:
        self._curves, self._points = EdgeCurves(mesh), nodes.points
        lines = edges(nodes)
        self._segments = np.concatenate([lines.outline, lines.elements])
        self._size = np.ptp(nodes.points, axis=0).max()

    def along(self, name: str) -> list[np.ndarray]:
        """The nodes of each separate part. Where the stress jumps, both sides are there."""
        if not len(chosen := self._curves.named([name])):
            return []
        ends = self._points[self._segments]
        lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
        tree = KDTree(self._curves.points(chosen, 97).reshape(-1, 2))
        gaps = tree.query(ends.mean(axis=1), distance_upper_bound=lengths.max())[0]
        near = np.flatnonzero(gaps < 0.2 * lengths)
        near = near[(tree.query(ends[near])[0] < 0.1 * lengths[near, None]).all(axis=1)]
        # Nodes at one place count as one, and are numbered by z and then r.
        places = np.round(ends[near][..., ::-1] / (1e-10 * self._size)).reshape(-1, 2)
        joins = np.unique(places, axis=0, return_inverse=True)[1].reshape(-1, 2)
        leaving: dict[int, dict[int, np.ndarray]] = defaultdict(dict)
        for (a, b), segment in zip(joins.tolist(), self._segments[near], strict=True):
            leaving[a][b], leaving[b][a] = segment, segment[::-1]
        parts = []
        for here in sorted(leaving, key=lambda join: (len(leaving[join]) != 1, join)):
            part = []
            while leaving[here]:
                part.append(leaving[here].pop(there := min(leaving[here])))
                del leaving[there][here]
                here = there
            if part:
                parts.append(np.concatenate(part))
        return parts
