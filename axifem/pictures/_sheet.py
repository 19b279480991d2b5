"""The page round a rendered scene: titles, axes and colour bar. matplotlib sets them, since VTK's text is poor."""

import contextlib
import warnings
from collections.abc import Iterator

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cm import ScalarMappable
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from axifem.pictures._colours import Bands
from axifem.pictures._scene import GREY, INK, Viewport

_DPI = 100
_STYLE = {
    "font.size": 11,
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.labelsize": 13,
    "axes.formatter.limits": (-4, 5),
    "axes.formatter.use_mathtext": True,
    "xtick.color": GREY,
    "ytick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
}


@contextlib.contextmanager
def house_style() -> Iterator[None]:
    """Set aside the user's matplotlib settings. Make and draw sheets inside this."""
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield


class Sheet:
    """A white page. Places on it are in pixels from its top left corner."""

    def __init__(self, width: int, height: int) -> None:
        self.width, self.height = width, height
        self._figure = Figure(figsize=((width + 0.01) / _DPI, (height + 0.01) / _DPI), dpi=_DPI)
        self._canvas = FigureCanvasAgg(self._figure)
        self._changing: list[Text] = []
        self._blank: object = None

    def text(self, x: float, y: float, words: str, *, changing: bool = False, **style: object) -> Text:
        """Write a line. Only a ``changing`` one may be altered once the sheet has been drawn."""
        text = self._figure.text(x / self.width, 1 - y / self.height, words, animated=changing)
        text.set(**style)
        if changing:
            self._changing.append(text)
        return text

    def axes(self, x: int, y: int, viewport: Viewport) -> Axes:
        """Axes in the coordinates of a scene that will be laid at this place."""
        axes = self._box(x, y, *viewport.pixels)
        axes.set(xlim=(viewport.low[0], viewport.high[0]), ylim=(viewport.low[1], viewport.high[1]))
        return axes

    def colour_bar(self, x: int, y: int, height: int, bands: Bands, beyond: str = "neither") -> None:
        """An upright key. ``beyond`` names the ends that values pass: "min", "max", "both" or "neither"."""
        colours = ScalarMappable(BoundaryNorm(bands.levels, len(bands.colours)), ListedColormap(bands.colours))
        axes = self._box(x, y, 20, height)
        self._figure.colorbar(colours, cax=axes, extend=beyond)
        axes.set_yticks(bands.ticks, bands.labels, parse_math=False)
        axes.minorticks_off()
        if bands.power:
            self.text(x, y - 12, f"$×10^{{{bands.power}}}$", size=12)

    def image(self, *layers: tuple[Image.Image, tuple[int, int]]) -> Image.Image:
        """The page, with rendered scenes laid on it at their places."""
        if self._blank is None:
            self._canvas.draw()
            self._blank = self._canvas.copy_from_bbox(self._figure.bbox)
        self._canvas.restore_region(self._blank)
        for text in self._changing:
            self._figure.draw_artist(text)
        page = Image.fromarray(np.array(self._canvas.buffer_rgba()))
        for layer, place in layers:
            page.alpha_composite(layer, place)
        return page.convert("RGB")

    def _box(self, x: int, y: int, width: int, height: int) -> Axes:
        box = (x / self.width, 1 - (y + height) / self.height, width / self.width, height / self.height)
        return self._figure.add_axes(box)
