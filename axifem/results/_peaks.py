"""The largest stress and displacement of a state, and where they are."""

import numpy as np

from axifem.physics._problem import Problem
from axifem.results._history import TIE, Column, Row
from axifem.results._snapshots import region_of_cells
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress
from axifem.results._tensors import largest_length, largest_von_mises
from axifem.runtime._ranks import anywhere, comm

STRESS, MOTION = Column("max_von_mises"), Column("max_displacement")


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
        stress, motion = largest_von_mises(self.stress(solution)[:6].T, n), largest_length(solution.nodal(0), n)
        offers = {STRESS: self._offer(stress, everywhere), MOTION: self._offer(motion[self.stress.nodes], everywhere)}
        offers |= {column: self._offer(stress, spots) for column, spots in self._regions.items()}
        row: Row = {}
        for column, *shares in zip(offers, *comm.allgather(list(offers.values())), strict=True):
            value = max(share[1] for share in shares)
            _, _, r, z = min(share for share in shares if not share[1] * TIE < value)
            row.update(zip((column, *position_of(column)), (value, r, z), strict=True))
        return row

    def _offer(self, values: np.ndarray, spots: np.ndarray | slice) -> tuple[int, float, float, float]:
        """This rank's turn, value, r and z."""
        if not len(values := values[spots]):
            return 0, -1.0, 0.0, 0.0
        peak = float(values.max())
        tied = np.flatnonzero(~(values < peak / TIE))
        tied = spots[tied] if isinstance(spots, np.ndarray) else tied
        first = tied[self._turns[tied].argmin()]
        r, z = self._points[first].tolist()
        return int(self._turns[first]), peak, r, z


def position_of(peak: Column) -> tuple[Column, Column]:
    return peak.beside("r"), peak.beside("z")
