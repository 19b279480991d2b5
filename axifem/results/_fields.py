"""A state's fields, gathered as plain arrays on rank 0: what files and pictures are made from."""

from dataclasses import dataclass, replace

import numpy as np

from axifem.physics.around._waves import Waves
from axifem.results._tensors import von_mises

_ARRAYS = ("displacement", "velocity", "acceleration", "stress", "strain", "temperature")


@dataclass(frozen=True)
class Grid:
    """The section cut into straight cells between its nodes, the same on any number of ranks.

    A node at which the stress may jump appears once for each side.
    """

    points: np.ndarray  # (points, 2): r, z
    cells: np.ndarray  # (cells, 3 or 4): corners, anticlockwise
    element: np.ndarray  # (cells,): the finite element that each was cut from
    region: np.ndarray  # (cells,): an index into region_names
    region_names: tuple[str, ...]


@dataclass(frozen=True)
class Fields:
    """Values at a grid's points: complex in a harmonic state, factors of cos nθ or sin nθ for n ≥ 1."""

    grid: Grid
    wavenumber: int
    time: float
    frequency: float | None  # in Hz, for a mode or a harmonic state
    displacement: np.ndarray  # (points, 3): r, z, θ
    velocity: np.ndarray | None  # in a transient only
    acceleration: np.ndarray | None  # in a transient only
    stress: np.ndarray  # (points, 6): rr, zz, tt, rz, rt, zt
    strain: np.ndarray  # likewise
    von_mises: np.ndarray  # (points,): real, the largest over angle and phase
    temperature: np.ndarray | None = None  # (points,), where the body has one
    flux: np.ndarray | None = None  # (points, 3): in a field of heat only, whose motion and stress are all zero
    around: "Around | None" = None  # the whole body, of which the arrays are then the true values at one angle
    angle: float | None = None  # that angle, once it has been chosen; until then it is 0

    def with_values(self, arrays: dict[str, np.ndarray]) -> "Fields":
        """With true values of shape (points, 1 or 3 or 6) in place of its own."""
        own = {name: values[:, 0] if name == "temperature" else values for name, values in arrays.items()}
        return replace(self, wavenumber=0, von_mises=von_mises(arrays["stress"]), **own)  # type: ignore[arg-type]

    def whole(self, angle: float | None = None) -> "Fields":
        """With all that there is round the axis, and seen at that angle."""
        return (self.around or Around.of(self)).fields(self, angle)


@dataclass(frozen=True)
class Around:
    """The terms of a sum of wavenumbers: for each array of ``Fields``, (terms, points, 1 or 3 or 6) factors."""

    waves: Waves
    tables: dict[str, np.ndarray]

    @classmethod
    def of(cls, fields: Fields) -> "Around":
        """The single term of one wavenumber."""
        arrays = {name: values for name in _ARRAYS if (values := getattr(fields, name)) is not None}
        tables = {name: values.reshape(1, len(values), -1) for name, values in arrays.items()}
        return cls(Waves.of([(fields.wavenumber, 0)]), tables)

    def fields(self, like: Fields, angle: float | None = None) -> Fields:
        arrays = {name: self.waves.slice(table, angle or 0.0) for name, table in self.tables.items()}
        return replace(like.with_values(arrays), around=self, angle=angle)
