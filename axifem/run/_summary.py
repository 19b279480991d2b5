"""summary.json, which is also what the report and the printed tables are made from."""

import json
from pathlib import Path

from axifem.report._content import Summary
from axifem.results._history import Column, History, Row
from axifem.results._peaks import MOTION, STRESS, position_of
from axifem.run._collector import Collector
from axifem.run._rows import linearized_tensors
from axifem.run._versions import versions
from axifem.runtime._files import replacing
from axifem.runtime._ranks import comm

FORMAT = 1
_GROUPS = ("probes", "reactions", "linearized")


def summarise(collector: Collector) -> Summary:
    study, history = collector.study, collector.history
    summary: Summary = {"format": FORMAT, "case": study.case.path.name, "analysis": study.case.kind}
    if study.case.units is not None:
        summary["units"] = study.case.units
    if study.case.parameters:
        summary["parameters"] = study.case.parameters
    summary["model"] = study.facts()
    if study.case.kind == "modal":
        summary |= {
            "frequencies": history.curve(history.columns[0]).tolist(),
            "modes": list(map(_mode, history.rows())),
        }
        summary["near"] = study.case.analysis.get("near", 0.0)
    else:
        summary |= _extremes(history, varying=study.case.kind != "static")
        for name, tensors in linearized_tensors(study, collector.worst).items():
            summary["linearized"][name]["tensors"] = tensors
    if study.exact is not None:
        summary["norms"] = {name: history.largest(Column(f"{name}_norm")) for name in ("error", "solution")}
    return summary | {"versions": versions(), "ranks": comm.size}


def write_summary(summary: Summary, path: Path) -> None:
    with replacing(path) as file:
        file.write(json.dumps(summary, indent=2, ensure_ascii=False).encode(errors="backslashreplace") + b"\n")


def _extremes(history: History, *, varying: bool) -> Summary:
    """Each column's value of largest magnitude, and the time or frequency of it. A phase goes with its amplitude."""
    moment = history.columns[0]
    rows = {column: history.at_peak_of(column) for column in history.columns}
    rows |= {phase: rows[column] for column in history.columns if (phase := column.beside("phase")) in rows}

    def peak(column: Column) -> dict[str, float]:
        return _peak(rows[column], column) | {moment.quantity: rows[column][moment]}

    regions = {each.name: peak(each) for each in rows if (each.group, each.quantity) == ("regions", STRESS.quantity)}
    result = {
        "peaks": {"von_mises": peak(STRESS), "displacement": peak(MOTION), "von_mises_by_region": regions},
        "energy": {kind: history.largest(Column(f"{kind}_energy")) for kind in ("kinetic", "strain")},
        **_nested({column: row[column] for column, row in rows.items()}),
    }
    return result | ({"when": _nested({column: row[moment] for column, row in rows.items()})} if varying else {})


def _mode(row: Row) -> Summary:
    return {
        "frequency": row[Column("frequency")],
        "wavenumber": int(row[Column("wavenumber")]),
        "torsional": bool(row[Column("torsional")]),
        **{name: row[Column(name)] for name in ("effective_mass", "effective_inertia")},
        "peaks": {"von_mises": _peak(row, STRESS), "displacement": _peak(row, MOTION)},
        **_nested(row),
    }


def _peak(row: Row, column: Column) -> dict[str, float]:
    return dict(zip(("value", "r", "z"), (row[each] for each in (column, *position_of(column))), strict=True))


def _nested(row: Row) -> Summary:
    groups: Summary = {group: {} for group in _GROUPS}
    for column, value in row.items():
        if column.group in groups:
            groups[column.group].setdefault(column.name, {})[column.quantity] = value
    return groups
