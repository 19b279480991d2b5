"""The strain of a displacement, and what is left of it once the thermal strain is taken out."""

import functools

import numpy as np
import ufl
from dolfinx import fem

from axifem.algebra._operators import Operators
from axifem.physics._compile import Constants, Sampler, compiled, over_cells
from axifem.physics._forms import radius, work
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.results._solution import Solution
from axifem.runtime._ranks import together


class Elastic:
    """The forms that all states of one analysis share. ``load`` says which field they stand for."""

    def __init__(self, operators: Operators) -> None:
        self._problem, self._pressures = operators.problem, operators.assembler.pressures
        self._space, self._n = operators.problem.space, operators.problem.wavenumber
        self._rises = [self._problem.loads[i].values["rise"] for i in self._problem.heating]
        self._u = self._space.function(np.zeros((self._space.local, 3)))
        self._forms: dict[Part, tuple[Constants, fem.Form]] = {}

    def load(self, solution: Solution, values: np.ndarray) -> None:
        self._u.x.array[:] = values.ravel()
        self._time, self._factors = solution.time, solution.factors[self._problem.heating]

    def strain(self, cells: np.ndarray) -> np.ndarray:
        """The total strain at the nodes of each cell: (cells, nodes, 6)."""
        return self._strain(cells, 6)

    def stress(self, part: Part, cells: np.ndarray, total_strain: np.ndarray) -> np.ndarray:
        """The stress at the nodes of some of a part's cells, from the strain there."""
        points = self._space.points.take(self._space.cell_nodes[cells], axis=0)
        inside = _just_inside(points) if any(value.in_space for value in (part.scale, *self._rises)) else points
        normal = total_strain[..., :3]
        with together():
            scale = part.scale.at(inside)[..., None]
            for factor, rise in zip(self._factors, self._rises, strict=True):
                if factor:
                    normal = normal - factor * rise.at(inside, self._time)[..., None] * part.expansion
        stress = scale * np.concatenate([normal @ part.soft, 2 * part.shear * total_strain[..., 3:]], axis=-1)
        if part.stiff:
            pressure = self._pressures[part].at(self._moments(part), np.searchsorted(part.cells, cells), points)
            stress[..., :3] += pressure[..., None] * part.direction
        return stress

    def strain_energy(self) -> float:
        """This rank's share of ½ ∫ σ:(ε − ε_thermal) dV."""
        twice = 0.0
        for part in self._problem.parts:
            twice += fem.assemble_scalar(self._energy(part))
            if part.stiff:
                q = self._moments(part)
                twice += np.einsum("ci,cij,cj->", q, self._pressures[part].moduli, q)
        return twice / 2

    def _moments(self, part: Part) -> np.ndarray:
        pressure = self._pressures[part]
        heating = zip(self._factors, self._rises, strict=True)
        thermal = sum(factor * pressure.thermal_moments(rise, self._time) for factor, rise in heating if factor)
        return pressure.moments(self._u.x.array.reshape(-1, 3)) - thermal

    @functools.cached_property
    def _strain(self) -> Sampler:
        space, r = self._space, radius(self._space)
        n, width = Constants(space, self._n, space.axis_width).terms
        return Sampler(space, strain(self._u, r, n, ufl.le(r, width)), space.basis.points)

    def _energy(self, part: Part) -> fem.Form:
        if part not in self._forms:
            self._forms[part] = self._compile_energy(part)
        numbers, form = self._forms[part]
        numbers.set_time(self._time)
        numbers.set_item(0, self._factors)
        return form

    def _compile_energy(self, part: Part) -> tuple[Constants, fem.Form]:
        space, r = self._space, radius(self._space)
        thermal = np.zeros(3) if part.expansion is None else part.expansion
        moduli = part.scale, part.soft, part.shear
        numbers = Constants(space, self._factors, thermal, *moduli, ring(self._n), self._n, *self._rises)
        factors, expansion, scale, normal, shear, factor, n, *rises = numbers.terms
        heat = sum(each * rise for each, rise in zip(factors, rises, strict=True))
        e = [each - (heat * expansion[i] if i < 3 else 0) for i, each in enumerate(strain(self._u, r, n))]
        return numbers, compiled(factor * scale * r * work(normal, shear, e, e) * over_cells(space, part.cells))


def _just_inside(points: np.ndarray) -> np.ndarray:
    """Each cell's nodes, moved inwards by more than their round-off, since a value may jump at a cell's edge."""
    sides = np.abs(points[:, 1:3] - points[:, :1]).max(axis=2).min(axis=1)
    shares = 1e-11 + 1e-13 * np.abs(points[:, 0]).max(axis=1) / sides
    return points + shares[:, None, None] * (points.mean(axis=1, keepdims=True) - points)
