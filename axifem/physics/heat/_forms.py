"""The weak form: ∫ (Ḣ w + k grad T · grad w − q w) dV − ∫ inflow(T) w dA = 0, with the enthalpy H = ρ ∫ c dT.

The properties come as values at the Gauss points, so that one compiled form serves every material and table.
"""

import functools
from collections.abc import Sequence

import basix.ufl
import numpy as np
import ufl
from dolfinx import fem, la

from axifem.physics._compile import Constants, blank, compiled, over_cells, over_facets
from axifem.physics._element import shapes
from axifem.physics._forms import radius
from axifem.physics._kinematics import ring
from axifem.physics._space import Space
from axifem.physics.heat._conditions import SURFACE, Condition, Scale, film, inflow
from axifem.physics.heat._media import Medium
from axifem.physics.heat._problem import HeatProblem, Property

type Levels = Sequence[tuple[float, np.ndarray]]  # Ḣ = Σ weight · H(T), for temperatures at the local nodes
type Values = np.ndarray | float  # at the Gauss points of each cell


class Interior:
    """The integrals over cells. Vectors are this rank's share at its local nodes."""

    def __init__(self, problem: HeatProblem) -> None:
        self._problem, space = problem, problem.space
        self._space, self._temperature = space, blank(space, space.functions(1).ufl_element())
        reference, self._points, areas = space.quadrature
        self._shapes, self.volumes = shapes(space.basis, reference), ring(0) * self._points[..., 0] * areas
        rule = basix.ufl.quadrature_element(space.mesh.dolfinx.basix_cell(), degree=space.quadrature_degree)
        self._given = [blank(space, rule) for _ in range(3)]
        self._u, self._w = ufl.TrialFunction(space.functions(1)), ufl.TestFunction(space.functions(1))
        self._volume = ring(0) * radius(space), over_cells(space, space.mesh.cells())

    @functools.cached_property
    def _residual(self) -> fem.Form:
        (k, sink, _), w, (weight, dx) = self._given, self._w, self._volume
        return compiled((k * ufl.dot(ufl.grad(self._temperature), ufl.grad(w)) + sink * w) * weight * dx)

    @functools.cached_property
    def _tangent(self) -> fem.Form:
        (k, capacity, k_slope), u, w, (weight, dx) = self._given, self._u, self._w, self._volume
        flux = k * ufl.grad(u) + k_slope * u * ufl.grad(self._temperature)
        return compiled((ufl.dot(flux, ufl.grad(w)) + capacity * u * w) * weight * dx)

    def residual(self, temperature: np.ndarray, t: float, levels: Levels) -> np.ndarray:
        sink = self.storage(levels) - self.source(self._problem.of_kind("source"), t)
        self._temperature.x.array[:] = temperature
        self._fill(self._material(Medium.conductivity, temperature), sink)
        return fem.assemble_vector(np.zeros(self._space.local), self._residual)

    def load(self, source: Values) -> np.ndarray:
        self._fill(0.0, source)
        return fem.assemble_vector(np.zeros(self._space.local), self._residual)

    def new_matrix(self) -> la.MatrixCSR:
        return fem.create_matrix(self._tangent)

    def add_tangent(self, matrix: la.MatrixCSR, temperature: np.ndarray, weight: float, *, conducts: bool) -> None:
        """That of the storage, times ``weight``, and that of the conduction."""
        self._temperature.x.array[:] = temperature
        self._fill(
            self._material(Medium.conductivity, temperature) if conducts else 0.0,
            weight * self._material(Medium.capacity, temperature) if weight else 0.0,
            self._material(_conductivity_slope, temperature) if conducts else 0.0,
        )
        fem.assemble_matrix(matrix, self._tangent)

    def storage(self, levels: Levels) -> Values:
        return sum(weight * self._material(Medium.enthalpy, temperature) for weight, temperature in levels)

    def source(self, sources: list[Condition], t: float) -> np.ndarray:
        values = np.zeros(self.volumes.shape)
        for source in sources:
            values[source.where] += source.entries["q"].at(self._points[source.where], t)
        return values

    def _material(self, what: Property, temperature: np.ndarray) -> np.ndarray:
        seen = temperature[self._space.cell_nodes] @ self._shapes.T
        return self._problem.material(what, slice(None), self._points, seen)

    def _fill(self, *values: Values) -> None:
        for function, each in zip(self._given, values, strict=False):
            function.x.array[function.function_space.dofmap.list.reshape(self.volumes.shape)] = each


def _conductivity_slope(medium: Medium, _: np.ndarray, temperature: np.ndarray) -> Values:
    return medium.properties["conductivity"].slope(temperature)


class Surfaces:
    """The integrals over the edges that have convection, a flux or radiation."""

    def __init__(self, problem: HeatProblem) -> None:
        self._space = space = problem.space
        self._temperature = blank(space, space.functions(1).ufl_element())
        self._terms = {each: _Surface(space, each, self._temperature, problem.scale) for each in problem.surfaces}

    def inflow(self, temperature: np.ndarray | float, t: float) -> np.ndarray:
        self._temperature.x.array[:] = temperature
        vector = np.zeros(self._space.local)
        for term in self._terms.values():
            term.set_time(t)
            fem.assemble_vector(vector, term.inflow)
        return vector

    def add_tangent(self, matrix: la.MatrixCSR, temperature: np.ndarray | float, t: float) -> None:
        self._temperature.x.array[:] = temperature
        for condition, term in self._terms.items():
            if condition.kind != "flux":
                term.set_time(t)
                fem.assemble_matrix(matrix, term.film)


class _Surface:
    def __init__(self, space: Space, condition: Condition, temperature: fem.Function, scale: Scale) -> None:
        entries = [condition.entries.get(key) for key in SURFACE]
        self._tables = {i: entry.table for i, entry in enumerate(entries) if entry and entry.table}
        self._numbers = Constants(space, *(entry.value if entry else 0.0 for entry in entries), *scale.numbers)
        q, h, emissivity, ambient, *units = self._numbers.terms
        u, w = ufl.TrialFunction(space.functions(1)), ufl.TestFunction(space.functions(1))
        weight, ds = ring(0) * radius(space), over_facets(space, condition.where)
        self.inflow = compiled(inflow(temperature, q, h, emissivity, ambient, *units) * w * weight * ds)
        if condition.kind != "flux":
            self.film = compiled(film(temperature, h, emissivity, *units) * u * w * weight * ds)

    def set_time(self, t: float) -> None:
        self._numbers.set_time(t)
        for index, table in self._tables.items():
            self._numbers.set_item(index, np.array(table(t)))
