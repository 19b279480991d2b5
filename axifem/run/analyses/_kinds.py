"""The types of analysis, by their names in a case file."""

from collections.abc import Iterator
from typing import Protocol

from axifem.report._content import Summary
from axifem.run._collector import Collector
from axifem.run._study import Study
from axifem.run.analyses import _harmonic, _modal, _static, _transient
from axifem.state._state import State


class Analysis(Protocol):
    """What the file of an analysis offers. Each call is collective."""

    def check(self, study: Study) -> None:
        """Refuse, or warn of, all that shows without solving."""

    def states(self, study: Study) -> Iterator[State]:
        """Solve. Each state becomes a row of probes.csv."""

    def results(self, collector: Collector) -> Summary:
        """Its part of summary.json."""

    def assess(self, collector: Collector, summary: Summary, *, errors: bool) -> None:
        """Add what tells how far to trust those results. Most runs of a sweep go without ``errors``."""


ANALYSES: dict[str, Analysis] = {"static": _static, "transient": _transient, "modal": _modal, "harmonic": _harmonic}


def states_of(study: Study) -> Iterator[State]:
    with study.case.tables.place.blamed():
        yield from ANALYSES[study.case.kind].states(study)


def check_analysis(study: Study) -> None:
    with study.case.tables.place.blamed():
        ANALYSES[study.case.kind].check(study)
