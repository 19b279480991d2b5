"""From the content of a .msh file to a grid: one shape of cell, one degree, each cell once, and names."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from axifem.mesh._elements import Kind, combine, gmsh_shapes, lagrange, shapes
from axifem.mesh._grid import Grid, place
from axifem.mesh._plane import meridian
from axifem.mesh._segments import counted
from axifem.mesh.formats.msh._collapsed import as_triangles, collapsed_sides, merge_collapsed
from axifem.mesh.formats.msh._stream import ANY_DIMENSION, Block, Content
from axifem.runtime._errors import AxifemError

_RING = {3: [0, 1, 2], 4: [0, 1, 3, 2]}  # DOLFINx's corners in gmsh's order, and the reverse
_HALVES = np.array([[[0, 1, 3], [0, 3, 2]], [[0, 1, 2], [1, 3, 2]]])  # a quadrilateral, cut along either diagonal
_NEAR_CORNERS = np.array([[1, 1], [999, 1], [1, 999], [999, 999]]) / 1000


def to_grid(content: Content, axis: str | None, scale: float, *, max_degree: int = 4) -> Grid:
    """The surface cells and their names. An end of a named edge that is no cell's corner is numbered -1."""
    if not any(block.kind.corners > 2 for block in content.blocks):
        raise AxifemError(
            "No surface cells were saved. Once there is any physical group, gmsh saves only what is in one: add a "
            'Physical Surface, such as Physical Surface("wall") = {1}; then mesh in 2D and save again.'
        )
    blocks = _indexed(content)
    used = np.zeros(len(content.tags), dtype=bool)
    for block in blocks:
        used[block.nodes] |= block.kind.corners > 2
    points = np.zeros((len(used), 2))
    points[used] = meridian(content.points[used], axis, scale, content.warnings)
    blocks = merge_collapsed(blocks, points)
    surfaces, is_corner = [block for block in blocks if block.kind.corners > 2], np.zeros_like(used)
    for block in surfaces:
        is_corner[block.nodes[:, : block.kind.corners]] = True
    vertex = np.where(is_corner, np.cumsum(is_corner) - 1, -1)

    square = all(block.kind.corners == 4 and collapsed_sides(block.nodes).max(initial=-1) < 0 for block in surfaces)
    sides, degree = 4 if square else 3, min(max(block.kind.order for block in surfaces), max_degree)
    corners, coordinates, drawn, regions, count = [], [], [], defaultdict(list), 0
    for kind in dict.fromkeys(block.kind for block in surfaces):
        alike = [block for block in surfaces if block.kind == kind]
        nodes, cell_of_row = _distinct(np.concatenate([block.nodes for block in alike]), alike)
        ids, positions, parents = _cells(kind, nodes, points, sides, degree)
        starts = np.cumsum([len(block.nodes) for block in alike])[:-1]
        parts, entities = np.bincount(parents), np.empty(len(nodes), dtype=np.int64)
        first = count + np.cumsum(parts) - parts
        for block, cells in zip(alike, np.split(cell_of_row, starts), strict=True):
            entities[cells] = block.entities
            for group in block.groups:
                which, step = counted(parts[cells])
                regions[group].append(first[cells[which]] + step)
        corners.append(vertex[ids])
        coordinates.append(positions)
        drawn.append(entities[parents])
        count += len(ids)
    lines = [block._replace(nodes=vertex[block.nodes[:, :2]]) for block in blocks if block.kind.corners == 2]
    boundaries = defaultdict(list)
    for block in lines:
        for group in block.groups:
            boundaries[group].append(block.nodes)
    names, entities = (_named(boundaries, 1, content), _named(regions, 2, content)), np.concatenate(drawn)
    if not content.has_groups:
        ends = np.concatenate([np.empty((0, 2), dtype=int), *(block.nodes for block in lines)])
        curves = np.concatenate([np.empty(0, dtype=int), *(block.entities for block in lines)])
        names = _numbered(ends, curves), _numbered(np.arange(count), entities)
    joints = None if content.joints is None else points[np.isin(content.tags, content.joints) & is_corner]
    grid = Grid(np.concatenate(corners), np.concatenate(coordinates), degree, *names)
    return replace(grid, joints=joints, surfaces=entities if entities.any() else None, numbered=not content.has_groups)


def _numbered(members: np.ndarray, entities: np.ndarray) -> dict[str, np.ndarray]:
    """The members of each curve or surface of the drawing, by its number. Very many come only of a converter."""
    numbers = np.unique(entities[entities > 0])
    return {str(number): members[entities == number] for number in numbers} if len(numbers) <= 1000 else {}


