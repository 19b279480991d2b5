"""The waves of a spinning body at many speeds, from one small basis that grows until the true residuals are small.

    (K + Ω² S + ν Ω B − ν² M) x = 0

ν is the frequency in the frame where K + Ω² S is definite: the fixed one for n = 1, and otherwise the body's. With
K + Ω² S = L Lᵀ on a basis that is orthonormal under M, the ν are the eigenvalues of the symmetric [[Ω B, L], [Lᵀ, 0]].
The whole matrix has as many negative pivots as there are waves between 0 and ν, which confirms that none is missed.
"""

import math
from typing import NamedTuple

import numpy as np

from axifem.algebra._substructures import SingularError
from axifem.algebra.preload._neutral import Neutral
from axifem.algebra.preload._term import Factor, Factoriser, Term
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, total

_TOLERANCE = 1e-7  # the energy of a shape's error, as a share of its own; that of its frequency is about as large
_ROUGH = 1e-4  # the same, where round-off allows no better
_NEW = 5e-4  # of a correction, beside those before it; the two waves of a pair need nearly the same one
_ROUNDS = 30
_BATCH = 8  # speeds whose residuals are checked by one solve
MAX_BASIS = 1500


class Waves(NamedTuple):
    """``seen`` is the signed ω that a fixed observer sees, and each row of ``shapes`` weights the basis."""

    own: np.ndarray  # ν
    seen: np.ndarray
    shapes: np.ndarray

    def chosen(self, which: np.ndarray | slice) -> "Waves":
        return Waves(*(each[which] for each in self))


