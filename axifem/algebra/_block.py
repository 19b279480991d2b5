"""The components that couple, with their stiffness, mass and damping."""

import functools
from typing import TYPE_CHECKING

import numpy as np
from petsc4py import PETSc

from axifem.algebra._assembly import Assembler, Components
from axifem.algebra._componentwise import Componentwise
from axifem.algebra._constraints import Constraints
from axifem.algebra._pattern import Pattern
from axifem.physics._problem import Problem
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import total

if TYPE_CHECKING:
    from axifem.algebra._solvers import Solver
    from axifem.algebra.joints._links import Links
    from axifem.physics.joints._link import Link


class Block:
    """M a + C v + K u = F for some components. Each matrix is assembled when it is first needed, and only once.

    The data of a matrix is the body's alone. ``matrix`` and ``times`` add the share of the ``links``, as the solvers
    of ``factorise_block`` do.
    """

    def __init__(self, problem: Problem, assembler: Assembler, components: Components, links: "list[Link]") -> None:
        self.problem, self.assembler = problem, assembler
        self.components, self.width = components, len(components)
        self.unknowns = problem.supports.unknowns(components)
        self._matrices: dict[str, PETSc.Mat] = {}
        self.factors: dict[tuple[float, float], Solver] | None = None  # kept only where two runs share the block
        self.links: Links | None = None
        if links:
            from axifem.algebra.joints import _links

            self.links = _links.Links(problem, components, links) or None
            self.unknowns -= len(self.links.rigid) if self.links else 0

    @functools.cached_property
    def stiffness(self) -> np.ndarray:
        data = self.assembler.stiffness(self.components, [1.0] * len(self.problem.parts))
        if not np.isfinite(total(data.sum())):
            raise AxifemError("The stiffness is not finite. Check E, and choose units that bring it nearer to 1.")
        return data

    @property
    def soft(self) -> np.ndarray:
        """K without the share of the mixed formulation's pressures."""
        return self.assembler.stiffness(self.components, [1.0] * len(self.problem.parts), soft=True)

    @property
    def mass(self) -> np.ndarray:
        """(entries, 1, 1): the same for each component."""
        return self.assembler.mass

    @functools.cached_property
    def dashpots(self) -> np.ndarray | None:
        facets = self.problem.absorbing
        return None if facets is None else self.assembler.dashpots(self.components, facets)

    @functools.cached_property
    def loss(self) -> np.ndarray | None:
        """The imaginary part of the stiffness in a harmonic motion."""
        factors = [part.loss_factor for part in self.problem.parts]
        if len(set(factors)) == 1:
            return factors[0] * self.stiffness if factors[0] else None
        return self.assembler.stiffness(self.components, factors)

    @functools.cached_property
    def pattern(self) -> Pattern:
        _ = self.stiffness
        return self.assembler.pattern

    @functools.cached_property
    def constraints(self) -> Constraints:
        if self.links is None:
            return Constraints(self.pattern, self.problem.supports, self.components)
        from axifem.algebra.joints._ties import TiedConstraints

        return TiedConstraints(self.pattern, self.problem.supports, self.components, self.links.ties)

    @functools.cached_property
    def scales(self) -> tuple[float, float]:
        """The mean diagonal entries of K and M. Their ratio is of the order of the mesh's highest ω²."""
        diagonal, count = self.pattern.diagonal, self.problem.space.count
        k, m = total([np.einsum("nii->", self.stiffness[diagonal]) / self.width, self.mass[diagonal].sum()]) / count
        return float(k), float(m)

    def diagonal(self) -> np.ndarray:
        """That of K, as a vector."""
        return np.einsum("nii->ni", self.stiffness[self.pattern.diagonal]).ravel()

    def weights(self, *, k: float = 0.0, m: float = 0.0, c: float = 0.0) -> tuple[float, float]:
        """The factors on K and M in k K + m M + c C."""
        return k + c * self.problem.stiffness_damping, m + c * self.problem.mass_damping

    def combined(self, *, k: float = 0.0, m: float = 0.0, c: float = 0.0) -> np.ndarray:
        """New data: k K + m M + c C."""
        k, m = self.weights(k=k, m=m, c=c)
        data = k * self.stiffness
        if m:
            scaled = m * self.mass[:, 0, 0]
            for i in range(self.width):
                data[:, i, i] += scaled
        if c and self.dashpots is not None:
            data += c * self.dashpots
        return data

    def harmonic_terms(self, omega: float) -> dict[str, complex]:
        """K + i K_loss + iωC − ω²M, as a factor for each named matrix."""
        problem, losses = self.problem, {part.loss_factor for part in self.problem.parts}
        if self.links is not None and self.links.stiffness.any():  # springs have no loss factor
            losses.add(0.0)
        uniform = min(losses) if len(losses) == 1 else 0.0
        terms = {
            "stiffness": complex(1, uniform + omega * problem.stiffness_damping),
            "mass": complex(-(omega**2), omega * problem.mass_damping),
        }
        return (
            terms
            | ({"loss": 1j} if len(losses) > 1 else {})
            | ({} if self.dashpots is None else {"dashpots": 1j * omega})
        )

    def matrix(self, name: str) -> PETSc.Mat | Componentwise:
        """The matrix of "stiffness", "soft", "mass", "dashpots" or "loss", without constraints."""
        if name not in self._matrices:
            matrix = self.assembler.inertia if name == "mass" else self.pattern.matrix(getattr(self, name))
            self._matrices[name] = matrix if self.links is None else self.links.added_to(name, matrix)
        return self._matrices[name]

    def lifted(self, held: np.ndarray) -> np.ndarray:
        """The least displacement that has these held values, and that the joints allow."""
        u = np.zeros(self.problem.space.owned * self.width)
        self.constraints.impose(u, held)
        return u

    def release_stiffness(self) -> None:
        """Free the memory of K's data. It is assembled again if it is needed after all."""
        self.__dict__.pop("stiffness", None)

    def release(self) -> None:
        """Free all of its matrices and factors."""
        for name in ("stiffness", "loss", "constraints", "_work"):
            self.__dict__.pop(name, None)
        self._matrices, self.factors = {}, None

    def vector(self, values: np.ndarray | None = None) -> PETSc.Vec:
        vector: PETSc.Vec = self._work[0].duplicate()
        vector.array[:] = 0.0 if values is None else values
        return vector

    @functools.cached_property
    def _work(self) -> tuple[PETSc.Vec, PETSc.Vec]:
        first = self.pattern.vector(self.width)
        return first, first.duplicate()

    def times(self, matrix: str | PETSc.Mat | Componentwise, values: np.ndarray) -> np.ndarray:
        """The product of a matrix, or a named one, with real or complex values."""
        if np.iscomplexobj(values):
            return self.times(matrix, values.real) + 1j * self.times(matrix, values.imag)
        x, y = self._work
        product = np.empty(len(values))
        x.array[:] = values
        y.placeArray(product)
        try:
            (self.matrix(matrix) if isinstance(matrix, str) else matrix).mult(x, y)
        finally:
            y.resetArray()
        return product

    def elastic_forces(self, u: np.ndarray) -> np.ndarray:
        """K u by way of the pressures, whose share of K's own entries drowns the last digits of the rest."""
        space = self.problem.space
        nodal = np.zeros((space.owned, 3))
        nodal[:, self.components] = u.reshape(-1, self.width)
        nodal = space.ghosted(nodal)
        stiff = sum(each.forces(each.moments(nodal)) for each in self.assembler.pressures.values())
        return self.times("soft", u) + self.share(space.summed(stiff + np.zeros_like(nodal)))

    def resistance(self, u: np.ndarray, v: np.ndarray, a: np.ndarray) -> np.ndarray:
        """M a + C v + K u."""
        problem = self.problem
        force = self.times("stiffness", u + problem.stiffness_damping * v)
        force += self.times("mass", a + problem.mass_damping * v)
        return force if self.dashpots is None else force + self.times("dashpots", v)

    def share(self, nodal: np.ndarray) -> np.ndarray:
        """This block's vector out of (nodes, 3) values."""
        return np.ascontiguousarray(nodal[: self.problem.space.owned, self.components]).ravel()
