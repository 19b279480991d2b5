"""A state's results round the axis."""

from collections.abc import Callable

import numpy as np

from axifem.mesh._mesh import Names
from axifem.physics._loads import Point
from axifem.physics.around._waves import Waves
from axifem.pictures._request import STILL, check_path
from axifem.results._quantities import MOTIONS, check_field
from axifem.results._solution import Solution
from axifem.results.around._scan import values_of
from axifem.runtime._errors import AxifemError, pair
from axifem.runtime._files import PathLike, replacing
from axifem.runtime._ranks import on_root


class Round:
    _solution: Solution
    _probe: Callable[..., np.ndarray]
    temperature: Callable[..., np.ndarray]

    @property
    def wavenumbers(self) -> tuple[int, ...]:
        """Those that were summed, or the model's only one.

        >>> model = ax.Model(tube, steel, wavenumber="all")
        >>> model.pressure("outer", 1e6 * ufl.cos(model.theta) ** 2)
        >>> ax.static(model).wavenumbers
        (0, 2)
        """
        return (self._solution.problem.wavenumber,)

    @property
    def truncation(self) -> float:
        """The estimated error from the wavenumbers that were left out, as a share of the peak stress or displacement.

        It is 0 if the loads have no others, and NaN if a list of wavenumbers is too short or has gaps.

        >>> state.truncation
        0.0
        """
        return 0.0

    def plot_polar(self, field: str, point: Point, path: PathLike, *, region: Names | None = None) -> None:
        """Draw a field round the circle through a point. In a harmonic state, draw its amplitude.

        Args:
            field: As for ``plot``.
            point: (r, z).
            path: A .png or .jpg file.
            region: On a joint, the region whose side is meant.

        >>> state.plot_polar("stress_tt", (1, 0.5), "bore.png")
        """
        kind, point = check_path(path, STILL), pair("point", point)
        angles, values = round_circle(self, field, point, region)

        def draw() -> None:
            from axifem.pictures._polar import polar

            with replacing(path) as file:
                polar(angles, values, check_field(field), point).save(file, kind, quality=92)

        on_root(draw)

    def _circle(self, source: str, point: Point, region: Names | None) -> tuple[np.ndarray, np.ndarray]:
        angles = Waves.of([(self.wavenumbers[0], 0)]).circle(24, 360)
        if source == "temperature":
            return angles, self.temperature(*point, region=region, angle=angles)[:, None]
        what = MOTIONS.index(source) if source in MOTIONS else slice(0, 6) if source == "stress" else slice(6, 12)
        return angles, self._probe(what, *point, region, angles, None)


def round_circle(state: Round, field: str, point: Point, region: Names | None = None) -> tuple[np.ndarray, np.ndarray]:
    """Angles from above −π to π that are close enough to draw, and the field's real values or amplitudes there."""
    quantity = check_field(field)
    if quantity.source in ("region", "flux"):
        raise AxifemError(f"A state has no {field!r} round a circle. Name a field such as 'von_mises'.")
    angles, arrays = state._circle(quantity.source, point, region)  # noqa: SLF001
    return angles, values_of(quantity, arrays)
