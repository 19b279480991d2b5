"""The error of a static state's stress. docs/assessment.md shows how it compares with the true one.

In a cell it is the larger of two signs: how far the stress is from that of a recovered strain, and how far it is from
the load on a face of the outline. The cells elsewhere add the relative error of the energy, which is what reaches afar.
"""

import functools

import numpy as np

from axifem.physics._loads import COMPONENTS
from axifem.results._outline import along_facets
from axifem.results._recovery import Recovery
from axifem.results._solution import Solution
from axifem.runtime._ranks import largest, total

_SAMPLE = 1500  # cells, whose energy stands for all


class StressError:
    def __init__(self, recovery: Recovery, solution: Solution, tensors: np.ndarray) -> None:
        """``tensors`` is the stress and then the strain at the spots."""
        self._recovery, self._solution, self._tensors = recovery, solution, tensors
        self._problem, self._space, self._spots = solution.problem, solution.problem.space, recovery.stress.spots

    def at_nodes(self, cells: np.ndarray) -> np.ndarray:
        """The size of the error at the nodes of some local cells: (cells, nodes). Collective."""
        problem = self._problem
        strain = self._recovery.strain_errors(self._solution.nodal(0), self._tensors[6:], problem.wavenumber, cells)
        sizes = np.zeros(strain.shape[1:])
        for index, part in enumerate(problem.parts):
            mine = problem.part_of_cell[cells] == index
            normal = np.abs(np.tensordot(part.soft_normal, strain[:3, mine], 1)).max(axis=0)
            shear = np.linalg.norm(2 * part.soft_shear[:, None, None] * strain[3:, mine], axis=0)
            sizes[mine] = np.hypot(normal, np.sqrt(3) * shear) * (
                2 if part.stiff else 1
            )  # a pressure errs as much again
        return np.maximum(sizes * self._moduli[cells, None], self._unbalanced[self._spots[cells]])

    def energies(self, cells: np.ndarray, errors: np.ndarray) -> np.ndarray:
        """Each cell's share in the relative error of the energy, from its errors at the nodes."""
        return (errors**2).mean(axis=1) * self._compliant[cells] / (self._energy or np.inf) / 3  # nodes err the most

    def afar(self, suspects: np.ndarray) -> float:
        """The relative error of the energy, from an even sample of the cells and from all the ``suspects``."""
        stride = -(-int(total(self._space.mesh.cell_count)) // _SAMPLE) | 1
        original = np.asarray(self._space.mesh.dolfinx.topology.original_cell_index)
        cells = np.flatnonzero(suspects | (original % stride == 0))
        return float(total(self.energies(cells, self.at_nodes(cells)) @ np.where(suspects[cells], 1, stride)))

    def stress_of_strain(self) -> float:
        """The largest total strain times its modulus, beside which a free thermal stress is round-off."""
        return largest(np.abs(self._tensors[6:]).max(axis=0)[self._spots] * self._moduli[:, None])

    @functools.cached_property
    def _moduli(self) -> np.ndarray:
        moduli = np.zeros(self._space.mesh.cell_count)
        for part in self._problem.parts:
            moduli[part.cells] = part.scale.unchecked(self._corners[part.cells].mean(axis=1), 0.0)
        return moduli

    @functools.cached_property
    def _corners(self) -> np.ndarray:
        return self._space.points[self._space.cell_nodes[:, :3]]

    @functools.cached_property
    def _compliant(self) -> np.ndarray:
        """Each cell's volume over its modulus, but for a constant."""
        (a, b, c) = (self._corners @ [1, 1j]).T
        return np.abs(((b - a).conj() * (c - a)).imag) * (a + b + c).real / self._moduli

    @functools.cached_property
    def _energy(self) -> float:
        squares = np.einsum("i,is,is->s", [1, 1, 1, 2, 2, 2], self._tensors[:6], self._tensors[:6])
        return float(total(squares[self._spots].mean(axis=1) @ self._compliant))

    @functools.cached_property
    def _unbalanced(self) -> np.ndarray:
        """At each spot of the outline, the traction of the stress less that of the loads, where nothing holds it."""
        problem, space, facets = self._problem, self._space, self._space.mesh.exterior
        (cells, sides), within = space.mesh.sides(facets).T, np.array(space.basis.entity_closure_dofs[1])
        spots = self._spots[cells[:, None], within[sides]]
        points, course = space.points[space.edge_nodes(facets)], along_facets(space.mesh, facets, np.linspace(0, 1, 5))
        shares = ((points @ [1, 1j] - course[:, :1]) / (course[:, -1:] - course[:, :1])).real
        slopes = (
            np.polynomial.polynomial.polyder(np.polynomial.polynomial.polyfit(np.linspace(0, 1, 5), course.T, 4))
            if len(facets)
            else np.ones((1, 0))
        )
        normals = -1j * np.polynomial.polynomial.polyval(shares, slopes[..., None], tensor=False)
        normals = np.array([normals.real, normals.imag, 0 * shares]) / np.maximum(np.abs(normals), 1e-300)
        left = (
            np.einsum("ijfn,jfn->ifn", self._tensors[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]][..., spots], normals)
            if len(facets)
            else normals
        )
        left[:, ~points[..., 0].any(axis=1)] = 0
        for load, factor in zip(problem.loads, self._solution.factors, strict=True):
            on = np.isin(facets, () if load.facets is None else load.facets)
            if load.kind == "force" or any(value.on_normal for value in load.values.values()):
                left[:, on] = np.nan
                continue
            for key, value in load.values.items() if on.any() else ():
                direction = -normals[:, on] if key == "p" else np.eye(3)[COMPONENTS.index(key), :, None, None]
                inside = points[on] + 1e-7 * (points[on].mean(axis=1, keepdims=True) - points[on])
                left[:, on] -= factor * value.unchecked(inside, self._solution.time) * direction
        for support in problem.supports.actions:
            for key in support.values:
                left[COMPONENTS.index(key), np.isin(facets, () if support.facets is None else support.facets)] = 0
        for _, joined in problem.joint_facets():
            left[:, np.isin(facets, joined)] = 0
        sizes = np.zeros(self._tensors.shape[1])
        np.maximum.at(sizes, spots, np.linalg.norm(np.nan_to_num(left, posinf=0, neginf=0), axis=0))
        return sizes
