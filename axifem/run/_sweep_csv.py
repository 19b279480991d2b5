"""sweep.csv: a row for each finished run, with its parameters and then its results. Rank 0 only."""

from pathlib import Path

from axifem.report._content import Outcome
from axifem.results._history import Column
from axifem.run import _probes_csv
from axifem.runtime._files import replacing


class SweepTable:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._done: list[Outcome] = []
        self._columns: dict[Column, None] = {}

    def add(self, outcomes: list[Outcome]) -> None:
        for outcome in outcomes:
            if outcome.error:
                continue
            self._done.append(outcome)
            if outcome.row.keys() <= self._columns.keys():
                _probes_csv.append(self._path, self._cells(outcome))
            else:  # the first run, or one with more modes or another wavenumber
                self._columns |= dict.fromkeys(outcome.row)
                with replacing(self._path) as file:
                    file.write(_probes_csv.header(self._titles(outcome)))
                    file.writelines(_probes_csv.line(self._cells(each)) for each in self._done)

    def _titles(self, outcome: Outcome) -> list[str]:
        named, results = ["case"] * (outcome.name is not None), [column.title for column in self._columns]
        taken = {*named, *results}
        return [*named, *(f"parameters.{name}" if name in taken else name for name in outcome.parameters), *results]

    def _cells(self, outcome: Outcome) -> list[float | str]:
        named = [] if outcome.name is None else [outcome.name]
        return [*named, *outcome.parameters.values(), *(outcome.row.get(column, "") for column in self._columns)]
