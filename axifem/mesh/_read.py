"""A section from a gmsh file."""

from dataclasses import dataclass, replace
from pathlib import Path

from axifem.mesh._distribute import Checked, checked, distributed
from axifem.mesh._grid import Grid
from axifem.mesh._plane import AXES
from axifem.mesh._section import Section
from axifem.mesh.formats.msh._convert import to_grid
from axifem.mesh.formats.msh._omissions import settle_omissions
from axifem.mesh.formats.msh._parse import parse_msh
from axifem.runtime._errors import AxifemError, number, unknown
from axifem.runtime._files import PathLike, as_path
from axifem.runtime._text import read_bytes

_LIMIT = 4_000_000_000


def read_mesh(
    path: PathLike, *, size: float | None = None, axis: str | None = None, scale: float = 1.0, apart: bool = False
) -> Section:
    """Read a gmsh mesh (.msh), or run a gmsh script (.geo) and mesh it with curved second-order cells.

    Physical curves become boundaries, and physical surfaces regions. A .geo file is a program, and can do all that you
    can: run only those that you trust.

    Args:
        path: The file.
        size: The largest cell size for a .geo file, in the scaled units.
        axis: The drawing's axis of revolution: by default "y", or "z" for a drawing in the x-z plane.
        scale: The factor on all lengths, such as 1e-3 from millimetres to metres.
        apart: Whether parts that touch without sharing nodes are meant to stay separate pieces.

    >>> "inner" in ax.read_mesh("meshes/vessel.geo", size=0.1).boundaries
    True
    """
    return read_section(path, size=size, axis=axis, scale=scale, apart=apart)


def read_section(
    path: PathLike,
    *,
    size: float | None = None,
    axis: str | None = None,
    scale: float = 1.0,
    apart: bool = False,
    units: str | None = None,
    max_cells: int | None = None,
) -> Section:
    """``read_mesh`` that refuses more than ``max_cells``; for a .geo file, by an estimate made before meshing."""
    file = as_path(".geo or .msh file", path)
    if axis is not None and axis not in AXES:
        raise unknown("axis", axis, AXES)
    size = None if size is None else number("size", size, above=0)
    source = _Source(file.absolute(), size, axis, number("scale", scale, above=0))

    def make() -> Checked:
        data = read_bytes(path, limit=_LIMIT)
        try:
            grid, warnings = source.grid(data, max_cells)
            return checked(replace(grid, apart=apart), [f"{path}: {warning}" for warning in warnings])
        except AxifemError as error:
            raise AxifemError(f"{path}: {str(error).replace(f'{source.path} is ', 'It is ')}") from None

    mesh = distributed(make)
    if source.is_script:
        mesh.true_shape = source.true_shape
    return Section(mesh)


@dataclass(frozen=True)
class _Source:
    path: Path
    size: float | None
    axis: str | None
    scale: float

    @property
    def is_script(self) -> bool:
        return self.path.suffix.lower() in (".geo", ".geo_unrolled")

    @property
    def drawn_size(self) -> float | None:
        return self.size and self.size / self.scale

    def grid(self, data: bytes, max_cells: int | None) -> tuple[Grid, list[str]]:
        warnings: list[str] = []
        if self.is_script:
            if not data.strip():
                raise AxifemError("It is empty. Draw the section in it, or save it again.")
            from axifem.mesh.formats.geo._meshing import estimate_cells, mesh_geo

            if max_cells is not None and (estimate := estimate_cells(self.path, self.drawn_size)) > 1.2 * max_cells:
                raise _too_many(f"would have about {float(f'{estimate:.2g}'):,.12g}", max_cells)
            data, warnings = mesh_geo(self.path, self.drawn_size)
        content = parse_msh(data)
        if self.size is not None and not self.is_script:
            raise AxifemError("It is meshed already, so size cannot apply. Leave size out, or give the .geo file.")
        grid = to_grid(content, self.axis, self.scale)
        if max_cells is not None and len(grid.corners) > max_cells:
            raise _too_many(f"has {len(grid.corners):,}", max_cells)
        if self.size is not None and grid.widths.max() > 2.5 * self.size:
            warnings.append(
                f"It has cells of size {grid.widths.max():.3g}, although size is {self.size:g}. Transfinite curves "
                "and layers keep their own counts: raise those in the file."
            )
        return grid, warnings + settle_omissions(content, grid)

    def true_shape(self, degree: int) -> Grid:
        """The same cells at a higher degree, whose nodes lie on the drawing's curves."""
        from axifem.mesh.formats.geo._meshing import mesh_geo

        content = parse_msh(mesh_geo(self.path, self.drawn_size, degree)[0])
        return to_grid(content, self.axis, self.scale, max_degree=degree)


def _too_many(count: str, limit: int) -> AxifemError:
    return AxifemError(
        f"The mesh {count} cells, and the limit is {limit:,}. Choose a larger size, and check that it is in the "
        "units of the scaled drawing."
    )
