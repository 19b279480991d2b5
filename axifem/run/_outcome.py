"""A run of a sweep, on one rank: its own folder, and what it hands back."""

import contextlib
import io
import warnings
from collections.abc import Callable
from pathlib import Path

from axifem.case._advice import in_case_terms
from axifem.case._case import Case, varied
from axifem.case._runs import Run
from axifem.report._content import HOTTEST, Outcome, Summary, shown_in_full
from axifem.report._preload_tables import named_speeds
from axifem.results._history import Column, History, Row
from axifem.results._peaks import STRESS
from axifem.run import _probes_csv
from axifem.run._collector import Collector
from axifem.run._converge import check_refinable, convergence
from axifem.run._manifest import PROBES, SUMMARY
from axifem.run._stored import StoredFields
from axifem.run._study import Result
from axifem.run._summary import summarise, write_summary
from axifem.run._trial import Sections, solved
from axifem.run._tune import tuned
from axifem.runtime._errors import AxifemError, AxifemWarning


def outcome_of(
    base: Case, run: Run, sections: Sections, folder: Path, pause: Callable[[], object], *, converge: bool
) -> Outcome:
    """A failure ends only this run, unless it is the disk's. ``pause`` is called after each state."""
    case, tuning = None, dict[str, Summary]()
    with warnings.catch_warnings(record=True, action="always", category=AxifemWarning) as caught:
        try:
            case = varied(base, run.settings)
            if "tune" in case.tables:
                case, tuning["tune"] = tuned(case, sections, pause=pause)
            collector = _recorded(case, sections, folder, pause)
            summary = summarise(collector, errors=run.number == 1 or shown_in_full(base)) | tuning
            if converge:
                check_refinable(collector.study)
                with contextlib.redirect_stdout(io.StringIO()):  # the ranks would all speak at once
                    summary["convergence"] = convergence(collector)
        except OSError:
            raise
        except Exception as error:
            cause = in_case_terms(str(error)) if isinstance(error, AxifemError) else f"{type(error).__name__}: {error}"
            words = " ".join([cause, *getattr(error, "__notes__", ())])
            return Outcome(run.number, run.name, case.parameters if case else {}, error=words)
    ours = (in_case_terms(str(each.message)) for each in caught or () if issubclass(each.category, AxifemWarning))
    summary["warnings"] = list(dict.fromkeys(ours))
    write_summary(summary, folder / SUMMARY)
    content = collector.content() if shown_in_full(base) else None
    lines = summary.get("linearized", {}).items()
    checks = {Column("utilisation", "linearized", name): x["utilisation"] for name, x in lines if "utilisation" in x}
    row = _row(case, collector.history, summary) | checks
    return Outcome(run.number, run.name, case.parameters, summary, row, content=content)


def _recorded(case: Case, sections: Sections, folder: Path, pause: Callable[[], object]) -> Collector:
    stored = StoredFields(case, folder)

    def write(state: Result, row: list[float], collector: Collector) -> None:
        if (index := collector.history.seen - 1) == 0:
            _probes_csv.create(folder / PROBES, collector.history.titles)
        stored.offer(index, state, row[0])
        _probes_csv.append(folder / PROBES, row)
        if index < case.count - 1:
            pause()

    return solved(case, sections, write)


def _row(case: Case, history: History, summary: Summary) -> Row:
    """One row for all its states: the lowest mode that is not rigid, or else each column's extreme."""
    if case.kind == "buckling":
        return history.rows()[0] | {Column(f"factors.{i}"): factor for i, factor in enumerate(summary["factors"])}
    if case.kind == "campbell":
        critical = {Column(f"critical_rpm.{name}"): each["rpm"] for name, each in named_speeds(summary).items()}
        return {Column(f"frequencies.{i}"): x["frequency"] for i, x in enumerate(summary["modes"][-1])} | critical
    moment = history.columns[0]
    if case.kind == "modal":
        modes = history.rows()
        lowest = next((mode for mode in modes if mode[moment] > 0), modes[0])
        return lowest | {Column(f"frequencies.{i}"): mode[moment] for i, mode in enumerate(modes)}
    peaks = [history.at_peak_of(column) for column in history.columns]
    row = {column: peak[column] for column, peak in zip(history.columns, peaks, strict=True)}
    for column, peak in zip(history.columns, peaks, strict=True):
        row |= {beside: value for beside, value in peak.items() if beside != column}  # a phase or a place
    return row | {moment: history.at_peak_of(HOTTEST if case.of_heat else STRESS)[moment]}
