"""The range of a history of stresses: the largest equivalent stress of the difference of any two."""

from collections.abc import Callable

import numpy as np


def stress_range(history: np.ndarray, equivalent: Callable[[np.ndarray], np.ndarray]) -> float:
    """Of (states, 6) components. Two states are at most the sum of their distances from a centre apart."""
    one = history[equivalent(history - history[0]).argmax()]
    distances = equivalent(history - one)
    widest, centre = float(distances.max()), (one + history[distances.argmax()]) / 2
    radii = equivalent(history - centre)
    order = np.argsort(-radii)
    history, radii = history[order], radii[order]
    for i, radius in enumerate(radii):
        rivals = int(np.searchsorted(-radii, radius - widest * (1 + 1e-9)))
        if rivals <= i + 1:
            break
        widest = max(widest, float(equivalent(history[i + 1 : rivals] - history[i]).max()))
    return widest
