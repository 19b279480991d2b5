"""A value that is given cell by cell, such as a computed temperature, or a modulus that follows one."""

import functools
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Self

import basix
import basix.ufl
import numpy as np

from axifem.physics._element import Basis, shapes
from axifem.physics._space import Space
from axifem.physics._value import Value

if TYPE_CHECKING:
    from scipy.spatial import KDTree


class Cellwise(Value):
    """A polynomial in each cell, which may jump between them. ``work`` gives its (cells, nodes) values at a time.

    It can be read only in known cells, as ``at_nodes`` and ``at_gauss_points`` do. Reading it is collective.
    """

    def __init__(
        self, space: Space, name: str, degree: int, work: Callable[[float], np.ndarray], *, in_time: bool
    ) -> None:
        super().__init__(space.mesh, name, 1.0)
        self.space, self.degree, self._work = space, degree, work
        self.element = basix.ufl.element("Lagrange", space.mesh.dolfinx.basix_cell(), degree, discontinuous=True)
        self.basis: Basis = self.element.basix_element
        self.in_time, self.in_space = in_time, True
        self.regions: list[np.ndarray] = []  # cells, at whose edge it may jump
        self.formulas: list[Value] = []  # where they jump, it may too
        self.computed = False  # whether finite elements gave it
        self._latest: tuple[float, np.ndarray] | None = None

    def values(self, t: float) -> np.ndarray:
        t = t if self.in_time else 0.0
        if self._latest is None or self._latest[0] != t:
            self._latest = t, self._work(t)
        return self._latest[1]

    def made_of(self, values: Sequence[Value]) -> Self:
        """Take on the jumps of the values that it follows from."""
        for value in values:
            if isinstance(value, Cellwise):
                self.regions += value.regions
                self.computed |= value.computed
            self.formulas += value.formulas if isinstance(value, Cellwise) else [value]
        return self

    def frozen(self) -> "Cellwise":  # type: ignore[override]
        return self

    def unchecked(self, points: np.ndarray | None, t: float | np.ndarray) -> np.ndarray:
        raise TypeError(f"{self.name} is given cell by cell. Read it with at_nodes or at_gauss_points.")

    @property
    def literals(self) -> list[float]:
        return []

    @functools.cached_property
    def to_strain(self) -> np.ndarray:
        """From its values in a cell to those at the displacement's nodes, for the stress there.

        A strain is one degree below the displacement. What a computed temperature has beyond that, no strain can match,
        and so it would stand in the stress as a ripple from cell to cell. It is projected out.
        """
        nodes, degree = self.space.basis.points, self.space.degree - 1
        if not self.computed:
            return shapes(self.basis, nodes).T
        cell = self.space.mesh.dolfinx.basix_cell()
        points, weights = basix.make_quadrature(cell, self.degree + degree + 1)
        inside, at_nodes = (
            basix.tabulate_polynomials(basix.PolynomialType.legendre, cell, degree, each) for each in (points, nodes)
        )
        return shapes(self.basis, points).T @ (inside * weights).T @ at_nodes


class Graded(Cellwise):
    """A modulus. Estimates of error need only its rough size, and so may read it at any point of a local cell."""

    def __init__(self, like: Cellwise, name: str, values: np.ndarray) -> None:
        super().__init__(like.space, name, like.degree, lambda _: values, in_time=False)
        self.regions, self.formulas = like.regions, like.formulas

    def unchecked(self, points: np.ndarray | None, t: float | np.ndarray) -> np.ndarray:
        """The mean in the local cell whose middle is nearest."""
        assert points is not None
        return self.values(0.0)[self._middles.query(points)[1]].mean(axis=-1)

    @functools.cached_property
    def _middles(self) -> "KDTree":
        from scipy.spatial import KDTree

        return KDTree(self.mesh.cell_points()[:, : self.mesh.dolfinx.ufl_cell().num_facets].mean(axis=1))


def at_nodes(value: Value, space: Space, cells: np.ndarray, t: float = 0.0) -> np.ndarray:
    """The limit from within each cell, at its nodes. A formula raises on this rank alone."""
    if isinstance(value, Cellwise):
        return value.values(t).take(cells, axis=0) @ value.to_strain
    return value.in_cells(space.points[space.cell_nodes[cells]], t)


def at_gauss_points(value: Value, space: Space, cells: np.ndarray, t: float = 0.0) -> np.ndarray:
    """At those of the weak form. A formula raises on this rank alone."""
    reference, points, _ = space.quadrature
    if isinstance(value, Cellwise):
        return value.values(t)[cells] @ shapes(value.basis, reference).T
    return value.at(points[cells], t)
