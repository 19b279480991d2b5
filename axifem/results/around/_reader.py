"""All that the states of one summed analysis share in working out their results."""

import functools
import weakref
from collections.abc import Callable

import numpy as np

from axifem.algebra._operators import Operators
from axifem.mesh._mesh import Names
from axifem.physics._problem import Problem
from axifem.physics._where import Where, listed
from axifem.physics.around._expansion import Expansion
from axifem.results._energy import Energies, Energy
from axifem.results._fields import Around, Fields
from axifem.results._quantities import MOTIONS
from axifem.results._reactions import Reaction, WholeReaction
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.results.around._spots import Spots
from axifem.results.around._sum import Sum
from axifem.results.heat._thermometer import has_temperature, thermometer_of


class SumReader:
    """The nodes, their sides and the probes are those of one ``outline``, whose ``reader`` reads every term."""

    def __init__(self, expansion: Expansion, body: Problem) -> None:
        self.outline = Operators(expansion.outline(body))
        self.reader, self.spots = Reader(self.outline), Spots(body.space, expansion)
        self._own: dict[Operators, Reader] = {}
        self._latest: tuple[weakref.ref[Sum], str, np.ndarray] | None = None

    def of_term(self, term: Solution) -> Reader:
        if term.operators not in self._own:
            self._own[term.operators] = Reader(term.operators)
        return self._own[term.operators]

    def table(self, summed: Sum, source: str) -> np.ndarray:
        """A field's factors at this rank's spots: (terms, spots, components)."""
        if self._latest is not None and self._latest[0]() is summed and self._latest[1] == source:
            return self._latest[2]
        stress, rows = self.reader.stress(summed.mean.time), slice(0, 6) if source == "stress" else slice(6, 12)
        if source == "temperature":
            return self._stacked(summed, functools.partial(self._temperature, summed))
        if source in MOTIONS:
            return self._stacked(summed, lambda term: term.nodal(MOTIONS.index(source))[stress.nodes])
        self._latest = None
        self._latest = weakref.ref(summed), source, self._stacked(summed, lambda term: stress(term)[rows].T)
        return self._latest[2]

    def forget(self) -> None:
        self._latest = None

    def at_points(self, summed: Sum, source: str, points: np.ndarray, region: Names | None) -> np.ndarray:
        """The same at any (points, 2), on every rank."""
        if source == "temperature":
            self._need_temperature(summed)
            blank = np.zeros(len(points))
            return self._stacked(
                summed,
                lambda t: (thermometer_of(t).at(t.time, points, region) if has_temperature(t) else blank)[:, None],
            )
        place = self.reader.probes.place(points, region)
        if source in MOTIONS:
            return self._stacked(summed, lambda term: place.motion(term, MOTIONS.index(source)))
        if region is None:
            place.warn_of_jump(summed.mean.time)
        return self._stacked(
            summed, lambda term: place.tensors(term)[:, slice(0, 6) if source == "stress" else slice(6, 12)]
        )

    def reaction(self, summed: Sum, where: Where) -> Reaction:
        """Only the wavenumbers 0 and 1 have resultants. The second family is the first, turned by a right angle."""
        where, keys = listed(where), ((0, 0), (1, 0), (1, 1))
        mean, x, y = (self.of_term(t).reactions(t, where) if (t := summed.terms.get(k)) else Reaction() for k in keys)
        reaction = WholeReaction(*mean[:3], x.moment)
        reaction.force_x, reaction.force_y, reaction.moment_x = x.force_r, y.force_r, 0.0 - y.moment
        return reaction

    def energies(self, summed: Sum) -> np.ndarray:
        """Those of each term, which add: (terms, 2)."""
        terms = zip(summed.waves.weights, summed.terms.values(), strict=True)
        return np.array([weight**2 * np.array(self.energy(term)) for weight, term in terms])

    def energy(self, term: Solution) -> Energy:
        if term.kind == "transient":  # whose matrices are in use
            return self.of_term(term).energies(term)
        energy = Energies(term.operators)(term)
        term.operators.release()
        return energy

    def fields(self, summed: Sum) -> Fields | None:
        """On rank 0; on the others, None."""
        first, tables = None, dict[str, np.ndarray]()
        for index, term in enumerate(summed.terms.values()):
            if (fields := self.reader.fields(term)) is not None:
                first = first or fields
                for name, values in Around.of(fields).tables.items():
                    if name not in tables:
                        tables[name] = np.zeros((len(summed.terms), *values.shape[1:]), dtype=values.dtype)
                    tables[name][index] = values[0]
        return first and Around(summed.waves, tables).fields(first)

    def _temperature(self, summed: Sum, term: Solution) -> np.ndarray:
        self._need_temperature(summed)
        stress = self.reader.stress(term.time)
        values = np.zeros((len(stress.nodes), 1))
        if has_temperature(term):
            values[stress.spots, 0] = thermometer_of(term).at_nodes(term.time)
        return values

    @staticmethod
    def _need_temperature(summed: Sum) -> None:
        if not any(map(has_temperature, summed.terms.values())):
            thermometer_of(summed.mean)  # which refuses

    @staticmethod
    def _stacked(summed: Sum, read: Callable[[Solution], np.ndarray]) -> np.ndarray:
        first = read(summed.mean)
        table = np.empty((len(summed.terms), *first.shape), dtype=first.dtype)
        for row, term in zip(table, summed.terms.values(), strict=True):
            row[:] = first if term is summed.mean else read(term)
        return table
