"""Equilibrium: K u = F."""

import functools
from typing import TYPE_CHECKING

import numpy as np
from mpi4py import MPI

from axifem.algebra._block import Block
from axifem.algebra._componentwise import Componentwise
from axifem.algebra._free import FreeMotions, Motion
from axifem.algebra._operators import Operators
from axifem.algebra._solvers import factorise, factorise_joined
from axifem.analysis._round_off import check_static
from axifem.analysis._small_strain import SmallStrain
from axifem.physics._problem import Problem
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import anywhere, largest, total
from axifem.state._state import State

if TYPE_CHECKING:
    from axifem.algebra.joints._closure import Closure
    from axifem.analysis._assembly import Assembly

_FREE = {
    "force_z": ("slide along the axis", "axial force", "z=0"),
    "torque": ("turn about the axis", "torque", "theta=0"),
    "force_r": ("slide sideways", "side force", "r=0"),
    "moment": ("tilt about z = {pivot:.6g}", "moment", "z=0"),
}
_SIDEWAYS = {  # in a sum of wavenumbers, for each family: the resultant's name and sign
    0: {"force_r": ("force along x", 1), "moment": ("moment about y", 1)},
    1: {"force_r": ("force along y", 1), "moment": ("moment about x", -1)},
}


class Equilibrium:
    """Solves one problem at any times, with one factor for each block. Friction carries over from each to the next.

    ``after`` is one of the same model with other moduli. Its friction and its bolts' lengths carry over too. A
    ``twin`` has the same blocks under other loads, and lends its factors. A term of a sum has a ``family``.
    """

    def __init__(
        self,
        problem: Problem,
        solves: int = 1,
        *,
        after: "Equilibrium | None" = None,
        operators: Operators | None = None,
        twin: "Equilibrium | None" = None,
        family: int | None = None,
    ) -> None:
        self._family = family
        self._problem, self._operators, self._solves = problem, operators or Operators(problem), solves
        self._reader, self._small = Reader(self._operators), SmallStrain(problem)
        self._blocks: dict[Block, Factorised] = {} if twin is None else twin._blocks  # noqa: SLF001
        self._free: dict[Block, FreeMotions] = {} if twin is None else twin._free  # noqa: SLF001
        self.closure: Closure | None = None if after is None else after.closure  # how the contacts last stood
        self.loaded = False  # whether any load or support has been other than zero so far

    def at(self, time: float) -> State:
        problem, operators = self._problem, self._operators
        factors, held = problem.factors(time), problem.supports.displacement(time)
        nonlinear = problem.joints is not None and bool(problem.joints.nonlinear)
        loads = {}
        self.loaded |= bool(held.any())
        for block in operators.blocks:
            if operators.excited(block) or (nonlinear and block is operators.blocks[0]):
                loads[block] = operators.loads.vector(block, time, factors)
                self.loaded |= anywhere(loads[block].any())
                if block not in self._free:
                    self._free[block] = FreeMotions(block)
                check_balance(operators, block, self._free[block], time, factors, self._family)
                if block not in self._blocks:
                    free = FreeMotions(block, opened=True) if nonlinear else self._free[block]
                    self._blocks[block] = Factorised(block, free, self._solves, for_contact=nonlinear)
        if nonlinear:
            u, self.closure = self._assembly.settle(loads, held, self.closure, time)
            self.loaded |= self._assembly.preloaded
        else:
            u = {block: self._blocks[block].displacement(forces, held) for block, forces in loads.items()}
        if anywhere(not all(np.isfinite(each).all() for each in u.values())):
            raise AxifemError("The displacement is not finite. Choose units that bring E and the loads nearer to 1.")
        solution = Solution("static", operators, (u,), factors, time, contacts=self.closure)
        self._small.check(solution)
        if held.any() or problem.heating:
            _check_confined(solution, self._reader)
        return State(solution, self._reader)

    @functools.cached_property
    def _assembly(self) -> "Assembly":
        from axifem.analysis._assembly import Assembly

        return Assembly(self._problem, self._blocks)


def _check_confined(solution: Solution, reader: Reader) -> None:
    """An incompressible material that is forced to change its volume has no finite stress."""
    for part in solution.problem.parts:
        if part.incompressible:
            u, energies = solution.nodal(0), reader.energies
            stiff, unstrained = (total(energies.of_pressures(solution, each, part)) for each in (u, 0 * u))
            if stiff > 0.02 * energies(solution).strain + 1e-14 * unstrained + 1e-20 * largest(u) ** 2 * _stiffest(
                solution
            ):
                warn(
                    f"The supports or the temperature force a change of volume on {part.name}, which is "
                    "incompressible, so its stress has no meaning. Give its true Poisson's ratio, such as 0.4995."
                )


