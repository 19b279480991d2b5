"""The work of each kind of load on a test displacement, as nodal forces."""

from collections.abc import Callable, Mapping

import numpy as np
import ufl
from dolfinx import fem

from axifem.mesh._locate import locate
from axifem.physics._compile import Constants, compiled, over_cells, over_facets
from axifem.physics._element import shapes
from axifem.physics._forms import radius
from axifem.physics._kinematics import resultant_motions, ring
from axifem.physics._loads import Action
from axifem.physics._parts import Part
from axifem.physics._pressure import Pressure
from axifem.physics._problem import Problem
from axifem.physics._resolution import check_resolved
from axifem.physics._space import Space
from axifem.physics._thermal_forms import thermal
from axifem.physics._value import Value
from axifem.runtime._ranks import total

type Forces = Callable[[float], np.ndarray]  # from a time to this rank's share of the forces on its local nodes


def distributed(problem: Problem, load: Action, pressures: dict[Part, Pressure]) -> list[Forces]:
    """The terms of any load but ``force``, before its amplitude."""
    space, n, values = problem.space, problem.wavenumber, load.values
    if load.forces is not None:
        return [load.forces]
    if load.facets is not None:
        for value in values.values():
            check_resolved(space, load.facets, value)
        return [_surface(space, n, load.facets, values)]
    if load.kind == "temperature":
        parts = [part for part in problem.parts if part.expansion is not None]
        mixed = [_thermal_pressure(pressures[part], values["rise"]) for part in parts if part in pressures]
        return [thermal(space, n, part, values["rise"]) for part in parts] + mixed
    if load.cells is not None:
        return [_volume(space, n, load.cells, values, 0.0)]
    return [_volume(space, n, part.cells, values, part.density or 0.0) for part in problem.parts]


def unit_force(problem: Problem, load: Action, key: str) -> np.ndarray:
    """The forces of a ``force`` whose total ``key`` is 1."""
    space, n = problem.space, problem.wavenumber
    pattern = {"r": {"r": 1.0, "theta": -1.0 if n else 0.0}, "z": {"z": 1.0}, "torque": {"twist": 1.0}}[key]
    if load.facets is not None:
        forces = _surface(space, n, load.facets, pattern)(0.0)
    else:
        found = locate(space.mesh, np.array([load.point]))
        direction = [pattern.get("r", 0.0), pattern.get("z", 0.0), pattern.get("theta", pattern.get("twist", 0.0))]
        forces = np.zeros((space.local, 3))
        forces[space.cell_nodes[found.cells]] = shapes(space.basis, found.reference)[..., None] * direction
    motion = resultant_motions(n, space.points)[key if key == "torque" else f"force_{key}"]
    return forces / total(np.vdot(forces, motion))


def _surface(space: Space, n: int, facets: np.ndarray, values: Mapping[str, Value | float]) -> Forces:
    numbers = Constants(space, *(values.get(key, 0.0) for key in ("r", "z", "theta", "p", "twist")), ring(n))
    t_r, t_z, t_theta, p, twist, factor = numbers.terms
    w, r, normal = ufl.TestFunction(space.functions(3)), radius(space), ufl.FacetNormal(space.mesh.dolfinx)
    traction = ufl.as_vector([t_r - p * normal[0], t_z - p * normal[1], t_theta + twist * r])
    return _assembler(space, numbers, factor * ufl.dot(traction, w) * r * over_facets(space, facets))


def _volume(space: Space, n: int, cells: np.ndarray, values: dict[str, Value], density: Value | float) -> Forces:
    numbers = Constants(space, *(values.get(key, 0.0) for key in ("r", "z", "theta", "g", "omega")), density, ring(n))
    f_r, f_z, f_theta, g, omega, rho, factor = numbers.terms
    w, r = ufl.TestFunction(space.functions(3)), radius(space)
    force = ufl.as_vector([f_r + rho * omega**2 * r, f_z - rho * g, f_theta])
    return _assembler(space, numbers, factor * ufl.dot(force, w) * r * over_cells(space, cells))


def _thermal_pressure(pressure: Pressure, rise: Value) -> Forces:
    return lambda t: pressure.forces(pressure.thermal_moments(rise, t))


def _assembler(space: Space, numbers: Constants, integral: ufl.Form) -> Forces:
    form = compiled(integral)

    def forces(t: float) -> np.ndarray:
        numbers.set_time(t)
        return fem.assemble_vector(np.zeros(3 * space.local), form).reshape(-1, 3)

    return forces
