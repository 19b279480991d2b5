"""Reading a state that is a sum of wavenumbers. Only a case that sums them loads this."""

import functools
import warnings

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics._element import shapes
from axifem.report._content import Summary
from axifem.results._history import Column, Row
from axifem.results._linearize import Linearized
from axifem.results._peak import Peak
from axifem.results._peaks import MOTION, OTHER_STRESSES, STRESS, position_of
from axifem.results._quantities import QUANTITIES, Quantity
from axifem.results._slenderness import is_squeezed
from axifem.results._snapshots import region_of_cells
from axifem.results._solution import Solution
from axifem.results.around._peak import Slice, peak_of
from axifem.results.around._scan import ceiling_of, crests, highest, ranking
from axifem.runtime._errors import AxifemWarning
from axifem.runtime._ranks import anywhere, comm
from axifem.state._round import round_circle
from axifem.state._state import State
from axifem.state._summed import Summed, parts_of
from axifem.state._wavenumber_report import sections_at, shares_of

_SECTIONS = 12  # in which a thin wall is looked at


class Search:
    """The whole body, with the two calls of a ``PeakSearch`` that an assessment makes."""

    def __init__(self, state: State) -> None:
        self._sum, self._reader = parts_of(as_sum(state))
        self.near_spots = next(sections_at(as_sum(state), [0.0])).near_spots

    def find(self, quantity: Quantity, where: Names | None, *, regular: bool = False) -> Peak:
        return peak_of(self._reader, self._sum, quantity, where, regular=regular)


def as_sum(state: State) -> Summed:
    assert isinstance(state, Summed)
    return state


def mean_of(state: State) -> Solution:
    return parts_of(as_sum(state))[0].mean


def peak_cells(state: State) -> Row:
    """The columns for the largest values on the circles through the nodes, each with its place and its angle."""
    summed, reader = parts_of(as_sum(state))
    stress, problem = reader.reader.stress(summed.mean.time), summed.mean.problem
    points, everywhere = problem.space.points[stress.nodes], np.arange(len(stress.nodes))
    index, names = region_of_cells(problem)
    wanted = [(STRESS, "von_mises", everywhere), (MOTION, "displacement", everywhere)]
    wanted += [
        (STRESS._replace(group="regions", name=name), "von_mises", np.unique(stress.spots[index == i]))
        for i, name in enumerate(names if len(names) > 1 else ())
        if name and anywhere((index == i).any())
    ]
    if summed.mean.kind == "static":  # as for one wavenumber, a history goes without
        wanted += [(column, field, everywhere) for field, column in OTHER_STRESSES.items()]
    row: Row = {}
    for column, field, spots in wanted:
        quantity = QUANTITIES[field]
        spots = spots[np.lexsort(points[spots].T)]
        table = reader.table(summed, quantity.source)[:, spots]
        own = crests(summed.waves, table, ranking(quantity), ceiling_of(quantity)) if len(spots) else []
        offers = [(tuple(points[spots[crest.point]].tolist()), crest) for crest in own]
        offers = sorted(
            (offer for share in comm.allgather(offers) for offer in share),
            key=lambda x: np.round(np.divide(x[0], problem.space.mesh.size), 9).tolist(),
        )
        best = highest([crest for _, crest in offers])
        place = next(place for place, crest in offers if crest is best)
        value = 0.0 - best.size if field == "principal_3" else best.size
        columns: tuple[Column, ...] = (column, *position_of(column), column.beside("angle"))
        row |= dict(zip(columns, (value, *place, best.angle), strict=True))
    return row


def worst_angle(state: State, line: Linearized) -> float:
    """That at which a face of the line has its largest von Mises stress. Among equals, the nearest to 0."""
    inside = np.array([[1 - 1e-6, 1e-6], [1e-6, 1 - 1e-6]]) @ np.array([line.start, line.end])
    with warnings.catch_warnings(action="ignore", category=AxifemWarning):
        (angles, first), (_, last) = (round_circle(state, "von_mises", tuple(point)) for point in inside.tolist())
    sizes = np.maximum(first, last)
    return min(angles[sizes >= (1 - 1e-7) * sizes.max()].tolist(), key=lambda angle: (round(abs(angle), 9), -angle))


def may_buckle_somewhere(state: State) -> bool:
    """Whether a thin wall is in compression in any of a few sections."""
    problem, angles = mean_of(state).problem, np.arange(_SECTIONS) * 2 * np.pi / _SECTIONS

    def stress(section: Slice, reference: np.ndarray) -> np.ndarray:
        return shapes(problem.space.basis, reference) @ section.tensors[:6].T[section.stress.spots]

    sections = sections_at(as_sum(state), angles.tolist())
    return is_squeezed(problem, (functools.partial(stress, section) for section in sections))


def describe_sum(state: State, summary: Summary) -> None:
    """Add how far the sum can be trusted, in its most stressed state."""
    error = state.truncation
    summary["truncation"] = float(error) if np.isfinite(error) else None
    summary["energy_shares"] = [{"wavenumber": n, "share": share} for n, share in shares_of(as_sum(state)).items()]
    if summary["truncation"] is None:
        summary["notes"].append(
            "The loads have wavenumbers that the sum leaves out, and the list is too short or too gapped to tell the "
            'error. Use wavenumber = "all".'
        )
    if parts_of(as_sum(state))[1].spots.angles:
        summary["notes"].append(
            "At a force on one spot or line the sum has no limit: the stress and the displacement there grow with "
            "each wavenumber, so do not quote them. Further off they are sound. For true values at the load, spread "
            "it as a [[traction]] with a sector."
        )
