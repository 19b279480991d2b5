"""The largest value in the whole body: first its angle, and then its place and its error in the section there."""

import functools
import math
from dataclasses import replace

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics.around._waves import Waves
from axifem.results._peak import Peak, PeakSearch
from axifem.results._quantities import MOTIONS, Quantity
from axifem.results._singular import POINT_SUPPORT, Spot, spots
from axifem.results._stress_error import StressError
from axifem.results.around._reader import SumReader
from axifem.results.around._scan import ceiling_of, crests, highest, ranking, values_of
from axifem.results.around._sum import Sum
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere, comm, total


def peak_of(reader: SumReader, summed: Sum, quantity: Quantity, where: Names | None, *, regular: bool = False) -> Peak:
    """With ``regular``, only away from the singular points."""
    if quantity.source in ("region", "flux"):
        raise AxifemError(f"A state has no peak of {quantity.words.lower()}. Name a field such as 'von_mises'.")
    found = singular_spots(reader, summed)
    chosen = Slice(reader, summed, 0.0, found).candidates(where, regular=regular)
    table = reader.table(summed, quantity.source)
    rivals = crests(summed.waves, table[:, chosen], ranking(quantity), ceiling_of(quantity))
    angle = highest([crest for share in comm.allgather(rivals) for crest in share]).angle
    peak = Slice(reader, summed, angle, found).find(quantity, where, regular=regular)
    if reader.spots.near(np.array([complex(peak.r, peak.z)]), np.array([angle]))[0] and quantity.source in MOTIONS:
        peak = Peak(peak.value, complex(peak.r, peak.z), True, lambda: math.inf)
    peak.angle = angle
    return peak


def singular_spots(reader: SumReader, summed: Sum) -> list[Spot]:
    """A point support that no term loads is none."""
    terms = [term for term in summed.terms.values() if term.vectors(0)]
    lobed = any(term.problem.wavenumber > 1 for term in terms)
    moving = {
        c for term in terms[:4] for block, u in term.vectors(0).items() if anywhere(u.any()) for c in block.components
    }
    found = spots(reader.outline.problem, {0, 1, 2} if lobed else moving)
    if not lobed and any(spot.cause == POINT_SUPPORT for spot in found):
        loaded = {spot.point for term in terms for spot in reader.of_term(term).spots(term)}
        found = [spot for spot in found if spot.cause != POINT_SUPPORT or spot.point in loaded]
    return list(dict.fromkeys(found)) + reader.spots.lines()


class Slice(PeakSearch):
    """The section at one angle, as if it were a state of wavenumber 0."""

    def __init__(self, reader: SumReader, summed: Sum, angle: float, found: list[Spot]) -> None:
        self._reader, self._summed, self._angle, time = reader, summed, angle, summed.mean.time
        u = self._nodal(summed.waves)
        solution = replace(
            summed.mean,
            operators=reader.outline,
            motion=({block: block.share(u) for block in reader.outline.blocks},),
            factors=summed.expansion.factors(summed.waves, angle, time),
        )
        super().__init__(solution, reader.reader.stress(time), found, lambda: reader.reader.recovered(time))

    def candidates(self, where: Names | None, *, regular: bool) -> np.ndarray:
        """The spots among which ``find`` looks."""
        chosen = np.unique(self._spots_on(*self._within(where)))
        apart = chosen[~self.near_spots(self._places[chosen], singular=True)] if regular else chosen
        return apart if anywhere(len(apart)) else chosen

    @functools.cached_property
    def tensors(self) -> np.ndarray:
        return np.hstack([self._arrays_of("stress"), self._arrays_of("strain")]).T

    @functools.cached_property
    def errors(self) -> StressError:
        """The strain that comes of a change with θ is exact at the nodes, and so it is left out."""
        waves, tensors, nodes = self._summed.waves, self.tensors.copy(), self.stress.nodes
        # The slope of either shape is n times that of the other family, with a sign.
        turned = Waves(waves.numbers, 1 - waves.families, waves.weights * waves.numbers * (2 * waves.families - 1))
        radii = self._space.points[nodes, 0]
        tensors[[10, 11, 8]] -= (self._nodal(turned)[nodes] * [0.5, 0.5, 1]).T / np.where(radii > 0, radii, np.inf)
        return StressError(self._recovery(), self._solution, tensors)

    def _nodal(self, waves: Waves) -> np.ndarray:
        even, odd = waves.shapes(np.array([self._angle]))
        shares = zip(np.hstack([even, even, odd]), self._summed.terms.values(), strict=True)
        return np.asarray(sum(share * term.nodal(0) for share, term in shares))

    def _arrays_of(self, source: str, waves: Waves | None = None) -> np.ndarray:
        return (waves or self._summed.waves).slice(self._reader.table(self._summed, source), self._angle)

    def _arrays(self, quantity: Quantity) -> np.ndarray:
        return self._arrays_of(quantity.source)

    def _error(self, quantity: Quantity, value: float, point: complex) -> float:
        if self._solution.kind != "static" or (halved := self._summed.halved) is None:
            return math.nan
        if self._summed.complete or not value:
            return super()._error(quantity, value, point)
        gaps = np.abs(self._places - point)
        nearest = gaps <= min(comm.allgather(gaps.min(initial=np.inf))) * (1 + 1e-9)
        whole, half = (values_of(quantity, self._arrays_of(quantity.source, w)[nearest]) for w in (None, halved))
        change, count = total([np.abs(whole - half).sum(), len(whole)])
        return super()._error(quantity, value, point) + float(change / count / abs(value))