def _indexed(content: Content) -> list[Block]:
    """The blocks, with rows of the node table in place of tags."""
    order = np.argsort(content.tags, kind="stable")
    tags = content.tags[order]
    if not len(tags) or (tags[1:] == tags[:-1]).any():
        raise AxifemError("The file is damaged: it has no nodes, or two with one number. Save it again.")
    gapless = int(tags[-1]) - int(tags[0]) == len(tags) - 1
    blocks = []
    for block in content.blocks:
        found = (block.nodes - tags[0] if gapless else np.searchsorted(tags, block.nodes)).clip(0, len(tags) - 1)
        for tag in block.nodes[tags[found] != block.nodes][:1]:
            raise AxifemError(f"The file is damaged: an element uses node {tag}, which is not in it. Save it again.")
        blocks.append(block._replace(nodes=order[found]))
    return blocks


def _distinct(nodes: np.ndarray, blocks: list[Block]) -> tuple[np.ndarray, np.ndarray]:
    """Each cell once, and the cell of each row. Version 2 repeats a cell for each group that it is in."""
    rows = np.arange(len(nodes))
    if len({block.groups for block in blocks}) == 1:
        return nodes, rows
    ring = np.sort(nodes[:, : blocks[0].kind.corners], axis=1)
    order = np.lexsort(ring.T)
    fresh = np.concatenate([[True], (ring[order[1:]] != ring[order[:-1]]).any(axis=1)])
    first = np.empty_like(rows)
    first[order] = order[fresh][np.cumsum(fresh) - 1]
    return nodes[first == rows], (np.cumsum(first == rows) - 1)[first]


def _cells(kind: Kind, nodes: np.ndarray, points: np.ndarray, sides: int, degree: int) -> tuple[np.ndarray, ...]:
    """Corners and coordinates in DOLFINx's order, and the row of ``nodes`` that each cell comes of."""
    if kind.corners == sides:
        weights = gmsh_shapes(kind, lagrange(sides, degree).points)
        return nodes[:, _RING[sides]], combine(weights, points.take(nodes, axis=0)), np.arange(len(nodes))
    whole = collapsed_sides(nodes) < 0
    parents = np.append(np.flatnonzero(whole).repeat(2), np.flatnonzero(~whole))
    halves, wedges = _halved(kind, nodes[whole], points, degree), as_triangles(kind, nodes[~whole], points, degree)
    order = np.argsort(parents, kind="stable")
    return *(np.concatenate(both)[order] for both in zip(halves, wedges, strict=True)), parents[order]


def _halved(kind: Kind, nodes: np.ndarray, points: np.ndarray, degree: int) -> tuple[np.ndarray, np.ndarray]:
    """Among triangles, a quadrilateral becomes two of them."""
    corners, given, targets = nodes[:, _RING[4]], points.take(nodes, axis=0), lagrange(3, degree).points
    a, b, c = np.moveaxis(points[corners[:, _HALVES]], 3, 0)
    areas = (b - a)[..., 0] * (c - a)[..., 1] - (b - a)[..., 1] * (c - a)[..., 0]
    evenness = areas.prod(axis=2)
    for cell in np.flatnonzero(evenness.max(axis=1) <= 0)[:1]:
        raise AxifemError(f"The cell at {place(given[cell].mean(axis=0))} is folded or flat. Mesh that place again.")
    cut = (evenness[:, 1] > 1.001 * evenness[:, 0]).astype(int)  # the margin keeps round-off from choosing
    # A quarter-point cell must be cut through its tip, where the sides begin at no speed.
    speeds = np.abs(combine(gmsh_shapes(kind, _NEAR_CORNERS), given) @ [1, 1j] - points[corners] @ [1, 1j])
    tips = speeds.min(axis=1) < 0.01 * speeds.max(axis=1)
    cut = np.where(tips & (evenness.min(axis=1) > 0), np.array([0, 1, 1, 0])[speeds.argmin(axis=1)], cut)
    halves = np.empty((len(nodes), 2 * len(targets), 2))
    for choice, triangles in enumerate(_HALVES):
        within = (shapes(3, 1, targets) @ lagrange(4, 1).points[triangles]).reshape(-1, 2)
        halves[cut == choice] = combine(gmsh_shapes(kind, within), given[cut == choice])
    ids = np.take_along_axis(corners, _HALVES[cut].reshape(-1, 6), axis=1)
    return ids.reshape(-1, 3), halves.reshape(-1, len(targets), 2)


def _named(members: dict[int, list[np.ndarray]], dimension: int, content: Content) -> dict[str, np.ndarray]:
    """Groups by name. One without a name goes by its number."""
    named: dict[str, list[np.ndarray]] = defaultdict(list)
    for group in sorted(members):
        name = content.names.get((dimension, group)) or content.names.get((ANY_DIMENSION, group))
        named[name or str(group)] += members[group]
    return {name: np.concatenate(parts) for name, parts in named.items()}
