"""An amplitude given by points."""

from typing import Self

import numpy as np

from axifem.runtime._dimensions import TIME, system_named
from axifem.runtime._errors import AxifemError, number, warn, whole
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import on_root
from axifem.runtime._units import split, tidy
from axifem.runtime.tables._read import read_columns


class Table:
    """A function of time that is linear between given points, and constant beyond its ends.

    As a property of a material, it is a function of temperature.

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
    def read(
        cls,
        path: PathLike,
        *,
        columns: tuple[int | str, int | str] | None = None,
        scale: tuple[float | str, float | str] | None = None,
        shift: float = 0.0,
        units: str | None = None,
    ) -> Self:
        """Read two columns, time and factor, as spreadsheets and loggers save them.

        Args:
            path: A CSV or text file. Titles and headers above the numbers are skipped.
            columns: Those of the times and of the factors, each by its header or by its number, counted from 1.
            scale: What to multiply the times and the factors by: numbers, or the file's units, as in ("ms", "kN").
                Without it, times that seem not to be seconds get a warning.
            shift: What to add to the times after that.
            units: The system, "m", "mm" or "in", into which the factors' unit is converted.

        >>> _ = Path("pulse.csv").write_text("time;force\\n0;0\\n0,5;2")
        >>> ax.Table.read("pulse.csv")(0.25)
        1.0
        """
        if columns is not None:
            first, second = (
                x if isinstance(x, str) else whole("A column", x, at_least=1) for x in _two("columns", columns)
            )
            columns = first, second
        by, shift = (1.0, 1.0) if scale is None else _scales(scale, units), number("shift", shift)
        times, factors, doubt = on_root(lambda: read_columns(path, columns))
        if doubt and scale is None:
            warn(f"{path}: {doubt}")
        with np.errstate(over="ignore"):
            return cls(times * by[0] + shift, factors * by[1])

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


def _two[T](name: str, given: tuple[T, T]) -> tuple[T, T]:
    if not isinstance(given, tuple | list | np.ndarray) or np.shape(np.array(given, dtype=object)) != (2,):
        raise AxifemError(f"{name} must be a pair, one for the times and one for the factors, not {given!r}.")
    return given


def _scales(scale: tuple[float | str, float | str], units: str | None) -> tuple[float, float]:
    times, factors = _two("scale", scale)
    if isinstance(times, str):
        count, unit = split(times)
        if not unit.dimension.fits(TIME.dimension):
            raise AxifemError(f'The scale of the times must be a time, such as "ms", not {times!r}.')
        times = tidy(count * unit.size)
    if isinstance(factors, str):
        count, unit = split(factors)
        if units is None:
            raise AxifemError(f'To convert from {factors!r}, name the system of units: units="m", "mm" or "in".')
        factors = tidy(count * unit.size / system_named(units).size(unit.dimension))
    return number("The scale of the times", times, above=0), number("The scale of the factors", factors)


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
