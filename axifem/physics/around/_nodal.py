"""The nodal forces of loads that vary round the axis. Each is this rank's share, at its local nodes."""

import functools
from dataclasses import replace

import basix
import numpy as np

from axifem.physics._element import shapes
from axifem.physics._kinematics import rigid_motions, ring
from axifem.physics._load_forms import Forces, distributed, unit_force
from axifem.physics._loads import COMPONENTS, Action
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import together, total


def integrated(problem: Problem, load: Action) -> Forces:
    """Those of a load with no θ in it, for any wavenumber from 1 on."""
    terms = functools.cache(lambda: distributed(replace(problem, wavenumber=1), load, {}))
    return functools.lru_cache(maxsize=1)(lambda t: np.asarray(sum(term(t) for term in terms())))


def sideways(problem: Problem, load: Action) -> np.ndarray:
    """A net force of 1 along x."""
    return unit_force(replace(problem, wavenumber=1), load, "r")


def tilting(problem: Problem, load: Action) -> np.ndarray:
    """A moment of 1 about y. Its traction goes with the motion of a turn about the centre, and so has no net force."""
    space, areas = problem.space, unit_force(problem, load, "z")[:, 1]
    if load.point is not None:
        r, z = np.outer(load.point, areas)
    else:
        mesh = space.mesh
        values = {"r": Value(mesh, load.name, mesh.r), "z": Value(mesh, load.name, mesh.z)}
        flat = replace(load, kind="traction", values={"z": Value(mesh, load.name, 1.0)})
        r, z = integrated(problem, replace(flat, values=values))(0.0)[:, :2].T / total(
            integrated(problem, flat)(0.0).sum()
        )
    arm = z - total(z.sum()) * areas
    forces = np.column_stack([arm, -r, -arm])
    return forces / total(np.vdot(forces, rigid_motions(1, space.points)["moment"]))


def at_one_angle(problem: Problem, load: Action, key: str) -> np.ndarray:
    """A force of 1 on a spot, or spread along the meridian of a boundary as over a thin sector of it."""
    return np.outer(unit_force(problem, load, "z")[:, 1], np.array(COMPONENTS) == key)


def weight_sideways(problem: Problem, load: Action, g: Value) -> Forces:
    """That of the body, and of what is attached to it, along x."""
    space, downwards = problem.space, integrated(problem, replace(load, values={"g": g}))
    attached = np.zeros(3 * space.local)
    for joint, _, motions in problem.joints.bodies(1) if problem.joints else ():
        if g.in_space:
            raise AxifemError("An attached body needs a gravity that is the same everywhere. Use a number.")
        own = motions["force_r"][:, 3 * space.first : 3 * (space.first + space.owned)]
        attached[: 3 * space.owned] += joint.values["mass"] * own.toarray().ravel()

    def forces(t: float) -> np.ndarray:
        return np.outer(downwards(t)[:, 1], [-1, 0, 1]) + (0.0 if g.in_space else g.now(t)) * attached.reshape(-1, 3)

    return forces


class GaussPoints:
    """Those of a load's edges or cells, for a value that no form can hold."""

    def __init__(self, space: Space, load: Action, key: str) -> None:
        self._space, direction = space, np.array(COMPONENTS) == key
        if load.facets is None:
            reference, points, areas = space.quadrature
            cells = load.cells
            self.points, self._shapes = points[cells], shapes(space.basis, reference)[None]
            self._weights = (areas[cells] * self.points[..., 0])[..., None] * direction
        else:
            (cells, sides), kind = space.mesh.sides(load.facets).T, space.mesh.dolfinx.basix_cell()
            along, weights = basix.make_quadrature(basix.CellType.interval, 2 * space.quadrature_degree)
            first, last = basix.geometry(kind)[np.array(basix.topology(kind)[1])].transpose(1, 0, 2)
            reference, nodes = first[:, None] + along * (last - first)[:, None], space.mesh.cell_points()[cells]
            tables = np.array([space.geometry.tabulate(1, each)[..., 0] for each in reference])[sides]
            self.points, slopes = tables[:, 0] @ nodes, tables[:, 1:] @ nodes[:, None]
            self._shapes = np.array([shapes(space.basis, each) for each in reference])[sides]
            tangents = np.einsum("fa,faqx->fqx", (last - first)[sides], slopes) @ [1, 1j]
            inwards = np.einsum("faq,faqx->fqx", np.moveaxis(1 / 3 - reference[sides], 2, 1), slopes) @ [1, 1j]
            normals = 1j * tangents * np.sign((inwards / tangents).imag)
            pushes = np.stack([normals.real, normals.imag, 0 * normals.real], axis=-1)
            pushes = pushes if key == "p" else np.abs(tangents)[..., None] * direction
            self._weights = (weights * self.points[..., 0])[..., None] * pushes
        self._nodes = space.cell_nodes[cells]

    def forces(self, value: Value, t: float) -> np.ndarray:
        """For any wavenumber from 1 on."""
        with together():
            values = value.at(self.points, t)
        forces = np.zeros((self._space.local, 3))
        np.add.at(forces, self._nodes, self._shapes.mT @ (ring(1) * values[..., None] * self._weights))
        return forces
