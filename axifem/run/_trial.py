"""One of the many runs of a sweep or a tuning."""

from collections.abc import Callable

from axifem.case._case import Case
from axifem.case._section import build_section
from axifem.mesh._section import Section
from axifem.run._collector import Collector
from axifem.run._study import Result, Study
from axifem.run._validate import check_gauges
from axifem.run.analyses._kinds import states_of


class Sections:
    """Keeps the last section for the next run, and no other: MPI has room for few."""

    def __init__(self) -> None:
        self._last: tuple[dict, Section] | None = None

    def of(self, case: Case) -> Section:
        if self._last is None or self._last[0] != case.tables["mesh"]:
            self._last = None
            self._last = case.tables["mesh"], build_section(case)
        return self._last[1]


def solved(case: Case, sections: Sections, each: Callable[[Result, list[float], Collector], object]) -> Collector:
    """Run a case, and hand ``each`` every state with its row."""
    study = Study(case, sections.of(case))
    check_gauges(study)
    states = states_of(study)
    collector = Collector(study, first := next(states))
    each(first, collector.add(first), collector)
    for state in states:
        each(state, collector.add(state), collector)
    return collector
