"""A model as tables of text, for the terminal and for the report."""

import math

from axifem.case._case import Case, conditions, heat_conditions
from axifem.case._result_kinds import unit_of
from axifem.case.schema._heat import HEAT_CONDITIONS
from axifem.case.schema._values import Block
from axifem.report._content import Ends, Summary
from axifem.report._terminal import Table
from axifem.report._wording import condition_words, headed, measured, numbers_words, numeral, rounded, settings, written


def facts_table(facts: Summary, units: str | None) -> Table:
    """The facts of a section, and those of a model if they are there."""
    rows = [(key, ", ".join(facts[key]) or "none") for key in ("boundaries", "regions")]
    rows += [(axis, f"{numeral(facts[axis][0])} to {measured(facts[axis][1], axis, units)}") for axis in "rz"]
    rows += [("cells", f"{facts['cells']:,}")]
    if "unknowns" in facts:
        rows += [
            ("degree", str(facts["degree"])),
            ("wavenumber", "all" if facts["wavenumbers"] == "all" else numbers_words(facts["wavenumbers"])),
            ("unknowns", f"{facts['unknowns']:,}"),
        ]
    if "mass" in facts:
        rows += [
            ("mass", "no density is given" if facts["mass"] is None else measured(facts["mass"], "mass", units, 6))
        ]
    return Table("Section", (), rows, 2)


def parameters_table(case: Case) -> Table:
    return Table("Parameters", (), [(name, written(value)) for name, value in case.parameters.items()], 2)


def lines_table(case: Case, lines: dict[str, Ends]) -> Table:
    rows = []
    for name, ends in lines.items():
        line, size = case.tables["linearize"][name], max(abs(x) for end in ends for x in end)
        start, end = (written(tuple(rounded(float(x), size) for x in point)) for point in ends)
        rest = settings(line, "start", "end", "rule")
        rows.append((name, start, end, numeral(math.dist(*ends)), line.get("rule", "plain"), rest))
    heads = ("", *(headed(words, unit_of("r", case.units)) for words in ("start", "end", "length")), "rule", "")
    return Table("Lines through the wall", heads, rows, 6)


def conditions_table(case: Case) -> Table:
    tables = case.tables
    rows = [("material", region or "the whole body", settings(entry)) for region, entry in tables["material"].items()]
    rows += [condition_words(kind, entry) for kind, entry in conditions(tables)]
    rows += [condition_words(f"heat.{kind}", entry) for kind, entry in heat_conditions(tables)]
    if words := settings(tables["heat"], *HEAT_CONDITIONS) if "heat" in tables else "":
        rows += [("heat", "the whole body", words)]
    if case.analysis.get("preload"):
        rows += [("preload", "the whole body", "every load that does not say preload = false")]
    if "damping" in tables:
        rows += [("damping", "the whole body", settings(tables["damping"]))]
    if isinstance(static := tables.get("start", {}).get("static"), Block):
        rows += [condition_words(f"start.static.{kind}", entry) for kind, entry in conditions(static)]
    elif "start" in tables:
        rows += [("start", "the whole body", settings(tables["start"]))]
    return Table("Materials, supports and loads", ("", "where", "values"), rows, 3)
