"""Whether a mesh can follow a load or a modulus that changes sharply."""

import basix
import numpy as np

from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.runtime._errors import warn
from axifem.runtime._ranks import comm, largest, total

_FINE = (np.arange(256) + 0.5) / 256, np.full(256, 1 / 256)


def check_resolved(space: Space, facets: np.ndarray, value: Value, degree: int | None = None) -> None:
    """Warn if the Gauss points of the weak form miss a part of the load, as where it jumps inside an edge."""
    if not value.in_space or value.in_time or value.on_normal:
        return
    along, weights = basix.make_quadrature(basix.CellType.interval, degree or space.quadrature_degree)
    seen, true = (_shares(space, facets, value, *rule) for rule in ((along[:, 0], weights), _FINE))
    applied, meant, size = total([seen.sum(), true.sum(), np.abs(true).sum()])
    if abs(applied - meant) > 0.01 * size:
        warn(
            f"{value.name} changes too sharply for this mesh, which takes its total as {applied:.3g} instead of "
            f"{meant:.3g}. Put a corner of a cell where it jumps, or refine the mesh there."
        )


def _shares(space: Space, facets: np.ndarray, value: Value, along: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """The terms of ∫ value 2πr ds by one rule: (facets, points)."""
    cells, sides = space.mesh.sides(facets).T
    kind = space.mesh.dolfinx.basix_cell()
    nodes, shares = space.mesh.cell_points()[cells], np.zeros((len(facets), len(along)))
    for side, (first, last) in enumerate(basix.geometry(kind)[np.array(basix.topology(kind)[1])]):
        table = space.geometry.tabulate(1, first + np.outer(along, last - first))[..., 0]
        points, tangents = (
            each @ nodes[sides == side] for each in (table[0], np.tensordot(last - first, table[1:], 1))
        )
        areas = 2 * np.pi * points[..., 0] * np.linalg.norm(tangents, axis=-1) * weights
        shares[sides == side] = np.nan_to_num(value.unchecked(points, 0.0), posinf=0.0, neginf=0.0) * areas
    return shares


def check_steps(space: Space, cells: np.ndarray, value: Value) -> None:
    """Warn if a temperature or a modulus jumps inside a cell, where the stress cannot follow it."""
    if value.in_time or not (conditions := value.conditions):
        return
    middle = space.basis.points.mean(axis=0)
    points = space.cell_points(middle + 0.9 * (space.geometry.points - middle))[cells]
    centres = np.broadcast_to(space.cell_points(middle[None])[cells], points.shape)
    size, worst = largest(np.nan_to_num(value.unchecked(points, 0.0))), (0.0, 0.0, 0.0)
    for condition in conditions:
        flips = condition.unchecked(points, 0.0) != condition.unchecked(centres, 0.0)
        near, far = centres[flips], points[flips]
        for _ in range(30):
            between = (near + far) / 2
            same = (condition.unchecked(between, 0.0) == condition.unchecked(near, 0.0))[:, None]
            near, far = np.where(same, between, near), np.where(same, far, between)
        steps = np.nan_to_num(np.abs(value.unchecked(near, 0.0) - value.unchecked(far, 0.0)))
        worst = max([worst, *((steps[i], *near[i]) for i in np.argsort(steps)[-1:])])
    step, r, z = max(comm.allgather(worst))
    if step > 0.05 * size:
        warn(
            f"{value.name} jumps by {step:.3g} inside a cell, at (r, z) = ({r:.4g}, {z:.4g}), so the stress near there "
            "is wrong. Put the edges of cells on the step, as between two regions."
        )
