"""Pictures of a spiral: real parts are the factors of a wave, and imaginary parts those of its twin."""

from dataclasses import dataclass, replace

import numpy as np

from axifem.pictures._captions import NO_LABELS, Labels
from axifem.pictures._contours import Contours
from axifem.pictures._request import STILL, check_path, check_revolve, check_scale
from axifem.pictures._revolved_view import RevolvedView
from axifem.pictures._scene import Scene, Viewport
from axifem.results._fields import Fields
from axifem.results._instant import Instant, source
from axifem.results._principal import measure
from axifem.results._quantities import Quantity, check_field
from axifem.results._tensors import at_angle
from axifem.runtime._files import PathLike, replacing


def plot(
    fields: Fields,
    field: str,
    path: PathLike | None,
    *,
    scale: float | str = "auto",
    revolve: bool = False,
    labels: Labels = NO_LABELS,
) -> None:
    """As for any other state. The section shows the wave, and the revolved body both it and its twin."""
    quantity, kind = check_field(field), None if path is None else check_path(path, STILL)
    instant = _Wound(fields)
    picture = (_WoundContours if check_revolve(revolve) else Contours)(
        [instant], quantity, check_scale(scale), revolve, labels
    )
    if path is None:
        picture.show(field)
        return
    with picture.painter() as paint, replacing(path) as file:
        paint(instant).save(file, kind, quality=92)


def _twin(factors: np.ndarray, n: int, angles: np.ndarray) -> np.ndarray:
    return at_angle(factors.imag, n, angles + np.pi / (2 * n))


@dataclass(frozen=True)
class _Wound(Instant):
    def on_body(self, quantity: Quantity, points: np.ndarray, angles: np.ndarray) -> np.ndarray:
        factors, n = source(self.fields, quantity)[points], self.fields.wavenumber
        array = at_angle(factors.real, n, angles) + _twin(factors, n, angles)
        if quantity.measure:
            return measure(quantity.measure, array, 0)
        return self._size(array) if quantity.component is None else self._component(array, quantity.component)


class _WoundView(RevolvedView):
    def scene(self, instant: Instant) -> Scene:
        scene, fields = super().scene(instant), instant.fields
        u_r, u_z, u_theta = self.scale * _twin(fields.displacement[self._points], fields.wavenumber, self._angles).T
        across = (u_r + 1j * u_theta) * np.exp(1j * self._angles)
        moved = (
            scene.points + np.column_stack([across.real, across.imag, u_z]) * self.factors[[0, 0, 1]] @ self._camera.T
        )
        lines = tuple(replace(each, points=moved) if each.points is scene.points else each for each in scene.lines)
        return replace(scene, points=moved, lines=lines)


class _WoundContours(Contours):
    def __init__(
        self, instants: list[Instant], quantity: Quantity, scale: float | None, revolve: bool, labels: Labels
    ) -> None:
        super().__init__(instants, quantity, scale, revolve, labels)
        self._view = _WoundView([instants[0].fields], quantity, scale)
        self._viewport = Viewport.around(self._view.scene(instants[0]).bounds(), self._view.stretch, (860, 680))

    def _extremes(self) -> str:
        return ""  # those of the section are the wave's alone
