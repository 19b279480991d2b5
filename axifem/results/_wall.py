"""A line through a wall: where it ends, and whether a design code would take it."""

import numpy as np

from axifem.mesh._mesh import Mesh
from axifem.physics._loads import Point
from axifem.results._outline import outline_of
from axifem.runtime._errors import AxifemError, warn

_SHORT = 0.02  # of its length: how far from a face a line may end
_ASKEW = 25.0  # degrees


def far_side(mesh: Mesh, start: Point) -> Point:
    """The end of the line that runs from a point on one face, along its normal, to the other."""
    outline, point = outline_of(mesh), complex(*start)
    feet = outline.feet(point)
    if np.abs(feet.normals - feet.normals[0]).max() < 0.3:
        normal = feet.normals.mean() / abs(feet.normals.mean())
    else:  # a corner, where the other edge is most often a cut square to the axis
        normal = feet.normals[np.abs(feet.normals.real).argmax()]
    if start[0] == 0:
        normal = 1j * np.sign(normal.imag)
    end = outline.exit(feet.points[0], -normal) if normal else None
    if end is None or end.real < -1e-9 * mesh.size:  # a solid body: the line stops at the axis
        if normal.real < 1e-6:
            raise AxifemError("No other face lies along the normal there. Give the line's end too.")
        end = feet.points[0] - normal * feet.points[0].real / normal.real
    if feet.gaps[0] > _SHORT * abs(end - point):
        raise AxifemError(
            f"A line with no end must start on a face of the wall. The nearest such point to ({start[0]:g}, "
            f"{start[1]:g}) is ({feet.points[0].real:.9g}, {feet.points[0].imag:.9g}). Start there, or give the end "
            "too."
        )
    return max(float(end.real), 0.0), float(end.imag)


def check_line(mesh: Mesh, ends: np.ndarray, on_joint: np.ndarray) -> None:
    """Warn of a line that stops short of a face, or is far from the normal of both. A layer's joint is a face too."""
    outline, (first, last) = outline_of(mesh), ends @ [1, 1j]
    line = "The line from ({:g}, {:g}) to ({:g}, {:g})".format(*ends.ravel())
    angles = []
    for point, outwards, layered in zip((first, last), (first - last, last - first), on_joint, strict=True):
        feet = outline.feet(point)
        turns = np.angle(feet.normals / outwards, deg=True)
        leaves = feet.gaps[0] <= _SHORT * abs(outwards) and np.abs(turns).min() < 89
        if leaves:
            corner = turns.min() < 0 < turns.max() and np.ptp(turns) < 180  # any direction between its two normals
            angles.append(0.0 if corner else float(np.abs(turns).min()))
        elif not layered and not (point.real <= _SHORT * abs(outwards) and outwards.real < 0):
            warn(
                f"{line} does not cross the whole wall: it stops inside, at ({point.real:g}, {point.imag:g}). Its "
                "membrane and bending stress are those of a part. Leave out its end, which is then found."
            )
            return
    if min(angles, default=0.0) > _ASKEW:
        warn(f"{line} is {min(angles):.0f}° from the normal of the wall. Leave out its end, to run along the normal.")
