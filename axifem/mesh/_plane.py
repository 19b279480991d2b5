"""From the x, y and z of a drawing to r and z."""

import numpy as np

from axifem.runtime._errors import AxifemError

AXES = ("x", "y", "z")


def meridian(points: np.ndarray, axis: str | None, scale: float, warnings: list[str]) -> np.ndarray:
    """The (r, z) of each of the (x, y, z) ``points``, scaled. Those within round-off of the axis get r = 0."""
    radial, axial, sign = orientation(points, axis, scale, warnings)
    r, z = points[:, radial] * (sign * scale), points[:, axial] * scale
    r[np.abs(r) <= 1e-7 * np.abs(r).max() + 1e-14 * np.abs(z).max()] = 0.0
    if r.min() < 0:
        raise AxifemError(
            f"The section reaches r = {r.min():g}, but r is a distance from the axis. {other_axis(radial, axial)}"
        )
    return np.column_stack([r, z])


def other_axis(radial: int, axial: int) -> str:
    """The cure for a section that lies on both sides of its axis."""
    r, z = AXES[radial], AXES[axial]
    return (
        f'The axis was taken to be {z}, so that r is {r}. If the body turns about {r}, say axis="{r}". Otherwise '
        f"draw only the half with {r} ≥ 0."
    )


def mirrored(radial: int, axial: int) -> str:
    """The warning for a section that lies wholly on the negative side of its axis."""
    r, z = AXES[radial], AXES[axial]
    return (
        f"The section lies wholly at {r} ≤ 0, so it was mirrored in the axis {z}: r is -{r}. If the body turns about "
        f'{r}, say axis="{r}".'
    )


def orientation(points: np.ndarray, axis: str | None, scale: float, warnings: list[str]) -> tuple[int, int, int]:
    """Which of x, y and z is r and which is z, and the sign of r."""
    columns = np.ascontiguousarray(points.T)
    with np.errstate(all="ignore"):
        columns = columns * scale
        low, high = columns.min(axis=1), columns.max(axis=1)
        spans = high - low
    if not np.isfinite(spans).all() or not 1e-50 < spans.max() < 1e50:
        raise AxifemError(f"Its nodes span {spans.max():g}, which is no usable size. Check the file, and the scale.")
    normal = 2 - int(spans[::-1].argmin())
    if spans[normal] > 1e-6 * spans.max():
        raise AxifemError(
            f"It is not flat in a coordinate plane: it spans {spans[0]:g} in x, {spans[1]:g} in y and {spans[2]:g} "
            "in z. Draw only the half cross-section of the body, in the x-y plane."
        )
    first, second = (name for name in AXES if name != AXES[normal])
    if axis is None and first == "x":
        axis = second
    if axis not in (first, second):
        raise AxifemError(
            f"The section lies in the {first}-{second} plane. Say which of the two is the axis of revolution, "
            f'with axis="{first}" or axis="{second}".'
        )
    radial, axial = AXES.index(first if axis == second else second), AXES.index(axis)
    if high[radial] > -1e-7 * low[radial]:
        return radial, axial, 1
    warnings.append(mirrored(radial, axial))
    return radial, axial, -1
