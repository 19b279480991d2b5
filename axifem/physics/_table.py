"""An amplitude given by points."""

from typing import Self

import numpy as np

from axifem.runtime._errors import AxifemError, number
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import on_root
from axifem.runtime._table_file import read_columns


class Table:
    """An amplitude that is linear between given points, and constant beyond its ends.

    Args:
        times: Numbers that increase. For a jump, make the second time slightly later.
        factors: The factor at each time.

    >>> ramp = ax.Table([0, 2], [0, 1])
    >>> ramp(0.5), ramp(9)
    (0.25, 1.0)
    """

    __slots__ = ("_factors", "_times")

    def __init__(self, times: np.typing.ArrayLike, factors: np.typing.ArrayLike) -> None:
        self._times, self._factors = _column("times", times), _column("factors", factors)
        if len(self._times) != len(self._factors):
            raise AxifemError(
                f"A table needs one factor for each time, not {len(self._factors)} for {len(self._times)}."
            )
        for i in np.flatnonzero(self._times[1:] <= self._times[:-1])[:1]:
            raise AxifemError(
                f"A table's times must increase, but times[{i + 1}] = {self._times[i + 1]:.12g} follows "
                f"{self._times[i]:.12g}. Sort them; for a jump, make the second time slightly later."
            )

    @classmethod
    def read(cls, path: PathLike) -> Self:
        """Read two columns, time and factor, as spreadsheets and loggers save them.

        Args:
            path: A CSV or text file. Titles and headers above the numbers are skipped.

        >>> _ = Path("pulse.csv").write_text("time;force\\n0;0\\n0,5;2")
        >>> ax.Table.read("pulse.csv")(0.25)
        1.0
        """
        return cls(*on_root(lambda: read_columns(path)))

    @property
    def times(self) -> np.ndarray:
        """The times, which increase. The array is read-only.

        >>> ax.Table([0, 2], [0, 1]).times
        array([0., 2.])
        """
        return self._times

    @property
    def factors(self) -> np.ndarray:
        """The factor at each time. The array is read-only.

        >>> ax.Table([0, 2], [0, 1]).factors
        array([0., 1.])
        """
        return self._factors

    def __call__(self, t: float) -> float:
        """The factor at time ``t``."""
        after = int(np.searchsorted(self._times, number("The time", t)))
        near = slice(max(after - 1, 0), after + 1)  # interp would copy the whole of a read-only array
        return float(np.interp(t, self._times[near], self._factors[near]))

    def __repr__(self) -> str:
        return f"<Table of {len(self._times)} points from t = {self._times[0]:g} to {self._times[-1]:g}>"


def _column(name: str, values: np.typing.ArrayLike) -> np.ndarray:
    try:
        given = np.asarray(values)
    except ValueError:
        given = np.empty(0)
    if given.dtype.kind not in "iuf" or given.ndim != 1 or given.size == 0:
        raise AxifemError(f"A table's {name} must be a list of real numbers, such as [0.0, 1.0]. For a file, use read.")
    column = given.astype(float)
    for i in np.flatnonzero(~np.isfinite(column))[:1]:
        raise AxifemError(f"A table's {name} must be finite, but {name}[{i}] is {column[i]}. Leave that point out.")
    return np.frombuffer(column.tobytes())  # backed by bytes, so it cannot be made writable
