"""What an analysis returns: a thin front over results/, files/ and pictures/."""

import functools
from dataclasses import replace

import numpy as np
from dolfinx import fem
from numpy.typing import ArrayLike

from axifem.files._paraview import write_vtu
from axifem.files._paraview_series import Series
from axifem.files._storing import store
from axifem.mesh._mesh import Names
from axifem.physics._where import Where
from axifem.physics.around._given import checked_angle
from axifem.pictures._request import check_revolve
from axifem.results._energy import Energy
from axifem.results._fields import Fields
from axifem.results._history import Row
from axifem.results._probes import real_arrays
from axifem.results._reactions import Reaction
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.results._tensors import Reading, Strain, Stress, Vector, at_angle, split, stress_tuple
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, as_path, with_suffix
from axifem.runtime._ranks import on_root
from axifem.state._assembled import Assembled, refuse_checkpoint
from axifem.state._assessment import Assessment
from axifem.state._round import Round
from axifem.state._thermal import Thermal


class State(Assessment, Assembled, Thermal, Round):
    """The body at one time, or at one frequency, as an analysis returns it. It never changes.

    Its probes take numbers or arrays. For a wavenumber n ≥ 1 they give the factors of cos nθ and sin nθ, and in a
    harmonic state complex amplitudes. With ``angle`` and ``phase`` they give the real value there. In a sum of
    wavenumbers they give true values, by default at θ = 0.

    >>> state.stress(np.linspace(1, 2, 5), 0.5).tt.shape
    (5,)
    """

    def __init__(self, solution: Solution, reader: Reader) -> None:
        self._solution, self._reader = solution, reader

    def __repr__(self) -> str:
        when = f"t = {self.time:g}" if self.frequency is None else f"{self.frequency:g} Hz"
        return f"<{type(self).__name__} at {when}>"

    @property
    def time(self) -> float:
        """The time of a static or a transient state; otherwise 0.

        >>> state.time
        0.0
        """
        return self._solution.time

    @property
    def frequency(self) -> Reading:
        """In Hz, for a mode or a harmonic state; otherwise None.

        >>> state.frequency is None
        True
        """
        return self._solution.frequency

    def displacement(
        self, r: ArrayLike, z: ArrayLike, *, angle: ArrayLike | None = None, phase: ArrayLike | None = None
    ) -> Vector:
        """The displacement ``.r``, ``.z`` and ``.theta``: positive outwards, towards +z and towards growing θ.

        Args:
            r, z: The point, or arrays of points.
            angle: θ in radians, to get the value there for n ≥ 1.
            phase: ωt in radians, to get the real value then in a harmonic state.

        >>> state.displacement(1, 0.5).r > 0  # the bore widens
        True
        """
        return Vector(*split(self._probe(0, r, z, None, angle, phase)))

    def velocity(
        self, r: ArrayLike, z: ArrayLike, *, angle: ArrayLike | None = None, phase: ArrayLike | None = None
    ) -> Vector:
        """The velocity ``.r``, ``.z`` and ``.theta``: positive outwards, towards +z and towards growing θ.

        Args:
            r, z: The point, or arrays of points.
            angle: θ in radians, to get the value there for n ≥ 1.
            phase: ωt in radians, to get the real value then in a harmonic state.

        >>> state.velocity(1, 0.5)  # a static state is at rest
        Vector(r=0.0, z=0.0, theta=0.0)
        """
        return Vector(*split(self._probe(1, r, z, None, angle, phase)))

    def acceleration(
        self, r: ArrayLike, z: ArrayLike, *, angle: ArrayLike | None = None, phase: ArrayLike | None = None
    ) -> Vector:
        """The acceleration ``.r``, ``.z`` and ``.theta``: positive outwards, towards +z and towards growing θ.

        Args:
            r, z: The point, or arrays of points.
            angle: θ in radians, to get the value there for n ≥ 1.
            phase: ωt in radians, to get the real value then in a harmonic state.

        >>> state.acceleration(1, 0.5).z
        0.0
        """
        return Vector(*split(self._probe(2, r, z, None, angle, phase)))

    def stress(
        self,
        r: ArrayLike,
        z: ArrayLike,
        *,
        region: Names | None = None,
        angle: ArrayLike | None = None,
        phase: ArrayLike | None = None,
    ) -> Stress:
        """The stress ``.rr``, ``.zz``, ``.tt``, ``.rz``, ``.rt``, ``.zt`` and ``.von_mises``. Tension is positive.

        t stands for θ. Von Mises is the largest over an angle or a phase that is left out.

        Args:
            r, z: The point, or arrays of points.
            region: On a joint, the region whose side is meant.
            angle: θ in radians, to get the value there for n ≥ 1.
            phase: ωt in radians, to get the real value then in a harmonic state.

        >>> round(state.stress(1, 0.5).tt / 1e6, 1)  # Lamé: 5/3 of the pressure
        5.0
        """
        values = self._probe(slice(0, 6), r, z, region, angle, phase)
        return stress_tuple(values, self._solution.problem.wavenumber if angle is None else 0)

    def strain(
        self,
        r: ArrayLike,
        z: ArrayLike,
        *,
        region: Names | None = None,
        angle: ArrayLike | None = None,
        phase: ArrayLike | None = None,
    ) -> Strain:
        """The total strain ``.rr`` to ``.zt``. Stretching is positive, and shears are half the engineering ones.

        Args:
            r, z: The point, or arrays of points.
            region: On a joint, the region whose side is meant.
            angle: θ in radians, to get the value there for n ≥ 1.
            phase: ωt in radians, to get the real value then in a harmonic state.

        >>> round(state.strain(2, 0.5).tt / state.displacement(2, 0.5).r, 6)  # u_r / r
        0.5
        """
        return Strain(*split(self._probe(slice(6, 12), r, z, region, angle, phase)))

    def reaction(self, where: Where) -> Reaction:
        """What supports put on the body, as totals for the ring: ``.force_r``, ``.force_z`` and ``.torque``.

        Each is positive along its axis. For n = 1, ``.force_r`` points to θ = 0, and ``.moment`` turns +z towards it.
        The side resultants are ``.force_x``, ``.force_y``, and ``.moment_x`` and ``.moment_y`` about the origin.

        Args:
            where: The name of a held boundary, a list of names, or a held point (r, z).

        >>> state.reaction("top").force_z > 0  # the tube would shorten
        True
        """
        return self._reader.reactions(self._solution, where)

    @functools.cached_property
    def energy(self) -> Energy:
        """The ``.kinetic`` and ``.strain`` energy of the whole body; in a harmonic state, their means over a cycle.

        >>> work = 3e6 * 2 * np.pi * state.displacement(1, 0.5).r / 2
        >>> round(state.energy.strain / work, 6)
        1.0
        """
        return self._reader.energies(self._solution)

    @functools.cached_property
    def u(self) -> fem.Function:
        """The displacement (r, z, θ) as a DOLFINx function; in a harmonic state, its real part.

        >>> state.u.ufl_shape
        (3,)
        """
        return self._function(self._solution.nodal(0).real)

    @functools.cached_property
    def u_imag(self) -> fem.Function:
        """The imaginary part of a harmonic state's displacement, as a DOLFINx function; otherwise zero.

        >>> bool(state.u_imag.x.array.any())
        False
        """
        return self._function(self._solution.nodal(0).imag)

    @functools.cached_property
    def v(self) -> fem.Function:
        """The velocity as a DOLFINx function; in a harmonic state, its real part.

        >>> state.v.ufl_shape
        (3,)
        """
        return self._function(self._solution.nodal(1).real)

    @functools.cached_property
    def a(self) -> fem.Function:
        """The acceleration as a DOLFINx function; in a harmonic state, its real part.

        >>> state.a.ufl_shape
        (3,)
        """
        return self._function(self._solution.nodal(2).real)

    def save(self, path: PathLike, *, revolve: bool | None = None) -> None:
        """Write the fields for ParaView or pyvista: on the section, with x = r and y = z, or on the whole body.

        Args:
            path: A .vtu file, or a .pvd series of this one state.
            revolve: Whether to write the body in 3D. By default only a sum of wavenumbers is.

        >>> state.save("tube.vtu")
        """
        target, fields = with_suffix(path, ".vtu", ".pvd"), self._fields()
        whole = None if revolve is None else check_revolve(revolve)
        if whole is not None and fields is not None:
            fields = self._whole(fields) if whole else replace(fields, around=None)
        on_root(lambda: write_vtu(fields, target) if target.suffix == ".vtu" else Series(target, None).add(fields))

    def plot(
        self,
        field: str,
        path: PathLike | None = None,
        *,
        scale: float | str = "auto",
        revolve: bool = False,
        angle: float | None = None,
    ) -> None:
        """Draw a field on the deformed section, or on the revolved body.

        Args:
            field: Such as "u_r", "displacement", "stress_tt", "von_mises" or "region".
            path: A .png or .jpg file. Without one, a window opens.
            scale: The factor on the displacement: 1 for the true shape, 0 for none, or "auto".
            revolve: Whether to draw the body in 3D, with a quarter cut away.
            angle: θ in radians at which the body is cut. By default a sum of wavenumbers is cut through its peak.

        >>> state.plot("von_mises", "tube.png", revolve=True)
        """
        angle, fields = None if angle is None else checked_angle("angle", angle), self._fields()

        def draw() -> None:
            from axifem.pictures._draw import plot

            plot(fields, field, path, scale=scale, revolve=revolve, angle=angle)

        on_root(draw)

    def checkpoint(self, path: PathLike) -> None:
        """Store the state for ``read_checkpoint``. An earlier file stays until the new one is whole.

        Args:
            path: The file.

        >>> state.checkpoint("tube.npz")
        """
        refuse_checkpoint(self._solution.problem)
        store(self._reader.gatherer, self._solution, as_path("file", path, named=True))

    def _fields(self) -> Fields:
        """On rank 0; on the others, None."""
        return self._reader.fields(self._solution)  # type: ignore[return-value]

    def _whole(self, fields: Fields) -> Fields:
        return fields.whole()

    def _function(self, values: np.ndarray) -> fem.Function:
        return self._solution.problem.space.function(values)

    def _probe(
        self,
        what: int | slice,
        r: ArrayLike,
        z: ArrayLike,
        region: Names | None,
        angle: ArrayLike | None,
        phase: ArrayLike | None,
    ) -> np.ndarray:
        optional = {name: value for name, value in (("angle", angle), ("phase", phase)) if value is not None}
        given = dict(zip(["r", "z", *optional], real_arrays(r=r, z=z, **optional), strict=True))
        points, probes = np.column_stack([given["r"].ravel(), given["z"].ravel()]), self._reader.probes
        if isinstance(what, int):
            values = probes.motion(self._solution, what, points)
        else:
            values = probes.tensors(self._solution, points, region)[:, what]
        values = values.reshape(*given["r"].shape, values.shape[1])
        if angle is not None:
            values = at_angle(values, self._solution.problem.wavenumber, given["angle"])
        if phase is None:
            return values
        if self._solution.kind != "harmonic" and given["phase"].any():
            raise AxifemError("Only a harmonic state has a phase. Leave phase= out.")
        return (values * np.exp(1j * given["phase"])[..., None]).real


def solution_of(state: State) -> Solution:
    """What lies behind the front, for the rest of the package."""
    return state._solution  # noqa: SLF001


def fields_of(state: State) -> Fields:
    """The state's arrays on rank 0; on the others, None. Collective."""
    return state._fields()


def peaks_of(state: State) -> Row:
    """The columns of probes.csv for its largest values at the nodes. Collective."""
    return state._reader.peaks(state._solution)  # noqa: SLF001
