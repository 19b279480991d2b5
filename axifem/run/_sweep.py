"""``[sweep]`` and ``[cases.NAME]``: many runs, of which each rank takes one at a time, and their one report."""

import contextlib
import warnings
from pathlib import Path

from axifem.case._case import Case, varied
from axifem.case._runs import Run, runs_of
from axifem.case._section import build_section
from axifem.mesh._distribute import gathered
from axifem.mesh._section import mesh_of
from axifem.report._content import Drawn, Outcome, Summary, shown_in_full
from axifem.report._sweep_tables import run_words, runs_tables, runs_words
from axifem.report._terminal import collected_warnings, say, say_table
from axifem.report._wording import analysis_words, counted
from axifem.run._folder import Folder
from axifem.run._manifest import EARLIER, REPORT, RUNS, SUMMARY, SWEEP
from axifem.run._outcome import outcome_of
from axifem.run._signals import held_back
from axifem.run._study import Study
from axifem.run._summary import FORMAT, write_summary
from axifem.run._sweep_csv import SweepTable
from axifem.run._trial import Sections
from axifem.run._validate import check_gauges, line_ends, warn_of_idle_parameters
from axifem.run._versions import versions
from axifem.runtime._errors import AxifemError, AxifemWarning, warn
from axifem.runtime._ranks import alone, anywhere, comm, together
from axifem.runtime._root import once


def sweep(case: Case, path: Path, *, converge: bool, resume: bool) -> None:
    if resume:
        raise AxifemError(
            "--resume is for one run, and this case has many. Take the finished values out of it, and use --out."
        )
    runs, inputs, outcomes = runs_of(case.tables), (case.path, *case.inputs), list[Outcome]()
    with contextlib.closing(Folder(path, sweep=True)) as folder, collected_warnings() as messages:
        once(lambda: folder.check(inputs))
        warn_of_idle_parameters(case)
        shown = _model(case, runs[0])
        say(f"{analysis_words(case)}. {runs_words(case)}")
        if case.tables.keys() & {"plot", "animate"} and not shown_in_full(case):
            say("[[plot]] and [[animate]] are not drawn for so many runs. To see them, pick one run with --set.")
        once(lambda: folder.begin(case.fingerprint, inputs))
        try:
            _work(case, runs, path, outcomes, converge=converge)
        except (KeyboardInterrupt, OSError) as error:
            with contextlib.suppress(OSError):
                _publish(case, shown, outcomes, messages, folder, whole=False)
            error.add_note(_kept(outcomes, len(runs), path))
            raise
        failed = [outcome for outcome in outcomes if outcome.error]
        if len(failed) == len(runs):
            once(folder.give_back)
            raise AxifemError(f"Every run failed. The first, {run_words(case, failed[0])}: {failed[0].error}")
        for table in runs_tables(case, outcomes, brief=True):
            say_table(table)
        report = _publish(case, shown, outcomes, messages, folder, whole=not failed)
    say(f"\nWrote {path / SWEEP} and {path / (REPORT if report else SUMMARY)}")
    if failed:
        raise AxifemError(
            f"{counted(len(failed), 'run')} failed. The first, {run_words(case, failed[0])}: {failed[0].error}\n"
            + _kept(outcomes, len(runs), path)
        )


def _model(case: Case, first: Run) -> Drawn | None:
    """What the report draws. A mistake that the first run shares with it ends the sweep before it begins."""

    def checked(case: Case) -> Drawn | None:
        check_gauges(study := Study(case, build_section(case)))
        lines, grid = line_ends(study), gathered(mesh_of(study.section))
        return None if grid is None else Drawn(case, grid, lines)

    with warnings.catch_warnings(action="ignore", category=AxifemWarning):  # each run gives its own
        with contextlib.suppress(AxifemError):
            return checked(case)
        return checked(varied(case, first.settings))


def _work(case: Case, runs: list[Run], path: Path, outcomes: list[Outcome], *, converge: bool) -> None:
    """The ranks meet after each round, so the table is in order and a stop reaches all."""
    sections, table, warned = Sections(), SweepTable(path / SWEEP), set[str]()
    rank, size = comm.rank, comm.size
    with held_back() as signals:

        def pause() -> None:
            if signals:
                raise KeyboardInterrupt

        for start in range(0, len(runs), size):
            own = []
            with together(patient=True), contextlib.suppress(KeyboardInterrupt), alone():
                for run in runs[start + rank : start + rank + 1]:
                    own.append(outcome_of(case, run, sections, path / RUNS / str(run.number), pause, converge=converge))
            new = [outcome for share in comm.allgather(own) for outcome in share]
            outcomes += new
            once(lambda new=new: table.add(new))  # type: ignore[misc]
            for outcome in new:
                say(f"  {outcome.number} of {len(runs)}: {run_words(case, outcome)}" + ", failed" * bool(outcome.error))
                for message in outcome.summary.get("warnings", ()):
                    if message not in warned:
                        warned.add(message)
                        warn(f"{message} (First with {run_words(case, outcome)}.)")
            if len(outcomes) < min(start + size, len(runs)) or (anywhere(signals) and len(outcomes) < len(runs)):
                raise KeyboardInterrupt


def _publish(
    case: Case,
    model: Drawn | None,
    outcomes: list[Outcome],
    messages: list[str],
    folder: Folder,
    *,
    whole: bool,
) -> bool:
    """Whether there is a report. Only a ``whole`` sweep lets go of the results that it replaces."""
    report = case.tables.get("output", {}).get("report", True) and any(outcome.row for outcome in outcomes)
    summary: Summary = {"format": FORMAT, "case": case.path.name, "analysis": case.kind}
    summary |= {"units": case.units} if case.units else {}
    summary |= {"parameters": case.parameters, "runs": list(map(_entry, outcomes)), "warnings": messages}
    summary |= {"versions": versions(), "ranks": comm.size}

    def publish() -> None:
        folder.reopen(REPORT, SUMMARY)
        write_summary(summary, folder.path / SUMMARY)
        if report and model is not None:
            from axifem.report._sweep_page import write_sweep_page  # matplotlib is slow to load

            write_sweep_page(case, model, outcomes, summary, folder.path / REPORT)
        if whole:
            folder.finish()

    once(publish)
    return report


def _entry(outcome: Outcome) -> Summary:
    own = {key: item for key, item in outcome.summary.items() if key not in ("format", "case", "versions", "ranks")}
    entry: Summary = {"folder": f"{RUNS}/{outcome.number}", "name": outcome.name, "parameters": outcome.parameters}
    return entry | ({"error": outcome.error} if outcome.error else own)


def _kept(outcomes: list[Outcome], count: int, path: Path) -> str:
    earlier = f" The results of the run before are in {path / EARLIER}." * (path / EARLIER).exists()
    return f"{sum(not each.error for each in outcomes):,} of {counted(count, 'run')} finished, in {path}.{earlier}"
