"""From a grid on rank 0 to a section on all ranks, and back."""

from collections.abc import Callable
from typing import NamedTuple

import basix.ufl
import numpy as np
import ufl
from dolfinx import mesh as dmesh

from axifem.mesh._elements import CELL_TYPES, lagrange
from axifem.mesh._grid import Grid, place
from axifem.mesh._mesh import Mesh
from axifem.mesh._partition import partitioner
from axifem.mesh._pieces import number_pieces
from axifem.mesh._seams import settle_seams
from axifem.mesh._shapes import anticlockwise, curved_cells, refuse_folds, straightened
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import comm, together


class Labels(NamedTuple):
    """What every rank is told about the whole mesh."""

    sides: int
    degree: int
    pieces: np.ndarray
    boundaries: dict[str, np.ndarray]  # (cell, side) rows; an interior edge has two
    regions: dict[str, np.ndarray]
    warnings: list[str]
    joints: np.ndarray | None = None
    apart: bool = False


class Checked(NamedTuple):
    """A sound mesh, as DOLFINx takes it."""

    cells: np.ndarray
    points: np.ndarray
    labels: Labels


def checked(grid: Grid, warnings: list[str], *, drawn: bool = False) -> Checked:
    """Run every check on a grid, and number its nodes. One that is ``drawn`` has had its outline checked."""
    curved = curved_cells(grid)
    grid = anticlockwise(grid if len(curved) else straightened(grid))
    refuse_folds(grid, curved)
    pieces = number_pieces(grid)
    grid, doubts = settle_seams(grid, curved, pieces, drawn=drawn)
    boundaries = {}
    for name, ends in grid.boundaries.items():
        named = np.zeros(len(grid.edges.keys), dtype=bool)
        named[grid.find_edges(ends)] = True
        boundaries[name] = np.column_stack(np.divmod(np.flatnonzero(named[grid.edges.of_cells]), grid.sides))
    labels = Labels(
        grid.sides, grid.degree, pieces, boundaries, grid.regions, warnings + doubts, grid.joints, grid.apart
    )
    return Checked(*_nodes(grid), labels)


def distributed(make: Callable[[], Checked]) -> Mesh:
    """The section that ``make`` gives on rank 0. Cells and nodes keep an order that no rank count changes."""
    with together():
        whole = make() if comm.rank == 0 else None
    labels: Labels = comm.bcast(whole and whole.labels) if whole is None or comm.size > 1 else whole.labels
    for message in labels.warnings:
        warn(message)
    element = basix.ufl.element(
        "Lagrange", CELL_TYPES[labels.sides], labels.degree, basix.LagrangeVariant.equispaced, shape=(2,)
    )
    nothing = np.empty((0, lagrange(labels.sides, labels.degree).dim), dtype=np.int64), np.empty((0, 2))
    cells, points = nothing if whole is None else whole[:2]
    partition = partitioner(points.__getitem__) if comm.size > 1 else None
    dolfinx = dmesh.create_mesh(comm, cells, ufl.Mesh(element), points, partition)
    original = np.asarray(dolfinx.topology.original_cell_index, dtype=np.int64)
    mesh = Mesh(dolfinx, labels.pieces[original])
    mesh.joints, mesh.apart = labels.joints, labels.apart
    local = np.full(len(labels.pieces), -1, dtype=np.int32)
    local[original] = np.arange(len(original))
    facets_of_cells = dolfinx.topology.connectivity(2, 1).array.reshape(-1, labels.sides)
    for name, rows in labels.boundaries.items():
        here = rows[local[rows[:, 0]] >= 0]
        facets = np.unique(facets_of_cells[local[here[:, 0]], here[:, 1]])
        mesh.boundaries[name] = facets[facets < dolfinx.topology.index_map(1).size_local]
    for name, members in labels.regions.items():
        inside = np.zeros(len(local), dtype=bool)
        inside[members] = True
        mesh.regions[name] = np.flatnonzero(inside[original]).astype(np.int32)
    return mesh


def gathered(mesh: Mesh) -> Grid | None:
    """The whole section with all its names on rank 0, with the cells in their first order; None elsewhere."""
    dolfinx, sides = mesh.dolfinx, mesh.dolfinx.ufl_cell().num_facets
    original = np.asarray(dolfinx.topology.original_cell_index, dtype=np.int64)
    corners = np.asarray(dolfinx.geometry.input_global_indices, dtype=np.int64)[dolfinx.geometry.dofmaps[0][:, :sides]]
    named_sides = {name: mesh.sides(facets).T for name, facets in mesh.boundaries.items()}
    boundaries = {name: original[cells] * sides + side for name, (cells, side) in named_sides.items()}
    regions = {name: original[cells] for name, cells in mesh.regions.items()}
    shares = comm.gather((original, corners, mesh.cell_points(), boundaries, regions))
    if shares is None:
        return None
    originals, all_corners, coordinates, all_boundaries, all_regions = zip(*shares, strict=True)
    order = np.argsort(np.concatenate(originals))
    vertices = np.unique(np.concatenate(all_corners)[order], return_inverse=True)[1].reshape(-1, sides)
    degree = dolfinx.geometry.cmaps[0].degree
    grid = Grid(vertices, np.concatenate(coordinates)[order], degree, {}, {}, mesh.joints, mesh.apart)
    for name in boundaries:
        grid.boundaries[name] = grid.ends.reshape(-1, 2)[np.concatenate([share[name] for share in all_boundaries])]
    for name in regions:
        grid.regions[name] = np.concatenate([share[name] for share in all_regions])
    return grid


def _nodes(grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """The nodes of each cell, and their positions: first vertices, then nodes on edges, then those inside cells."""
    if grid.degree == 1:
        return grid.corners, grid.vertices
    count, per_edge = len(grid.corners), grid.degree - 1
    steps = np.arange(per_edge)
    along = np.where(grid.ends[..., :1] < grid.ends[..., 1:], steps, steps[::-1])
    on_edges = len(grid.vertices) + per_edge * grid.edges.of_cells[..., None] + along
    per_cell = grid.coordinates.shape[1] - grid.sides * grid.degree
    inside = on_edges.max() + 1 + np.arange(count * per_cell).reshape(count, per_cell)
    cells = np.hstack([grid.corners, on_edges.reshape(count, -1), inside])
    given = np.ascontiguousarray(grid.coordinates).view(complex)[..., 0]
    points = np.empty(cells.max() + 1, dtype=complex)
    points[cells] = given
    for cell, node in np.argwhere(np.abs(points[cells] - given) > 1e-4 * grid.widths[:, None])[:1]:
        raise AxifemError(
            f"Two cells share the ends of an edge but not its course, at {place(grid.coordinates[cell, node])}. "
            "Mesh all surfaces at one order, and with smaller cells if there is a narrow hole there."
        )
    return cells, points.view(float).reshape(-1, 2)
