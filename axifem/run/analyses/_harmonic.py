"""A harmonic response."""

from collections.abc import Iterator

from axifem.analysis._harmonic import harmonic
from axifem.report._content import Summary
from axifem.run._assessment import assess_stress
from axifem.run._collector import Collector
from axifem.run._extremes import extremes
from axifem.run._study import Study
from axifem.state._state import State


def check(study: Study) -> None:
    states(study)


def states(study: Study) -> Iterator[State]:
    return iter(harmonic(study.models[0], **study.options))


def results(collector: Collector) -> Summary:
    return extremes(collector, varying=True)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    assess_stress(collector, summary, errors=errors)
