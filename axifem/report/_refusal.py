"""The picture of a drawing that was refused: the whole of it, and a close view of the fault."""

import io

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from axifem.mesh._drawing_error import DrawingError
from axifem.pictures._scene import GREY, INK
from axifem.pictures._sheet import house_style
from axifem.report._picture_file import MAKER
from axifem.report._wording import headed

_RED = "#c8362b"


def refusal_picture(error: DrawingError, unit: str) -> bytes:
    points, places = np.concatenate([*error.curves, error.places]), error.places
    with house_style():
        figure = Figure(figsize=(10 if len(places) else 6, 5.5), layout="constrained")
        panels = figure.subplots(1, 1 + bool(len(places)), squeeze=False)[0]
        for axes, title in zip(panels, ("The drawing", "Close to the fault"), strict=False):
            axes.add_collection(LineCollection(error.curves, colors=INK, linewidths=1.1))
            axes.plot(*places.T, "o", color=_RED, markersize=15, markerfacecolor="none", markeredgewidth=1.6)
            axes.axvline(0, color=GREY, linewidth=0.8, dashes=(14, 3, 2, 3))
            axes.set(xlabel=headed("$r$", unit), ylabel=headed("$z$", unit), aspect="equal", title=title)
            axes.locator_params(nbins=5, steps=[1, 2, 5, 10])
        panels[0].set_adjustable("datalim")
        if len(places):
            size, gaps = np.ptp(points, axis=0).max() or 1.0, np.linalg.norm(places - places[0], axis=1)
            gaps = gaps[(gaps > 1e-9 * size) & (gaps < size / 30)]
            reach, (r, z) = 4 * gaps.min() if len(gaps) else size / 12, places[0]
            panels[1].plot(*np.concatenate([curve[[0, -1]] for curve in error.curves]).T, ".", color=INK)
            panels[1].set(xlim=(r - reach, r + reach), ylim=(z - reach, z + reach))
            panels[1].ticklabel_format(useOffset=False)
        file = io.BytesIO()
        figure.savefig(file, format="png", dpi=110, metadata={"Software": MAKER})
        return file.getvalue()
