"""The public front of a meshed half cross-section."""

import weakref
from collections.abc import Sequence

from axifem.mesh import _naming
from axifem.mesh._mesh import Mesh
from axifem.mesh._naming import PositionTest
from axifem.runtime._errors import AxifemError


class Section:
    """The half cross-section of a body of revolution. Make one with ``outline``, ``rectangle`` or ``read_mesh``.

    ``r`` and ``z`` are its coordinates, for use in UFL expressions such as a graded modulus.

    >>> section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(4, 2))
    >>> graded = ax.Material(E=200e9 * section.r, nu=0.3)
    """

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.r, self.z = mesh.r, mesh.z
        _fronts.setdefault(id(mesh), self)

    @property
    def boundaries(self) -> tuple[str, ...]:
        """The names of the boundaries, which supports and loads take as ``where``.

        >>> tube.boundaries
        ('inner', 'outer', 'bottom', 'top')
        """
        return tuple(self._mesh.boundaries)

    @property
    def regions(self) -> tuple[str, ...]:
        """The names of the regions, to which a model gives materials. A rectangle has none at first.

        >>> tube.regions
        ()
        """
        return tuple(self._mesh.regions)

    def name_boundary(
        self,
        name: str,
        test: PositionTest | None = None,
        *,
        near: Sequence[float] | Sequence[Sequence[float]] | None = None,
    ) -> None:
        """Name a part of the outline by its position.

        Args:
            name: A name that no boundary has yet.
            test: A function of the arrays r and z that gives True or False for each point. An edge of the outline is
                named if both of its ends pass. It is an error if none does.
            near: In place of ``test``, a point (r, z) or a list of points. The drawing's curve nearest to each is
                named; in a mesh with no curves, the stretch between two corners.

        >>> tube.name_boundary("ends", near=[(1.5, 0), (1.5, 1)])
        >>> tube.name_boundary("seat", lambda r, z: np.isclose(z, 0) & (r < 1.51))
        """
        if (test is None) == (near is None):
            raise AxifemError("Say where the boundary is, either with near=(r, z) or with a test of r and z.")
        if test is None:
            _naming.name_nearest(self._mesh, name, near)
        else:
            _naming.name_boundary(self._mesh, name, test)

    def name_region(self, name: str, test: PositionTest) -> None:
        """Name some cells by their position.

        Args:
            name: A name that no region has yet. Regions may overlap.
            test: A function of the arrays r and z that gives True or False for each point. A cell is named if its
                centre passes. It is an error if none does.

        >>> tube.name_region("liner", lambda r, z: r < 1.25)
        """
        _naming.name_region(self._mesh, name, test)


def mesh_of(section: Section) -> Mesh:
    """What lies behind the front, for the rest of the package."""
    return section._mesh  # noqa: SLF001


def section_of(mesh: Mesh) -> Section:
    """The front that users hold of it, or a new one if they have let go of that."""
    return _fronts.get(id(mesh)) or Section(mesh)


_fronts: "weakref.WeakValueDictionary[int, Section]" = weakref.WeakValueDictionary()
