"""A model's temperature."""

from collections.abc import Iterable

import numpy as np
from ufl.classes import Expr

from axifem.mesh._mesh import Names
from axifem.physics._amplitude import Amplitude, Factor
from axifem.physics._loads import Action
from axifem.physics._table import Table
from axifem.physics._value import Given, Value
from axifem.physics._where import listed
from axifem.physics.calls._base import Calls, recorded
from axifem.physics.heat._history import History, Listed
from axifem.physics.heat._rises import Confined, OfFields
from axifem.physics.heat._temperatures import HasTemperatures
from axifem.runtime._errors import AxifemError, number, warn
from axifem.runtime._ranks import anywhere


class ThermalCalls(Calls):
    @recorded
    def temperature(
        self,
        rise: Given | HasTemperatures | Iterable[HasTemperatures] | History,
        *,
        reference: float | None = None,
        region: Names | None = None,
        amplitude: Factor = None,
    ) -> None:
        """Load the body with the thermal strain ``expansion`` · (``rise`` − ``reference``).

        Args:
            rise: A value; a field from ``steady`` or ``unsteady``; or a list of fields, which is interpolated in time.
                Fields may come from another mesh of the same drawing.
            reference: The temperature at which the body has no stress; by default 0. Tables of properties need it.
            region: The name of a region, or a list of names, outside which this call adds nothing.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.temperature(120, reference=20)
        >>> round(ax.static(model).displacement(2, 0).r / (12e-6 * 100), 6)
        2.0
        """
        names = None if region is None else listed(region)
        call = "temperature" if names is None else f"temperature(region={names!r})"
        cells = None if names is None else self._mesh.cells(names)  # type: ignore[arg-type]
        reference = None if reference is None else number("reference", reference)
        for part in self._parts:
            if cells is None or anywhere(np.isin(part.cells, cells).any()):
                part.need("expansion", "temperature")
        name = f"rise in {call}"
        if (history := _history(rise)) is not None:
            value: Value = OfFields(self._space, name, history, reference or 0.0, cells)
            if self._space.degree == 1:
                warn("Degree 1 cannot follow a thermal strain that varies, and gives a false stress. Use degree 2.")
        elif rise is None:
            raise AxifemError("temperature has no value. Give rise=.")
        else:
            of = "xta" if self._summed else "xt"
            value = Value(self._mesh, name, rise, of)
            value = Value(self._mesh, name, value.expression - reference, of) if reference else value
            value = value if cells is None else Confined(self._space, value, cells)
        factor = Amplitude(self._mesh, call, amplitude)
        self._actions.append(Action("temperature", call, {"rise": value}, factor, cells=cells, reference=reference))


def _history(rise: object) -> History | None:
    if isinstance(rise, Table):
        raise AxifemError("A Table cannot be the rise itself. Write temperature(1, amplitude=table).")
    if isinstance(rise, History | HasTemperatures):
        return rise if isinstance(rise, History) else Listed([rise])
    return Listed(list(rise)) if isinstance(rise, Iterable) and not isinstance(rise, Expr | str | np.ndarray) else None
