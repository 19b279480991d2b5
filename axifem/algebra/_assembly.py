"""From forms to the data of a model's matrices."""

import functools
from dataclasses import replace

import numpy as np
from dolfinx import fem, la

from axifem.algebra._componentwise import Componentwise
from axifem.algebra._pattern import Pattern
from axifem.physics import _forms as forms
from axifem.physics._parts import Part
from axifem.physics._pressure import Pressure
from axifem.physics._problem import Problem

type Components = tuple[int, ...]


class Assembler:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._space, self._n = problem, problem.space, problem.wavenumber
        self._everywhere = problem.space.mesh.cells()
        self.pattern: Pattern  # known once any matrix has been assembled

    @functools.cached_property
    def pressures(self) -> dict[Part, Pressure]:
        return {part: Pressure(self._space, self._n, part) for part in self._problem.parts if part.stiff}

    def stiffness(self, components: Components, weights: list[float], *, soft: bool = False) -> np.ndarray:
        """K, with each part's share weighted. With ``soft``, the pressures' share is left out."""
        parts = [(part, weight) for part, weight in zip(self._problem.parts, weights, strict=True) if weight]
        terms = [self._form(components, part, weight) for part, weight in parts]
        matrix = fem.create_matrix(terms[0]) if len(weights) == 1 else self._blank(components)
        for part, weight in parts:
            if part.stiff and not soft:
                self._add_pressure(matrix, components, part, weight)
        return self._finished(matrix, terms)

    @functools.cached_property
    def mass(self) -> np.ndarray:
        """M of any one component."""
        terms = [forms.mass(self._space, self._n, part.density or 0.0, part.cells) for part in self._problem.parts]
        return self._finished(fem.create_matrix(self._unit_mass()), terms)

    @functools.cached_property
    def inertia(self) -> Componentwise:
        """M of all components, for products."""
        data = self.mass  # first, as it may be what makes the pattern known
        return Componentwise(self.pattern, data)

    def volume(self) -> np.ndarray:
        """M of any one component, for a density of 1."""
        unit = self._unit_mass()
        return self._finished(fem.create_matrix(unit), [unit])

    def dashpots(self, components: Components, facets: np.ndarray) -> np.ndarray:
        """C of the absorbing boundaries."""
        owners = self._problem.part_of_cell[self._space.mesh.sides(facets)[:, 0]]
        terms = [
            forms.dashpots(self._space, self._n, components, part, facets[owners == i])
            for i, part in enumerate(self._problem.parts)
        ]
        return self._finished(self._blank(components), terms)

    def _form(self, components: Components, part: Part, weight: float) -> fem.Form:
        return forms.stiffness(self._space, self._n, components, part, weight)

    def _unit_mass(self) -> fem.Form:
        return forms.mass(self._space, self._n, 1.0, self._everywhere)

    def _blank(self, components: Components) -> la.MatrixCSR:
        whole = replace(self._problem.parts[0], cells=self._everywhere)
        return fem.create_matrix(forms.stiffness(self._space, self._n, components, whole, 1.0))

    def _finished(self, matrix: la.MatrixCSR, terms: list[fem.Form]) -> np.ndarray:
        for term in terms:
            fem.assemble_matrix(matrix, term)
        matrix.scatter_reverse()
        if not hasattr(self, "pattern"):
            self.pattern = Pattern(self._space, matrix)
        return self.pattern.data(matrix)

    def _add_pressure(self, matrix: la.MatrixCSR, components: Components, part: Part, weight: float) -> None:
        """Add Bᵀ W B, cell by cell."""
        pressure, width = self.pressures[part], len(components)
        gradient = pressure.gradient[..., components]
        if not gradient.any():  # as for rubber in torsion
            return
        scaled = weight * np.einsum("cij,cjnk->cink", pressure.moduli, gradient)
        nodes, span = pressure.nodes.astype(np.int64), int(matrix.indices.max(initial=0)) + 1
        keys = np.repeat(np.arange(len(matrix.indptr) - 1), np.diff(matrix.indptr)) * span + matrix.indices
        for node in range(nodes.shape[1]):
            blocks = np.einsum("cia,cinb->cnab", gradient[:, :, node], scaled)
            entries = np.searchsorted(keys, nodes[:, node, None] * span + nodes)
            np.add.at(matrix.data.reshape(-1, width, width), entries, blocks)
