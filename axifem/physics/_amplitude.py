"""An amplitude: a factor that depends on time alone, and its rates of change."""

import copy
from collections.abc import Callable
from typing import Self

import numpy as np
from ufl.classes import Expr

from axifem.mesh._mesh import Mesh
from axifem.physics import _rates as rates
from axifem.physics._table import Table
from axifem.physics._value import Given, Value
from axifem.runtime._errors import AxifemError, number

type Factor = Given | Callable[[float], float]  # what users write for an amplitude


class Amplitude:
    """A UFL expression in time, a function of a float, a Table, or None for the factor 1."""

    def __init__(self, mesh: Mesh, owner: str, given: Factor) -> None:
        self._name = f"The amplitude of {owner}"
        self.given = given is not None
        self.table = given if isinstance(given, Table) else None
        self.source: Value | Callable[[float], float]
        if callable(given) and not isinstance(given, Expr):
            self.source = given
        elif isinstance(given, Expr | int | float | np.number | None) or getattr(given, "shape", None) == ():
            self.source = Value(mesh, self._name, 1.0 if given is None else given, of="t")
        else:
            raise AxifemError(
                f"{self._name} must be a UFL expression in model.t, a function of the time, or a Table, not {given!r}. "
                "For a file, use axifem.Table.read."
            )

    def frozen(self) -> Self:
        twin = copy.copy(self)
        if isinstance(self.source, Value):
            twin.source = self.source.frozen()
        return twin

    def __call__(self, t: float) -> float:
        if isinstance(self.source, Value):
            return self.source.now(t)
        try:
            factor = self.source(t)
        except (ArithmeticError, LookupError, TypeError, ValueError) as error:
            raise AxifemError(
                f"{self._name} failed at t = {t:g}: {error}. It must take the time and return a number."
            ) from error
        factor = (
            np.asarray(factor).item() if isinstance(factor, np.ndarray | np.generic) and factor.size == 1 else factor
        )
        return number(f"{self._name} at t = {t:g}", float(factor) if isinstance(factor, bool) else factor)

    def rates(self, t: float, dt: float, starting: bool) -> np.ndarray:
        """The first and second derivatives at ``t``, in a run with steps ``dt``."""
        if isinstance(self.source, Value):
            return rates.of_formula(self.source, None, t, dt, starting) if self.source.in_time else np.zeros(2)
        return (rates.of_function if self.table is None else rates.of_table)(self, t, dt, starting)
