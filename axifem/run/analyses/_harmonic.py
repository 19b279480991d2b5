"""A harmonic response."""

from collections.abc import Iterator

from axifem.analysis._harmonic import harmonic
from axifem.report._content import Summary
from axifem.run._assessment import assess_stress
from axifem.run._collector import Collector
from axifem.run._extremes import extremes
from axifem.run._preload import check_with_preload, preload_of, preload_summary
from axifem.run._study import Study
from axifem.run.analyses._static import first_terms
from axifem.state._state import State


def check(study: Study) -> None:
    if study.case.summed:
        first_terms(study.models[0], "harmonic")
    else:
        (check_with_preload if study.case.has_preload else states)(study)


def states(study: Study) -> Iterator[State]:
    return iter(harmonic(study.models[0], **study.options, preload=preload_of(study)))


def results(collector: Collector) -> Summary:
    return extremes(collector, varying=True) | preload_summary(collector.study)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    assess_stress(collector, summary, errors=errors)
    if "preload" in summary:
        summary["notes"].append("These results are those of the vibration alone. The preload's stress comes on top.")
