"""Linear buckling. Its solver loads only when it is needed."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, cast

from axifem.report._content import Summary
from axifem.results._history import Column
from axifem.run._assessment import assess_modes
from axifem.run._collector import Collector
from axifem.run._extremes import nested
from axifem.run._preload import check_heating, check_with_preload, preload_of, preload_summary
from axifem.run._study import Study
from axifem.run.analyses._static import check_equilibrium
from axifem.state._state import State

if TYPE_CHECKING:
    from axifem.state.preload._buckled import BucklingMode

_FACTOR, _WAVENUMBER = Column("factor"), Column("wavenumber")
_KNOCK_DOWN = (
    "Real shells buckle below the linear factor. Dents, welds and yielding take away some 20 to 50 % from a cylinder "
    "under pressure, and up to 80 % from a sphere or from a cylinder under an axial load. Apply the knock-down factor "
    "of your design code."
)


def check(study: Study) -> None:
    if study.case.has_preload:
        check_with_preload(study)
    else:
        check_heating(study)
        check_equilibrium(study.models[0], 0.0)


def states(study: Study) -> Iterator[State]:
    from axifem.analysis.preload._buckling import buckling

    for mode in buckling(study.models[0], **study.options, preload=preload_of(study)):
        study.labels[mode] = {_FACTOR: mode.factor, _WAVENUMBER: mode.wavenumber}
        yield mode


def results(collector: Collector) -> Summary:
    modes = [
        {"factor": row[_FACTOR], "wavenumber": int(row[_WAVENUMBER]), "probes": nested(row)["probes"]}
        for row in collector.history.rows()
    ]
    return {"factors": [mode["factor"] for mode in modes], "modes": modes, **preload_summary(collector.study)}


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    from axifem.state.preload._buckled import factors_by_wavenumber

    case, modes = collector.study.case, cast("list[BucklingMode]", collector.modes)
    assess_modes(collector, summary, errors=errors)
    if errors:
        exact = {mode.wavenumber: mode.factor for mode in reversed(modes)}
        lowest = sorted((factors_by_wavenumber(modes[0]) | exact).items())
        summary["factor_by_wavenumber"] = [{"wavenumber": n, "factor": factor} for n, factor in lowest]
    summary["notes"].insert(0, _KNOCK_DOWN)
    if "wavenumbers" in case.analysis:
        summary["notes"].append("Another wavenumber may have a lower factor. To search them all, remove wavenumbers.")
