"""The loads against the reactions."""

from collections.abc import Iterator

from axifem.case._result_kinds import unit_of
from axifem.report._answer import (
    size_of,
)
from axifem.report._html import Markup, table
from axifem.report._terminal import Table
from axifem.report._wording import headed, numeral, rounded
from axifem.report.sections._report import Report

_WORDS = {"force_z": "axial force", "torque": "torque", "force_r": "side force", "moment": "bending moment"}
_WORDS |= {f"force_{axis}": f"force along {axis}" for axis in "xy"}
_WORDS |= {f"moment_{axis}": f"moment about {axis}" for axis in "xy"}


def balance(report: Report) -> Iterator[Markup]:
    summary, rows = report.summary, []
    for name, totals in summary.get("balance", {}).items():
        scale = 1e9 * summary["round_off"] * size_of(summary) ** (2 if name.startswith("force") else 3)
        values = totals["loads"], totals["reactions"], totals["loads"] + totals["reactions"]
        words = headed(_WORDS.get(name, name), unit_of(name, report.case.units))
        rows.append((words, *(numeral(rounded(value, scale), 6) for value in values)))
    if rows:
        note = "Each is a total over the whole body. Compare the loads with a sum by hand, to check the model."
        yield report.heading("Balance")
        yield table(Table(f"Loads against reactions{report.when}", ("", "loads", "reactions", "sum"), rows, note=note))
