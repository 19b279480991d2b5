"""Writing states to the output folder as they come, so that an interruption loses none."""

import itertools
import os
import time
from collections.abc import Iterator
from pathlib import Path

from axifem.case._case import Case
from axifem.report._terminal import say
from axifem.report._wording import measured
from axifem.results._history import History
from axifem.run import _probes_csv
from axifem.run._collector import Collector, new_history
from axifem.run._folder import Folder
from axifem.run._manifest import CHECKPOINT, FIELDS, PEAK, PROBES
from axifem.run._rows import row_of
from axifem.run._signals import held_back
from axifem.run._stored import StoredFields
from axifem.run._study import Result, Study
from axifem.run.analyses._kinds import RESUMABLE, states_of
from axifem.run.analyses._restored import depends_on_its_path
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import total
from axifem.runtime._root import is_root, once

_PAUSE = 2.0  # seconds between checkpoints, at least
_THRIFT = 20  # and so many times as long as the last one took


def record(study: Study, folder: Folder) -> Collector:
    """Run the analysis. The folder is left alone until the first state has been solved and read."""
    states = states_of(study)
    first = next(states)
    collector = Collector(study, first)
    once(lambda: folder.begin(study.case.fingerprint, study.case.inputs))
    once(lambda: _probes_csv.create(folder.path / PROBES, collector.history.titles))
    _write(itertools.chain([first], states), collector, StoredFields(study.case, folder.path), folder.path)
    return collector


def resume(study: Study, folder: Folder) -> Collector:
    """Go on from the folder's checkpoint, and drop whatever was written after it."""
    last, main, rest = RESUMABLE[study.case.kind].restore(study, folder.path)
    collector = Collector(study, last)
    collector.history, size = once(lambda: _replay(folder.path / PROBES, collector, last.time))
    collector.last_row = row_of(study, last)
    collector.main, done = main, collector.history.seen - 1
    if (left := study.count - 1 - done) < 0:
        place = study.case.analysis.place / "steps"
        raise place.error(f"The run has taken {done:,} steps already. Raise steps, or leave out --resume.")
    say(f"Resuming after step {done:,}, at t = {measured(last.time, 'time', study.case.units)}")
    with study.case.tables.place.blamed():
        states = rest(left)
    once(lambda: folder.reopen(FIELDS, PROBES, CHECKPOINT, PEAK))
    once(lambda: os.truncate(folder.path / PROBES, size))
    until = last.time if left else last.time - 1e-9 * (abs(last.time) or 1)
    stored = StoredFields(study.case, folder.path, until)
    if not left:  # the series must end with this state, whether or not it was stored
        stored.write(last, last.time)
    _write(states, collector, stored, folder.path)
    return collector


def check_resumable_kind(case: Case) -> None:
    if case.kind not in RESUMABLE:
        raise AxifemError(
            f"Only a transient or another history can be resumed, and this is a {case.kind} analysis. Run it anew."
        )
    if depends_on_its_path(case):
        raise AxifemError(
            "A checkpoint cannot hold the slip of a contact or the length of a bolt. Run without --resume."
        )


def check_resumable(folder: Folder, fingerprint: str) -> None:
    if not (folder.path / CHECKPOINT).is_file():
        raise AxifemError(f"There is no checkpoint in {folder.path}. Run without --resume, or give the run's --out.")
    folder.lock()
    if folder.fingerprint() != fingerprint:
        raise AxifemError(
            f"The case, or a file that it reads, has changed since the run in {folder.path}. Only steps, [output], "
            "[[plot]] and [[animate]] may. Undo the change, or run without --resume."
        )


def _replay(path: Path, collector: Collector, until: float) -> tuple[History, int]:
    count = _probes_csv.columns_in(path, collector.history.titles)
    history, size = new_history(collector.study, collector.history.columns[:count]), 0
    for row, size in _probes_csv.rows_until(path, history.titles, until):  # noqa: B007
        history.add(row)
    return history, size


def _write(states: Iterator[Result], collector: Collector, stored: StoredFields, folder: Path) -> None:
    case, due = collector.study.case, 0.0
    with held_back() as signals:
        for state in states:
            index, row = collector.history.seen, collector.add(state)
            last = index == case.count - 1
            stored.offer(index, state, row[0])
            once(lambda row=row: _probes_csv.append(folder / PROBES, row))  # type: ignore[misc]
            stop, ripe = total([int(bool(signals)), int(is_root() and time.monotonic() >= due)])
            if case.kind in RESUMABLE and (stop or ripe or last):
                began = time.monotonic()
                once(lambda: _probes_csv.sync(folder / PROBES))
                RESUMABLE[case.kind].store(collector, state, folder)
                due = time.monotonic() + max(_PAUSE, _THRIFT * (time.monotonic() - began))
            if stop and not last:  # after the last state, only the summary and the report are left
                raise KeyboardInterrupt