class Whirl:
    """From the terms in the body's frame: K + Ω² ``centrifugal`` + 2 Ω ω ``coriolis`` − ω² M."""

    def __init__(self, stiffness: Term, centrifugal: Term, coriolis: Term, neutral: Neutral) -> None:
        self.block = block = stiffness.block
        self._n, self._neutral, mass = block.problem.wavenumber, neutral, Term.mass(block)
        self._lag = 0 if self._n == 1 else self._n  # a fixed observer sees ν + lag Ω
        if self._n == 1:
            centrifugal, coriolis = centrifugal + -2 * coriolis + -1 * mass, coriolis + mass
        self._terms = stiffness, centrifugal, 2 * coriolis, mass
        self._rigid, self._size, self._runs = len(neutral), 0, 0
        self._basis = np.empty((0, neutral.shapes.shape[1]))
        self._reduced = np.zeros((3, 0, 0))
        self._factor: tuple[float, Factor] | None = None
        self._count = Factoriser()
        self._rigid_forces = neutral.shapes
        if neutral:
            shapes, self._rigid_forces = neutral.orthonormal(np.array([mass(shape) for shape in neutral.shapes]))
            for shape in shapes:
                self._append(shape)

    @property
    def basis(self) -> np.ndarray:
        """Vectors are only ever added, so earlier weights stay true."""
        return self._basis[: self._size]

    def shape(self, weights: np.ndarray) -> np.ndarray:
        return weights @ self._basis[: weights.shape[-1]]

    def sweep(self, speeds: list[float], count: int) -> list[Waves]:
        """At each speed, the ``count`` waves that a fixed observer sees as slowest, from low to high."""
        distinct = sorted(set(speeds), reverse=True)
        self._explore(distinct[0], count + 8)
        for speed in dict.fromkeys([distinct[0], distinct[-1]]):
            self._complete(speed, count)
        found: dict[float, Waves] = {}
        for start in range(0, len(distinct), _BATCH):
            found |= self._checked(
                {speed: self._waves(speed) for speed in distinct[start : start + _BATCH][::-1]}, count
            )
        return [found[speed].chosen(slice(count)) for speed in speeds]

    def critical(self, order: float, top: float) -> list[float]:
        """The speeds up to ``top`` at which a fixed observer sees a wave of ``order`` times the speed."""
        if not (ratio := order - self._lag) and not self._n:
            return []
        self._complete(top, 0, ratio * top)
        for _ in range(_ROUNDS):
            speeds, shapes = self._critical(ratio, top * (1 + 1e-3))
            waves = Waves(ratio * speeds, order * speeds, shapes)
            errors = [self._refine(speed, waves.chosen(slice(i, i + 1))) for i, speed in enumerate(speeds)]
            if not any(grew for _, grew in errors):
                break
        self._check(max((error for error, _ in errors), default=0.0), top)
        return speeds[speeds <= top].tolist()

    def forces(self, speed: float, own: float, x: np.ndarray) -> np.ndarray:
        """The residual of one wave."""
        return self._residual(np.outer([1, speed**2, speed * own, -(own**2)], x))

    def _residual(self, vectors: np.ndarray) -> np.ndarray:
        """K, S, B and M, each times its own vector. The first two do nothing to a rigid motion."""
        if self._rigid:
            vectors[:2] -= total(vectors[:2] @ self._rigid_forces.T) @ self.basis[: self._rigid]
        return np.sum([term(x) for term, x in zip(self._terms, vectors, strict=True)], axis=0)

    def _waves(self, speed: float) -> Waves:
        """All of the basis, by the frequency that is seen. Of two that are equal, the backward one is first."""
        size, rigid, (k, s, b) = self._size, self._rigid, self._reduced
        lower = np.zeros((size, size - rigid))
        try:
            lower[rigid:] = np.linalg.cholesky((k + speed**2 * s)[rigid:, rigid:])
        except np.linalg.LinAlgError:
            raise AxifemError(
                f"At {speed:.6g} rad/s, the spin buckles the body with wavenumber {self._n}, so it has no frequencies "
                "there. Lower the speeds, which are in rad/s, or let the supports give way as the body swells."
            ) from None
        whole = np.block([[speed * b, lower], [lower.T, np.zeros((size - rigid,) * 2)]])
        own, vectors = np.linalg.eigh(whole)
        shapes = vectors[:size].T
        if not self._n:  # −ν is the same motion as ν
            own, shapes = own[size:], shapes[size:]
        elif rigid:  # a side shift stands still, and so does a tilt that does not spin
            still = np.argsort(np.abs(own))[:rigid]
            own[still[np.abs(own[still]) < 1e-9 * speed + 1e-12 * np.abs(own).max()]] = 0.0
        own, shapes = np.append(np.zeros(rigid), own), np.vstack([np.eye(rigid, size), shapes])
        seen = own + self._lag * speed
        order = np.argsort(np.abs(seen) * (1 + 1e-9 * np.sign(seen)), kind="stable")
        return Waves(own, seen, shapes / np.linalg.norm(shapes, axis=1, keepdims=True)).chosen(order)

    def _band(self, speed: float, waves: Waves, count: int, reach: float) -> tuple[float, float]:
        """The range of ν, round 0, that has the slowest ``count`` waves and ``reach`` in it."""
        edge, middle = abs(waves.seen[min(count, len(waves.seen)) - 1]) if count else 0.0, -self._lag * speed
        ends = [0.0, reach, *([middle - edge, middle + edge] if count else [])]
        return (min(ends) * (1 + 1e-3) if self._n else 0.0), max(ends) * (1 + 1e-3)

    def _wanted(self, speed: float, waves: Waves, count: int, reach: float = 0.0) -> Waves:
        low, high = self._band(speed, waves, count, reach)
        return waves.chosen((low <= waves.own) & (waves.own <= high) & (waves.own != 0))

    def _checked(self, waves: dict[float, Waves], count: int) -> dict[float, Waves]:
        """Those of several speeds, which one solve checks together. If that fails, each half is taken by itself."""
        speeds = list(waves)
        if len(speeds) == 1:
            return {speeds[0]: self._settle(speeds[0], count)}
        waves = {s: each if each.shapes.shape[1] == self._size else self._waves(s) for s, each in waves.items()}
        if self._joint_error({s: self._wanted(s, each, count) for s, each in waves.items()}) <= _TOLERANCE * len(
            speeds
        ):
            return waves
        faster, slower = speeds[len(speeds) // 2 :], speeds[: len(speeds) // 2]
        return self._checked({s: waves[s] for s in faster}, count) | self._checked({s: waves[s] for s in slower}, count)

    def _settle(self, speed: float, count: int, reach: float = 0.0) -> Waves:
        """Grow the basis until all waves in the band are true."""
        for _ in range(_ROUNDS):
            waves = self._waves(speed)
            error, grew = self._refine(speed, self._wanted(speed, waves, count, reach))
            if not grew:
                break
        self._check(error, speed)
        return waves

    def _complete(self, speed: float, count: int, reach: float = 0.0) -> None:
        """Settle, and look further until the basis has as many waves in the band as the pivots tell of."""
        for _ in range(_ROUNDS):
            low, high = self._band(speed, self._settle(speed, count, reach), count, reach)
            edges = {abs(low), high} if not speed or not self._n else {low, high}
            edges = edges - {0.0} if count or reach else {0.0}
            if (missing := sum(self._missing(speed, edge) for edge in sorted(edges))) <= 0:
                return
            if not self._explore(speed, 2 * missing + 8):
                return
        self._check(math.inf, speed)

    def _missing(self, speed: float, own: float) -> int:
        (k, s, b), (stiffness, centrifugal, gyroscopic, mass) = self._reduced, self._terms
        reduced = k + speed**2 * s + own * speed * b - own**2 * np.eye(self._size)
        known = int((np.linalg.eigvalsh(reduced) < 0).sum()) if own else 0
        data = stiffness.data + speed**2 * centrifugal.data + own * speed * gyroscopic.data - own**2 * mass.data
        springs = np.dot([1, speed**2, own * speed, -(own**2)], [term.springs for term in self._terms])
        try:
            return max(
                self._count(Term(self.block, data, springs), None if own else self._neutral).negatives - known, 0
            )
        except SingularError:
            return self._missing(speed, own * (1 + 1e-6)) if own else 0

    def _refine(self, speed: float, waves: Waves) -> tuple[float, bool]:
        """Their error, and whether the basis grew."""
        if (error := self._joint_error({speed: waves})) <= _TOLERANCE:
            return error, False
        before, least = self._size, _TOLERANCE / 10 / len(waves.own)
        shapes = self.shape(waves.shapes / np.sqrt(self._energies(speed, waves))[:, None])
        pairs = [
            self._corrected(speed, self.forces(speed, own, x))
            for own, x in zip(waves.own.tolist(), shapes, strict=True)
        ]
        for size, correction in sorted(pairs, key=lambda pair: -pair[0]):
            if size > least:
                self._add(correction, _NEW)
        return max(size for size, _ in pairs), self._size > before

    def _joint_error(self, wanted: dict[float, Waves]) -> float:
        """That of the sum of all their residuals, which takes one solve. It is infinite if no one factor suits all."""
        wanted = {speed: waves for speed, waves in wanted.items() if len(waves.own)}
        if not wanted:
            return 0.0
        middle = sorted(wanted)[len(wanted) // 2]
        if self._factor is None or not self._suits(self._factor[0], wanted):
            if not self._suits(middle, wanted):
                return math.inf
            self._factor = None
        weights, count = np.zeros((4, self._size)), 0
        for speed, waves in wanted.items():
            own, count = waves.own, count + len(waves.own)
            signs = np.where(np.cos(np.arange(count - len(own), count) ** 2) < 0, -1, 1)
            mixed = signs * np.linspace(0.8, 1.2, len(own)) / np.sqrt(self._energies(speed, waves))  # so none cancel
            factors = np.array([np.ones(len(own)), np.full(len(own), speed**2), speed * own, -(own**2)])
            weights[:, : waves.shapes.shape[1]] += factors * mixed @ waves.shapes
        return self._corrected(middle, self._residual(self.shape(weights)))[0]

    def _suits(self, factored: float, wanted: dict[float, Waves]) -> bool:
        """A factor that is much stiffer would hide the errors, and a much softer one would be slow to mend them."""
        ratios = np.concatenate([self._energies(factored, w) / self._energies(speed, w) for speed, w in wanted.items()])
        return bool(0.1 < ratios.min() <= ratios.max() < 10)

    def _energies(self, speed: float, waves: Waves) -> np.ndarray:
        """Twice that of the strain or of the motion, whichever is greater."""
        k, s, _ = self._reduced[:, : waves.shapes.shape[1], : waves.shapes.shape[1]]
        return np.maximum(np.einsum("wi,wi->w", waves.shapes @ (k + speed**2 * s), waves.shapes), waves.own**2)

    def _corrected(self, speed: float, forces: np.ndarray) -> tuple[float, np.ndarray]:
        """The displacement that these forces cause, after its energy."""
        if self._factor is None:
            term = self._terms[0] + speed**2 * self._terms[1]
            self._factor = speed, Factor.quick(term, self._neutral, solves=100)
        if self._rigid:
            forces = forces - total(self.basis[: self._rigid] @ forces) @ self._rigid_forces
        x = self._factor[1].solve(forces)
        return abs(float(total(x @ forces))), x

    def _explore(self, speed: float, count: int) -> bool:
        """Add a Krylov space from a new start, which leans to the slowest waves that the basis lacks."""
        self._runs, before = self._runs + 1, self._size
        x = np.random.default_rng([self._runs, comm.rank]).normal(size=self._basis.shape[1])
        for _ in range(min(count, self.block.unknowns - self._size)):
            if not self._add(self._corrected(speed, self._terms[3](x))[1], 1e-10):
                break
            x = self.basis[-1]
        return self._size > before

    def _add(self, x: np.ndarray, least: float) -> bool:
        """Unless it is nearly in the basis. ``least`` is the share of it that must be new."""
        mass, norms = self._terms[3], []
        for _ in range(2):
            weighted = mass(x)
            shares = total(np.append(self.basis @ weighted, x @ weighted))
            x = x - shares[:-1] @ self.basis
            norms.append(shares[-1])
        left = norms[1] - shares[:-1] @ shares[:-1]
        if self._size >= self.block.unknowns or left <= least**2 * norms[0]:
            return False
        if self._size >= MAX_BASIS:
            raise AxifemError(
                f"The waves need a basis of over {MAX_BASIS:,} shapes. Ask for fewer, or for lower speeds or orders."
            )
        self.block.constraints.project(x)
        self._append(x / math.sqrt(left))
        return True

    def _append(self, x: np.ndarray) -> None:
        if self._size == len(self._basis):
            self._basis = np.concatenate([self._basis, np.empty((max(self._size, 48), len(x)))])
        self._basis[self._size], self._size = x, self._size + 1
        rows = total(np.array([term(x) for term in self._terms[:3]]) @ self.basis.T)
        rows[:2, : self._rigid] = 0.0
        self._reduced = np.pad(self._reduced, ((0, 0), (0, 1), (0, 1)))
        self._reduced[:, -1] = self._reduced[:, :, -1] = rows

    def _critical(self, ratio: float, top: float) -> tuple[np.ndarray, np.ndarray]:
        """K x = Ω² W x, for ν = ``ratio`` Ω. Rigid motions have no K, so W alone ties them to the rest."""
        (k, s, b), rigid = self._reduced, self._rigid
        w = ratio**2 * np.eye(self._size) - ratio * b - s
        values, vectors = np.linalg.eigh(w[:rigid, :rigid])
        kept = np.abs(values) > 1e-9 * (1 + ratio**2)
        tied = -(vectors[:, kept] / values[kept]) @ vectors[:, kept].T @ w[:rigid, rigid:]
        unit = np.linalg.inv(np.linalg.cholesky(k[rigid:, rigid:]))
        spread = np.vstack([tied, np.eye(self._size - rigid)]) @ unit.T
        values, vectors = np.linalg.eigh(spread.T @ w @ spread)
        chosen = np.flatnonzero(values * top**2 >= 1)[::-1]
        return values[chosen] ** -0.5, (spread @ vectors[:, chosen]).T

    def _check(self, error: float, speed: float) -> None:
        if not error <= _ROUGH:
            raise AxifemError(
                f"The waves do not converge at {speed:.6g} rad/s. The body may be too slender for the digits at hand: "
                "use fewer cells across a thin wall. Otherwise ask for fewer waves, or lower speeds."
            )
