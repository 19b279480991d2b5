"""What an engineer judges a state by."""

from axifem.results._linearize import Linearized
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import pair


class Assessment:
    _solution: Solution
    _reader: Reader

    def linearize(self, start: tuple[float, float], end: tuple[float, float]) -> Linearized:
        """Split the stress on a straight line through the wall into membrane, bending and peak stress.

        ``.membrane`` is one stress. ``.bending``, ``.peak`` and ``.membrane_plus_bending`` are pairs, for the two ends.

        Args:
            start, end: The points (r, z) on the two faces of the wall.

        >>> round(state.linearize((1, 0.5), (2, 0.5)).membrane.tt / 1e6, 2)  # p a / (b − a)
        3.0
        """
        return self._reader.line(pair("start", start), pair("end", end))(self._solution)
