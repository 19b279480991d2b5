"""What a model remembers of each joint."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np

from axifem.mesh._mesh import Mesh, Names
from axifem.physics._space import Space
from axifem.physics._where import surface
from axifem.runtime._errors import AxifemError

type Kind = Literal["keep_plane", "slide", "foundation", "bearing", "attach", "bond", "contact", "bolts"]

OUTSIDE = "where it has no face. Name only edges of the outline."


class Side(NamedTuple):
    """Named boundaries, or the outline of named regions."""

    names: tuple[str, ...]
    facets: np.ndarray
    cells: np.ndarray | None = None  # those of the regions


@dataclass(frozen=True, eq=False)
class Joint:
    """``values`` has the numbers of the call that made it, by keyword."""

    kind: Kind
    name: str  # the call, for messages
    sides: tuple[Side, ...]
    values: dict[str, float] = field(default_factory=dict)

    @property
    def linear(self) -> bool:
        return self.kind not in ("contact", "bolts")

    @property
    def of_regions(self) -> bool:
        return all(side.cells is not None for side in self.sides)


def names_of(where: Names) -> tuple[str, ...]:
    """In one order, so that they can be compared."""
    names = list(where) if isinstance(where, list | tuple | set) else [where]
    if not names or not all(isinstance(name, str) for name in names):
        raise AxifemError(f"Give the name of a boundary or a region, or a list of names, not {where!r}.")
    return tuple(sorted(set(map(str, names))))


def boundary(space: Space, where: Names, call: str, *, inside: str = "") -> Side:
    facets = surface(space, where, call, inside=inside)
    return Side(names_of(where), facets)


def face(space: Space, where: Names, call: str) -> Side:
    """One side of a joint between two parts. A name that a boundary and a region share stands for the boundary."""
    mesh, names = space.mesh, names_of(where)
    if not all(_is_region(mesh, name) for name in names):
        advice = "where the parts share their nodes. Name two regions, or draw the parts with apart=True."
        return boundary(space, where, call, inside=advice)
    cells = mesh.cells(names)
    facets = mesh.exterior[np.isin(mesh.sides(mesh.exterior)[:, 0], cells)]
    return Side(names, facets[space.points[space.edge_nodes(facets), 0].any(axis=1)], cells)


def _is_region(mesh: Mesh, name: str) -> bool:
    return name in mesh.regions and (name not in mesh.boundaries or name in mesh.outlines)
