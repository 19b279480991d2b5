"""The results of many states, a row for each: their extremes, and enough points for a curve, in bounded memory."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

AXES = ("rr", "zz", "tt", "rz", "rt", "zt")
_POINTS = 4000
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
    def __init__(self, columns: Sequence[Column], count: int, *, thin: bool) -> None:
        self.columns = list(columns)
        self.titles = [column.title for column in columns]
        self.seen = 0
        self._index = {column: i for i, column in enumerate(columns)}
        self._batch = math.ceil(2 * count / _POINTS) if thin and count > _POINTS else 1
        self._kept: list[np.ndarray] = []
        self._waiting: list[np.ndarray] = []
        self._largest = np.full(len(columns), -1.0)
        self._peak_rows: list[np.ndarray] = [np.empty(0)] * len(columns)

    def add(self, numbers: Sequence[float]) -> None:
        row = np.array(numbers, dtype=float)
        for i in np.flatnonzero(~(np.abs(row) <= self._largest * TIE)):
            self._largest[i], self._peak_rows[i] = abs(row[i]), row
        self.seen += 1
        self._waiting.append(row)
        if len(self._waiting) == self._batch:
            self._kept.extend(_envelope(np.array(self._waiting)))
            self._waiting = []

    def largest(self, column: Column) -> float:
        """The column's largest magnitude; negative before the first row."""
        return float(self._largest[self._index[column]])

    def rows(self) -> list[Row]:
        """All the rows of a history that is not thinned."""
        return [dict(zip(self.columns, row.tolist(), strict=True)) for row in self._kept]

    def at_peak_of(self, column: Column) -> Row:
        """The first row in which this column has its largest magnitude."""
        return dict(zip(self.columns, self._peak_rows[self._index[column]].tolist(), strict=True))

    def curve(self, column: Column) -> np.ndarray:
        """The column's values. Those of a long history are thinned to their envelope."""
        i = self._index[column]
        return np.array([row[i] for row in self._kept + self._waiting])


def _envelope(rows: np.ndarray) -> np.ndarray:
    """Two rows that hold each column's least and greatest value, in the order in which they came."""
    if len(rows) <= 2:
        return rows
    return np.take_along_axis(rows, np.sort([rows.argmin(axis=0), rows.argmax(axis=0)], axis=0), axis=0)
