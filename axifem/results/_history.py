"""The results of many states, a row for each: their extremes, and enough points for a curve, in bounded memory."""

import array
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

AXES = ("rr", "zz", "tt", "rz", "rt", "zt")
_POINTS = 4000  # of a thinned curve
_NUMBERS = 4_000_000  # in all the thinned curves together, unless that leaves under a twentieth of those points
_PROBES = 50  # that have a thinned curve; a chart shows few
_WAITING = 64  # rows
TIE = 1 + 1e-9  # a later value must be this much larger to count, or round-off would pick among equals


class Column(NamedTuple):
    """One number of a row. The first of a row is its time or its frequency."""

    quantity: str
    group: str = ""  # probes, reactions, linearized or regions; nothing for the body as a whole
    name: str = ""

    @property
    def title(self) -> str:
        return f"{self.name}.{self.quantity}" if self.group else self.quantity

    def beside(self, suffix: str) -> "Column":
        """The column of this one's phase, or of a peak's r or z."""
        return self._replace(quantity=f"{self.quantity}_{suffix}")


type Row = dict[Column, float]


class History:
    def __init__(self, columns: Sequence[Column], count: int, *, thin: bool, whole: Sequence[Column] = ()) -> None:
        """Every value of the ``whole`` columns is kept, even if the curves are thinned."""
        self.columns = list(columns)
        self.titles = [column.title for column in columns]
        self.seen = 0
        self._index = {column: i for i, column in enumerate(columns)}
        probes = list(dict.fromkeys(column.name for column in columns if column.group == "probes"))
        left_out = set(probes[_PROBES:] if thin else ())
        kept = [column for column in columns if column.group != "probes" or column.name not in left_out]
        self.curves = {column: i for i, column in enumerate(kept)}  # the columns that have one
        self._curved = np.array([self._index[column] for column in kept])
        points = min(_POINTS, max(_NUMBERS // len(kept), _POINTS // 20))
        self._batch = math.ceil(2 * count / points) if thin and count > points else 1
        self._kept: list[np.ndarray] = []
        self._waiting: list[np.ndarray] = []
        self._largest = np.full(len(columns), -np.inf)
        signs = np.array([{"max_": 1, "min_": -1}.get(column.quantity[:4], 0) for column in columns])
        self._signed = np.flatnonzero(signs * [not column.quantity.endswith(("_r", "_z")) for column in columns])
        self._signs = signs[self._signed]
        self._whole = {column: array.array("d") for column in whole}
        # What is kept of the row at a column's peak: its time or frequency, itself, and the columns beside it.
        companions = [[0, i] for i in range(len(columns))]
        for i, column in enumerate(columns):
            owner = self._index.get(column._replace(quantity=column.quantity.rpartition("_")[0]))
            if owner is not None:
                companions[owner].append(i)
        self._starts = np.cumsum([0, *map(len, companions)])
        self._owners = np.repeat(np.arange(len(columns)), np.diff(self._starts))
        self._companions = np.concatenate(companions)
        self._at_peaks = np.zeros(len(self._owners))

    def add(self, numbers: Sequence[float]) -> None:
        row = np.array(numbers, dtype=float)
        sizes = np.abs(row)
        sizes[self._signed] = self._signs * row[self._signed]
        passed = ~(sizes <= np.maximum(self._largest * TIE, self._largest))
        np.copyto(self._largest, sizes, where=passed)
        for column, values in self._whole.items():
            values.append(row[self._index[column]])
        np.copyto(self._at_peaks, row[self._companions], where=passed[self._owners])
        self.seen += 1
        self._waiting.append(row[self._curved])
        if self.seen % self._batch == 0:
            self._kept.extend(_envelope(np.array(self._waiting)))
            self._waiting = []
        elif len(self._waiting) == _WAITING:
            self._waiting = list(_envelope(np.array(self._waiting)))

    def largest(self, column: Column) -> float:
        """The column's largest magnitude; negative before the first row."""
        return float(self._largest[self._index[column]])

    def rows(self) -> list[Row]:
        """All the rows of a history that is not thinned."""
        return [dict(zip(self.columns, row.tolist(), strict=True)) for row in self._kept]

    def at_peak_of(self, column: Column) -> Row:
        """Where this column first has its largest magnitude: the time or frequency, itself, and those beside it."""
        i = self._index[column]
        kept = range(self._starts[i], self._starts[i + 1])
        return {self.columns[self._companions[k]]: float(self._at_peaks[k]) for k in kept}

    def whole(self, column: Column) -> np.ndarray:
        return np.array(self._whole[column])

    def curve(self, column: Column) -> np.ndarray:
        """The column's values. Those of a long history are thinned to their envelope."""
        i = self.curves[column]
        return np.array([row[i] for row in self._kept + self._waiting])


def _envelope(rows: np.ndarray) -> np.ndarray:
    """Two rows that hold each column's least and greatest value, in the order in which they came."""
    if len(rows) <= 2:
        return rows
    return np.take_along_axis(rows, np.sort([rows.argmin(axis=0), rows.argmax(axis=0)], axis=0), axis=0)
