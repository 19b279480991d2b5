"""A contour picture of one or many instants, with one frame, colour range and magnification for all."""

import contextlib
from collections.abc import Callable, Iterator, Sequence

import numpy as np
from PIL import Image

from axifem.pictures import _captions
from axifem.pictures._captions import NO_LABELS, Labels
from axifem.pictures._colours import QUANTILES, colour_range, contour_bands, region_bands
from axifem.pictures._render import renderer, show
from axifem.pictures._revolved_view import RevolvedView
from axifem.pictures._scene import Viewport
from axifem.pictures._section_view import SectionView
from axifem.pictures._sheet import Sheet, house_style
from axifem.results._instant import Instant
from axifem.results._quantities import Quantity

_BODY = (96, 84)  # where the scene lies on the sheet
_MUTED = "#565c66"


class Contours:
    """Lays out the picture. ``scale`` is None where it is to be chosen."""

    def __init__(
        self,
        instants: Sequence[Instant],
        quantity: Quantity,
        scale: float | None,
        revolve: bool,
        labels: Labels = NO_LABELS,
    ) -> None:
        self._labels = labels
        self._instants, self._quantity, self._revolve = instants, quantity, revolve
        frames = list({id(instant.fields): instant.fields for instant in instants}.values())
        self._cycle = len(frames) < len(instants)
        self._view = (RevolvedView if revolve else SectionView)(frames, quantity, scale)
        boxes, ranges = [], []
        for scene in map(self._view.scene, instants):
            boxes.append(scene.bounds())
            ranges.append(np.quantile(scene.values, QUANTILES))
        bounds = np.array([np.min(boxes, axis=(0, 1)), np.max(boxes, axis=(0, 1))])
        self._viewport = Viewport.around(bounds, self._view.stretch, (860, 680) if len(instants) == 1 else (620, 500))
        if quantity.source == "region":
            self._bands, self._beyond = region_bands(frames[0].grid.region_names or ("",)), "neither"
        else:
            low, high, self._beyond = colour_range(np.array(ranges))
            self._bands = contour_bands(low, high)

    @contextlib.contextmanager
    def painter(self) -> Iterator[Callable[[Instant], Image.Image]]:
        """A function that draws the whole picture at an instant."""
        with house_style(), renderer() as render:
            sheet = self._sheet()
            clock = sheet.text(sheet.width - 20, 34, "", changing=True, size=13, ha="right")

            def paint(instant: Instant) -> Image.Image:
                clock.set_text(_captions.moment(instant, cycle=self._cycle, labels=self._labels))
                return sheet.image((render.image(self._view.scene(instant), self._viewport, self._bands), _BODY))

            yield paint

    def show(self, name: str) -> None:
        """Open the first instant in a window."""
        first = self._instants[0]
        caption = "\n".join([f"{name}   {_captions.moment(first)}", self._remarks(), self._extremes()])
        show(self._view.scene(first), self._viewport, self._bands, caption)

    def _sheet(self) -> Sheet:
        (left, top), (width, height) = _BODY, self._viewport.pixels
        key = 70 + 10 * min(max(6, *map(len, self._bands.labels)), 60)
        sheet = Sheet(max(left + width + key, 660), top + height + (56 if self._revolve else 92))
        title, (unit, length, _) = f"{self._quantity.words} {self._quantity.symbol}", self._labels
        sheet.text(20, 34, f"{title.rstrip()}, {unit}" if unit else title, size=15)
        sheet.text(20, 58, self._remarks(), size=10, color=_MUTED)
        whole = "all frames:   " if len(self._instants) > 1 and self._quantity.source != "region" else ""
        sheet.text(20, sheet.height - 14, whole + self._extremes(), size=10, color=_MUTED)
        self._view.annotate(axes := sheet.axes(left, top, self._viewport))
        for label in (axes.xaxis.label, axes.yaxis.label):
            if length and label.get_text():
                label.set_text(f"{label.get_text()}, {length}")
                axes.yaxis.label.set(rotation=90, ha="center", va="bottom")  # or it would not fit
        tall = min(height - 30, 440, 36 * len(self._bands.colours))
        sheet.colour_bar(left + width + 26, top + 30 + (height - 30 - tall) // 2, tall, self._bands, self._beyond)
        return sheet

    def _remarks(self) -> str:
        words = [*_captions.distortion(self._view.scale, self._view.factors), *self._view.remarks()]
        if self._instants[0].envelope and self._quantity.source != "region":
            words.append("largest over a cycle" if self._quantity.component is None else "at the phase of its peak")
        return "  ·  ".join(words)

    def _extremes(self) -> str:
        if self._revolve and self._instants[0].fields.around is not None:
            return _captions.extremes(self._instants, self._quantity, both_signs=False, labels=self._labels, whole=True)
        factor = self._instants[0].fields.wavenumber > 0 and self._quantity.component is not None
        if self._revolve and self._instants[0].fields.wavenumber and not factor:
            # The least of the values that are largest over θ is not the least on the body.
            return _captions.extremes(self._instants, self._quantity, both_signs=False, labels=self._labels).rpartition(
                "     "
            )[2]
        return _captions.extremes(
            self._instants, self._quantity, both_signs=factor and self._revolve, labels=self._labels
        )
