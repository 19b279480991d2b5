"""One problem as it is needed beside a preload: on the preload's mesh, with another wavenumber, or a degree higher."""

import copy
from dataclasses import replace

import numpy as np

from axifem.mesh._mesh import Mesh
from axifem.mesh._section import mesh_of, section_of
from axifem.physics._loads import Action
from axifem.physics._model import Model, problem_of, recipe_of
from axifem.physics._problem import Problem
from axifem.physics._rebuild import rebuilt
from axifem.physics._space import Space
from axifem.physics._supports import Supports
from axifem.physics.joints._joints import Joints
from axifem.physics.preload._closed import Closed
from axifem.physics.preload._prestress import Prestress
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm

_OPENING = ("contact", "bolts")


def beside(model: Model, prestress: Prestress) -> Problem:
    """The model on the preload's mesh, with the preload's contacts and bolts in place of its own."""
    loaded, calls = prestress.problem, recipe_of(model)[2]
    closed = [] if loaded.joints is None else loaded.joints.nonlinear
    for joint in model._joints:  # noqa: SLF001
        sides = {side.names for side in joint.sides}
        if not joint.linear and not any((c.kind, {s.names for s in c.sides}) == (joint.kind, sides) for c in closed):
            raise AxifemError(f"The preload was solved without {joint.name}. Add it to that model, and solve it again.")
    mesh = loaded.space.mesh
    if mesh_of(model.section) is not mesh and not _alike(mesh_of(model.section), mesh):
        raise AxifemError(
            "The preload was solved on another section. Build both models on one, such as preload.section, which after "
            "tolerance= is the refined one."
        )
    if closed or mesh_of(model.section) is not mesh:
        linear = copy.copy(model)
        linear._calls = [call for call in calls if call.method not in _OPENING]  # noqa: SLF001
        model = rebuilt(linear, section_of(mesh))
    problem = problem_of(model)
    if not closed:
        return problem
    if problem.space is not loaded.space:
        raise AxifemError(
            f"The state of {closed[0].name} belongs to the preload's own nodes. Give this model the same degree, "
            f"{loaded.space.degree}, and the same formulation."
        )
    given = [] if problem.joints is None else problem.joints.given
    return replace(problem, joints=Closed(problem.space, problem.supports, given, prestress))


def with_wavenumber(problem: Problem, n: int, loads: list[Action] | None = None) -> Problem:
    """With these loads alone, and every support at zero."""
    return replace(problem, wavenumber=n, loads=loads or [], supports=problem.supports.at_rest(n))


def enriched(problem: Problem) -> Problem:
    """With elements of one degree more, to estimate an error by."""
    if isinstance(problem.joints, Closed):
        raise AxifemError(
            "The error of a mode cannot be estimated with the contacts or bolts of a preload. Solve both again on "
            "smaller cells, and compare."
        )
    space = Space.on(problem.space.mesh, problem.space.degree + 1, problem.space.bubbles)
    supports = Supports(space, problem.wavenumber, problem.supports.actions)
    joints = problem.joints and Joints(space, supports, problem.joints.given)
    return replace(problem, space=space, supports=supports, joints=joints)


def _alike(one: Mesh, other: Mesh) -> bool:
    """Whether they have the same cells, as a mesh has that is cut open for a contact."""

    def centres(mesh: Mesh) -> np.ndarray:
        own = np.asarray(mesh.dolfinx.topology.original_cell_index)[: mesh.cell_count], mesh.centres()
        order, points = map(np.concatenate, zip(*comm.allgather(own), strict=True))
        return points[order.argsort()]

    first, second = centres(one), centres(other)
    return first.shape == second.shape and np.allclose(first, second, rtol=0, atol=1e-12 * one.size)
