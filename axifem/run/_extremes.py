"""The extremes of a run's states, as summary.json holds them."""

from axifem.report._content import Summary
from axifem.results._history import Column, Row
from axifem.results._peaks import MOTION, OTHER_STRESSES, STRESS
from axifem.run._collector import Collector
from axifem.run._joints import describe_joints
from axifem.run._lines import describe_lines

_GROUPS = ("probes", "reactions", "linearized")
_OPTIONAL = ("contacts", "bolts", "flows")  # left out if the case has none


def extremes(collector: Collector, *, varying: bool) -> Summary:
    """The peaks, the energies and all that has a name."""
    history = collector.history
    moment = history.columns[0]
    rows = {column: history.at_peak_of(column) for column in history.columns}

    def peak(column: Column) -> dict[str, float]:
        return peak_in(rows[column], column) | {moment.quantity: rows[column][moment]}

    regions = {each.name: peak(each) for each in rows if (each.group, each.quantity) == ("regions", STRESS.quantity)}
    others = {name: peak(column) for name, column in OTHER_STRESSES.items() if column in rows}
    result: Summary = {
        "peaks": {"von_mises": peak(STRESS), "displacement": peak(MOTION), "von_mises_by_region": regions, **others},
        "energy": {kind: history.largest(Column(f"{kind}_energy")) for kind in ("kinetic", "strain")},
        **by_name(collector, varying=varying),
    }
    describe_lines(collector.study.case, history, collector.worst, result["linearized"])
    if collector.study.preload is None:
        describe_joints(collector.study, history, collector.worst, collector.contacts.values(), result)
    return result


def by_name(collector: Collector, *, varying: bool) -> Summary:
    """Each column's value of largest magnitude, and the time or frequency of it. A phase goes with its amplitude."""
    history = collector.history
    rows = {column: history.at_peak_of(column) for column in history.columns}
    rows |= {phase: rows[column] for column in history.columns if (phase := column.beside("phase")) in rows}
    result = nested({column: row[column] for column, row in rows.items()})
    if varying:
        result["when"] = nested({column: row[history.columns[0]] for column, row in rows.items()})
    return result | ({"final": nested(collector.last_row)} if collector.study.case.in_time else {})


def peak_in(row: Row, column: Column) -> dict[str, float]:
    columns = {"value": column} | {key: column.beside(key) for key in ("r", "z", "angle")}
    return {key: row[each] for key, each in columns.items() if each in row}


def nested(row: Row) -> Summary:
    groups: Summary = {group: {} for group in _GROUPS}
    for column, value in row.items():
        if column.group in (*_GROUPS, *_OPTIONAL):
            groups.setdefault(column.group, {}).setdefault(column.name, {})[column.quantity] = value
    return groups
