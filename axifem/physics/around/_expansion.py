"""A model whose loads vary round the axis, as one problem for each wavenumber and family."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import ufl

from axifem.physics._problem import Problem
from axifem.physics._supports import Supports
from axifem.physics._value import Value
from axifem.physics.around._given import Wanted
from axifem.physics.around._pieces import EntangledPiece, Piece
from axifem.physics.around._splitting import split_loads, split_value, varies
from axifem.physics.around._waves import Key, Waves
from axifem.physics.heat._heated import heatings
from axifem.runtime._errors import AxifemError


def refuse_coupling(problem: Problem) -> None:
    """Refuse what would let one wavenumber act on another."""
    problem.need_linear("a sum of wavenumbers")
    for part in problem.parts:
        for load in filter(varies, heatings(problem) if part.tables else ()):
            raise AxifemError(
                f"{load.name} varies round the axis, and so would the tables of {part.name}, which couples the "
                "wavenumbers. Give E and expansion as numbers, at the mean temperature."
            )


class Expansion:
    """``times`` are a few of those at which it will be solved. Unless 0 is ``wanted``, the mean term is at rest."""

    def __init__(self, problem: Problem, wanted: Wanted, times: Sequence[float]) -> None:
        self.wanted, self.with_mean = wanted, wanted == "all" or 0 in wanted
        self._problem, self._space = problem, problem.space
        self._unmoved: dict[int, Supports] = {}
        self._plain, self.loads = split_loads(problem, times)
        self._motions = {
            (action, key): split_value(problem, action, key, times)
            for action in problem.supports.actions
            for key in action.values
        }
        self.pieces = self.loads + [piece for pieces in self._motions.values() for piece in pieces]
        self.endless = any(piece.endless for piece in self.pieces)
        self.leading = max((piece.leading for piece in self.pieces), default=0)
        self.sharpness = max((piece.sharpness for piece in self.pieces), default=0)
        self.keys: set[Key] = set().union(*(piece.keys for piece in self.pieces))
        if not all(load.is_zero for load in self._plain):
            self.keys.add((0, 0))

    def untouched(self, wavenumbers: Sequence[int]) -> list[str]:
        """The loads that have none of these wavenumbers."""
        found: dict[str, set[int]] = {load.name: {0} for load in self._plain if not load.is_zero}
        for piece in self.pieces:
            for name in piece.names:
                found.setdefault(name, set()).update(n for n, _ in piece.keys)
        return [name for name, own in found.items() if own and own.isdisjoint(wavenumbers)]

    def term(self, key: Key, body: Problem) -> Problem:
        """``body`` has the moduli. The mean term also keeps the reference of each temperature."""
        if (mean := key == (0, 0)) and not self.with_mean:
            return replace(body, loads=[], supports=self._still(0))
        pieces = [each for each in self.loads if key in each.keys or (mean and each.action.reference)]
        loads = self._plain * mean + [piece.load(key) for piece in pieces]
        return replace(body, wavenumber=key[0], loads=loads, supports=self._supports(key))

    def outline(self, body: Problem) -> Problem:
        """One with every load in its place, to tell where the stress may jump or have no bound. It is not solved."""
        return replace(body, loads=self._plain + [piece.action for piece in self.loads], supports=self._still(0))

    def factors(self, waves: Waves, angle: float, time: float) -> np.ndarray:
        """Those on the loads of the ``outline`` that give the sum's load at an angle."""
        shapes, keys = waves.shapes(np.array([angle])), list(zip(waves.numbers, waves.families, strict=True))
        for each in shapes:
            each[0] *= self.with_mean
        sums = [shapes[p.component == "theta"][:, 0] @ [p.factor(key) for key in keys] for p in self.loads]
        return self.outline(self._problem).factors(time) * np.append(np.full(len(self._plain), self.with_mean), sums)

    def _supports(self, key: Key) -> Supports:
        if not any(key in piece.keys for pieces in self._motions.values() for piece in pieces):
            return self._still(min(key[0], 2))
        actions = [
            replace(action, values={c: share_of(self._motions[action, c], key, v) for c, v in action.values.items()})
            for action in self._problem.supports.actions
        ]
        return Supports(self._space, key[0], actions)

    def _still(self, n: int) -> Supports:
        if n not in self._unmoved:
            self._unmoved[n] = self._problem.supports.at_rest(n)
        return self._unmoved[n]


def share_of(pieces: list[Piece], key: Key, whole: Value) -> Value:
    """One term's share in a value."""
    present = [piece for piece in pieces if key in piece.keys]
    if present and isinstance(present[0], EntangledPiece):
        return present[0].value(key)
    terms = (piece.factor(key) * piece.action.values[piece.component].expression for piece in present)
    return Value(whole.mesh, whole.name, sum(terms, ufl.as_ufl(0.0)))
