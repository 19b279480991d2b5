"""Operators whose stiffness has that of a preload in it, so that any analysis and any result can use them."""

import functools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from axifem.algebra._assembly import Components
from axifem.algebra._block import Block
from axifem.algebra._operators import Operators
from axifem.algebra._pattern import Pattern
from axifem.algebra.joints._links import Links
from axifem.algebra.joints._rows import Rows
from axifem.algebra.preload._stiffening import Stiffening
from axifem.physics._problem import Problem
from axifem.physics.joints._link import Link
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import total


class Preloaded(Operators):
    """The ``steady`` preload is in the stiffness. The rows of the ``spare`` links are there for other terms to use.

    For wavenumber 0, torsion and Coriolis forces join u_θ to the rest. ``coupled`` then gives a single block.
    """

    blocks: list["PreloadedBlock"]  # type: ignore[assignment]

    def __init__(
        self, plain: Operators, steady: Stiffening | None, spare: Sequence[Link] = (), *, coupled: bool = False
    ) -> None:
        problem = plain.problem
        self.problem, self.assembler, self.steady = problem, plain.assembler, steady
        coupled |= steady is not None and steady.prestress.twisted
        turning = [] if steady is None else steady.links(problem)
        groups = [plain.blocks] if coupled else [[block] for block in plain.blocks]
        self.blocks = [PreloadedBlock(group, steady, turning, list(spare)) for group in groups]


class PreloadedBlock(Block):
    """It stands for one ``plain`` block, or for two that are coupled."""

    def __init__(self, plain: list[Block], steady: Stiffening | None, turning: list[Link], spare: list[Link]) -> None:
        first, components = plain[0], tuple(c for block in plain for c in block.components)
        super().__init__(first.problem, first.assembler, components, [])
        self.plain, self.steady, self._turning = plain, steady, turning
        given = next((block.links.given for block in plain if block.links is not None), [])
        if turning or spare or (given and len(plain) > 1):
            self.links = _Turning(self.problem, components, given, turning, spare) or None
        else:
            self.links = first.links
        self.unknowns -= len(self.links.rigid) if self.links else 0
        for block in plain:  # only their supports and joints are used, which need no matrix of their own
            block.__dict__["pattern"] = self.pattern

    @functools.cached_property
    def elastic(self) -> np.ndarray:
        """K without the preload."""
        data = self.assembler.stiffness(self.components, [1.0] * len(self.problem.parts))
        if not np.isfinite(total(data.sum())):
            raise AxifemError("The stiffness is not finite. Check E, and choose units that bring it nearer to 1.")
        return data

    @functools.cached_property
    def pattern(self) -> Pattern:
        _ = self.elastic
        return self.assembler.pattern

    @functools.cached_property
    def stiffening(self) -> np.ndarray | None:
        """The preload's share, whose imaginary part the stiffness lacks."""
        steady = self.steady
        return None if steady is None else steady.data(self.problem.wavenumber, self.components, self.assembler)

    @functools.cached_property
    def stiffness(self) -> np.ndarray:
        return self.elastic if self.stiffening is None else self.elastic + self.stiffening.real

    @functools.cached_property
    def loss(self) -> np.ndarray | None:
        """The material loses energy as it strains, and the preload loses none."""
        factors = [part.loss_factor for part in self.problem.parts]
        return self.assembler.stiffness(self.components, factors) if any(factors) else None

    def harmonic_terms(self, omega: float) -> dict[str, complex]:
        terms = super().harmonic_terms(omega) | {"stiffness": complex(1, omega * self.problem.stiffness_damping)}
        return terms if self.loss is None else terms | {"loss": 1j}

    def springs(self, links: Sequence[Link] | None = None) -> np.ndarray:
        """The factor on each elastic row that these spare links give, or by default the steady preload."""
        if isinstance(self.links, _Turning):
            return self.links.factors(self._turning if links is None else links)
        return np.zeros(0 if self.links is None else len(self.links.sprung))


class _Turning(Links):
    """Joints with further rows, whose stiffness may have either sign, and which hold nothing still."""

    def __init__(
        self, problem: Problem, components: Components, given: list[Link], turning: list[Link], spare: list[Link]
    ) -> None:
        self._added = turning + spare
        super().__init__(problem, components, given + [replace(link, stiffness=1.0) for link in self._added])
        self._first = sum(link.rows.shape[0] for link in given)
        self._own = self.sprung >= self._first
        self._squares = self.stiffness[self._own]  # of the rows' lengths
        self.stiffness = np.where(self._own, self.factors(turning), self.stiffness)

    def factors(self, links: Sequence[Link]) -> np.ndarray:
        values = [np.broadcast_to(link.stiffness, link.rows.shape[0]) * (link in links) for link in self._added]
        factors = np.zeros(len(self.sprung))
        factors[self._own] = np.concatenate([[], *values])[self.sprung[self._own] - self._first] * self._squares
        return factors

    def grips(self) -> list[Rows]:
        return [self.ties.rows, self.elastic.chosen(np.flatnonzero(self.stiffness * ~self._own))]
