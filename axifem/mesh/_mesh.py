"""This rank's cells of a section, with the names of their boundaries and regions."""

from collections.abc import Callable, Iterable

import numpy as np
import ufl
from dolfinx import fem
from dolfinx import mesh as dmesh
from mpi4py import MPI

from axifem.mesh._grid import Grid
from axifem.runtime._errors import AxifemError, unknown, warn
from axifem.runtime._ranks import total

type Names = str | Iterable[str]


class Mesh:
    """What the package knows of a section. Users hold it as a ``Section``."""

    def __init__(self, mesh: dmesh.Mesh, pieces: np.ndarray | None = None) -> None:
        """``mesh`` has no ghost cells. ``pieces`` numbers, from 0, the separate piece of each local cell."""
        mesh.topology.create_connectivity(1, 2)
        mesh.topology.create_connectivity(2, 1)
        self.dolfinx = mesh
        self.cell_count: int = mesh.topology.index_map(2).size_local
        self.pieces = np.zeros(self.cell_count, dtype=np.int32) if pieces is None else pieces
        self.piece_count = int(total(self.pieces.max(initial=0), MPI.MAX)) + 1
        self.exterior: np.ndarray = dmesh.exterior_facet_indices(mesh.topology)
        self.boundaries: dict[str, np.ndarray] = {}  # sorted facets that this rank owns; they may lie inside
        self.regions: dict[str, np.ndarray] = {}  # sorted local cells; regions may overlap
        self.true_shape: Callable[[int], Grid] | None = None  # a drawing's first cells at any degree, on rank 0
        self.cuts = 0  # how often they have been quartered since
        self.first: Grid | None = None  # on rank 0, the cells before the first of those cuts
        self.joints: np.ndarray | None = None  # (points, 2): where the drawing's curves end, if that is known
        self.apart = False  # whether its outline may touch itself
        self.outlines: set[str] = set()  # boundaries that are only the whole outline of the region of that name
        self.numbered: set[tuple[str, str]] = set()  # kinds and names that a file's numbers gave, which users may take
        points = mesh.geometry.x[:, :2]
        self.low = total(points.min(axis=0, initial=np.inf), MPI.MIN)
        self.high = total(points.max(axis=0, initial=-np.inf), MPI.MAX)
        self.size = float(np.linalg.norm(self.high - self.low))
        # Variables, so that ufl.diff works on them. Time lives here so that all models of a section share it.
        self.clock = fem.Constant(mesh, 0.0)
        self.clock.evaluate = _refuse_as_number  # type: ignore[method-assign, assignment]
        self.t = ufl.variable(self.clock)
        self.r, self.z = (ufl.variable(x) for x in ufl.SpatialCoordinate(mesh))

    def facets(self, where: Names) -> np.ndarray:
        """The owned facets of the named boundaries, each once."""
        return _union("boundary", where, self.boundaries)

    def cells(self, region: Names | None = None) -> np.ndarray:
        """The local cells of the named regions, each once; all cells for None."""
        if region is None:
            return np.arange(self.cell_count, dtype=np.int32)
        return _union("region", region, self.regions)

    def cell_points(self) -> np.ndarray:
        """The geometry nodes of each local cell, corners first: (cells, nodes, 2)."""
        geometry = self.dolfinx.geometry
        return geometry.x[:, :2][geometry.dofmaps[0]]

    def centres(self) -> np.ndarray:
        return self.cell_points().mean(axis=1)

    def sides(self, facets: np.ndarray) -> np.ndarray:
        """For each facet, a local cell that has it and its number within that cell: (facets, 2)."""
        topology = self.dolfinx.topology
        to_cells = topology.connectivity(1, 2)
        cells = to_cells.array[to_cells.offsets[facets]]
        around = topology.connectivity(2, 1).array.reshape(-1, self.dolfinx.ufl_cell().num_facets)[cells]
        return np.column_stack([cells, (around == facets[:, None]).argmax(axis=1)]).astype(np.int32)

    def edge_ends(self, facets: np.ndarray) -> np.ndarray:
        """The two ends of each facet: (facets, 2, 2)."""
        geometry, (cells, sides) = self.dolfinx.geometry, self.sides(facets).T
        layout = geometry.cmaps[0].create_dof_layout()
        ends = np.array([layout.entity_closure_dofs(1, i)[:2] for i in range(self.dolfinx.ufl_cell().num_facets)])
        return geometry.x[geometry.dofmaps[0][cells[:, None], ends[sides]], :2]

    def extent(self) -> str:
        (r0, z0), (r1, z1) = self.low, self.high
        return f"The section spans r from {r0:g} to {r1:g} and z from {z0:g} to {z1:g}."


def _union(kind: str, names: Names, groups: dict[str, np.ndarray]) -> np.ndarray:
    wanted = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    if not wanted or not all(isinstance(name, str) for name in wanted):
        raise AxifemError(f"Give the name of a {kind}, or a list of names, not {names!r}.")
    for name in wanted:
        if name not in groups:
            raise AxifemError(
                f"{unknown(kind, name, groups)} Add one with section.name_{kind}, or as a Physical group in gmsh."
            )
    return np.unique(np.concatenate([groups[name] for name in wanted])).astype(np.int32)


def _refuse_as_number(*_: object) -> None:
    """UFL would let ``math.cos`` take the time for the number 0, and so freeze a load."""
    warn("model.t is a symbol, not a number. Use ufl.sin for math.sin, and so on, or amplitude=lambda t: ...")
    raise TypeError  # UFL swallows any error from here, and Python then raises its own
