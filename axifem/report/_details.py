"""Where a wall is too thin to be seen in the picture of the whole, parts of it are drawn again, larger."""

import io

import numpy as np
from matplotlib.patches import Rectangle
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from axifem.pictures._scene import GREY
from axifem.report._content import Drawn
from axifem.report._picture_file import MAKER
from axifem.report._sketch import Sketch, Window

_THIN = 1.0  # in lengths of a symbol
_NAMES = "ABCDEF"


def windows_on(sketch: Sketch, model: Drawn) -> list[Window]:
    """Round the lines, the probes and the short boundaries; those with most in them first."""
    wall, grid = sketch.edges.thickness(), model.grid
    if wall * sketch.factors.max() > _THIN * sketch.unit:
        return []
    things = [np.array(ends) for ends in model.lines.values()]
    things += [np.array([probe["at"]]) for probe in model.case.tables.get("probes", {}).values()][:60]
    things += [grid.vertices[ends.ravel()] for ends in grid.boundaries.values() if len(ends)][:60]
    boxes = np.reshape([[each.min(axis=0), each.max(axis=0)] for each in things], (-1, 2, 2))
    boxes = boxes[np.ptp(boxes, axis=1).max(axis=1) < 4 * wall]
    windows: list[Window] = []
    while len(boxes) and len(windows) < len(_NAMES):
        near = np.abs(boxes[None] - boxes.mean(axis=1)[:, None, None]).max(axis=(2, 3)) < 4 * wall
        group = near[near.sum(axis=1).argmax()]
        low, high = boxes[group, 0].min(axis=0), boxes[group, 1].max(axis=0)
        windows.append(Window(_NAMES[len(windows)], (low + high) / 2, (high - low).max() / 2 + 2 * wall))
        boxes = boxes[~group]
    return windows


def outline_window(sketch: Sketch, window: Window) -> None:
    corner, width = sketch.placed(window.centre - window.reach), 2 * window.reach
    sketch.axes.add_patch(Rectangle(tuple(corner), width, width, fill=False, color=GREY, linewidth=0.9, zorder=6))
    sketch.label(window.centre + window.reach, window.name, "#565c66")


def with_details(whole: bytes, details: list[bytes]) -> bytes:
    """One picture, with the details in rows under the whole."""
    if not details:
        return whole
    top, *rest = (Image.open(io.BytesIO(picture)) for picture in (whole, *details))
    across = 2 if len(rest) == 4 else min(3, len(rest))
    width, height = (max(each.size[i] for each in rest) for i in range(2))
    sheet = Image.new("RGB", (max(top.width, across * width), top.height + height * -(-len(rest) // across)), "white")
    sheet.paste(top, ((sheet.width - top.width) // 2, 0))
    for i, detail in enumerate(rest):
        left = (sheet.width - across * width) // 2 + (i % across + 1) * width - detail.width
        sheet.paste(detail, (left, top.height + i // across * height))
    notes, file = PngInfo(), io.BytesIO()
    notes.add_text("Software", MAKER)
    sheet.save(file, "png", pnginfo=notes)
    return file.getvalue()
