"""A state that is a sum of wavenumbers."""

import functools
from typing import NoReturn

import numpy as np
from numpy.typing import ArrayLike

from axifem.files._storing_sums import store_sum
from axifem.mesh._mesh import Names
from axifem.mesh._section import Section, section_of
from axifem.physics._loads import Point
from axifem.physics._where import Where
from axifem.results._energy import Energy
from axifem.results._fields import Fields
from axifem.results._linearize import Linearized
from axifem.results._peak import Peak
from axifem.results._quantities import MOTIONS, check_field
from axifem.results._reactions import Reaction
from axifem.results._tensors import Reading, Stress, split, stress_tuple
from axifem.results.around._peak import peak_of
from axifem.results.around._probes import Probe, each_term, linearized
from axifem.results.around._reader import SumReader
from axifem.results.around._sum import Sum
from axifem.results.around._truncation import truncation
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, as_path
from axifem.state._state import State

type Angles = ArrayLike | None


class Summed(State):
    """A ``State`` of the whole body, whose probes give true values. ``State`` explains its members."""

    def __init__(self, summed: Sum, reader: SumReader, error: float | None = None) -> None:
        self._sum, self._sums, self._reader, self._error = summed, reader, reader.reader, error

    def __repr__(self) -> str:
        when = f"t = {self.time:g}" if self.frequency is None else f"{self.frequency:g} Hz"
        return f"<State at {when}, summed to wavenumber {max(self.wavenumbers, default=0)}>"

    @property
    def _solution(self) -> NoReturn:  # type: ignore[override]
        """So nothing can take one term for the whole."""
        raise AxifemError(
            "This needs a state of one wavenumber, and this state is a sum of several. Read it with its probes, or "
            "solve a model with a single wavenumber, such as wavenumber=0."
        )

    @property
    def time(self) -> float:
        return self._sum.mean.time

    @property
    def frequency(self) -> Reading:
        return self._sum.mean.frequency

    @property
    def section(self) -> Section:
        return section_of(self._sum.mean.problem.space.mesh)

    @property
    def unknowns(self) -> int:
        return self._sum.mean.problem.supports.unknowns((0, 1, 2))

    @property
    def wavenumbers(self) -> tuple[int, ...]:
        return self._sum.wavenumbers

    @property
    def truncation(self) -> float:
        if self._error is None:
            self._error = 0.0 if self._sum.complete else truncation(self._sums, [self._sum]).error
        return self._error

    def stress(
        self, r: ArrayLike, z: ArrayLike, *, region: Names | None = None, angle: Angles = None, phase: Angles = None
    ) -> Stress:
        probe = Probe(self._sums, self._sum, "stress", region, r=r, z=z, angle=angle, phase=phase)
        probe.check(whole_circle=angle is None)
        return probe.round() if angle is None else stress_tuple(probe.values(), 0)

    def temperature(self, r: ArrayLike, z: ArrayLike, *, region: Names | None = None, angle: Angles = None) -> Reading:
        return split(Probe(self._sums, self._sum, "temperature", region, r=r, z=z, angle=angle).values())[0]

    def reaction(self, where: Where) -> Reaction:
        return self._sums.reaction(self._sum, where)

    @functools.cached_property
    def energy(self) -> Energy:
        return Energy(*self._sums.energies(self._sum).sum(axis=0).tolist())

    def peak(self, field: str = "von_mises", where: Names | None = None) -> Peak:
        return peak_of(self._sums, self._sum, check_field(field), where)

    def checkpoint(self, path: PathLike) -> None:
        store_sum(self._reader.gatherer, self._sum, as_path("file", path, named=True))

    def _line(self, start: Point, end: Point, rule: str, curvature_radius: float, angle: float | None) -> Linearized:
        terms = each_term(self._reader.line(start, end), self._sum, rule, curvature_radius)
        return linearized(self._sum.waves, terms, angle)

    def _circle(self, source: str, point: Point, region: Names | None) -> tuple[np.ndarray, np.ndarray]:
        angles = self._sum.waves.circle(24, 360)
        probe = Probe(self._sums, self._sum, source, region, r=point[0], z=point[1], angle=angles)
        probe.check_spots()
        return angles, probe.values()

    def _fields(self) -> Fields:
        return self._sums.fields(self._sum)  # type: ignore[return-value]

    def _probe(
        self, what: int | slice, r: ArrayLike, z: ArrayLike, region: Names | None, angle: Angles, phase: Angles
    ) -> np.ndarray:
        source = MOTIONS[what] if isinstance(what, int) else "strain" if what.start else "stress"
        probe = Probe(self._sums, self._sum, source, region, r=r, z=z, angle=angle, phase=phase)
        probe.check()
        return probe.values()


def parts_of(state: Summed) -> tuple[Sum, SumReader]:
    """What lies behind the front, for the rest of the package."""
    return state._sum, state._sums  # noqa: SLF001
