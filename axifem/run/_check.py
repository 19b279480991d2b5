"""``axifem check``: what a case or a mesh holds, without solving."""

import contextlib
from collections.abc import Iterator
from pathlib import Path

from axifem.case._case import Case
from axifem.case._section import build_section, section_in, unit_in
from axifem.mesh._distribute import gathered
from axifem.mesh._drawing_error import DrawingError
from axifem.mesh._naming import unnamed_curves
from axifem.mesh._section import Section, mesh_of
from axifem.report._content import Drawn, Ends
from axifem.report._model_tables import conditions_table, facts_table, lines_table, parameters_table
from axifem.report._picture_file import is_ours, write_picture
from axifem.report._sweep_tables import runs_words
from axifem.report._terminal import collected_warnings, say, say_table
from axifem.report._unnamed import unnamed_table
from axifem.report._wording import analysis_words
from axifem.run._study import Study, section_facts
from axifem.run._validate import check_gauges, line_ends, warn_of_idle_parameters
from axifem.run.analyses._kinds import check_analysis
from axifem.runtime._dimensions import LENGTH
from axifem.runtime._errors import AxifemError
from axifem.runtime._root import is_root, once


def check_case(case: Case, folder: Path) -> None:
    with collected_warnings():
        study = Study(case, build_section(case))
        check_gauges(study)
        check_analysis(study)
        warn_of_idle_parameters(case)
        say(f"{case.path} is valid. {analysis_words(case)}")
        if case.has_many_runs or "tune" in case.tables:
            say(f"{runs_words(case)} This check took the values in [parameters].")
        say_table(facts_table(study.facts(), case.units))
        say_table(parameters_table(case))
        say_table(conditions_table(case))
        say_table(lines_table(case, line_ends(study)))
        _draw(study.section, case, folder / "model.png", LENGTH.unit(case.units), line_ends(study))


def check_mesh(path: Path, folder: Path) -> None:
    with collected_warnings():
        section = section_in(path)
        say(f"{path} is a valid mesh.")
        say_table(facts_table(section_facts(section), None))
        _draw(section, None, folder / "mesh.png", once(lambda: unit_in(path)), {})


@contextlib.contextmanager
def refusal_drawn(folder: Path, case: Case | None) -> Iterator[None]:
    """Draw the drawing that the block refuses, and remove that picture once it is mended."""
    path = folder / "refused.png"

    def draw(error: DrawingError) -> None:
        from axifem.report._refusal import refusal_picture

        write_picture(refusal_picture(error, LENGTH.unit(case.units if case else None)), path)

    try:
        yield
    except DrawingError as error:
        if error.curves and is_root():
            with contextlib.suppress(AxifemError, OSError):  # the refusal itself matters more
                draw(error)
                error.add_note(f"It is drawn in {path}.")
        raise
    if is_root() and is_ours(path):
        path.unlink()


def _draw(section: Section, case: Case | None, path: Path, unit: str, lines: dict[str, Ends]) -> None:
    from axifem.report._details import with_details
    from axifem.report._diagram import mesh_picture, model_pictures, plans  # a refusal must not wait for matplotlib

    grid = gathered(mesh := mesh_of(section))
    unnamed = [curve for curve in unnamed_curves(mesh) if curve[:, 0].max() > 1e-9 * mesh.size]  # not the axis
    say_table(unnamed_table(unnamed, unit, spelt=case is None and unit not in ("", "mm")))  # `new` writes mm

    def draw() -> None:
        assert grid is not None
        if case is None:
            write_picture(mesh_picture(grid, unnamed), path)
        else:
            whole, details = model_pictures(drawn := Drawn(case, grid, lines), unnamed)
            write_picture(with_details(whole, [*details.values(), *plans(drawn)]), path)

    once(draw)
    say(f"\nWrote {path}")
