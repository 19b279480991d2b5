"""Compiling forms so that a change of numbers, cells or edges needs no new code."""

import weakref

import numpy as np
import ufl
from dolfinx import fem
from ufl.classes import Expr

from axifem.physics._cellwise import Cellwise
from axifem.physics._form_cache import cached
from axifem.physics._space import Space
from axifem.physics._value import Value


class Constants:
    """The time and all plain numbers of one form, in a single constant. ``terms`` has the UFL of each item."""

    def __init__(self, space: Space, *items: Value | float | np.ndarray) -> None:
        numbers = [item.literals if isinstance(item, Value) else np.ravel(item) for item in items]
        self._starts = np.cumsum([1, *map(len, numbers)])
        self._constant = fem.Constant(space.mesh.dolfinx, np.concatenate([[0.0], *numbers]))
        self._fields = {i: (x, blank(space, x.element)) for i, x in enumerate(items) if isinstance(x, Cellwise)}
        self._fill(0.0, in_time=False)
        self.terms = [self._term(i, item) for i, item in enumerate(items)]

    def _term(self, index: int, item: Value | float | np.ndarray) -> Expr:
        if index in self._fields:
            return self._fields[index][1]
        slots = [self._constant[i] for i in range(self._starts[index], self._starts[index + 1])]
        if isinstance(item, Value):
            return item.written_with(self._constant[0], slots)
        if np.ndim(item) == 2:
            return ufl.as_matrix([slots[i : i + 3] for i in (0, 3, 6)])
        return slots if np.ndim(item) else slots[0]

    def set_time(self, t: float) -> None:
        self._constant.value[0] = t
        self._fill(t, in_time=True)

    def _fill(self, t: float, *, in_time: bool) -> None:
        for value, function in self._fields.values():
            if value.in_time == in_time:
                function.x.array[function.function_space.dofmap.list.ravel()] = value.values(t).ravel()

    def set_item(self, index: int, numbers: np.ndarray) -> None:
        self._constant.value[self._starts[index] : self._starts[index + 1]] = numbers


def blank(space: Space, element: ufl.AbstractFiniteElement) -> fem.Function:
    """A new function on the same mesh. Those of one element share their communicators, of which MPI has few."""
    made = _blanks.setdefault(space, {})
    if element not in made:
        own = element == space.functions(1).ufl_element()
        made[element] = fem.Function(space.functions(1) if own else fem.functionspace(space.mesh.dolfinx, element))
    return made[element].copy()


_blanks: "weakref.WeakKeyDictionary[Space, dict[object, fem.Function]]" = weakref.WeakKeyDictionary()


def over_cells(space: Space, cells: np.ndarray) -> ufl.Measure:
    return _measure("dx", space, cells)


def over_facets(space: Space, facets: np.ndarray) -> ufl.Measure:
    return _measure("ds", space, space.mesh.sides(facets).ravel())


def _measure(kind: str, space: Space, entities: np.ndarray) -> ufl.Measure:
    chosen = [(1, np.ascontiguousarray(entities, dtype=np.int32))]
    rule = {"quadrature_degree": space.quadrature_degree}
    return ufl.Measure(kind, domain=space.mesh.dolfinx, subdomain_id=1, subdomain_data=chosen, metadata=rule)


def compiled(form: ufl.Form) -> fem.Form:
    return cached(lambda options: fem.form(form, jit_options=options))


class Sampler:
    """An expression, compiled for the same reference points in any cell."""

    def __init__(self, space: Space, expression: Expr, reference: np.ndarray) -> None:
        self._dolfinx, self._count = space.mesh.dolfinx, len(reference)
        self._compiled = cached(
            lambda options: fem.Expression(expression, reference, comm=self._dolfinx.comm, jit_options=options)
        )

    def __call__(self, cells: np.ndarray, width: int) -> np.ndarray:
        """(cells, points, width)."""
        shape = (len(cells), self._count, width)
        return self._compiled.eval(self._dolfinx, cells).reshape(shape) if len(cells) else np.empty(shape)
