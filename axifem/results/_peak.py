"""The largest value of a field: where it is, how far it may be off, and whether it means anything."""

import functools
import math
from collections.abc import Callable
from typing import cast

import basix
import numpy as np

from axifem.mesh._elements import EDGES, lagrange
from axifem.mesh._mesh import Names
from axifem.physics._element import shapes
from axifem.results._history import TIE
from axifem.results._quantities import MOTIONS, Quantity
from axifem.results._recovery import Recovery
from axifem.results._singular import REACH, Spot
from axifem.results._solution import Solution
from axifem.results._stress import NodalStress
from axifem.results._stress_error import StressError
from axifem.results._tensors import at_angle
from axifem.results.around._scan import ranked, values_of
from axifem.runtime._errors import AxifemError, unknown
from axifem.runtime._ranks import anywhere, comm, largest

_NEAR = 2.0  # cells from a singular point, whose stress is spoilt
_SCALE = 0.8  # the signs of error are larger than the error at a peak: see docs/verification.md


class Peak:
    """``value`` is the one of largest magnitude, with its sign, at (``r``, ``z``) and the ``angle`` θ in radians."""

    angle = 0.0

    def __init__(self, value: float, point: complex, singular: bool, estimate: Callable[[], float]) -> None:
        self.value, self.r, self.z, self.singular = value, point.real, point.imag, singular
        self._estimate: Callable[[], float] | float = estimate
        if comm.size > 1:  # so that one rank alone may read it
            self._estimate = estimate()

    @property
    def error(self) -> float:
        """The estimated relative error: infinite at a singular point, and NaN for a state that is not static."""
        if callable(self._estimate):
            self._estimate = self._estimate()
        return self._estimate

    def __repr__(self) -> str:
        angle = f" and θ = {self.angle:.4g}" if self.angle else ""
        return f"<Peak of {self.value:.6g} at ({self.r:.6g}, {self.z:.6g}){angle}{', singular' * self.singular}>"


