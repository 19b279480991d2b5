"""A section from a file."""

import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from axifem.mesh._distribute import Checked, checked, distributed
from axifem.mesh._drawing_error import reworded
from axifem.mesh._grid import Grid
from axifem.mesh._mesh import Mesh
from axifem.mesh._plane import AXES
from axifem.mesh._seams import check_apart
from axifem.mesh._section import Section
from axifem.mesh.drawing._faces import Drawing
from axifem.mesh.drawing._section import drawn_mesh
from axifem.mesh.drawing._sizes import refuse_estimate, too_many
from axifem.mesh.formats import METRES
from axifem.mesh.formats.msh._convert import to_grid
from axifem.mesh.formats.msh._omissions import refuse_first_part, settle_omissions
from axifem.mesh.formats.msh._parse import parse_msh
from axifem.runtime._errors import AxifemError, number, unknown, warn
from axifem.runtime._files import PathLike, as_path
from axifem.runtime._ranks import comm, on_root
from axifem.runtime._text import read_bytes

_LIMIT = 4_000_000_000


def read_mesh(
    path: PathLike, *, size: float | None = None, axis: str | None = None, scale: float = 1.0, apart: bool = False
) -> Section:
    """Read a mesh (gmsh's .msh, or an Abaqus or CalculiX .inp), or mesh a drawing (.dxf, .step or gmsh's .geo).

    Physical groups, layers and sets become boundaries and regions. A drawing gets curved second-order cells. A .geo
    file is a program, and can do all that you can: run only those that you trust.

    Args:
        path: The file.
        size: The largest cell size for a drawing, in the scaled units.
        axis: The drawing's axis of revolution: by default "y", or "z" for a drawing in the x-z plane. The axis of a
            solid in a STEP file is found.
        scale: The factor on all lengths, such as 1e-3 from millimetres to metres. A STEP file is in millimetres.
        apart: Whether parts that touch stay separate pieces, each with its own nodes.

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
    """``read_mesh`` that refuses more than ``max_cells``, and converts a drawing that states its unit to ``units``."""
    file = as_path("mesh or drawing", path)
    if axis is not None and axis not in AXES:
        raise unknown("axis", axis, AXES)
    if units is not None and units not in list(METRES):
        raise unknown("system of units", units, METRES)
    size = None if size is None else number("size", size, above=0)
    source = _Source(file.absolute(), size, axis, number("scale", scale, above=0), check_apart(apart), units, max_cells)

    def worded(message: str) -> str:
        return f"{path}: {message.replace(f'{source.path} is ', 'It is ')}"

    on_root(lambda: os.path.isfile(file) or read_bytes(path, limit=0))  # which says what is wrong with the path
    if source.suffix in (".dxf", ".step", ".stp"):
        mesh = drawn_mesh(source.drawing, size=size, apart=source.apart, max_cells=max_cells, worded=worded)
        mesh.outlines = set(mesh.boundaries) & set(mesh.regions)
        return Section(mesh)
    return Section(source.mesh(worded))


@dataclass(frozen=True)
class _Source:
    path: Path
    size: float | None
    axis: str | None
    scale: float
    apart: bool
    units: str | None
    max_cells: int | None

    @property
    def suffix(self) -> str:
        return self.path.suffix.lower()

    @property
    def is_script(self) -> bool:
        return self.suffix in (".geo", ".geo_unrolled")

    @property
    def drawn_size(self) -> float | None:
        return self.size and self.size / self.scale

    def drawing(self, warnings: list[str]) -> Drawing:
        if self.suffix == ".dxf":
            from axifem.mesh.formats.dxf._read import read_dxf

            return read_dxf(self.path, self.axis, self.scale, self.units, warnings)
        from axifem.mesh.formats.step._read import read_step

        return read_step(self.path, self.axis, self.scale, self.units, warnings)

    def mesh(self, worded: Callable[[str], str]) -> Mesh:
        def named[T](work: Callable[[], T]) -> T:
            try:
                return work()
            except AxifemError as error:
                raise reworded(error, worded(str(error))) from None

        if self.is_script:
            from axifem.mesh.formats.geo._scripts import command_warnings

            for message in on_root(lambda: named(lambda: command_warnings(self.path))):
                warn(worded(message))
        numbered: set[tuple[str, str]] = set()

        def make() -> Checked:
            grid, warnings = self._grid()
            if grid.numbered:
                numbered.update([("boundary", name) for name in grid.boundaries])
                numbered.update([("region", name) for name in grid.regions])
            whole = checked(replace(grid, apart=self.apart), warnings)
            whole.labels.warnings[:] = map(worded, whole.labels.warnings)
            return whole

        mesh = distributed(lambda: named(make))
        mesh.numbered = comm.bcast(numbered)
        if self.is_script:
            mesh.true_shape = self._true_shape
        return mesh

    def _grid(self) -> tuple[Grid, list[str]]:
        if self.suffix == ".inp":
            from axifem.mesh.formats.inp._read import read_inp

            grid, warnings = read_inp(self.path, self.axis, self.scale)
        else:
            data, warnings = self._msh()
            content = parse_msh(data)
            grid = to_grid(content, self.axis, self.scale)
            refuse_first_part(content, self.path)
            warnings += settle_omissions(content, grid)
        if self.size is not None and not self.is_script:
            raise AxifemError("It is meshed already, so size cannot apply. Leave size out, or give the drawing.")
        if self.max_cells is not None and len(grid.corners) > self.max_cells:
            raise too_many(f"has {len(grid.corners):,}", self.max_cells)
        if self.size is not None and grid.widths.max() > 2.5 * self.size:
            warnings.append(
                f"It has cells of size {grid.widths.max():.3g}, although size is {self.size:g}. Transfinite curves, "
                "layers and merged meshes keep their own counts: raise those in the file."
            )
        return grid, warnings

    def _msh(self) -> tuple[bytes, list[str]]:
        data = read_bytes(self.path, limit=_LIMIT)
        if not self.is_script:
            return data, []
        if not data.strip():
            raise AxifemError("It is empty. Draw the section in it, or save it again.")
        from axifem.mesh.formats.geo._meshing import estimate_cells, mesh_geo

        if self.max_cells is not None:
            refuse_estimate(estimate_cells(self.path, self.drawn_size), self.max_cells)
        return mesh_geo(self.path, self.drawn_size)

    def _true_shape(self, degree: int) -> Grid:
        """The same cells at a higher degree, whose nodes lie on the drawing's curves."""
        from axifem.mesh.formats.geo._meshing import mesh_geo

        content = parse_msh(mesh_geo(self.path, self.drawn_size, degree)[0])
        return to_grid(content, self.axis, self.scale, max_degree=degree)
