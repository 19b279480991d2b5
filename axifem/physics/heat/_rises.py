"""The rises of temperature that no single formula gives: that of fields, and that of a formula in a region."""

import numpy as np

from axifem.physics._cellwise import Cellwise
from axifem.physics._element import shapes
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.physics.heat._history import History
from axifem.physics.heat._transfer import Transfer
from axifem.runtime._ranks import together


class OfFields(Cellwise):
    """A history less the ``reference`` in some ``cells``, or in all for None, and zero elsewhere."""

    def __init__(self, space: Space, name: str, history: History, reference: float, cells: np.ndarray | None) -> None:
        source, count = history.first.space, space.mesh.cell_count

        def work(t: float) -> np.ndarray:
            seen = transfer(history.at(t).values - reference)
            return seen if cells is None else _spread(seen, cells, count)

        super().__init__(space, name, max(space.degree, source.degree), work, in_time=history.end > history.first.time)
        transfer = Transfer(source, space, self.basis.points, space.mesh.cells() if cells is None else cells)
        self.history, self.computed, self.regions = history, True, [] if cells is None else [cells]


class Confined(Cellwise):
    """A formula in some ``cells``, and zero elsewhere."""

    def __init__(self, space: Space, formula: Value, cells: np.ndarray) -> None:
        def work(t: float) -> np.ndarray:
            return _spread(sampled(formula, space, reference, cells, t), cells, space.mesh.cell_count)

        super().__init__(space, formula.name, space.degree, work, in_time=formula.in_time)
        reference = self.basis.points
        self.formulas, self.regions, self.is_zero = [formula], [cells], formula.is_zero

    def frozen(self) -> Cellwise:  # type: ignore[override]
        return Confined(self.space, self.formulas[0].frozen(), self.regions[0])


def sampled(value: Value, space: Space, reference: np.ndarray, cells: np.ndarray, t: float) -> np.ndarray:
    """At the nodes ``reference`` of an element, from within each cell. Collective."""
    if isinstance(value, Cellwise):
        return value.values(t)[cells] @ shapes(value.basis, reference).T
    with together():
        return value.in_cells(space.cell_points(reference)[cells], t)


def _spread(values: np.ndarray, cells: np.ndarray, count: int) -> np.ndarray:
    everywhere = np.zeros((count, values.shape[1]))
    everywhere[cells] = values
    return everywhere
