"""The part of summary.json that tells of heat."""

import numpy as np

from axifem.report._content import BALANCE, COLDEST, HOTTEST, Summary
from axifem.results._history import Column
from axifem.results._peaks import STRESS
from axifem.run._collector import Collector
from axifem.run._extremes import peak_in

_SHARP = 0.9  # of the peak stress; if the times on both sides of it have less, the peak may lie between them


def heat_summary(collector: Collector) -> Summary:
    """The balance is that of the last state."""
    history, heating = collector.history, collector.study.heating
    if heating is None:
        return {}
    part: Summary = {}
    for column in (HOTTEST, COLDEST):
        row = history.at_peak_of(column)
        part[column.quantity] = peak_in(row, column) | {"time": row[Column("time")]}
    part["balance"] = {column.quantity: collector.last_row[column] for column in BALANCE}
    part["balance"]["time"] = collector.last_row[Column("time")]
    return {"heat": part}


def heat_notes(collector: Collector) -> list[str]:
    """Advice on a stress that heat causes."""
    case, history = collector.study.case, collector.history
    if "heat" not in case.tables:
        return []
    notes = ["The estimated errors leave out that of the temperature. To see its effect, run with --converge."]
    if "contact" in case.tables:
        notes.append("Regions that share their edges conduct perfectly there, even where their contact is open.")
    if (dt := case.tables["heat"].get("dt")) and history.seen > 1:
        times, stresses = history.curve(Column("time")), history.curve(STRESS)
        near = slice(max(int(stresses.argmax()) - 1, 0), int(stresses.argmax()) + 2)
        if np.sort(stresses[near])[-2] < _SHARP * stresses.max() and np.diff(times[near]).max() > 1.5 * dt:
            notes.append(
                "The peak stress changes much from one time to the next, so the worst instant may lie between two of "
                f"them. Add times near t = {times[stresses.argmax()]:g}."
            )
    return notes
