"""fields.pvd: which of a run's states it holds, and under which time."""

import math
from dataclasses import replace
from pathlib import Path

from axifem.case._case import Case
from axifem.files._paraview_series import Series
from axifem.run._collector import fields_in
from axifem.run._manifest import FIELDS
from axifem.run._study import Result
from axifem.runtime._ranks import on_root

_MOST_BODIES = 10  # in 3D, by default: each is a hundred times as large as a section


class StoredFields:
    """With ``resume``, an earlier series is kept up to that time."""

    def __init__(self, case: Case, folder: Path, resume: float | None = None) -> None:
        self._case, self._series = case, Series(folder / FIELDS, resume)

    def offer(self, index: int, state: Result, moment: float) -> None:
        """``moment`` is the first of its row. Of a Campbell diagram, only the highest speed is stored."""
        case = self._case
        index -= (first := case.count - case.analysis["count"] if case.kind == "campbell" else 0)
        every = case.tables.get("output", {}).get("every", math.ceil(case.count / _MOST_BODIES) if case.summed else 1)
        if index >= 0 and (index % every == 0 or first + index == case.count - 1):
            self.write(state, moment)

    def write(self, state: Result, moment: float) -> None:
        """A buckling mode's factor stands for its time."""
        fields = fields_in(state)
        on_root(lambda: self._series.add(replace(fields, time=moment) if self._case.kind == "buckling" else fields))
