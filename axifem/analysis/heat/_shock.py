"""Whether the cells at a surface can follow a sudden change there, which reaches √(κ dt) deep in one step."""

import numpy as np

from axifem.analysis._step_checks import rounded_down
from axifem.physics.heat._conditions import Condition, film, inflow
from axifem.physics.heat._entry import span
from axifem.physics.heat._media import Medium
from axifem.physics.heat._problem import HeatProblem
from axifem.results.heat._solution import HeatSolution
from axifem.runtime._errors import warn
from axifem.runtime._ranks import comm

_SUDDEN = 0.1  # of the whole run's change of temperature, in one step
_DEPTH = 0.75  # of that reach, for each degree: the first step's stress at the surface is then some 5 % too low
_MOST_STEPS, _MOST_EDGES = 20_000, 32  # that are looked at


def check_shock(start: HeatSolution, dt: float, steps: int) -> None:
    problem = start.conduction.problem
    low, high = span(start.values)
    with np.errstate(all="ignore"):
        seen = {each: _responses(problem, each, start, dt, min(steps, _MOST_STEPS)) for each in problem.edges}
    whole = max(comm.allgather(max([high - low, *(each[1] for each in seen.values())])))
    for condition, (sudden, _, cells) in seen.items():
        coarse = cells[(sudden > _SUDDEN * whole + 1e-9 * max(-low, high)) & (cells[:, 0] > 1)]
        for ratio, depth, allowed, r, z in sorted(row for rows in comm.allgather(coarse.tolist()) for row in rows)[-1:]:
            warn(
                f"The cells at {condition.name} are too large for its sudden change: near (r, z) = ({r:.4g}, {z:.4g}) "
                f"they are {depth:.3g} deep, so the temperature and the stress of the next {np.ceil(ratio**2) - 1:.0f} "
                f"steps are wrong there. Make them {rounded_down(allowed, 2):g} deep or less, or lengthen dt."
            )
            return


def _responses(
    problem: HeatProblem, condition: Condition, start: HeatSolution, dt: float, steps: int
) -> tuple[np.ndarray, float, np.ndarray]:
    """By the response of a half-space: how far some edges warm in one step at most, and any in the whole run.

    Last comes a row for each of those edges: its cell's depth over the depth allowed, those two, r and z.
    """
    edges = problem.edges[condition]
    middle = slice(edges.points.shape[1] // 2, edges.points.shape[1] // 2 + 1)
    points, surface = edges.points[:, middle], edges.values(start.values)[:, middle]
    k, capacity = (problem.material(p, edges.cells, points, surface) for p in (Medium.conductivity, Medium.capacity))
    reach = np.sqrt(k / capacity * dt)
    allowed = _DEPTH * problem.space.degree * reach[:, 0]
    cells = np.column_stack([edges.depths / allowed, edges.depths, allowed, points[:, 0]])
    chosen = np.argsort(-cells[:, 0])[:: 1 + len(cells) // _MOST_EDGES]
    points, surface, k, reach = points[chosen], surface[chosen], k[chosen], reach[chosen]
    times = start.time + dt * np.arange(steps + 1 if condition.varies else 2)
    points = np.broadcast_to(points, (len(points), len(times), 2))
    if condition.kind == "fix":
        drive, at_start, brief, lasting = np.array(condition.entries["temperature"].at(points, times)), surface, 1, 1
    else:
        (q, h, emissivity, ambient), units = condition.at(points, times), problem.scale.numbers
        drive = inflow(surface, q, h, emissivity, ambient, *units)
        at_start = problem.conducted(edges, start.values)[chosen, middle]
        h = np.broadcast_to(film(surface, h, emissivity, *units), drive.shape)[:, 1:]
        brief, lasting = (1 / (h + k / depth) for depth in (reach, reach * np.sqrt(steps)))
    blur = 0.0 if condition.kind == "fix" else 0.2  # a slope only comes close to the flux that a field had
    drive[:, :1] = np.where(np.abs(drive[:, :1] - at_start) > blur * np.abs(at_start), at_start, drive[:, :1])
    sudden = np.nan_to_num(np.abs(np.diff(drive)) * brief).max(axis=1, initial=0)
    whole = np.nan_to_num(np.abs(drive[:, 1:] - drive[:, :1]) * lasting).max(initial=0)
    return sudden, float(whole), cells[chosen]