class PeakSearch:
    """For one state."""

    def __init__(
        self, solution: Solution, stress: NodalStress, spots: list[Spot], recovery: Callable[[], Recovery]
    ) -> None:
        self._solution, self._space, self.stress, self._recovery = solution, solution.problem.space, stress, recovery
        self.spots, self._places = spots, self._space.points[stress.nodes] @ [1, 1j]
        # The size of the cells at each of those.
        self._cell_sizes = [spot.cell_size or largest(self._widths(self._cells_at(spot.point))) for spot in spots]

    def find(self, quantity: Quantity, where: Names | None, *, regular: bool = False) -> Peak:
        """With ``regular``, only away from the singular points, unless all of ``where`` is near them."""
        if quantity.source == "region":
            raise AxifemError("Regions have no peak. Name a field such as 'von_mises'.")
        arrays, (cells, sides) = self._arrays(quantity), self._within(where)
        table = self._spots_on(cells, sides)
        sizes = ranked(quantity, self._values(quantity, arrays))
        if regular and anywhere((apart := ~self.near_spots(self._places, singular=True))[table].any()):
            sizes = np.where(apart, sizes, -np.inf)
        else:
            regular = False
        # The peak may lie between the nodes of any cell that has one near the top.
        tops = sizes[table].max(axis=1, initial=-np.inf)
        top, original = _highest(tops), self._original[cells]
        chosen = np.flatnonzero(tops >= top - 1e-3 * abs(top))
        chosen = chosen[np.lexsort((original[chosen], -np.round(tops[chosen] / (abs(top) or 1), 8)))]
        keys = sorted(
            key
            for share in comm.allgather([(-round(tops[i] / (abs(top) or 1), 8), original[i]) for i in chosen[:24]])
            for key in share
        )[:24]
        offers = [
            self._in_cell(quantity, arrays, cells[i], None if sides is None else sides[i], regular)
            for i in chosen[:24]
            if original[i] in {key[1] for key in keys}
        ]
        offers = [offer for share in comm.allgather(offers) for offer in share]
        best = max(offer[1] for offer in offers)
        _, _, value, r, z, angle = min(offer for offer in offers if offer[1] >= best - (TIE - 1) * abs(best))
        point = complex(r, z)
        if quantity.source in ("stress", "strain") and not regular and (spot := self._singular_spot(point)):
            peak = Peak(value, spot.point, True, lambda: math.inf)
        else:
            peak = Peak(value, point, False, lambda: self._error(quantity, value, point))
        peak.angle = angle
        return peak

    def near_spots(self, places: np.ndarray, *, singular: bool) -> np.ndarray:
        """Which places lie within the reach of a singular point; without ``singular``, of a rough one too."""
        near = np.zeros(places.shape, dtype=bool)
        for spot, size in zip(self.spots, self._cell_sizes, strict=True):
            if spot.singular or not singular:
                # Further than the wall is thick, a shell's own bending rules.
                spoilt = min(_NEAR * size, spot.reach / REACH)
                near |= np.abs(places - spot.point) < max(spot.reach, spoilt * singular)
        return near

    @functools.cached_property
    def tensors(self) -> np.ndarray:
        return self.stress(self._solution)

    @functools.cached_property
    def errors(self) -> StressError:
        return StressError(self._recovery(), self._solution, self.tensors)

    def _singular_spot(self, point: complex) -> Spot | None:
        spots = zip(self.spots, self._cell_sizes, strict=True)
        near = [spot for spot, size in spots if spot.singular and abs(point - spot.point) <= 1.01 * size]
        return min(near, key=lambda spot: abs(point - spot.point), default=None)

    def _widths(self, cells: np.ndarray) -> np.ndarray:
        places = self._places[self.stress.spots[cells]]
        return np.abs(places[:, :, None] - places[:, None]).max(axis=(1, 2), initial=0)

    def _cells_at(self, point: complex) -> np.ndarray:
        """Those that share the node nearest to a point."""
        gaps = np.abs(self._places - point)
        nearest = gaps <= -_highest(-gaps) * (1 + 1e-9) + 1e-13 * abs(point)
        return np.flatnonzero(nearest[self.stress.spots].any(axis=1))

    def _error(self, quantity: Quantity, value: float, point: complex) -> float:
        if self._solution.kind not in ("static", "mode"):
            return math.nan
        cells = self._cells_at(point)
        near = np.zeros(len(self._places), dtype=bool)
        for spot, size in zip(self.spots, self._cell_sizes, strict=True):
            near |= np.abs(self._places - spot.point) <= 2 * size
        errors, afar = self.errors.at_nodes(cells), self.errors.afar(near[self.stress.spots].any(axis=1))
        gaps = np.abs(self._places[self.stress.spots[cells]] - point) / self._widths(cells)[:, None]
        local = largest(errors * np.exp(-2 * gaps**2))  # a node further off says less
        if quantity.source != "stress":  # to a strain, and then to a displacement
            stress, strain = (
                largest(each[:, self.stress.spots[cells]]) for each in (self.tensors[:6], self.tensors[6:])
            )
            local *= strain / stress if stress else 0.0
            local *= 1 if quantity.source == "strain" else largest(self._widths(cells)) / (4 * self._space.degree**2)
        return _SCALE * local / abs(value) + 1.5 * afar if value else 0.0

    def _arrays(self, quantity: Quantity) -> np.ndarray:
        """The vector or the tensor at each spot."""
        if quantity.source in ("stress", "strain"):
            return self.tensors[:6].T if quantity.source == "stress" else self.tensors[6:].T
        return self._solution.nodal(MOTIONS.index(quantity.source))[self.stress.nodes]

    def _values(self, quantity: Quantity, arrays: np.ndarray) -> np.ndarray:
        return values_of(quantity, arrays, self._solution.problem.wavenumber)

    def _spots_on(self, cells: np.ndarray, sides: np.ndarray | None) -> np.ndarray:
        """Those of each cell, or of one side of each."""
        table = self.stress.spots[cells]
        if sides is None:
            return table
        return np.take_along_axis(table, np.array(self._space.basis.entity_closure_dofs[1])[sides], axis=1)

    def _in_cell(
        self, quantity: Quantity, arrays: np.ndarray, cell: int, side: int | None, regular: bool
    ) -> tuple[int, float, float, float, float, float]:
        """The cell's turn, and the rank, the value, r, z and θ of its peak."""
        space, spots = self._space, self.stress.spots[cell]
        corners = space.mesh.dolfinx.ufl_cell().num_facets
        if side is None:
            reference = np.vstack(
                [
                    space.basis.points,
                    basix.create_lattice(space.basis.cell_type, 16, basix.LatticeType.equispaced, True),
                ]
            )
        else:
            first, last = lagrange(corners, 1).points[EDGES[corners][side]]
            reference = first + np.outer(np.linspace(0, 1, 49), last - first)
        weights = shapes(space.basis, reference)
        values, places = self._values(quantity, weights @ arrays[spots]), weights @ self._places[spots]
        sizes = np.where(regular & self.near_spots(places, singular=True), -np.inf, ranked(quantity, values))
        i = int(np.argmax(sizes >= sizes.max() - (TIE - 1) * abs(sizes.max())))
        return (
            int(self._original[cell]),
            float(sizes[i]),
            float(values[i]),
            float(places[i].real),
            float(places[i].imag),
            self._angle_of(quantity, weights[i] @ arrays[spots]),
        )

    def _angle_of(self, quantity: Quantity, factors: np.ndarray) -> float:
        """The first at which the factors of cos nθ and sin nθ give their largest value, to 0.25°/n."""
        if not (n := self._solution.problem.wavenumber):
            return 0.0
        angles = np.arange(1440) * (np.pi / 720 / n)
        values = values_of(quantity, at_angle(factors, n, angles))
        sizes = values if quantity.component is not None else ranked(quantity, values)
        return math.remainder(angles[np.argmax(sizes >= sizes.max() - 1e-9 * abs(sizes.max()))], math.tau)

    def _within(self, where: Names | None) -> tuple[np.ndarray, np.ndarray | None]:
        """The cells, and for a boundary their sides."""
        mesh = self._space.mesh
        if where is None:
            return mesh.cells(), None
        names = list(where) if isinstance(where, list | tuple | set | frozenset) else [cast(str, where)]
        for name in names:
            if not isinstance(name, str) or (name not in mesh.boundaries and name not in mesh.regions):
                raise unknown("boundary or region", name, [*mesh.boundaries, *mesh.regions])
        if all(name in mesh.regions for name in names):
            return mesh.cells(names), None
        # A joint has a stress on each of its sides, and those may be on two ranks.
        marks = np.zeros((self._space.local, 1))
        marks[self._space.edge_nodes(mesh.facets(names))] = 1
        on, closure = self._space.summed(marks)[:, 0] > 0, np.array(self._space.basis.entity_closure_dofs[1])
        cells, sides = np.nonzero(on[self._space.cell_nodes[:, closure]].all(axis=2))
        return cells, sides

    @functools.cached_property
    def _original(self) -> np.ndarray:
        return np.asarray(self._space.mesh.dolfinx.topology.original_cell_index)


def _highest(values: np.ndarray) -> float:
    """On any rank."""
    return max(comm.allgather(float(values.max(initial=-np.inf))))
