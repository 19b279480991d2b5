"""Stress and strain at the nodes: the mean over the cells around each, but never across a jump."""

import numpy as np

from axifem.algebra._operators import Operators
from axifem.physics._cellwise import at_nodes
from axifem.physics._kinematics import around, symmetric
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.results._solution import Solution
from axifem.runtime._ranks import comm, together, total

_BATCH = 20_000  # cells whose slopes are in memory at once


class NodalStress:
    """The means over some ``cells``, which are whole at the nodes that have all their cells among them.

    A node has a spot for each of its sides. The mean gradient there is one stored sparse product, and the rest follows
    spot by spot, since the material is the same throughout a side. It reads any solution of the same parts, such
    as each term of a sum of wavenumbers.
    """

    def __init__(self, operators: Operators, sides: np.ndarray, cells: np.ndarray) -> None:
        from scipy import sparse  # slow to load, and not needed by a run that asks for no stress

        problem, space = operators.problem, operators.problem.space
        self._problem, self._space = problem, space
        self.sides, self._cells = sides, cells
        keys, first, spots = np.unique(
            sides[cells] * space.local + space.cell_nodes[cells], return_index=True, return_inverse=True
        )
        self.spots = spots.reshape(len(cells), space.basis.dim)  # of each node of each cell
        self.nodes = keys % max(space.local, 1)  # of each spot
        self._shared = np.flatnonzero(space.shared[self.nodes])
        names = keys[self._shared] // max(space.local, 1) * space.count + space.numbers[self.nodes[self._shared]]
        everywhere = np.unique(np.concatenate(comm.allgather(names)))
        self._slots, self._slot_count = np.searchsorted(everywhere, names), len(everywhere)
        counts = self._completed(np.bincount(spots.ravel(), minlength=len(keys)).astype(float)[:, None])[:, 0]
        entries = 1 / counts[spots.ravel()], spots.ravel(), np.arange(spots.size + 1)
        self._mean = sparse.csc_array(entries, shape=(len(keys), spots.size))

        slopes = [sparse.csr_array((len(keys), space.local))] * 2
        for start in range(0, len(cells), _BATCH):
            batch, width = cells[start : start + _BATCH], space.basis.dim
            mean = self._mean[:, start * width : (start + len(batch)) * width].tocsr()
            columns = np.repeat(space.cell_nodes[batch], width, axis=0).ravel()
            for axis, values in enumerate(np.moveaxis(space.slopes(space.basis.points, batch), 2, 0)):
                values = np.where(np.abs(values) > 1e-14 * np.abs(values).max(axis=2, keepdims=True), values, 0.0)
                entries = values.ravel(), columns, np.arange(0, len(columns) + 1, width)
                slopes[axis] = slopes[axis] + mean @ sparse.csr_array(entries, shape=(len(batch) * width, space.local))
        self._slopes = sparse.vstack(slopes, format="csr")

        radii = space.points[self.nodes, 0]
        self._axis, self._inverse_radii = np.flatnonzero(radii == 0), 1 / np.where(radii == 0, 1.0, radii)
        owners = problem.part_of_cell[cells][first // space.basis.dim]
        self._members: list[slice | np.ndarray] = (
            [slice(None)]
            if len(problem.parts) == 1
            else [np.flatnonzero(owners == i) for i in range(len(problem.parts))]
        )
        self._still = np.zeros((2, len(keys)))
        self._steady: dict[Value, np.ndarray] = {}

    def __call__(self, solution: Solution) -> np.ndarray:
        """Stress, then strain: (12, spots)."""
        u = solution.nodal(0)
        if solution.kind != "harmonic":
            return self._real(solution, u)
        values = self._real(solution, np.ascontiguousarray(u.real)) + 1j * self._real(solution, u.imag.copy())
        for part, members in zip(self._problem.parts, self._members, strict=True):
            values[:6, members] *= 1 + 1j * part.loss_factor
        return values

    def _real(self, solution: Solution, u: np.ndarray) -> np.ndarray:
        problem, n, count = solution.problem, solution.problem.wavenumber, len(self.nodes)
        moving = {component for block in solution.vectors(0) for component in block.components}
        columns = [np.ascontiguousarray(u[:, i]) if i in moving else None for i in range(3)]  # others are at rest
        slopes = [self._still if each is None else (self._slopes @ each).reshape(2, count) for each in columns]
        if self._slot_count:
            added = self._added(np.stack([each[:, self._shared].T for each in slopes], axis=1))
            for i in moving:
                slopes[i][:, self._shared] = added[:, i].T
        along_r, along_z = zip(*slopes, strict=True)
        over_r = [self._still[0] if each is None else each[self.nodes] * self._inverse_radii for each in columns]
        for i in moving:
            over_r[i][self._axis] = along_r[i][self._axis]  # on the axis, f/r is ∂f/∂r
        result = np.empty((12, count))
        strain = result[6:]
        for row, values in zip(strain, symmetric([along_r, along_z, around(over_r, n)]), strict=True):
            row[:] = values
        rises = [(solution.factors[i], problem.loads[i].values["rise"]) for i in problem.heating if solution.factors[i]]
        heat = sum(factor * self._at_spots(rise, solution.time) for factor, rise in rises)
        for part, members in zip(problem.parts, self._members, strict=True):
            normal, scale = strain[:3, members], self._at_spots(part.scale, 0.0, part.cells)
            if rises and part.expansion is not None:
                normal = normal - np.outer(part.expansion, np.broadcast_to(heat, count)[members])
            scale = scale[members] if scale.ndim else scale
            result[:3, members] = (
                part.soft_normal @ normal * scale if scale.ndim else (scale * part.soft_normal) @ normal
            )
            result[3:6, members] = strain[3:, members] * (2 * part.soft_shear[:, None] * scale)
        if any(part.stiff for part in problem.parts):
            result[:6] += self._stiff(solution, u, rises).T
        return result

    def _stiff(self, solution: Solution, u: np.ndarray, rises: list[tuple[float, Value]]) -> np.ndarray:
        """The stress of the mixed formulation's pressures: (spots, 6)."""
        space, stress = self._space, np.zeros((*self.spots.shape, 6))
        for part, pressure in solution.operators.assembler.pressures.items():
            inside = self._problem.part_of_cell[self._cells] == self._problem.parts.index(part)
            chosen = np.searchsorted(part.cells, self._cells[inside])
            thermal = sum(factor * pressure.thermal_moments(rise, solution.time, chosen) for factor, rise in rises)
            points = space.points[space.cell_nodes[self._cells[inside]]]
            stress[inside] = pressure.stress(pressure.moments(u, chosen) - thermal, chosen, points)
        return self._completed(self._mean @ stress.reshape(-1, 6))

    def _at_spots(self, value: Value, time: float, within: np.ndarray | None = None) -> np.ndarray:
        """Its mean at each spot of the cells ``within``, or one number for all."""
        if not value.in_space:
            return np.asarray(value.now(time))
        if value.in_time or value not in self._steady:
            seen = np.zeros(self.spots.shape)
            inside = slice(None) if within is None else np.isin(self._cells, within)
            with together():
                seen[inside] = at_nodes(value, self._space, self._cells[inside], time)
            self._steady[value] = self._completed(self._mean @ seen.reshape(-1, 1))[:, 0]
        return self._steady[value]

    def _completed(self, sums: np.ndarray) -> np.ndarray:
        """Add, in place, what other ranks have for the same spots."""
        if self._slot_count:
            sums[self._shared] = self._added(sums[self._shared])
        return sums

    def _added(self, shared: np.ndarray) -> np.ndarray:
        everywhere = np.zeros((self._slot_count, *shared.shape[1:]))
        everywhere[self._slots] = shared
        return total(everywhere)[self._slots]


def surrounding(space: Space, cells: np.ndarray) -> np.ndarray:
    """The local cells that share a node with any rank's ``cells``."""
    marks = np.zeros((space.local, 1))
    marks[space.cell_nodes[cells]] = 1
    return np.flatnonzero((space.summed(marks)[:, 0] > 0)[space.cell_nodes].any(axis=1)).astype(np.int32)
