"""From a drawing on rank 0 to a mesh on all ranks."""

from collections.abc import Callable

from axifem.mesh._distribute import Checked, checked, distributed
from axifem.mesh._drawing_error import DrawingError, reworded
from axifem.mesh._mesh import Mesh
from axifem.mesh.drawing._faces import Drawing
from axifem.mesh.drawing._meshing import Meshed, mesh_drawing
from axifem.runtime._errors import AxifemError


def drawn_mesh(
    draw: Callable[[list[str]], Drawing],
    *,
    size: float | None,
    apart: bool,
    max_cells: int | None,
    worded: Callable[[str], str] = str,
) -> Mesh:
    """Mesh what ``draw`` gives on rank 0. It adds its warnings to a list, and ``worded`` completes each message."""
    meshed: list[Meshed] = []

    def make() -> Checked:
        warnings: list[str] = []
        try:
            meshed.append(mesh_drawing(draw(warnings), size, apart, max_cells))
            curves = meshed[0].curves
            whole = checked(meshed[0].grid(1 if curves.straight.all() else 2), warnings, drawn=True)
        except AxifemError as error:
            fault = error if isinstance(error, DrawingError) or not meshed else meshed[0].curves.error("")
            raise reworded(fault, worded(str(error))) from None
        whole.labels.warnings[:] = map(worded, whole.labels.warnings)
        return whole

    mesh = distributed(make)
    mesh.true_shape = lambda degree: meshed[0].grid(degree)  # only rank 0 refines
    return mesh
