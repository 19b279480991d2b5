"""A model's loads as vectors. One whose values do not depend on time is assembled once."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from axifem.algebra._assembly import Assembler
from axifem.algebra._block import Block
from axifem.physics._load_forms import Forces, distributed, unit_force
from axifem.physics._loads import COMPONENTS, Action
from axifem.physics._problem import Problem
from axifem.physics._value import Value
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere


@dataclass
class _Term:
    index: int
    load: Action
    total: Value | None = None  # of a force, which scales the vectors
    varying: list[Forces] | None = None
    time: float | None = None  # at which the varying forces were last assembled
    vectors: dict[Block, np.ndarray] = field(default_factory=dict)  # for the blocks that it may excite


class Loads:
    def __init__(self, problem: Problem, assembler: Assembler, blocks: list[Block]) -> None:
        self._space, self._blocks = problem.space, blocks
        self._terms = []
        for index, load in enumerate(problem.loads):
            if load.kind == "gravity" and load.forces is None and problem.joints is not None and not load.is_zero:
                for weight in problem.joints.weights():
                    if load.values["g"].in_space:
                        raise AxifemError("An attached body needs a gravity that is the same everywhere. Use a number.")
                    self._terms.append(self._fixed(_Term(index, load, load.values["g"]), weight))
            if load.kind == "force" and load.forces is None:
                for key, value in load.values.items():
                    if not value.is_zero:
                        self._terms.append(self._fixed(_Term(index, load, value), unit_force(problem, load, key)))
            elif load.in_time:
                term = _Term(index, load, varying=distributed(problem, load, assembler.pressures))
                acting = {
                    COMPONENTS.index(k) if k in COMPONENTS else 0 for k, v in load.values.items() if not v.is_zero
                }
                term.vectors = {block: np.empty(0) for block in blocks if acting & set(block.components)}
                self._terms.append(term)
            elif not load.is_zero:
                forces = sum(each(0.0) for each in distributed(problem, load, assembler.pressures))
                self._terms.append(self._fixed(_Term(index, load), np.asarray(forces)))

    def excite(self, block: Block) -> bool:
        return any(block in term.vectors for term in self._terms)

    def each(self, block: Block, t: float, factors: np.ndarray) -> Iterator[tuple[Action, float, np.ndarray]]:
        """Each load on the block, with a factor and the vector that it multiplies."""
        for term in self._terms:
            if block in term.vectors and factors[term.index]:
                if term.varying and term.time != t:
                    forces = self._whole(term, np.asarray(sum(each(t) for each in term.varying)), f" at t = {t:g}")
                    term.time, term.vectors = t, {excited: excited.share(forces) for excited in term.vectors}
                yield term.load, factors[term.index] * (term.total.now(t) if term.total else 1), term.vectors[block]

    def vector(self, block: Block, t: float, factors: np.ndarray) -> np.ndarray:
        """F, as a new array."""
        terms = (factor * vector for _, factor, vector in self.each(block, t, factors))
        result = next(terms, None)
        if result is None:
            return np.zeros(self._space.owned * block.width)
        for term in terms:
            result += term
        return result

    def _fixed(self, term: _Term, forces: np.ndarray) -> _Term:
        forces = self._whole(term, forces, "")
        shares = {block: block.share(forces) for block in self._blocks}
        term.vectors = {block: share for block, share in shares.items() if anywhere(share.any())}
        return term

    def _whole(self, term: _Term, forces: np.ndarray, when: str) -> np.ndarray:
        if anywhere(not np.isfinite(forces).all()):
            raise AxifemError(
                f"The load {term.load.name} is not finite{when}. Look for a division by zero, an overflow, or the root "
                "or logarithm of a negative number."
            )
        return self._space.summed(forces)
