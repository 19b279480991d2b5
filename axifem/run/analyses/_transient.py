"""A transient, and its start."""

import itertools
from collections.abc import Iterator
from pathlib import Path

from axifem.analysis._schemes import GeneralizedAlpha, Newmark
from axifem.analysis._start import Start
from axifem.analysis._static import static
from axifem.analysis._transient import transient
from axifem.case._build import build_model, values, variables_of
from axifem.case.schema._joints import JOINTS
from axifem.case.schema._values import block
from axifem.physics._model import Model
from axifem.report._content import Summary
from axifem.run._assessment import assess_stress
from axifem.run._collector import Collector
from axifem.run._extremes import extremes
from axifem.run._manifest import CHECKPOINT, PEAK
from axifem.run._study import Result, Study
from axifem.run.analyses._restored import Restored
from axifem.run.analyses._static import check_equilibrium, first_terms
from axifem.state._restart import read_checkpoint
from axifem.state._state import State

_SCHEMES = {"Newmark": Newmark, "GeneralizedAlpha": GeneralizedAlpha}


def check(study: Study) -> None:
    if (preload := _preload(study)) is not None:
        check_equilibrium(preload, study.case.tables["start"].get("time", 0.0))
    start = None if preload else _start(study)
    if study.case.summed:  # whose run begins with a trial
        _scheme(study)
        first_terms(study.models[0], "transient", study.case.tables.get("start", {}).get("time", 0.0))
    else:
        steps_from(study, start, study.count - 1)


def states(study: Study) -> Iterator[State]:
    return steps_from(study, _start(study), study.count - 1)


def results(collector: Collector) -> Summary:
    return extremes(collector, varying=True)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    assess_stress(collector, summary, errors=errors)


def store(collector: Collector, state: Result, folder: Path) -> None:
    assert isinstance(state, State)
    collector.worst.checkpoint(folder / PEAK)  # first, so that a checkpoint never lacks it
    state.checkpoint(folder / CHECKPOINT)


def restore(study: Study, folder: Path) -> Restored:
    last, worst = (read_checkpoint(folder / name, study.models[0]) for name in (CHECKPOINT, PEAK))
    return Restored(last, worst, lambda left: itertools.islice(steps_from(study, last, left), 1, None))


def steps_from(study: Study, start: Start | State | None, steps: int) -> Iterator[State]:
    dt = study.case.analysis["dt"] / study.substeps
    return transient(study.models[0], dt=dt, steps=steps, scheme=_scheme(study), start=start)


def _scheme(study: Study) -> Newmark | GeneralizedAlpha:
    options = dict(study.case.analysis.get("scheme", {}))
    with (study.case.analysis.place / "scheme").blamed():
        return _SCHEMES[options.pop("type", "Newmark")](**options)


def _preload(study: Study) -> Model | None:
    """The model whose equilibrium is the start. One with loads of its own borrows the joints, and any supports."""
    case = study.case
    loads = case.tables.get("start", {}).get("static")
    if loads is None:
        return None
    if loads is True:
        return study.models[0]
    tables = block(loads.place, [*((kind, case.tables.get(kind, [])) for kind in ("fix", *JOINTS)), *loads.items()])
    return build_model(case, study.section, case.summed or case.wavenumbers[0], tables)


def _start(study: Study) -> Start | State | None:
    if "start" not in study.case.tables:
        return None
    start, model = study.case.tables["start"], study.models[0]
    with start.place.blamed():
        if (preload := _preload(study)) is not None:
            return static(preload, time=start.get("time", 0.0))
        if "exact" in start:
            assert study.exact is not None
            return study.exact.start(time=start.get("time", 0.0))
        if "checkpoint" in start:
            return read_checkpoint(start["checkpoint"], model)
        return Start(**values(start, **variables_of(model)))
