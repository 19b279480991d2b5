"""The types of analysis, by their names in a case file."""

from collections.abc import Iterator
from pathlib import Path
from typing import Protocol

from axifem.report._content import Summary
from axifem.run._collector import Collector
from axifem.run._study import Result, Study
from axifem.run.analyses import _buckling, _campbell, _conduction, _harmonic, _modal, _quasistatic, _static, _transient
from axifem.run.analyses._restored import Restored


class Analysis(Protocol):
    """What the file of an analysis offers. Each call is collective."""

    def check(self, study: Study) -> None:
        """Refuse, or warn of, all that shows without solving."""

    def states(self, study: Study) -> Iterator[Result]:
        """Solve. Each state becomes a row of probes.csv."""

    def results(self, collector: Collector) -> Summary:
        """Its part of summary.json."""

    def assess(self, collector: Collector, summary: Summary, *, errors: bool) -> None:
        """Add what tells how far to trust those results. Most runs of a sweep go without ``errors``."""


class Resumable(Protocol):
    """What the file of a history offers too."""

    def store(self, collector: Collector, state: Result, folder: Path) -> None:
        """Write the checkpoint of the latest state."""

    def restore(self, study: Study, folder: Path) -> Restored:
        """Read it, and make ready to go on."""


ANALYSES: dict[str, Analysis] = {
    "static": _static,
    "quasistatic": _quasistatic,
    "transient": _transient,
    "modal": _modal,
    "harmonic": _harmonic,
    "buckling": _buckling,
    "campbell": _campbell,
    "steady": _conduction,
    "unsteady": _conduction,
}
RESUMABLE: dict[str, Resumable] = {"quasistatic": _quasistatic, "transient": _transient, "unsteady": _conduction}


def states_of(study: Study) -> Iterator[Result]:
    with study.case.tables.place.blamed():
        yield from ANALYSES[study.case.kind].states(study)


def check_analysis(study: Study) -> None:
    with study.case.tables.place.blamed():
        ANALYSES[study.case.kind].check(study)
