"""The work of a thermal strain on a test displacement, as nodal forces."""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np
import ufl
from dolfinx import fem
from ufl.classes import Expr

from axifem.physics._cellwise import Cellwise
from axifem.physics._compile import Constants, blank, compiled, over_cells
from axifem.physics._forms import radius, work
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._value import Value

if TYPE_CHECKING:
    from scipy import sparse

_LARGE = 5000  # nodes, from which a matrix repays the time to compile it
_OFTEN = 2  # times that the forces are integrated before a matrix takes over


def thermal(space: Space, n: int, part: Part, rise: Value) -> Callable[[float], np.ndarray]:
    """In a long history of a large body, they are a stored matrix times the temperatures."""
    numbers = Constants(space, rise, *_material(n, part))
    form, calls, matrix = (
        compiled(_integral(space, part, ufl.TestFunction(space.functions(3)), *numbers.terms)),
        0,
        None,
    )

    def forces(t: float) -> np.ndarray:
        nonlocal calls, matrix
        calls += 1
        if isinstance(rise, Cellwise) and calls > _OFTEN and space.count > _LARGE:
            matrix = _matrix(space, n, part, rise) if matrix is None else matrix
            result = np.zeros((space.local, 3))
            result[:, : 3 if n else 2] = (matrix @ rise.values(t).ravel()).reshape(3 if n else 2, -1).T
            return result
        numbers.set_time(t)
        return fem.assemble_vector(np.zeros(3 * space.local), form).reshape(-1, 3)

    return forces


def _material(n: int, part: Part) -> tuple[Value | float | np.ndarray, ...]:
    assert part.expansion is not None
    return part.scale, part.soft_normal, part.expansion, ring(n), n


def _integral(space: Space, part: Part, w: Expr, heat: Expr, *material: Expr) -> ufl.Form:
    scale, normal, expansion, factor, waves = material
    r = radius(space)
    test = strain(w, r, waves)
    density = heat * scale * work(normal, [0, 0, 0], [*expansion, 0, 0, 0], test)
    return factor * density * r * over_cells(space, part.cells)


def _matrix(space: Space, n: int, part: Part, rise: Cellwise) -> "sparse.csr_array":
    """Its rows run over the components in turn, without θ for n = 0, and its columns over the nodes of each cell."""
    from scipy import sparse

    functions = blank(space, rise.element).function_space
    numbers, w = Constants(space, np.zeros(3), *_material(n, part)), ufl.TestFunction(space.functions(1))
    direction, *material = numbers.terms
    form = compiled(_integral(space, part, ufl.as_vector(direction) * w, ufl.TrialFunction(functions), *material))
    assembled, places, blocks = fem.create_matrix(form), np.argsort(functions.dofmap.list.ravel()), []
    starts = assembled.indptr[: space.local + 1].astype(np.int32)
    columns = places.astype(np.int32).take(assembled.indices[: starts[-1]], mode="clip")  # other ranks' stay zero
    for unit in np.eye(3)[: 3 if n else 2]:
        numbers.set_item(0, unit)
        assembled.data[:] = 0.0
        fem.assemble_matrix(assembled, form)
        blocks.append(
            sparse.csr_array((assembled.data[: starts[-1]].copy(), columns, starts), (space.local, len(places)))
        )
    return sparse.vstack(blocks, format="csr")
