"""Steady and unsteady heat, with no stress."""

import itertools
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from axifem.report._content import Summary
from axifem.run._collector import Collector
from axifem.run._extremes import by_name
from axifem.run._heat_summary import heat_summary
from axifem.run._manifest import CHECKPOINT
from axifem.run._study import Result, Study
from axifem.run.analyses._restored import Restored
from axifem.state._field import Field, read_field, store_field

if TYPE_CHECKING:
    from axifem.run._heating import Heating


def check(study: Study) -> None:
    _heating(study).check()


def states(study: Study) -> Iterator[Field]:
    return _heating(study).fields()


def results(collector: Collector) -> Summary:
    return heat_summary(collector) | by_name(collector, varying=collector.study.case.in_time)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    """A temperature has no estimate of its error. --converge shows it."""
    summary["notes"] = []


def store(collector: Collector, state: Result, folder: Path) -> None:
    assert isinstance(state, Field)
    store_field(state, folder / CHECKPOINT)


def restore(study: Study, folder: Path) -> Restored:
    heating = _heating(study)
    last = read_field(folder / CHECKPOINT, heating.heat)
    return Restored(last, last, lambda left: itertools.islice(heating.steps_from(last, left), 1, None))


def _heating(study: Study) -> "Heating":
    assert study.heating is not None
    return study.heating
