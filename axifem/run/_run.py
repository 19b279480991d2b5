"""``axifem run``: from a case to its output folder."""

import contextlib
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from axifem.case._case import Case
from axifem.case._section import build_section
from axifem.report._answer import checks_table, remarks
from axifem.report._content import Summary
from axifem.report._model_tables import parameters_table
from axifem.report._result_tables import convergence_table, result_tables
from axifem.report._terminal import collected_warnings, say, say_table
from axifem.report._wording import analysis_words, counted
from axifem.run import _record
from axifem.run._collector import Collector
from axifem.run._converge import check_refinable, convergence
from axifem.run._folder import Folder
from axifem.run._manifest import CHECKPOINT, EARLIER, FAILED, FIELDS, REPORT, SUMMARY
from axifem.run._study import Study
from axifem.run._summary import summarise, write_summary
from axifem.run._trial import Sections
from axifem.run._tune import tuned
from axifem.run._validate import check_gauges, warn_of_idle_parameters
from axifem.runtime._errors import AxifemError
from axifem.runtime._root import once

if TYPE_CHECKING:
    from axifem.report._page import Page


def run(case: Case, path: Path, *, converge: bool, resume: bool) -> None:
    with contextlib.closing(Folder(path)) as folder, collected_warnings() as warnings:
        once(lambda: folder.check((case.path, *case.inputs)))
        warn_of_idle_parameters(case)
        tuning: Summary = {}
        if "tune" in case.tables:
            if resume:
                raise AxifemError("To resume a tuned run, give the value that was found with --set.")
            case, tuning["tune"] = tuned(case, Sections(), aloud=True)
        if resume:
            _record.check_resumable_kind(case)
            once(lambda: _record.check_resumable(folder, case.fingerprint))
        study = Study(case, build_section(case))
        check_gauges(study)
        if converge:
            check_refinable(study)
        say(f"{analysis_words(case)}; {counted(study.cells, 'cell')}, {counted(study.unknowns, 'unknown')}")
        with _salvaged(folder):
            collector = (_record.resume if resume else _record.record)(study, folder)
            summary = summarise(collector) | tuning | {"warnings": warnings}
            say_table(parameters_table(case))
            for table in (*result_tables(summary, brief=True), checks_table(summary)):
                say_table(table)
            for words in (*remarks(summary), *summary.get("notes", ())):
                say(f"\nnote: {words}")
            page = _page(collector)
            _publish(summary, page, folder)
        if converge:
            try:
                summary["convergence"] = convergence(collector)
            except BaseException as error:
                error.add_note(f"That was on the finer mesh. The results on the case's own mesh are whole, in {path}.")
                raise
            say_table(convergence_table(summary))
            _publish(summary, page, folder)
    say(f"\nWrote {path / (REPORT if page else SUMMARY)}")


def _page(collector: Collector) -> "Page | None":
    if not collector.study.case.tables.get("output", {}).get("report", True):
        return None
    from axifem.report._page import Page  # matplotlib is slow to load, and a refusal must not wait for it

    return Page(collector.content())


def _publish(summary: Summary, page: "Page | None", folder: Folder) -> None:
    def publish() -> None:
        folder.reopen(REPORT, SUMMARY)
        write_summary(summary, folder.path / SUMMARY)
        if page is None:
            (folder.path / REPORT).unlink(missing_ok=True)  # that of the part before a resume
        else:
            page.write(summary, folder.path / REPORT)
            write_summary(summary, folder.path / SUMMARY)  # again, as drawing may have warned
        folder.finish()

    once(publish)


@contextlib.contextmanager
def _salvaged(folder: Folder) -> Iterator[None]:
    """If the block fails, say what is left. A mistake in the input brings the earlier results back."""
    try:
        yield
    except BaseException as error:
        if folder.taken:  # on rank 0 only, so nothing here is collective
            if isinstance(error, AxifemError) and folder.give_back():
                error.add_note(f"The earlier results are unchanged. What this run wrote is in {folder.path / FAILED}.")
            else:
                if (folder.path / FIELDS).exists():
                    error.add_note(f"What was solved so far is in {folder.path}.")
                if (folder.path / EARLIER).exists():
                    error.add_note(f"The results of the run before are in {folder.path / EARLIER}.")
                if (folder.path / CHECKPOINT).exists() and not isinstance(error, AxifemError):
                    error.add_note("To continue, run the same command with --resume.")
        raise
