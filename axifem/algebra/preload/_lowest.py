"""The lowest positive λ of (K + λ G) x = 0, where K is definite and G is not.

K + σ G has as many negative pivots as there are λ between 0 and σ. So a σ is found just below the lowest, where that
matrix is definite. Lanczos's method then gives the largest μ = 1/(λ − σ) of −G x = μ (K + σ G) x, which neither the
negative λ nor a cluster can hide. A last count confirms that none was missed.
"""

import math
from typing import NamedTuple

import numpy as np

from axifem.algebra._substructures import SingularError
from axifem.algebra.preload._neutral import Neutral
from axifem.algebra.preload._term import Factor, Factoriser, Term
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, total

TIE = 1e-5  # factors that are nearer than this share are not told apart by a count
_ROUNDS = 40


class UnstableError(Exception):
    """K + σ G is not definite for any small σ."""


class Root(NamedTuple):
    factor: float
    shape: np.ndarray


class Pencil:
    def __init__(self, stiffness: Term, stiffening: Term, neutral: Neutral, factorise: Factoriser) -> None:
        self.stiffness, self.stiffening, self.neutral, self._factorise = stiffness, stiffening, neutral, factorise
        self.block, self._runs = stiffness.block, 0
        self._kind = np.result_type(stiffness.data, stiffening.data)

    def at(self, factor: float) -> Term:
        return self.stiffness + factor * self.stiffening

    def factor(self, shift: float) -> Factor:
        """It serves until the next one is made."""
        try:
            return self._factorise(self.at(shift), self.neutral)
        except SingularError:
            if not shift:
                raise
            return self._factorise(self.at(shift * (1 - 1e-9)), self.neutral)

    def below(self, factor: float) -> int:
        return self.factor(factor).negatives if self.block.unknowns else 0

    def lowest(self, count: int, limit: float, *, tolerance: float = 1e-8) -> list[Root]:
        """Up to ``count`` of those below the limit, from low to high."""
        within = self.below(limit)
        if not (wanted := min(count, within)):
            return []
        found, shift = self._converged(wanted, [], None, limit, tolerance)
        while wanted < within:  # one Krylov space holds a single mode of each factor
            edge = found[wanted - 1].factor * (1 - max(TIE, 10 * tolerance))
            if (missing := self.below(edge) - sum(root.factor < edge for root in found)) <= 0:
                break
            more, shift = self._converged(min(missing, wanted), found, shift, found[0].factor, tolerance)
            found = sorted(found + more, key=lambda root: root.factor)
            if more[0].factor >= edge:  # round-off has misled the count
                break
        while wanted == within and found[-1].factor > limit * (1 + TIE):  # a repeated one has been passed over
            more, shift = self._converged(1, found, shift, found[0].factor, tolerance)
            if more[0].factor >= found[-1].factor:
                break
            found = sorted(found[:-1] + more, key=lambda root: root.factor)
        return found[:wanted]

    def _converged(
        self, wanted: int, known: list[Root], low: float | None, high: float, tolerance: float
    ) -> tuple[list[Root], float]:
        """So many more than the known ones, and a σ at which the matrix is definite. ``high`` is above the lowest."""
        low, factor = self._first_shift(high) if low is None else (low, self.factor(low))
        steps, start = 12 if not known else 30 + 3 * wanted, None
        for _ in range(_ROUNDS):
            roots, done = self._lanczos(factor, low, wanted, known, steps, start, tolerance)
            if done:
                return roots, low
            start = np.sum([root.shape for root in roots], axis=0) if roots else None
            steps = min(max(int(1.3 * steps), 24 + 4 * wanted), 200 + 4 * wanted)
            high = min([high, *(root.factor for root in roots)])
            if high - low > 0.1 * TIE * high:
                trial = low + 0.9 * (high - low)
                while (factor := self.factor(trial)).negatives and trial > low:
                    high, trial = trial, low + 0.3 * (trial - low) if trial - low > 1e-8 * high else low
                low = trial
        raise AxifemError(
            f"The factors of wavenumber {self.block.problem.wavenumber} lie too close together near {high:.6g} to "
            "converge. Ask for fewer, or leave that one out with wavenumbers=."
        )

    def _first_shift(self, high: float) -> tuple[float, Factor]:
        """Zero, unless only the loads hold a rigid motion."""
        for shift in [high * 0.1**i for i in range(1, 13)] if self.neutral.held else [0.0]:
            if not (factor := self.factor(shift)).negatives:
                return shift, factor
        raise UnstableError

    def _lanczos(
        self,
        factor: Factor,
        shift: float,
        wanted: int,
        known: list[Root],
        steps: int,
        start: np.ndarray | None,
        tolerance: float,
    ) -> tuple[list[Root], bool]:
        """The vectors are orthonormal under K + σ G. Their forces are kept beside them, so it is never multiplied."""
        block, first = self.block, len(known)
        size = block.problem.space.owned * block.width
        vectors, forces = np.zeros((2, first + steps + 1, size), dtype=self._kind)
        projected = np.zeros((steps, steps), dtype=self._kind)

        def append(i: int, force: np.ndarray) -> tuple[np.ndarray, float]:
            """The force's share along each vector before, and the size of what is left."""
            block.constraints.project(force)
            shares = np.zeros(i, dtype=self._kind)
            for _ in range(2):
                again = total(vectors[:i] @ force.conj()).conj()
                force, shares = force - again @ forces[:i], shares + again
            vector = factor.solve(force)
            norm = math.sqrt(max(float(total(np.vdot(vector, force).real)), 0.0))
            if norm:
                vectors[i], forces[i] = vector / norm, force / norm
            return shares, norm

        for i, root in enumerate(known):
            append(i, self.stiffening(root.shape).astype(self._kind))
        if start is None:
            self._runs += 1
            start = np.random.default_rng([self._runs, comm.rank]).normal(size=size)
            start = factor.solve(self.stiffening(start))
        append(first, self.stiffening(start).astype(self._kind))
        for step in range(steps):
            shares, norm = append(first + step + 1, -self.stiffening(vectors[first + step]))
            projected[: step + 1, step] = shares[first:]
            values, mixes = np.linalg.eigh(projected[: step + 1, : step + 1], UPLO="U")
            spent = norm <= 1e-12 * np.abs(values).max()
            chosen = np.flatnonzero(values > 1e-13 * np.abs(values).max())[::-1][:wanted]
            errors = norm * np.abs(mixes[-1, chosen]) / values[chosen] / (1 + shift * values[chosen])
            done = len(chosen) == wanted and bool((errors <= tolerance).all())
            if done or spent:
                break
        shapes = mixes[:, chosen].T @ vectors[first : first + step + 1]
        roots = [Root(shift + 1 / value, shape) for value, shape in zip(values[chosen].tolist(), shapes, strict=True)]
        if spent and 0 < len(roots) < wanted:  # the space is used up, so the rest repeat these
            more, done = self._lanczos(factor, shift, wanted - len(roots), known + roots, steps, None, tolerance)
            roots = sorted(roots + more, key=lambda root: root.factor)
        return roots, done
