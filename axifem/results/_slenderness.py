"""Whether a static state is a thin wall or a slender rod in compression, which might buckle."""

import itertools
from collections.abc import Callable, Iterable

import numpy as np

from axifem.physics._problem import Problem
from axifem.physics.heat._rises import sampled
from axifem.physics.joints._edges import Edges
from axifem.physics.preload._prestress import Prestress
from axifem.results._solution import Solution
from axifem.runtime._ranks import comm

_THIN = 10  # the radius or the length, over the thickness
_LOCAL = 0.25  # of the section; a smaller zone in compression is held by the rest
_MARGIN = 10  # the factor, by rules of thumb that err on the low side, above which there is no need to look


def prestress_of(solution: Solution) -> Prestress:
    closure = solution.contacts
    contacts = [] if closure is None else [(points.closed, points.forces[0]) for points in closure.contacts]
    tensions = np.zeros(0) if closure is None else closure.tensions
    pressures = solution.operators.assembler.pressures
    return Prestress(
        solution.problem, pressures, solution.nodal(0), solution.factors, solution.time, contacts, tensions
    )


def may_buckle(prestress: Prestress) -> bool:
    return is_squeezed(prestress.problem, [prestress.stress])


def is_squeezed(problem: Problem, stresses: Iterable[Callable[[np.ndarray], np.ndarray]]) -> bool:
    """By the mean compression through the wall, beside the strain that buckles a ring or a column of its size.

    Each of the ``stresses`` gives (cells, points, 6) components at points of the reference cell.
    """
    space, mesh = problem.space, problem.space.mesh
    reference, points, areas = space.quadrature
    outline = Edges(space, mesh.exterior)
    lengths = outline.lengths[outline.points.real.any(axis=1)]
    radius, length = float(mesh.high[0]), float(mesh.high[1] - mesh.low[1])
    cell_areas = np.concatenate(comm.allgather(areas.sum(axis=1)))
    thickness = 2 * cell_areas.sum() / lengths.sum()
    if max(radius, length) < _THIN * thickness:
        return False

    def compression(stress_at: Callable[[np.ndarray], np.ndarray]) -> np.ndarray:
        stress = stress_at(reference).copy()
        for part in problem.parts:
            softest = np.linalg.eigvalsh(part.normal)[0] + 0.6 * part.shear.min()  # about E
            stress[part.cells] /= softest * sampled(part.scale, space, reference, part.cells, 0.0)[..., None]
        own = np.einsum("cp,cpk->ck", areas, stress), points.mean(axis=1)
        sums, centres = map(np.concatenate, zip(*comm.allgather(own), strict=True))
        squeezed, whole = np.zeros((2, len(sums)))
        for offset in itertools.product((0.0, 0.5), repeat=2):  # the fullest box round a cell has all of the wall in it
            boxes = np.unique(np.floor(centres / (3 * thickness) + offset) @ [1, 1j], return_inverse=True)[1]
            area = np.bincount(boxes, cell_areas)
            rr, zz, tt, rz, rt, zt = (np.bincount(boxes, each) / area for each in sums.T)
            least = np.linalg.eigvalsh(np.array([[rr, rz, rt], [rz, zz, zt], [rt, zt, tt]]).T)[:, 0]
            fuller = area[boxes] > whole * (1 + 1e-9)
            squeezed[fuller], whole[fuller] = -least[boxes][fuller], area[boxes][fuller]
        return squeezed

    def is_near(squeezed: np.ndarray) -> bool:
        """Each strain has the zone with at least as much. A short zone buckles as a strip, or in dimples."""
        order = np.argsort(-squeezed)
        zones = np.cumsum(cell_areas[order])
        local = 0.3 * np.minimum((thickness**2 / zones) ** 2, thickness / radius) * (zones < _LOCAL * zones[-1])
        critical = np.minimum(np.maximum((thickness / radius) ** 2 / 4, local), 0.6 * (radius / length) ** 2)
        return bool((_MARGIN * squeezed[order] > critical).any())

    return any(is_near(compression(each)) for each in stresses)
