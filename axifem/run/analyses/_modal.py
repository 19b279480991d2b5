"""Natural modes, of one wavenumber or several."""

from collections.abc import Iterator

from axifem.analysis import _checks
from axifem.analysis._modal import modal
from axifem.report._content import Summary
from axifem.results._history import Column, Row
from axifem.results._peaks import MOTION, OTHER_STRESSES, STRESS
from axifem.run._assessment import coarse_mesh_note, stated_error
from axifem.run._collector import Collector
from axifem.run._extremes import nested, peak_in
from axifem.run._study import Study
from axifem.state._state import State


def check(study: Study) -> None:
    analysis = study.case.analysis
    for model in study.models:
        _checks.check(model, "modal").need_linear("a modal one")
        if analysis["count"] > model.unknowns:
            raise (analysis.place / "count").error(f"There are only {model.unknowns} modes.")


def states(study: Study) -> Iterator[State]:
    options = study.options
    options["count"] += study.spare_modes
    modes = [mode for model in study.models for mode in modal(model, **options)]
    if "tolerance" in options:  # each wavenumber has its own mesh
        study.adopt(max(modes, key=lambda mode: mode.unknowns))
    yield from sorted(modes, key=lambda mode: mode.frequency)


def results(collector: Collector) -> Summary:
    history = collector.history
    return {
        "frequencies": history.curve(history.columns[0]).tolist(),
        "modes": list(map(_mode, history.rows())),
        "near": collector.study.case.analysis.get("near", 0.0),
    }


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    for part, mode in zip(summary["modes"], collector.modes, strict=True):
        part["error"] = stated_error(mode.error) if errors else None
    worst = max(part["error"] or 0.0 for part in summary["modes"])
    summary["notes"] = coarse_mesh_note(collector.study.case, worst, "some of these modes")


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
