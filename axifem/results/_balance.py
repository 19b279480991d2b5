"""The loads on a body beside its reactions, and the ends on which a pressure's thrust may have been forgotten."""

import numpy as np

from axifem.physics._kinematics import rigid_motions
from axifem.physics._loads import Point
from axifem.physics._problem import Problem
from axifem.results._outline import along_facets
from axifem.results._reactions import Reactions
from axifem.results._solution import Solution
from axifem.runtime._ranks import comm, total

GROUNDED = ("slide", "foundation", "bearing")


def balance(solution: Solution, reactions: Reactions) -> dict[str, tuple[float, float]]:
    """For each rigid motion, the resultant of the loads, and that of all supports and springs to the ground."""
    problem, totals = solution.problem, {}
    supports, grounded = problem.supports.actions, problem.joints and problem.joints.of_kind(*GROUNDED)
    held = [reactions(solution, point) for point in dict.fromkeys(each.point for each in supports if each.point)]
    if grounded or any(each.facets is not None for each in supports):
        held.append(reactions(solution, list(problem.space.mesh.boundaries)))
    for name, motion in rigid_motions(problem.wavenumber, problem.space.points).items():
        loads = solution.operators.loads
        applied = sum(b.share(motion) @ loads.vector(b, solution.time, solution.factors) for b in solution.vectors(0))
        totals[name] = float(total(applied)), float(sum(getattr(each, name) for each in held))
    return totals


def free_ends(problem: Problem) -> list[Point]:
    """Where a bore under pressure ends at a flat face that nothing holds or pulls along the axis."""
    mesh = problem.space.mesh
    pressed = [e.facets for e in problem.loads if e.kind == "pressure" and e.facets is not None and not e.is_zero]
    if problem.wavenumber or not pressed:
        return []
    actions = [*problem.loads, *problem.supports.actions]
    busy = [action.facets for action in actions if action.facets is not None and action.values.keys() & {"z", "p"}]
    busy += [facets for joint, facets in problem.joint_facets() if joint.kind not in ("keep_plane", "attach")]
    bore, idle = (
        np.intersect1d(np.concatenate(pressed), mesh.exterior),
        np.setdiff1d(mesh.exterior, np.concatenate(busy)),
    )
    bore, idle = (
        np.concatenate(comm.allgather(along_facets(mesh, each, np.array([0.0, 1.0])))) for each in (bore, idle)
    )
    downwards, along = np.diff(bore)[:, 0], np.diff(idle)[:, 0]
    bore = bore[downwards.imag < -0.5 * np.abs(downwards)]  # with the body on its left, so that it faces the axis
    flat = idle[np.abs(along.imag) < 1e-3 * np.abs(along)]
    inner = np.take_along_axis(flat, flat.real.argmin(axis=1)[:, None], axis=1)[:, 0]
    ends = inner[(np.abs(inner[:, None] - bore.ravel()) <= 1e-9 * mesh.size).any(axis=1)]
    return sorted((float(end.real), float(end.imag)) for end in ends)
