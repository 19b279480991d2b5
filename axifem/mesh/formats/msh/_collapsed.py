"""Quadrilaterals with a side of no length, as round the tip of a crack. Each is a triangle."""

import numpy as np

from axifem.mesh._elements import Kind, combine, gmsh_shapes, lagrange
from axifem.mesh._pieces import components
from axifem.mesh.formats.msh._stream import Block


def merge_collapsed(blocks: list[Block], points: np.ndarray) -> list[Block]:
    """The blocks, with one node for both ends of each side of a quadrilateral that has no length."""
    links = []
    for block in blocks:
        if block.kind.corners == 4:
            ring = block.nodes[:, :4]
            sides = np.abs(np.diff(points[np.column_stack([ring, ring[:, 0]])] @ [1, 1j], axis=1))
            short = sides <= 1e-9 * sides.max(axis=1, keepdims=True)
            short &= short.sum(axis=1, keepdims=True) == 1
            links.append(np.column_stack([ring[short], np.roll(ring, -1, axis=1)[short]]))
    if not sum(map(len, links)):
        return blocks
    merged = components(len(points), *np.concatenate(links).T)
    return [block._replace(nodes=merged[block.nodes]) for block in blocks]


def collapsed_sides(nodes: np.ndarray) -> np.ndarray:
    """For each quadrilateral, the one side whose ends are the same node, or -1."""
    same = nodes[:, :4] == nodes[:, [1, 2, 3, 0]]
    return np.where(same.sum(axis=1) == 1, same.argmax(axis=1), -1)


def as_triangles(kind: Kind, nodes: np.ndarray, points: np.ndarray, degree: int) -> tuple[np.ndarray, np.ndarray]:
    """The corners and the coordinates of the triangles that these collapsed quadrilaterals cover."""
    sides, (x, y) = collapsed_sides(nodes), lagrange(3, degree).points.T
    square = np.array([[0, 0], [1, 0], [1, 1], [0, 1]])
    coordinates = np.empty((len(nodes), len(x), 2))
    for side in range(4):
        origin, along, _, up = np.roll(square, -side - 2, axis=0)
        within = origin + np.outer(x / np.where(y == 1, 1, 1 - y), along - origin) + np.outer(y, up - origin)
        coordinates[sides == side] = combine(gmsh_shapes(kind, within), points[nodes[sides == side]])
    return np.take_along_axis(nodes, (sides[:, None] + [2, 3, 4]) % 4, axis=1), coordinates
