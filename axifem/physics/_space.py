"""The nodes that carry the displacement, and how the ranks share them."""

import functools
import gc
import weakref

import basix
import basix.ufl
import numpy as np
from dolfinx import fem, la
from mpi4py import MPI

from axifem.mesh._mesh import Mesh
from axifem.physics._element import Basis, element, shapes
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, comm


class Space:
    """A rank's local nodes are those of its cells: first the ``owned`` ones, then ghosts of other ranks' nodes."""

    @classmethod
    def on(cls, mesh: Mesh, degree: int, mixed: bool) -> "Space":
        """The space for these choices. All models that make them share it."""
        bubbles = mixed and degree > 1 and mesh.dolfinx.basix_cell() == basix.CellType.triangle
        key = (id(mesh), degree, bubbles)
        space = _living.get(key)
        if anywhere(space is None) or space is None:  # ranks may collect garbage at different times
            _need_communicators()
            space = _living[key] = cls(mesh, degree, bubbles)
        return space

    def __init__(self, mesh: Mesh, degree: int, bubbles: bool) -> None:
        self.mesh, self.degree, self.bubbles = mesh, degree, bubbles
        self._element = element(mesh.dolfinx.basix_cell(), degree, bubbles)
        self.basis: Basis = self._element.basix_element
        self.quadrature_degree = 2 * (degree + bubbles) + 1
        self._functions = {1: fem.functionspace(mesh.dolfinx, self._element)}
        self._buffers: dict[int, la.Vector] = {}
        dofmap = self._functions[1].dofmap
        self.cell_nodes: np.ndarray = dofmap.list.reshape(-1, self.basis.dim)
        self._map = dofmap.index_map
        self.first, self.owned, self.count = self._map.local_range[0], self._map.size_local, self._map.size_global
        self.numbers = np.concatenate([self.first + np.arange(self.owned), self._map.ghosts])  # global, of local nodes
        self.local = len(self.numbers)
        self.points = self.from_cells(self.cell_points(self.basis.points))
        self.axis_width = 1e-12 * float(mesh.high[0])
        self.points[self.points[:, 0] <= self.axis_width, 0] = 0.0

    def functions(self, width: int) -> fem.FunctionSpace:
        """DOLFINx's space with this many components at each node."""
        if width not in self._functions:
            space = fem.functionspace(self.mesh.dolfinx, basix.ufl.blocked_element(self._element, (width,)))
            same = np.array_equal(space.dofmap.list.ravel(), self.cell_nodes.ravel())
            if not same or not np.array_equal(space.dofmap.index_map.ghosts, self._map.ghosts):
                raise RuntimeError("DOLFINx numbered the nodes of one element in two ways.")
            self._functions[width] = space
        return self._functions[width]

    def function(self, values: np.ndarray) -> fem.Function:
        """A DOLFINx function with these (local, 3) values."""
        function = self._blank.copy()  # a copy shares the communicators, of which MPI has few
        function.x.array[:] = values.ravel()
        return function

    @functools.cached_property
    def _blank(self) -> fem.Function:
        return fem.Function(self.functions(3))

    def cell_points(self, reference: np.ndarray) -> np.ndarray:
        """Where reference points lie in each local cell: (cells, points, 2)."""
        return shapes(self.geometry, reference) @ self.mesh.cell_points()

    @property
    def geometry(self) -> Basis:
        return self.mesh.dolfinx.ufl_domain().ufl_coordinate_element().basix_element

    @functools.cached_property
    def quadrature(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The Gauss points of the weak form: in the reference cell, in each local cell, and the area of each."""
        reference, weights = basix.make_quadrature(self.mesh.dolfinx.basix_cell(), self.quadrature_degree)
        along, across = self.geometry.tabulate(1, reference)[1:, None, :, :, 0] @ self.mesh.cell_points()
        areas = np.abs(along[..., 0] * across[..., 1] - along[..., 1] * across[..., 0]) * weights
        return reference, self.cell_points(reference), areas

    def from_cells(self, values: np.ndarray) -> np.ndarray:
        """Values at the local nodes, from those at each cell's nodes."""
        result = np.zeros((self.local, *values.shape[2:]), dtype=values.dtype)
        result[self.cell_nodes] = values
        return result

    def edge_nodes(self, facets: np.ndarray) -> np.ndarray:
        """The local nodes of each facet: (facets, degree + 1)."""
        cells, sides = self.mesh.sides(facets).T
        return self.cell_nodes[cells[:, None], np.array(self.basis.entity_closure_dofs[1])[sides]]

    @functools.cached_property
    def shared(self) -> np.ndarray:
        """Which local nodes belong to cells of several ranks."""
        return self.summed(np.ones((self.local, 1)))[:, 0] > 1

    def slopes(self, reference: np.ndarray, cells: np.ndarray) -> np.ndarray:
        """∂/∂r and ∂/∂z of the shape functions at reference points in some cells: (cells, points, 2, nodes).

        Where a cell's map is singular, as at the tip of a quarter-point cell, they are taken a little way inside.
        """
        nodes = self.mesh.cell_points()[cells]
        nodes = nodes - nodes[:, :1]

        def at(points: np.ndarray, nodes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
            (a, b), (c, d) = np.moveaxis(self.geometry.tabulate(1, points)[1:, None, :, :, 0] @ nodes, -1, 1)
            adjugate = np.stack([d, -b, -c, a], axis=-1).reshape(*a.shape, 2, 2)
            return adjugate @ self.basis.tabulate(1, points)[1:, :, :, 0].transpose(1, 0, 2), a * d - b * c

        slopes, jacobians = at(reference, nodes)
        flat = np.abs(jacobians) <= 1e-6 * np.abs(jacobians).max(axis=1, keepdims=True)
        if (faulty := flat.any(axis=1)).any():
            inside = at(0.8 * reference + 0.2 * self.basis.points.mean(axis=0), nodes[faulty])
            slopes[flat], jacobians[flat] = (each[flat[faulty]] for each in inside)
        slopes /= jacobians[..., None, None]
        return slopes

    def ghosted(self, values: np.ndarray) -> np.ndarray:
        """Extend (owned, k) values to the local nodes."""
        return self._exchanged(values, add=False)

    def summed(self, values: np.ndarray) -> np.ndarray:
        """Add up the (local, k) values that all ranks have for each node."""
        return self._exchanged(values, add=True)

    def _exchanged(self, values: np.ndarray, *, add: bool) -> np.ndarray:
        if comm.size == 1:
            return values
        if np.iscomplexobj(values):
            return self._exchanged(np.ascontiguousarray(values).view(float), add=add).view(complex)
        width = values.shape[1]
        if width not in self._buffers:
            self._buffers[width] = la.vector(self._map, width)
        buffer = self._buffers[width]
        buffer.array[: values.size] = values.ravel()
        if add:
            buffer.scatter_reverse(la.InsertMode.add)
        buffer.scatter_forward()
        return np.array(buffer.array).reshape(-1, width)


def _need_communicators() -> None:
    """Each section and space keeps about a dozen, MPICH has 2048, and DOLFINx aborts when none is left."""
    if anywhere(len(_living) > 20 and not _spare(100)):
        gc.collect()
        if anywhere(not _spare(100)):
            raise AxifemError(
                f"MPI has no room for more than the {len(_living)} sections that are in use. A model or a state keeps "
                "its section alive: in a loop over sections, keep the numbers that you need, not the states."
            )


def _spare(count: int) -> bool:
    made = []
    try:
        for _ in range(count):
            made.append(MPI.COMM_SELF.Dup())
    except MPI.Exception:
        return False
    finally:
        for each in made:
            each.Free()
    return True


_living: "weakref.WeakValueDictionary[tuple[int, int, bool], Space]" = weakref.WeakValueDictionary()
