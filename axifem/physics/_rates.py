"""The first and second derivatives of a motion, as a run with steps ``dt`` should see them.

At the start of a run only later times count, since a motion may be switched on there.
"""

from collections.abc import Callable

import numpy as np

from axifem.physics._value import Value
from axifem.runtime._errors import AxifemError

type Function = Callable[[float], float]


def of_formula(value: Value, points: np.ndarray | None, t: float, dt: float, starting: bool) -> np.ndarray:
    """Exact, except where a rate has no bound, as that of t^1.5 at 0: there a whole step must not be taken at it."""
    when = max(t + 1e-15 * dt, float(np.nextafter(t, np.inf))) if starting else t
    exact = np.array([value.rate.unchecked(points, when), value.rate.rate.unchecked(points, when)])
    before, now, after = (value.unchecked(points, t + i * dt) for i in ((0, 1, 2) if starting else (-1, 0, 1)))
    with np.errstate(all="ignore"):
        seen = np.array([now - before if starting else (after - before) / 2, (after - 2 * now + before) / dt]) / dt
        noise = 1e-14 * np.array([abs(now) / dt, abs(now) / dt**2])
        rates = np.where(~np.isfinite(exact) | (np.abs(exact) > 4 * np.abs(seen) + noise), seen, exact)
    if not np.isfinite(rates).all():
        raise AxifemError(f"{value.name} has no finite rate of change at t = {t:g}. Make it smooth there.")
    return rates


def of_table(f: Function, t: float, dt: float, starting: bool) -> np.ndarray:
    if not starting:
        return _central(f, t, dt)
    # A curvature counts only if it lasts for two steps: otherwise it is a kink that lies ahead.
    values = np.array([f(t + i * dt) for i in range(4)])
    near, far = np.diff(values, 2) / dt**2
    second = min(near, far, key=abs) if near * far > 0 else 0.0
    return np.array([(values[1] - values[0]) / dt - second * dt / 2, second])


def of_function(f: Function, t: float, dt: float, starting: bool) -> np.ndarray:
    """By Richardson's extrapolation, where the differences converge as a smooth function's do."""
    if starting:
        return _one_sided(f, t, dt / 8)
    try:
        coarse, middle, fine = (_central(f, t, h) for h in (dt, dt / 2, dt / 4))
    except AxifemError:  # the function may end with the run
        return _one_sided(f, t, -dt / 8)
    smooth = np.abs(4 * (middle - fine) - (coarse - middle)) <= 0.2 * np.abs(coarse - middle)
    return np.where(smooth, (4 * fine - middle) / 3, coarse)


def _central(f: Function, t: float, h: float) -> np.ndarray:
    """Over one step, differences spread the jolt at a kink so that it carries the right momentum."""
    before, now, after = f(t - h), f(t), f(t + h)
    return np.array([(after - before) / (2 * h), (after - 2 * now + before) / h**2])


def _one_sided(f: Function, t: float, h: float) -> np.ndarray:
    """From a polynomial through six points on one side. ``t`` itself is left out, as there may be a jump."""
    steps = np.arange(1, 7)
    values = np.array([f(t + i * h) for i in steps])
    fit = np.linalg.solve(np.vander(steps, increasing=True), values - values[0])
    rates = np.array([fit[1] / h, 2 * fit[2] / h**2])
    smooth = abs(fit[5]) * 6**5 <= 0.1 * np.ptp(values)  # a kink among the points throws the polynomial far off
    return rates if smooth else of_table(f, t, 8 * h, starting=True)
