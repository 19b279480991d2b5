"""A history of states in equilibrium."""

from collections.abc import Iterator
from pathlib import Path

from axifem.analysis._quasistatic import quasistatic
from axifem.files import _checkpoint
from axifem.report._content import Summary
from axifem.run._collector import Collector
from axifem.run._extremes import extremes
from axifem.run._heat_summary import heat_summary
from axifem.run._manifest import CHECKPOINT, PEAK
from axifem.run._study import Result, Study
from axifem.run.analyses import _static, _transient
from axifem.run.analyses._restored import Restored, depends_on_its_path
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import on_root
from axifem.state._state import State


def check(study: Study) -> None:
    times = study.case.analysis["times"]
    _static.check_loads(study, sorted({times[0], times[-1]}))


def states(study: Study) -> Iterator[State]:
    return quasistatic(_static.heated_model(study), study.case.analysis["times"])


def results(collector: Collector) -> Summary:
    return extremes(collector, varying=True) | heat_summary(collector)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    _static.assess(collector, summary, errors=errors)


def store(collector: Collector, state: Result, folder: Path) -> None:
    if not depends_on_its_path(collector.study.case):
        _transient.store(collector, state, folder)


def restore(study: Study, folder: Path) -> Restored:
    """Each state follows from its time alone, so the two that were stored are solved again, and the heat up to them."""
    last, worst = (on_root(lambda name=name: _checkpoint.read(folder / name).time) for name in (CHECKPOINT, PEAK))  # type: ignore[misc]
    times = study.case.analysis["times"]
    if last not in times:
        raise AxifemError(f"The checkpoint in {folder} is of none of this case's times. Run without --resume.")
    rest = quasistatic(_static.heated_model(study), [t for t in times if t == worst or t >= last])
    first = next(rest)
    return Restored(next(rest) if worst < last else first, first, lambda left: rest)
