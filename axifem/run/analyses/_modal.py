"""Natural modes, of one wavenumber or several."""

from collections.abc import Iterator

from axifem.analysis import _checks
from axifem.analysis._modal import modal
from axifem.case import _limits
from axifem.case._build import build_model
from axifem.case._preload_rules import split_loads
from axifem.physics._model import Model
from axifem.report._content import Summary
from axifem.results._history import Column, Row
from axifem.results._peaks import MOTION, OTHER_STRESSES, STRESS
from axifem.run._assessment import assess_modes
from axifem.run._collector import Collector
from axifem.run._extremes import nested, peak_in
from axifem.run._preload import check_with_preload, preload_of, preload_summary
from axifem.run._study import Study
from axifem.state._state import State


def check(study: Study) -> None:
    analysis = study.case.analysis
    if study.case.has_preload:
        check_with_preload(study)
    for model in study.models:
        if not study.case.has_preload:
            _checks.check(model, "modal")
        if analysis["count"] > model.unknowns:
            raise (analysis.place / "count").error(f"There are only {model.unknowns} modes.")


def states(study: Study) -> Iterator[State]:
    options = study.options
    options["count"] += study.spare_modes
    preload = preload_of(study)
    modes = [mode for model in _models(study) for mode in modal(model, **options, preload=preload)]
    if "tolerance" in options:  # each wavenumber has its own mesh
        study.adopt(max(modes, key=lambda mode: mode.unknowns))
    yield from sorted(modes, key=lambda mode: (mode.frequency, study.case.wavenumbers.index(mode.wavenumber)))


def _models(study: Study) -> list[Model]:
    """One model for all the wavenumbers shares its assembly. With a tolerance, each needs a mesh of its own."""
    case, numbers = study.case, study.case.wavenumbers
    if len(numbers) == 1 or "tolerance" in case.analysis or max(numbers) > _limits.SUMMED:
        return study.models
    return [build_model(case, study.section, tuple(numbers), split_loads(case.tables)[0])]


def results(collector: Collector) -> Summary:
    history = collector.history
    return {
        "frequencies": history.curve(history.columns[0]).tolist(),
        "modes": list(map(_mode, history.rows())),
        "near": collector.study.case.analysis.get("near", 0.0),
        **preload_summary(collector.study),
    }


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    assess_modes(collector, summary, errors=errors)


def _mode(row: Row) -> Summary:
    peaks = {"von_mises": STRESS, "displacement": MOTION, **OTHER_STRESSES}
    return {
        "frequency": row[Column("frequency")],
        "wavenumber": int(row[Column("wavenumber")]),
        "torsional": bool(row[Column("torsional")]),
        **{name: row[Column(name)] for name in ("effective_mass", "effective_inertia")},
        "peaks": {name: peak_in(row, column) for name, column in peaks.items()},
        **nested(row),
    }
