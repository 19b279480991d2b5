"""The energy of the whole body."""

import functools
from typing import NamedTuple

import numpy as np
from dolfinx import fem

from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.physics._compile import Constants, compiled, over_cells
from axifem.physics._forms import radius, work
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.results._solution import Solution
from axifem.runtime._ranks import total


class Energy(NamedTuple):
    kinetic: float
    strain: float


class Energies:
    """For a harmonic state, the means over a cycle."""

    def __init__(self, operators: Operators) -> None:
        self._operators, self._problem, self._space = operators, operators.problem, operators.problem.space
        self._rises = [self._problem.loads[i].values["rise"] for i in self._problem.heating]
        self._forms: dict[Part, tuple[Constants, fem.Form]] = {}
        self._springs: dict[Block, float] = {}

    def __call__(self, solution: Solution) -> Energy:
        """The strain energy is ½ u·K u, unless there is thermal strain, or a motion so rigid that it drowns in K."""
        kinetic = sum(np.vdot(v, block.times("mass", v)).real for block, v in solution.vectors(1).items())
        heated, elastic, noise = solution.factors[self._problem.heating].any(), 0.0, 0.0
        for block, u in () if heated else solution.vectors(0).items():
            elastic += np.vdot(u, block.times("stiffness", u)).real
            noise += np.vdot(u, u).real * self._noise(block)
        kinetic, elastic, noise = total([kinetic, elastic, noise])
        if heated or noise > 1e-8 * elastic:
            u = solution.nodal(0)
            elastic = float(
                total(
                    sum(self._integrated(solution, each) for each in ((u.real, u.imag) if np.iscomplexobj(u) else (u,)))
                )
            )
            elastic += sum(block.links.energy(u) for block, u in solution.vectors(0).items() if block.links)
        if solution.contacts is not None:
            elastic += solution.contacts.bolt_energy()
        share = 0.25 if solution.kind == "harmonic" else 0.5
        return Energy(float(share * kinetic), float(share * elastic))

    def of_pressures(self, solution: Solution, u: np.ndarray, part: Part) -> float:
        """This rank's share of twice the energy in a part's stiff modes."""
        pressure = self._operators.assembler.pressures[part]
        heating = zip(solution.factors[self._problem.heating], self._rises, strict=True)
        q = pressure.moments(u) - sum(by * pressure.thermal_moments(rise, solution.time) for by, rise in heating if by)
        return float(np.einsum("ci,cij,cj->", q, pressure.moduli, q))

    def _noise(self, block: Block) -> float:
        """The round-off of K's largest entry."""
        if block not in self._springs:
            self._springs[block] = float(block.diagonal().max(initial=0) * np.finfo(float).eps)
        return self._springs[block]

    def _integrated(self, solution: Solution, u: np.ndarray) -> float:
        """This rank's share of ∫ σ:(ε − ε_thermal) dV."""
        self._u.x.array[:] = u.ravel()
        twice = 0.0
        for part in self._problem.parts:
            if part not in self._forms:
                self._forms[part] = self._compile(part)
            numbers, form = self._forms[part]
            numbers.set_time(solution.time)
            numbers.set_item(0, solution.factors[self._problem.heating])
            twice += fem.assemble_scalar(form) + (self.of_pressures(solution, u, part) if part.stiff else 0.0)
        return twice

    @functools.cached_property
    def _u(self) -> fem.Function:
        return self._space.function(np.zeros((self._space.local, 3)))

    def _compile(self, part: Part) -> tuple[Constants, fem.Form]:
        space, r, n = self._space, radius(self._space), self._problem.wavenumber
        thermal = np.zeros(3) if part.expansion is None else part.expansion
        moduli = part.scale, part.soft_normal, part.soft_shear
        numbers = Constants(space, np.zeros(len(self._rises)), thermal, *moduli, ring(n), n, *self._rises)
        factors, expansion, scale, normal, shear, factor, waves, *rises = numbers.terms
        heat = sum(each * rise for each, rise in zip(factors, rises, strict=True))
        e = [each - (heat * expansion[i] if i < 3 else 0) for i, each in enumerate(strain(self._u, r, waves))]
        return numbers, compiled(factor * scale * r * work(normal, shear, e, e) * over_cells(space, part.cells))
