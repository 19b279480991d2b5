"""Comparing states with a known solution."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from axifem.analysis._start import Start, three_values
from axifem.files._tecplot import write_zones
from axifem.physics._element import shapes
from axifem.physics._model import Model, space_of
from axifem.physics._value import Given
from axifem.runtime._errors import AxifemError, whole
from axifem.runtime._files import PathLike, as_path
from axifem.runtime._ranks import largest, on_root, together, total
from axifem.state._state import State, fields_of, solution_of


class ExactSolution:
    """A known displacement, to compare states with.

    Args:
        model: The model whose section and symbols it uses.
        displacement: Three values (r, z, θ), which may depend on ``model.t``.

    >>> exact = ax.ExactSolution(model, (model.r * ufl.cos(model.t), 0, 0))
    """

    def __init__(self, model: Model, displacement: Sequence[Given]) -> None:
        if not isinstance(model, Model):
            raise AxifemError(f"ExactSolution takes a Model and then three values, not {model!r}.")
        self._space = space_of(model)
        u = three_values(self._space.mesh, "The exact displacement", displacement)
        self._values = u, [each.rate for each in u], [each.rate.rate for each in u]

    def start(self, *, time: float = 0.0) -> Start:
        """Its displacement, velocity and acceleration, as the start of a transient.

        Args:
            time: The time at which they are taken.

        >>> exact = ax.ExactSolution(model, (0, 2 * model.t, 0))  # a steady drift along the axis
        >>> *_, last = ax.transient(model, dt=0.5, steps=2, start=exact.start())
        >>> round(last.displacement(1, 0).z, 6)
        2.0
        """
        u, v, a = ([value.expression for value in field] for field in self._values)
        return Start(displacement=u, velocity=v, acceleration=a, time=time)

    def norms(self, state: State) -> tuple[float, float]:
        """The L2 norms of the error and of the exact displacement, over the section and without the factor r.

        Args:
            state: A real state on the same section.

        >>> exact = ax.ExactSolution(model, (0, 2 * model.t, 0))  # a steady drift along the axis
        >>> *_, last = ax.transient(model, dt=0.5, steps=2, start=exact.start())
        >>> [round(norm, 6) for norm in exact.norms(last)]
        [0.0, 2.0]
        """
        reference, points, areas = self._space.quadrature
        squares = np.zeros(2)
        computed = self._computed(state, 0, reference)
        with together():
            exact = self._exact(0, points, state.time)
            squares = np.array([np.einsum("cp,cpk,cpk->", areas, each, each) for each in (exact - computed, exact)])
        error, solution = np.sqrt(total(squares)).tolist()
        return error, solution

    def largest_errors(self, state: State) -> tuple[float, float, float]:
        """The largest error at any node in the displacement, the velocity and the acceleration.

        Args:
            state: A real state on the same section.

        >>> exact = ax.ExactSolution(model, (0, 2 * model.t, 0))  # a steady drift along the axis
        >>> *_, last = ax.transient(model, dt=0.5, steps=2, start=exact.start())
        >>> max(exact.largest_errors(last)) < 1e-6
        True
        """
        reference, state = self._space.basis.points, self._checked(state)
        u, v, a = (largest(self._sampled(state, i, reference) - self._computed(state, i, reference)) for i in range(3))
        return u, v, a

    def plot(self, state: State, field: str, path: PathLike) -> None:
        """Draw the exact and the computed field side by side, with computed minus exact beside them.

        Args:
            state: A real state on the same section.
            field: "u_r", "u_z" or "u_theta".
            path: A .png or .jpg file.

        >>> exact = ax.ExactSolution(model, (1e-5 / model.r, 0, 0))
        >>> exact.plot(state, "u_r", "compared.png")
        """
        fields = fields_of(self._checked(state))

        def draw() -> None:
            from axifem.pictures._draw import compare

            compare(fields, self._exact(0, fields.grid.points, state.time), field, path)

        on_root(draw)

    def write_tecplot(self, state: State, folder: PathLike, step: int) -> None:
        """Write oomph-lib's solnN.dat, exact_solnN.dat and errorN.dat. The error is exact minus computed.

        Args:
            state: A real state on the same section.
            folder: Where the files go.
            step: The N of their names.

        >>> exact = ax.ExactSolution(model, (1e-5 / model.r, 0, 0))
        >>> exact.write_tecplot(state, "RESLT", 0)
        """
        folder, step = as_path("folder", folder), whole("step", step, at_least=0)
        x, y = (each.ravel() for each in np.meshgrid(*[np.linspace(0, 1, 10)] * 2))
        square = len(self._space.basis.entity_dofs[0]) == 4
        grid = np.column_stack([x if square else x * (1 - y), y])
        for name, source in (("soln", self._computed), ("exact_soln", self._sampled)):
            columns = np.concatenate([self._space.cell_points(grid), *(source(state, i, grid) for i in range(3))], -1)
            write_zones(Path(folder, f"{name}{step}.dat"), "ZONE I=10, J=10", columns.reshape(-1, 10, 10, 11))
        gauss, points, _ = self._space.quadrature
        columns = np.concatenate([points, self._sampled(state, 0, gauss) - self._computed(state, 0, gauss)], -1)
        side = round(len(gauss) ** 0.5) if square else 1
        write_zones(Path(folder, f"error{step}.dat"), "ZONE", columns.reshape(-1, side, len(gauss) // side, 5))

    def _exact(self, order: int, points: np.ndarray, t: float) -> np.ndarray:
        return np.stack([value.at(points, t) for value in self._values[order]], axis=-1)

    def _sampled(self, state: State, order: int, reference: np.ndarray) -> np.ndarray:
        values = np.empty(0)
        with together():
            values = self._exact(order, self._space.cell_points(reference), state.time)
        return values

    def _computed(self, state: State, order: int, reference: np.ndarray) -> np.ndarray:
        solution = solution_of(self._checked(state))
        space = solution.problem.space
        return shapes(space.basis, reference) @ solution.nodal(order)[space.cell_nodes]

    def _checked(self, state: State) -> State:
        if not isinstance(state, State) or solution_of(state).problem.space.mesh is not self._space.mesh:
            raise AxifemError("Compare an exact solution only with a state on the section of its own model.")
        if solution_of(state).kind == "harmonic":
            raise AxifemError("A harmonic state is complex, and an exact solution is real. Compare their probes.")
        return state
