"""A model's temperature."""

from axifem.physics._amplitude import Factor
from axifem.physics._value import Given
from axifem.physics.calls._base import Calls, recorded


class ThermalCalls(Calls):
    @recorded
    def temperature(self, rise: Given, *, amplitude: Factor = None) -> None:
        """Load the body with thermal strain. Every material needs an ``expansion`` for it.

        Args:
            rise: The temperature above the one at which the body has no stress.
            amplitude: A factor in time: a UFL expression in ``model.t``, a function of a float, or a ``Table``.

        >>> model.temperature(100)
        >>> round(ax.static(model).displacement(2, 0).r / (12e-6 * 100), 6)
        2.0
        """
        for part in self._parts:
            part.need("expansion", "temperature")
        self._add("temperature", "temperature", {"rise": rise}, amplitude)
