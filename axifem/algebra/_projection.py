"""The harmonic response from a small real basis, which grows until the true residual is small.

Each new vector is a force times the inverse of K − σM, for a shift σ near the frequencies. Where damping is a sum of
K and M, those forces are the loads and then M times each vector, which spans the rational Krylov space. With any other
damping they are the residuals. So one real factor, and a few vectors for each mode in the band, serve a whole sweep.
"""

from collections.abc import Iterable, Iterator

import numpy as np

from axifem.algebra._block import Block
from axifem.algebra._solvers import Solver, factorise_joined, factorise_roughly
from axifem.algebra._substructures import SingularError
from axifem.runtime._ranks import anywhere, comm, total

_TOLERANCE = 1e-9  # of the inertial forces, or of the elastic ones that are as smooth
_NOISE = 3e-14  # of the forces of K's diagonal, which round-off leaves in any residual
_PATIENCE = 12  # tries at one frequency, before the shift moves there
_MOST_VECTORS, _MOST_NUMBERS = 160, 60_000_000  # in the basis; the second on each rank


class Projection:
    """Row 0 of the basis is the prescribed motion, which always has the weight 1. The others are orthonormal."""

    def __init__(self, block: Block, forces: np.ndarray, held: np.ndarray, solves: int) -> None:
        self._block, self._solves, self._diagonal = block, solves, block.diagonal()
        noise = block.times("mass", np.random.default_rng(comm.rank).normal(size=len(forces)))
        self._loads = np.array([forces, noise])  # the second excites the modes that the first does not
        rows = int(np.clip(_MOST_NUMBERS * comm.size // (block.width * block.problem.space.count), 50, _MOST_VECTORS))
        self._basis = np.empty((rows, len(forces)))
        self._basis[0] = 0.0
        block.constraints.impose(self._basis[0], held)
        self._matrices = {name: np.zeros((rows, rows)) for name in block.harmonic_terms(1.0)}
        self._projected_loads = np.zeros((rows, 2))
        self._solver: Solver | None = None
        self._noisy = False  # whether the second load is among the Krylov vectors
        self._waiting: list[np.ndarray] = []  # the forces of the next ones
        self._restart()

    def respond(self, omega: float) -> np.ndarray | None:
        """The complex displacement, or None if the basis cannot reach it."""
        return self._converged(omega, 0)

    def gap(self, omega: float, *, of_any_mode: bool) -> float:
        """How far ω² lies from the nearest eigenvalue of a mode that the loads excite, or of any, at most."""
        if of_any_mode and self._converged(omega, 1) is None:
            return 0.0
        mass, matrix = self._matrices["mass"][1 : self._size, 1 : self._size], self._reduced(omega)[1:, 1:]
        x, size = self._projected_loads[1 : self._size, 1], 1.0
        for _ in range(3 if len(x) else 0):
            x = np.linalg.solve(matrix, mass @ (x / (np.linalg.norm(x) or 1.0)))
            size = float(np.linalg.norm(x))
        return 1 / size if size and len(x) else np.inf

    def _converged(self, omega: float, load: int) -> np.ndarray | None:
        try:
            for added in range(3 * _PATIENCE):
                u, residual, excess = self._attempt(omega, load)
                if excess <= 1:
                    return u
                if full := self._size + 2 > len(self._basis):
                    self._restart()
                    residual = self._attempt(omega, load)[1]
                if self._solver is None or full or added == _PATIENCE:
                    self._shift_to(omega)
                if load and not self._noisy:
                    self._noisy = True
                    self._waiting.append(self._loads[1])
                krylov = len(self._matrices) == 2 and self._waiting and added < 2 * _PATIENCE
                forces = self._next_forces() if krylov else _real_parts(residual)
                if not np.isfinite(excess) or not (self._extend(forces) or krylov):
                    break
        except (np.linalg.LinAlgError, SingularError):
            pass
        self._solver = None
        return None

    def _attempt(self, omega: float, load: int) -> tuple[np.ndarray, np.ndarray, float]:
        """The displacement, its true residual, and how many times too large that is."""
        block, matrix, moved = self._block, self._reduced(omega), float(load == 0)
        right = self._projected_loads[1 : self._size, load] - moved * matrix[1:, 0]
        weights = np.append(moved, np.linalg.solve(matrix[1:, 1:], right))
        u = weights @ self._basis[: self._size] if np.isrealobj(weights) else _combined(weights, self._basis)
        terms = block.harmonic_terms(omega)
        products = {name: block.times(name, u) for name in terms}
        residual = self._loads[load] - sum(_plain(terms[name]) * products[name] for name in terms)
        block.constraints.project(residual)
        vectors = residual, products["mass"], self._diagonal * u, self._loads[load]
        error, inertia, noise, applied = np.sqrt(total([np.vdot(each, each).real for each in vectors]))
        if load:
            return u, residual, error / (1e-4 * applied + 1e-15 * noise)
        k, m = (
            np.vdot(weights, self._matrices[name][: self._size, : self._size] @ weights).real
            for name in ("stiffness", "mass")
        )
        # A prescribed motion alone is all strain, which says nothing of the smooth forces.
        smooth = k / m if m and self._size > 1 else 0.0
        allowed = _TOLERANCE * max(omega**2, smooth) * inertia + _NOISE * noise
        return u, residual, error / allowed if allowed else 2.0 * bool(error)

    def _reduced(self, omega: float) -> np.ndarray:
        terms, size = self._block.harmonic_terms(omega), self._size
        return np.sum([_plain(terms[name]) * matrix[:size, :size] for name, matrix in self._matrices.items()], axis=0)

    def _shift_to(self, omega: float) -> None:
        """Beside the frequency, which may be one at which the matrix is singular."""
        block, self._solver = self._block, None
        data = block.constraints.restrict(block.combined(k=1.0, m=-((0.9987 * omega) ** 2)))
        if block.links is None:
            self._solver = factorise_roughly(block.pattern, data, solves=self._solves)
        else:
            self._solver = factorise_joined(block, data, (1.0, -((0.9987 * omega) ** 2)))

    def _restart(self) -> None:
        block, moved = self._block, self._basis[0]
        self._size, self._noisy = 0, False
        self._waiting = [self._loads[0], block.times("stiffness", moved)]
        self._project_next()
        self._waiting = [forces for forces in self._waiting if anywhere(forces.any())]

    def _next_forces(self) -> Iterator[np.ndarray]:
        """Two, as a vector costs less than a residual. The second may come of the first."""
        for _ in range(2):
            if self._waiting:
                yield self._waiting.pop(0)

    def _extend(self, parts: Iterable[np.ndarray]) -> bool:
        """Whether these forces gave anything new."""
        assert self._solver is not None
        before = self._size
        for part in parts:
            solved, known = self._block.vector(), self._basis[1 : self._size]
            self._block.constraints.project((forces := self._block.vector(part)).array)
            self._solver.solve(forces, solved)
            vector = np.array(solved.array_r)
            self._block.constraints.project(vector)
            size = np.sqrt(total(vector @ vector))
            for _ in range(2):
                vector -= total(known @ vector) @ known
            if (left := np.sqrt(total(vector @ vector))) > 1e-12 * size:
                self._basis[self._size] = vector / left
                self._project_next()
        return self._size > before

    def _project_next(self) -> None:
        new, self._size = self._size, self._size + 1
        vector = self._basis[new]
        products = np.array([*(self._block.times(name, vector) for name in self._matrices)])
        for matrix, row in zip(self._matrices.values(), total(products @ self._basis[: self._size].T), strict=True):
            matrix[new, : self._size] = matrix[: self._size, new] = row
        self._projected_loads[new] = total(self._loads @ vector)
        if len(self._matrices) == 2:
            self._waiting.append(products[1])


def _real_parts(residual: np.ndarray) -> list[np.ndarray]:
    """Often it is a real vector times a number, which needs one solve."""
    residual = residual * np.exp(-0.5j * np.angle(total(residual @ residual)))
    real, imaginary = total([residual.real @ residual.real, residual.imag @ residual.imag])
    return [residual.real, residual.imag] if imaginary > 1e-4 * real else [residual.real]


def _plain(factor: complex) -> complex:
    """A real number stays real, so that an undamped sweep does half the work."""
    return factor if factor.imag else factor.real


def _combined(weights: np.ndarray, basis: np.ndarray) -> np.ndarray:
    """numpy would make the whole basis complex."""
    u = np.empty(basis.shape[1], dtype=complex)
    u.real, u.imag = np.array([weights.real, weights.imag]) @ basis[: len(weights)]
    return u
