"""The section of a tube or a solid cylinder."""

import numpy as np
from dolfinx import mesh as dmesh

from axifem.mesh._mesh import Mesh
from axifem.mesh._partition import partitioner
from axifem.mesh._section import Section
from axifem.runtime._errors import AxifemError, pair, unknown, whole
from axifem.runtime._ranks import comm

_CELLS = {"quadrilateral": dmesh.CellType.quadrilateral, "triangle": dmesh.CellType.triangle}


def rectangle(
    r: tuple[float, float], z: tuple[float, float], cells: tuple[int, int], *, cell: str = "quadrilateral"
) -> Section:
    """The section of a tube or a solid cylinder, with the boundaries inner, outer, bottom and top.

    Args:
        r: The inner and the outer radius. The first is 0 for a solid cylinder.
        z: The lower and the upper end.
        cells: How many cells lie along r and along z.
        cell: "quadrilateral", or "triangle", which cuts each of them in two.

    >>> tube = ax.rectangle(r=(1, 2), z=(0, 1), cells=(8, 2))
    """
    (r0, r1), (z0, z1) = pair("r", r), pair("z", z)
    pair("cells", cells)
    nr, nz = (whole("Each count in cells", count, at_least=1) for count in cells)
    if cell not in list(_CELLS):
        raise unknown("cell", cell, _CELLS)
    if r0 < 0:
        raise AxifemError(f"r is a distance from the axis, so it cannot be {r0:g}. Start the section at r = 0 or more.")
    if r0 >= r1 or z0 >= z1:
        raise AxifemError(f"r and z must each run from low to high, not r={(r0, r1)} and z={(z0, z1)}.")
    corners = np.array([[r0, z0], [r1, z1]])
    partition = partitioner(_lattice_places) if comm.size > 1 else None
    cut = dmesh.create_rectangle(
        comm, corners, [nr, nz], _CELLS[cell], ghost_mode=dmesh.GhostMode.none, partitioner=partition
    )
    section = Section(Mesh(cut))
    dr, dz = (r1 - r0) / nr / 2, (z1 - z0) / nz / 2
    section.name_boundary("inner", lambda r, z: r < r0 + dr)
    section.name_boundary("outer", lambda r, z: r > r1 - dr)
    section.name_boundary("bottom", lambda r, z: z < z0 + dz)
    section.name_boundary("top", lambda r, z: z > z1 - dz)
    return section


def _lattice_places(corners: np.ndarray) -> np.ndarray:
    """DOLFINx numbers the vertices row by row, and a cell reaches one row up and one vertex along."""
    return np.stack(np.divmod(corners, np.ptp(corners[0]) - 1), axis=-1)
