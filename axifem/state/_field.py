"""What an analysis of heat returns: a thin front over results/, files/ and pictures/."""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from axifem.algebra._conduction import Conduction
from axifem.files._heat_checkpoint import restore_heat, store_heat
from axifem.files._paraview import write_vtu
from axifem.files._paraview_series import Series
from axifem.mesh._mesh import Names
from axifem.physics.heat._entry import span
from axifem.physics.heat._heat import Heat, heat_problem_of
from axifem.physics.heat._temperatures import HasTemperatures, Temperatures
from axifem.results._fields import Fields
from axifem.results._probes import real_arrays
from axifem.results._tensors import Reading, split
from axifem.results.heat._flows import Balance, Flows
from axifem.results.heat._reader import HeatReader
from axifem.results.heat._solution import HeatSolution
from axifem.runtime._files import PathLike, as_path, with_suffix
from axifem.runtime._ranks import on_root


class Flux(NamedTuple):
    r: Reading
    z: Reading


class Field(HasTemperatures):
    """The temperature of a body at one time. It never changes, and its probes take numbers or arrays."""

    def __init__(self, solution: HeatSolution, reader: HeatReader) -> None:
        self._solution, self._reader = solution, reader
        self._temperatures = Temperatures(solution.conduction.space, solution.values, solution.time)

    def __repr__(self) -> str:
        return f"<Field at t = {self.time:g}>"

    @property
    def time(self) -> float:
        """The time of this field."""
        return self._solution.time

    def temperature(self, r: ArrayLike, z: ArrayLike, *, region: Names | None = None) -> Reading:
        """The temperature.

        Args:
            r, z: The point, or arrays of points.
            region: Between pieces that lie apart, the region whose side is meant.
        """
        points = np.stack(real_arrays(r=r, z=z), axis=-1)
        values = self._reader.temperature(self._solution, points.reshape(-1, 2), region)
        return split(values.reshape(*points.shape[:-1], 1))[0]

    def flux(self, r: ArrayLike, z: ArrayLike, *, region: Names | None = None) -> Flux:
        """The power per area, −k grad T: ``.r`` is positive outwards, and ``.z`` towards +z.

        Args:
            r, z: The point, or arrays of points.
            region: On a joint, the region whose side is meant.
        """
        points = np.stack(real_arrays(r=r, z=z), axis=-1)
        return Flux(*split(self._reader.flux(self._solution, points.reshape(-1, 2), region).reshape(points.shape)))

    def flow(self, where: Names) -> float:
        """The power that enters the body, as a total for the ring.

        Args:
            where: The name of a boundary, or a list of names.
        """
        return self._flows.through(where)

    def save(self, path: PathLike) -> None:
        """Write the temperature and the flux for ParaView or pyvista, with x = r and y = z.

        Args:
            path: A .vtu file, or a .pvd series of this one field.
        """
        target, fields = with_suffix(path, ".vtu", ".pvd"), arrays_of(self)
        on_root(lambda: write_vtu(fields, target) if target.suffix == ".vtu" else Series(target, None).add(fields))

    def plot(self, field: str = "temperature", path: PathLike | None = None, *, revolve: bool = False) -> None:
        """Draw on the section, or on the revolved body.

        Args:
            field: "temperature", "flux", "flux_r", "flux_z" or "region".
            path: A .png or .jpg file. Without one, a window opens.
            revolve: Whether to draw the body in 3D, with a quarter cut away.
        """
        fields = arrays_of(self)

        def draw() -> None:
            from axifem.pictures._draw import plot

            plot(fields, field, path, scale=0, revolve=revolve)

        on_root(draw)

    @functools.cached_property
    def _flows(self) -> Flows:
        return Flows(self._solution)


def heat_solution_of(field: Field) -> HeatSolution:
    """What lies behind the front, for the rest of the package."""
    return field._solution  # noqa: SLF001


def arrays_of(field: Field) -> Fields:
    """The field's arrays on rank 0; on the others, None. Collective."""
    return field._reader.fields(heat_solution_of(field))  # type: ignore[return-value]  # noqa: SLF001


def balance_of(field: Field) -> Balance:
    """Every flow, the source and the heat that is being stored. Collective."""
    return field._flows.balance()  # noqa: SLF001


def extremes_of(field: Field) -> tuple[float, float]:
    """The lowest and the highest temperature at a node. Collective."""
    return span(heat_solution_of(field).values)


def store_field(field: Field, path: PathLike) -> None:
    """With the time scheme's memory. An earlier file stays until the new one is whole."""
    store_heat(field._reader.gatherer, heat_solution_of(field), as_path("file", path, named=True))  # noqa: SLF001


def read_field(path: PathLike, heat: Heat) -> Field:
    """What ``store_field`` stored, on any number of ranks. As the ``start`` of ``unsteady``, it goes on exactly."""
    problem = heat_problem_of(heat)
    return Field(restore_heat(as_path("file", path, named=True), Conduction(problem)), HeatReader(problem))
