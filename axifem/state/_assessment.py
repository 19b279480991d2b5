"""What an engineer judges a state by."""

import math

from axifem.mesh._mesh import Names
from axifem.mesh._section import Section, mesh_of, section_of
from axifem.physics._loads import Point
from axifem.physics.around._given import checked_angle
from axifem.physics.around._waves import Waves
from axifem.results._balance import balance, free_ends
from axifem.results._linearize import RULES, Linearized
from axifem.results._peak import Peak, PeakSearch
from axifem.results._quantities import check_field
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.results._wall import far_side
from axifem.runtime._errors import AxifemError, number, pair, unknown


class Assessment:
    _solution: Solution
    _reader: Reader

    @property
    def section(self) -> Section:
        """The section that it was solved on: the model's, or with ``tolerance=`` a finer one that has the same names.

        >>> state.section.boundaries
        ('inner', 'outer', 'bottom', 'top')
        """
        return section_of(self._solution.problem.space.mesh)

    @property
    def unknowns(self) -> int:
        """How many displacements were free on that section.

        >>> state.unknowns
        221
        """
        return self._solution.problem.supports.unknowns((0, 1, 2))

    def peak(self, field: str = "von_mises", where: Names | None = None) -> Peak:
        """A field's largest value: ``.value``, at ``.r``, ``.z`` and ``.angle``, with ``.error`` and ``.singular``.

        The error is relative, and estimated. At a singular point the value is only this mesh's, and the error is
        infinite. A component keeps its sign, and the value is the largest over the angle and the phase.

        Args:
            field: A name as for ``plot``, such as "principal_1", "tresca", "stress_tt" or "displacement".
            where: The name of a boundary or of a region, or a list of either. By default, the whole body.

        >>> peak = state.peak("stress_tt")
        >>> round(peak.value / 1e6, 1), round(peak.r, 6), peak.singular, peak.error < 0.02
        (5.0, 1.0, False, True)
        """
        quantity = check_field(field)
        return self._reader.search(self._solution).find(quantity, where)

    def linearize(
        self,
        start: Point,
        end: Point | None = None,
        *,
        rule: str = "plain",
        curvature_radius: float = math.inf,
        angle: float | None = None,
    ) -> Linearized:
        """Split the stress on a straight line through the wall into membrane, bending and peak stress.

        ``.membrane`` is one stress. ``.bending``, ``.peak`` and ``.membrane_plus_bending`` are pairs, for the line's
        ``.start`` and ``.end``. All are in the axes (r, z, θ).

        Args:
            start: A point (r, z) on one face of the wall.
            end: The point on the other face. By default the line runs along the normal.
            rule: "plain"; "ASME", which has no bending of the components through the wall; or "weighted", which also
                weights the integrals by the radius.
            curvature_radius: For "weighted", that of the wall's middle in the r-z plane. It is positive if the centre
                lies on the side of the start.
            angle: θ in radians of the line. Without it, equivalent stresses are the largest round the axis.

        >>> round(state.linearize((1, 0.5)).membrane.tt / 1e6, 2)  # p a / (b − a)
        3.0
        """
        if not isinstance(rule, str) or rule not in RULES:
            raise unknown("rule", rule, RULES)
        if curvature_radius not in (math.inf, -math.inf):
            curvature_radius = number("curvature_radius", curvature_radius)
            if rule != "weighted":
                raise AxifemError('Only rule="weighted" has a use for curvature_radius. Leave one of the two out.')
        first = pair("start", start)
        last = far_side(mesh_of(self.section), first) if end is None else pair("end", end)
        return self._line(first, last, rule, curvature_radius, None if angle is None else checked_angle("angle", angle))

    def _line(self, start: Point, end: Point, rule: str, curvature_radius: float, angle: float | None) -> Linearized:
        parts = self._reader.line(start, end)(self._solution, rule, curvature_radius)
        if angle is None:
            return parts
        from axifem.results.around._probes import linearized  # it brings the splitting of loads with it

        return linearized(Waves.of([(self._solution.problem.wavenumber, 0)]), [parts], angle)


def search_of(state: Assessment) -> PeakSearch:
    return state._reader.search(state._solution)  # noqa: SLF001


def regular_peak(state: Assessment, field: str = "von_mises", where: Names | None = None) -> Peak:
    """The largest value away from the singular points."""
    quantity = check_field(field)
    return search_of(state).find(quantity, where, regular=quantity.source in ("stress", "strain"))


def singular_points(state: Assessment) -> list[tuple[float, float, str]]:
    """The r and z of each, and its cause."""
    spots = state._reader.spots(state._solution)  # noqa: SLF001
    return [(spot.point.real, spot.point.imag, spot.cause) for spot in spots if spot.singular]


def open_ends(state: Assessment) -> list[Point]:
    """Where a part under pressure ends with no thrust on it."""
    return free_ends(state._solution.problem)  # noqa: SLF001


def load_balance(state: Assessment) -> dict[str, tuple[float, float]]:
    """For each resultant of a static state, the total of the loads and that of the reactions."""
    return balance(state._solution, state._reader.reactions)  # noqa: SLF001