def _stiffest(solution: Solution) -> float:
    return max((largest(block.diagonal()) for block in solution.vectors(0)), default=0.0)


class Factorised:
    """One block's stiffness, with its free motions taken out."""

    def __init__(self, block: Block, free: FreeMotions, solves: int, *, for_contact: bool = False) -> None:
        self._block, self.free = block, free
        self._lifting = block.constraints.lifting(block.stiffness) if block.links is None else None
        self.shapes = self.weighted = free.shapes  # made orthonormal over the volume, and their products with it
        if free:
            volume = Componentwise(block.pattern, block.assembler.volume())
            self.shapes, self.weighted = free.orthonormal(np.array([block.times(volume, s) for s in free.shapes]))
        data = block.constraints.restrict(free.pin(block.combined(k=1.0)))
        self.joined = factorise_joined(block, data, (1.0, 0.0)) if for_contact or block.links else None
        self._solver = self.joined or factorise(block.pattern, data, solves=solves)
        self._checked = False

    def displacement(self, loads: np.ndarray, held: np.ndarray) -> np.ndarray:
        block, forces = self._block, loads.copy()
        if self._lifting is not None:
            self._lifting.subtract(held, forces)
        elif held.any():
            forces -= block.times("stiffness", block.lifted(held))
        u = self.solve(forces)
        block.constraints.impose(u, held)
        if block.assembler.pressures:  # one step of refinement wins back digits that rubber's stiff term has cost
            u += self.solve(loads - block.elastic_forces(u))
        if not self._checked and anywhere(u.any()):
            self._checked = True
            strained = held.any() or block.problem.heating  # their forces say nothing of how soft the body is
            check_static(block, u, 0.0 if strained else abs(float(total(u @ forces))), self.solve)
        return u

    def solve(self, forces: np.ndarray) -> np.ndarray:
        """With the supports at zero. The forces are used up."""
        block = self._block
        if self.free:  # the imbalance that is left would otherwise load the pins
            forces -= total(self.shapes @ forces) @ self.weighted
        block.constraints.project(forces)
        x = block.vector()
        self._solver.solve(block.vector(forces), x)
        u = np.array(x.array_r)
        return u - total(self.weighted @ u) @ self.shapes if self.free else u


def check_balance(
    operators: Operators, block: Block, free: FreeMotions, time: float, factors: np.ndarray, family: int | None = None
) -> None:
    sums = np.zeros((3, len(free)))
    for load, factor, vector in operators.loads.each(block, time, factors):
        if load.kind != "temperature":  # always balanced, and so large that it would hide the others
            size = np.repeat(np.abs(vector).reshape(-1, block.width).sum(axis=1), block.width)
            along, across = np.abs(free.shapes) @ np.abs(vector), np.abs(free.shapes) @ size
            sums += [factor * free.shapes @ vector, abs(factor) * along, abs(factor) * across]
    for motion, (net, along, across) in zip(free.motions, total(sums).T, strict=True):
        if abs(net) > (1e-6 if free.exact else 1e-3) * along + 1e-9 * across:  # a wall may lean by round-off
            raise _unbalanced(block, free, motion, net, family)


def _unbalanced(block: Block, free: FreeMotions, motion: Motion, net: float, family: int | None) -> AxifemError:
    space, body = block.problem.space, "The body"
    if space.mesh.piece_count > 1:
        points = space.points[: space.owned][free.pieces[:: block.width] == motion.piece]
        (r0, z0), (r1, z1) = (total(sign * (sign * points).min(axis=0, initial=np.inf), op) for sign, op in _ENDS)
        body = f"The separate piece with r from {r0:g} to {r1:g} and z from {z0:g} to {z1:g}"
    how, resultant, cure = _FREE[motion.resultant]
    if family is not None and motion.resultant in _SIDEWAYS[family]:
        resultant, sign = _SIDEWAYS[family][motion.resultant]
        net *= sign
    return AxifemError(
        f"{body} is free to {how.format(pivot=motion.pivot)}, and the loads on it have a net {resultant} of {net:.6g}. "
        f"Hold it with model.fix(where, {cure}), or balance the loads."
    )


_ENDS = ((1, MPI.MIN), (-1, MPI.MAX))
