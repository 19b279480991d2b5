"""The error about a drawing, which carries the geometry that a picture of it needs. Nothing here needs MPI."""

from collections.abc import Iterable

import numpy as np

from axifem.runtime._errors import AxifemError


class DrawingError(AxifemError):
    """``curves`` are polylines of (r, z) rows, and ``places`` are the (r, z) rows at which the fault lies."""

    def __init__(self, message: str, curves: Iterable[np.ndarray] = (), places: np.typing.ArrayLike = ()) -> None:
        super().__init__(message)  # the attributes are pickled with the instance
        self.curves = [np.asarray(curve, dtype=float).reshape(-1, 2) for curve in curves]
        self.places = np.asarray(places, dtype=float).reshape(-1, 2)


def reworded(error: AxifemError, message: str) -> AxifemError:
    """The same error with another message."""
    if isinstance(error, DrawingError):
        return DrawingError(message, error.curves, error.places)
    return AxifemError(message)
