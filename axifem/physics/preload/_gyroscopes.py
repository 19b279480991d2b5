"""What a spin does to attached bodies. In the frame that spins, they add Ω² S + 2 Ω ω C to K − ω² M.

A fixed observer sees ω + Ω. A side shift then has only its mass, and a tilt also the moment ``polar`` Ω (ω + Ω).
"""

from axifem.physics._problem import Problem
from axifem.physics.joints._link import Link


def softening(problem: Problem, square: float) -> list[Link]:
    """S, times this Ω²."""
    return _links(problem, -square, square, -square)


def coriolis(problem: Problem) -> list[Link]:
    """C."""
    return _links(problem, -1.0, 0.5, -1.0)


def _links(problem: Problem, mass: float, polar: float, diametral: float) -> list[Link]:
    """With these factors on each body's inertias. Only wavenumber 1 moves a rigid body sideways or tilts it."""
    if problem.joints is None or problem.wavenumber != 1 or not mass:
        return []
    links = []
    for joint, _, rows in problem.joints.bodies(1):
        tilting = polar * joint.values["polar"] + diametral * joint.values["diametral"]
        links.append(Link(joint.name, rows["force_r"], mass * joint.values["mass"]))
        links.append(Link(joint.name, rows["moment"], tilting))
    return links
