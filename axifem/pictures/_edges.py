"""The lines and triangles of a grid."""

from dataclasses import dataclass

import numpy as np

from axifem.results._fields import Grid


@dataclass(frozen=True)
class Edges:
    """Pairs of points: (edges, 2)."""

    outline: np.ndarray  # with the body on their left; a joint between materials is here twice
    outline_cells: np.ndarray  # (edges,): the cell that has each
    borders: np.ndarray  # the outline, and every joint between regions
    elements: np.ndarray  # between finite elements


def edges(grid: Grid) -> Edges:
    """Sort the sides of a grid's cells by what lies across them."""
    corners = grid.cells.shape[1]
    sides = np.stack([grid.cells, np.roll(grid.cells, -1, axis=1)], axis=-1).reshape(-1, 2).astype(np.int64)
    keys = sides.min(axis=1) * len(grid.points) + sides.max(axis=1)
    order = np.argsort(keys, kind="stable")
    twin = np.flatnonzero(np.diff(keys[order]) == 0)
    first, second = order[twin], order[twin + 1]
    alone = np.delete(np.arange(len(sides)), np.concatenate([first, second]))

    def between(labels: np.ndarray) -> np.ndarray:
        return sides[first[labels[first // corners] != labels[second // corners]]]

    borders = np.concatenate([sides[alone], between(grid.region)])
    return Edges(sides[alone], alone // corners, borders, between(grid.element))


def triangles(cells: np.ndarray) -> np.ndarray:
    """Triangles as they are, or each quadrilateral as two in a row."""
    return cells if cells.shape[1] == 3 else cells[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def sharp_points(points: np.ndarray, outline: np.ndarray) -> np.ndarray:
    """The points at which the outline turns by more than 30°."""
    along = points[outline[:, 1]] - points[outline[:, 0]]
    along /= np.linalg.norm(along, axis=1, keepdims=True)
    leaving = np.zeros_like(points)
    leaving[outline[:, 0]] = along
    return outline[np.sum(along * leaving[outline[:, 1]], axis=1) < np.cos(np.pi / 6), 1]
