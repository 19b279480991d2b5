"""The state from which a transient begins."""

import numbers
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, cast

import numpy as np
import ufl

from axifem.algebra._operators import Operators
from axifem.algebra._solvers import accelerations
from axifem.mesh._mesh import Mesh
from axifem.physics._element import shapes
from axifem.physics._loads import COMPONENTS
from axifem.physics._problem import Problem
from axifem.physics._value import Given, Value
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._ranks import anywhere, together
from axifem.state._state import State, solution_of

type Three = Sequence[Given] | np.ndarray | ufl.classes.Expr | Literal[0]

FIELDS = ("displacement", "velocity", "acceleration")


@dataclass(frozen=True, kw_only=True, eq=False)
class Start:
    """The state from which a transient begins. Each field is three values (r, z, θ), or 0, and holds on supports too.

    Args:
        displacement: By default zero, and on a support its prescribed value.
        velocity: Likewise.
        acceleration: By default it comes from the equation of motion.
        time: That of the first state.

    >>> (first,) = ax.transient(model, dt=1e-4, steps=0, start=ax.Start(velocity=(0, -5, 0)))
    >>> round(first.velocity(1.5, 0.5).z, 9)
    -5.0
    """

    displacement: Three | None = None
    velocity: Three | None = None
    acceleration: Three | None = None
    time: float = 0.0

    def __post_init__(self) -> None:
        number("The time of a Start", self.time)
        for name in FIELDS:
            if getattr(self, name) is not None:
                object.__setattr__(self, name, _three(f"The {name} of a Start", getattr(self, name)))


def three_values(mesh: Mesh, name: str, given: Three) -> list[Value]:
    values = _three(name, given)
    return [Value(mesh, f"{name} along {key}", each).frozen() for key, each in zip(COMPONENTS, values, strict=True)]


def _three(name: str, given: Three) -> tuple[Given, ...]:
    if isinstance(given, ufl.classes.Zero) or (isinstance(given, numbers.Real) and given == 0):
        return 0, 0, 0
    listed = isinstance(given, tuple | list) and len(given) == 3
    if not listed and getattr(given, "ufl_shape", getattr(given, "shape", None)) != (3,):
        raise AxifemError(f"{name} must be three values (r, z, θ), or 0, not {given!r}.")
    return tuple(cast(Sequence[Given], given)[i] for i in range(3))


def initial(operators: Operators, start: Start | State | None, dt: float) -> Solution:
    """The first solution, which holds just the blocks that can move."""
    problem, supports = operators.problem, operators.problem.supports
    time, given = _given(problem, Start() if start is None else start)
    factors = problem.factors(time)
    held = [supports.displacement(time), *supports.rates(time, dt, starting=True)] if len(given) < 3 else []
    motion: tuple[dict, ...] = tuple({} for _ in range(max(3, len(given))))
    for block in operators.blocks:
        fields = {order: block.share(values) for order, values in given.items()}
        if not operators.excited(block) and not anywhere(any(each.any() for each in fields.values())):
            continue
        for order in range(3):
            if order not in fields:
                fields[order] = np.zeros(problem.space.owned * block.width)
                block.constraints.impose(fields[order], held[order])
        if 2 not in given:
            forces = operators.loads.vector(block, time, factors) - block.resistance(fields[0], fields[1], fields[2])
            fields[2] += accelerations(block, forces)
        for order, values in fields.items():
            motion[order][block] = values
    return Solution("transient", operators, motion, factors, time)


def _given(problem: Problem, start: Start | State) -> tuple[float, dict[int, np.ndarray]]:
    """The time, and the fields that the start has, by their order, at the local nodes."""
    space = problem.space
    if isinstance(start, Start):
        given = {}
        for order, name in enumerate(FIELDS):
            if getattr(start, name) is not None:
                values = three_values(space.mesh, f"The start's {name}", getattr(start, name))
                with together():
                    given[order] = np.column_stack([value.at(space.points, start.time) for value in values])
        return float(start.time), given
    if not isinstance(start, State):
        raise AxifemError(f"start must be a Start or a state, not {start!r}. For a file, use read_checkpoint.")
    solution, old = solution_of(start), solution_of(start).problem.space
    if old.mesh is not space.mesh or (old.degree, solution.problem.wavenumber) != (
        space.degree,
        problem.wavenumber,
    ):
        raise AxifemError(
            "The start belongs to another section, degree or wavenumber. Build both models on one section object, "
            "with the same degree and wavenumber."
        )
    fields = [solution.nodal(i).real for i in range(2 if solution.kind == "harmonic" else len(solution.motion))]
    if old is not space:
        fields = [space.from_cells(shapes(old.basis, space.basis.points) @ each[old.cell_nodes]) for each in fields]
    return solution.time, dict(enumerate(fields))
