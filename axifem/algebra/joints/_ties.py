"""Rigid joints, G u = 0, as a part of the projector onto the displacements that are allowed."""

import numpy as np
import scipy.linalg
from scipy import sparse
from scipy.sparse.linalg import splu

from axifem.algebra._assembly import Components
from axifem.algebra._constraints import Constraints
from axifem.algebra._pattern import Pattern
from axifem.algebra.joints._rows import Rows, held_columns
from axifem.physics._supports import Supports
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import on_root

MAX_TIES = 6000
_DEPENDENT = 1e-10  # the square of what is left of a unit row, beside the supports and the other rows


class Ties:
    """Of the unit rows that are given, ``kept`` are those that the supports and the others do not imply."""

    def __init__(self, rows: Rows, names: np.ndarray, supports: Supports, components: Components) -> None:
        if len(rows) > MAX_TIES:
            raise AxifemError(
                f"{' and '.join(dict.fromkeys(names))} tie {len(rows):,} unknowns, and the limit is {MAX_TIES:,}. Use "
                "larger cells along them."
            )
        allowed = rows.allowed(supports, components)
        gram = sparse.csr_array(allowed.whole @ allowed.whole.T)
        self.kept = on_root(lambda: _independent(gram.toarray()))
        self.rows, self.allowed = rows.chosen(self.kept), allowed.chosen(self.kept)
        self._factor = splu(gram[self.kept][:, self.kept].tocsc()) if len(self.kept) else None
        self._names, self._overlaps = names, gram[:, self.kept]
        self.implied = len(rows) - len(self.kept)
        self._chosen, columns = held_columns(supports, components)
        self._on_held = rows.whole[:, columns]

    def subtract(self, values: np.ndarray, vector: np.ndarray) -> None:
        """Take from a vector the least motion that the supports allow and that gives the kept rows these values."""
        self.allowed.add(-self._solved(values), vector)

    def check(self, held: np.ndarray) -> None:
        """The rows that were left out must hold too."""
        if self.implied and (moved := self._on_held @ held[self._chosen]).any():
            left = np.abs(moved - self._overlaps @ self._solved(moved[self.kept]))
            if left.max() > 1e-4 * np.abs(held[self._chosen]).max():
                raise AxifemError(
                    f"A support prescribes a motion that {self._names[left.argmax()]} forbids. Make them agree where "
                    "they meet, or leave one out there."
                )

    def _solved(self, values: np.ndarray) -> np.ndarray:
        if np.iscomplexobj(values):
            return self._solved(values.real) + 1j * self._solved(values.imag)
        return values if self._factor is None else self._factor.solve(values)


def _independent(gram: np.ndarray) -> np.ndarray:
    if gram.diagonal().max(initial=0) <= _DEPENDENT:
        return np.empty(0, dtype=np.int64)
    # Round-off must not choose between equal rows, as it differs with the count of ranks.
    gram[np.diag_indices_from(gram)] *= 1 + 1e-12 * np.linspace(1, 0, len(gram))
    _, order, rank, _ = scipy.linalg.lapack.dpstrf(gram, tol=_DEPENDENT)
    return np.sort(order[:rank] - 1)


class TiedConstraints(Constraints):
    """``project`` and ``impose`` are collective here. ``restrict`` leaves the ties to the solver's border."""

    def __init__(self, pattern: Pattern, supports: Supports, components: Components, ties: Ties) -> None:
        super().__init__(pattern, supports, components)
        self._ties = ties

    def project(self, vector: np.ndarray) -> None:
        self.release(vector)
        self._ties.subtract(self._ties.rows.times(vector), vector)

    def impose(self, vector: np.ndarray, held: np.ndarray) -> None:
        self._ties.check(held)
        self.release(vector)
        vector[self.places] = held[self.own]
        self._ties.subtract(self._ties.rows.times(vector), vector)
