"""The largest stress and displacement of a state, and where they are."""

import numpy as np

from axifem.physics._problem import Problem
from axifem.results._history import TIE, Column, Row
from axifem.results._principal_peaks import contenders
from axifem.results._snapshots import region_of_cells
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress
from axifem.results._tensors import largest_length, largest_von_mises
from axifem.runtime._ranks import anywhere, comm

STRESS, MOTION = Column("max_von_mises"), Column("max_displacement")
OTHER_STRESSES = {
    "tresca": Column("max_tresca"),
    "principal_1": Column("max_principal_1"),
    "principal_3": Column("min_principal_3"),
}


class Peaks:
    """Over the nodes, and over angle and phase. With several regions, the stress in each too. Nothing is gathered."""

    def __init__(self, problem: Problem, stress: NodalStress) -> None:
        space = problem.space
        self.stress, self._points = stress, space.points[stress.nodes]
        # Among equals, the first node in the mesh file wins, on any number of ranks.
        original = np.asarray(space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64)
        self._turns = np.full(len(stress.nodes), np.iinfo(np.int64).max)
        np.minimum.at(self._turns, stress.spots, original[:, None] * space.basis.dim + np.arange(space.basis.dim))
        index, names = region_of_cells(problem)
        self._regions = {
            STRESS._replace(group="regions", name=name): np.unique(stress.spots[index == i])
            for i, name in enumerate(names if len(names) > 1 else ())
            if name and anywhere((index == i).any())
        }

    def __call__(self, solution: Solution) -> Row:
        n, everywhere = solution.problem.wavenumber, slice(None)
        tensors = self.stress(solution)[:6].T
        stress, motion = largest_von_mises(tensors, n), largest_length(solution.nodal(0), n)
        offers = {STRESS: self._offer(stress, everywhere), MOTION: self._offer(motion[self.stress.nodes], everywhere)}
        offers |= {column: self._offer(stress[spots], spots) for column, spots in self._regions.items()}
        # A search over the angle or the phase would cost more than a step, so such histories go without.
        if solution.kind != "harmonic" and (n == 0 or solution.kind != "transient"):
            spots, sizes = contenders(tensors, stress, n)
            offers |= {x: self._offer(each, spots) for x, each in zip(OTHER_STRESSES.values(), sizes, strict=True)}
        row: Row = {}
        for column, *shares in zip(offers, *comm.allgather(list(offers.values())), strict=True):
            value = max(share[1] for share in shares)
            _, _, r, z = min(share for share in shares if not share[1] < _tied_with(value))
            value = 0.0 - value if column == OTHER_STRESSES["principal_3"] else value
            row.update(zip((column, *position_of(column)), (value, r, z), strict=True))
        return row

    def _offer(self, values: np.ndarray, spots: np.ndarray | slice) -> tuple[int, float, float, float]:
        """This rank's turn, value, r and z, from the values at those spots."""
        if not len(values):
            return 0, -np.inf, 0.0, 0.0
        peak = float(values.max())
        tied = np.flatnonzero(~(values < _tied_with(peak)))
        tied = spots[tied] if isinstance(spots, np.ndarray) else tied
        first = tied[self._turns[tied].argmin()]
        r, z = self._points[first].tolist()
        return int(self._turns[first]), peak, r, z


def _tied_with(peak: float) -> float:
    return min(peak / TIE, peak * TIE)


def position_of(peak: Column) -> tuple[Column, Column]:
    return peak.beside("r"), peak.beside("z")
