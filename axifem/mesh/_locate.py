"""Finding the cell that holds a point, also on a curved boundary and at any scale of length."""

import weakref
from dataclasses import dataclass

import numpy as np
from dolfinx import geometry
from mpi4py import MPI

from axifem.mesh._distribute import gathered
from axifem.mesh._elements import EDGES, lagrange, shapes
from axifem.mesh._mesh import Mesh
from axifem.mesh._sag import onto_chords
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm, on_root, total

_NONE = np.iinfo(np.int64).max


@dataclass(frozen=True)
class Found:
    """The points that fall to this rank, by index, with their cells and reference coordinates. Each falls to one."""

    points: np.ndarray
    cells: np.ndarray
    reference: np.ndarray
    groups: np.ndarray  # for all points, the group of the chosen cell
    on_joint: np.ndarray  # for all points, whether cells of several groups hold it


def slack(mesh: Mesh) -> float:
    """How far off a position may be typed: about five digits of the section's size, but a small part of any cell."""
    return _finder(mesh).slack


def locate(mesh: Mesh, points: np.ndarray, groups: np.ndarray | None = None, within: str = "the body") -> Found:
    """Find (points, 2). ``groups`` numbers the cells: the lowest number wins a tie, and -1 is left out."""
    groups = np.zeros(mesh.cell_count, dtype=np.int64) if groups is None else groups
    found, lost = _search(mesh, points, groups)
    if lost.any() and mesh.dolfinx.geometry.cmaps[0].degree == 1:
        moved = np.array(points, dtype=float)
        moved[lost] = _on_straight_edges(mesh, points[lost], groups >= 0)
        found, lost = _search(mesh, moved, groups)
    for r, z in points[lost][:1]:
        others = int(lost.sum()) - 1
        more = f", as do {others} more" if others else ""
        raise AxifemError(
            f"The point (r, z) = ({r:.9g}, {z:.9g}) lies outside {within}{more}. Move it inside or onto the boundary. "
            + mesh.extent()
        )
    return found


def _on_straight_edges(mesh: Mesh, points: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Move the points on a true arc onto the edges that stand for it. Refinement leaves those as they were."""
    finder, grid = _finder(mesh), gathered(mesh)
    cells = comm.gather(finder.original[allowed] // 4**mesh.cuts)

    def move() -> np.ndarray:
        assert grid is not None and cells is not None
        chosen = np.unique(np.concatenate(cells))
        return onto_chords(mesh.first or grid, chosen, points, finder.slack) if len(chosen) else points

    return on_root(move)


def _search(mesh: Mesh, points: np.ndarray, groups: np.ndarray) -> tuple[Found, np.ndarray]:
    """What is found, and for each point whether no rank has it."""
    finder = _finder(mesh)
    which, cells = finder.candidates(points)
    which, cells = which[groups[cells] >= 0], cells[groups[cells] >= 0]
    reference, gaps = finder.pull_back(points[which], cells)
    close = gaps <= finder.reach[cells]
    which, cells, reference, gaps = which[close], cells[close], reference[close], gaps[close]
    # The nearest cell wins, then the lowest group, then the first cell of the file: no count of ranks changes that.
    distance = np.ceil(np.log2(np.maximum(gaps / finder.round_off, 1))).astype(np.int64)
    keys = distance << 56 | groups[cells] << 36 | finder.original[cells]
    best = np.full((2, len(points)), _NONE)
    np.minimum.at(best[0], which, keys)
    np.minimum.at(best[1], which, distance << 56 | (2**20 - 1 - groups[cells]) << 36)
    best = total(best, MPI.MIN)
    won = keys == best[0, which]
    lowest, highest = best >> 36 & 2**20 - 1
    return Found(which[won], cells[won], reference[won], lowest, lowest != 2**20 - 1 - highest), best[0] == _NONE


class _Finder:
    def __init__(self, mesh: Mesh) -> None:
        dolfinx = mesh.dolfinx
        self._sides, self._degree = dolfinx.ufl_cell().num_facets, dolfinx.geometry.cmaps[0].degree
        self._origin = mesh.low
        self._nodes = mesh.cell_points() - self._origin
        self.original = np.asarray(dolfinx.topology.original_cell_index, dtype=np.int64)
        corners = lagrange(self._sides, 1).points
        ends = self._nodes[:, EDGES[self._sides]]
        middles = shapes(self._sides, self._degree, corners[EDGES[self._sides]].mean(axis=1)) @ self._nodes
        chords = ends[:, :, 1] - ends[:, :, 0]
        lengths = np.linalg.norm(chords, axis=-1)
        offsets = np.linalg.norm(middles - ends.mean(axis=2), axis=-1).max(axis=1)
        self.round_off = 1e-13 * float(np.abs([mesh.low, mesh.high]).max())
        self.slack = min(2e-5 * mesh.size, 0.01 * float(total(lengths.min(initial=np.inf), MPI.MIN)))
        # A true arc strays from the parabola through three of its points by a small part of their bulge.
        self.reach = np.minimum(2e-5 * mesh.size, 0.01 * lengths.min(axis=1)) + 0.1 * offsets + self.round_off
        margin = self.reach + offsets
        self._low, self._high = self._nodes.min(axis=1) - margin[:, None], self._nodes.max(axis=1) + margin[:, None]
        self._tree = geometry.bb_tree(dolfinx, 2, padding=float(margin.max(initial=0)))

    def candidates(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Pairs of a point and a cell whose box holds it."""
        if not len(self._nodes) or not len(points):
            return np.empty(0, dtype=int), np.empty(0, dtype=int)
        hits = geometry.compute_collisions_points(self._tree, np.column_stack([points, np.zeros(len(points))]))
        which, cells = np.repeat(np.arange(len(points)), np.diff(hits.offsets)), np.array(hits.array)
        at = points[which] - self._origin
        inside = ((self._low[cells] <= at) & (at <= self._high[cells])).all(axis=1)
        return which[inside], cells[inside]

    def pull_back(self, points: np.ndarray, cells: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Reference coordinates, by Newton's method, and how far each point lies outside its cell."""
        element, targets, nodes = lagrange(self._sides, self._degree), points - self._origin, self._nodes[cells]
        reference = np.full((len(cells), 2), 1 / 3 if self._sides == 3 else 0.5)
        active = np.arange(len(cells))
        for _ in range(25):
            if not len(active):
                break
            table = element.tabulate(1, reference[active])[..., 0]
            x, (a, c), (b, d) = np.einsum("kpn,pni->kip", table, nodes[active], optimize=False)
            dr, dz = targets[active].T - x
            with np.errstate(all="ignore"):
                step = np.nan_to_num(np.column_stack([d * dr - b * dz, a * dz - c * dr]) / (a * d - b * c)[:, None])
            moved = np.clip(reference[active] + step, -0.25, 1.25)
            change = np.abs(moved - reference[active]).max(axis=1)
            reference[active] = moved
            active = active[change > 1e-8] if self._sides + self._degree > 4 else active[:0]
        nearest = np.clip(reference, 0, 1)
        if self._sides == 3:
            nearest /= np.maximum(nearest.sum(axis=1, keepdims=True), 1)
        if not len(cells):
            return reference, np.empty(0)
        landed = np.einsum("pn,pni->pi", element.tabulate(0, nearest)[0, :, :, 0], nodes)
        return reference, np.hypot(*(landed - targets).T)


_finders: "weakref.WeakKeyDictionary[Mesh, _Finder]" = weakref.WeakKeyDictionary()


def _finder(mesh: Mesh) -> _Finder:
    if mesh not in _finders:
        _finders[mesh] = _Finder(mesh)
    return _finders[mesh]
