"""A Campbell diagram. Each wave at each speed is a state. Its solver loads only when it is needed."""

import itertools
import math
from collections.abc import Iterator

from axifem.analysis import _checks
from axifem.report._content import RPM, Summary
from axifem.results._history import Column, Row
from axifem.run._collector import Collector
from axifem.run._extremes import nested
from axifem.run._preload import check_with_preload, preload_of, preload_summary
from axifem.run._study import Study
from axifem.state._state import State


def check(study: Study) -> None:
    from axifem.analysis.preload._about import vibrating

    if study.case.has_preload:
        check_with_preload(study)
    else:
        _checks.warn_of_damping(vibrating(study.models[0], "campbell", None)[0])


def states(study: Study) -> Iterator[State]:
    from axifem.analysis.preload._campbell import campbell
    from axifem.state.preload._diagram import branches_of

    speeds, count = study.case.analysis["speeds"], study.case.analysis["count"]
    study.diagram = diagram = campbell(study.models[0], speeds, count=count, preload=preload_of(study))
    branches = {place: number for number, each in enumerate(branches_of(diagram), start=1) for place in each.places}
    for i, speed in enumerate(diagram.speeds):
        for j, mode in enumerate(diagram.modes[i]):
            cells = {
                "speed": speed,
                "rpm": float(f"{RPM * speed:.14g}"),
                "branch": branches[i, j],
                "frequency": mode.frequency,
                "forward": mode.forward,
                "rotating_frequency": mode.rotating_frequency,
            }
            study.labels[mode] = {Column(name): float(value) for name, value in cells.items()}
            yield mode


def results(collector: Collector) -> Summary:
    """The critical speeds of forward waves come first, in the sequence of their orders."""
    study, analysis = collector.study, collector.study.case.analysis
    assert study.diagram is not None
    orders, (n,) = analysis.get("orders", [1.0]), study.case.wavenumbers
    critical = [
        {"order": order, "speed": speed, "rpm": RPM * speed, "frequency": abs(order) * speed / math.tau}
        for order in (*orders, *(-order for order in orders if n), *[0.0] * (n > 1))
        for speed in study.diagram.critical_speeds(order)
    ]
    modes = [list(map(_mode, rows)) for rows in itertools.batched(collector.history.rows(), analysis["count"])]
    found = {"orders": orders, "critical_speeds": critical, "speeds": study.diagram.speeds, "modes": modes}
    return found | preload_summary(study)


def assess(collector: Collector, summary: Summary, *, errors: bool) -> None:
    """A wave has no estimate of its error. --converge shows it."""
    summary["notes"] = []
    if "wavenumber" not in collector.study.case.tables.get("model", {}):
        summary["notes"].append(
            "These modes are the same all round the axis. For the whirl of a shaft, add wavenumber = 1 to [model]."
        )


def _mode(row: Row) -> Summary:
    return {
        "frequency": row[Column("frequency")],
        "forward": bool(row[Column("forward")]),
        "rotating_frequency": row[Column("rotating_frequency")],
        "branch": int(row[Column("branch")]),
        "probes": nested(row)["probes"],
    }
