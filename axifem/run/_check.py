"""``axifem check``: what a case or a mesh holds, without solving."""

from pathlib import Path

from axifem.case._build import build_section, read_section
from axifem.case._case import Case
from axifem.mesh._distribute import gathered
from axifem.mesh._section import Section, mesh_of
from axifem.report._model_tables import conditions_table, facts_table, parameters_table
from axifem.report._sweep_tables import runs_words
from axifem.report._terminal import collected_warnings, say, say_table
from axifem.report._wording import analysis_words
from axifem.run._study import Study, section_facts
from axifem.run._validate import check_analysis, check_gauges, warn_of_idle_parameters
from axifem.runtime._root import once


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
        _draw(study.section, case, folder / "model.png")


def check_mesh(path: Path, folder: Path) -> None:
    with collected_warnings():
        section = read_section(path)
        say(f"{path} is a valid mesh.")
        say_table(facts_table(section_facts(section), None))
        if not section.boundaries:
            say("Name its boundaries with Physical Curve in gmsh, or in the case file's [mesh.boundaries].")
        _draw(section, None, folder / "mesh.png")


def _draw(section: Section, case: Case | None, path: Path) -> None:
    from axifem.report._diagram import write_picture  # matplotlib is slow, and a refusal must not wait for it

    grid = gathered(mesh_of(section))
    once(lambda: write_picture(case, grid, path) if grid else None)
    say(f"\nWrote {path}")
