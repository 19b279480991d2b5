"""Buckling factors, critical speeds and the preload as tables of text."""

import collections
from collections.abc import Iterator

from axifem.report._answer import size_of, whirl_words
from axifem.report._content import RPM, Summary
from axifem.report._terminal import Table
from axifem.report._wording import error_words, measured, numeral, place_words

_MOST_ROWS = 60


def preload_tables(summary: Summary, brief: bool) -> Iterator[Table]:
    if "factors" in summary:
        yield _factors(summary)
    if "critical_speeds" in summary:
        yield _critical(summary)
        yield _waves(summary)
    if "preload" in summary:
        yield _preload(summary)


def named_speeds(summary: Summary) -> dict[str, Summary]:
    """The critical speeds, each by its order and its place among those of that order, such as 1x.0 or -1x.2."""
    seen, named = collections.Counter[float](), {}
    for each in summary["critical_speeds"]:
        named[f"{each['order']:g}x.{seen[each['order']]}"] = each
        seen[each["order"]] += 1
    return named


def _factors(summary: Summary) -> Table:
    rows = [
        (number, mode["wavenumber"], numeral(mode["factor"], 6), error_words(mode["error"]))
        for number, mode in enumerate(summary["modes"], start=1)
    ]
    note = "A factor multiplies every load" + " that is not in the preload" * ("preload" in summary)
    return Table(
        "Buckling modes", ("mode", "n", "factor", "error"), rows, note=f"{note}. n counts the waves round the axis."
    )


def _critical(summary: Summary) -> Table:
    rows = [
        (
            whirl_words(summary, each["order"]),
            f"{abs(each['order']):g}×",
            *(numeral(each[key], 6) for key in ("rpm", "speed", "frequency")),
        )
        for each in summary["critical_speeds"]
    ]
    if not rows:
        return Table("Critical speeds", (), [(f"none up to {numeral(RPM * summary['speeds'][-1], 6)} rpm",)])
    note = "Unbalance drives only the forward waves of order 1. " * (summary["model"]["wavenumbers"] == [1])
    note += "The waves are undamped." + f" summary.json has {len(rows) - _MOST_ROWS} more." * (len(rows) > _MOST_ROWS)
    return Table("Critical speeds", ("wave", "order", "rpm", "rad/s", "frequency, Hz"), rows[:_MOST_ROWS], note=note)


def _waves(summary: Summary) -> Table:
    slowest = {mode["branch"]: mode["frequency"] for mode in summary["modes"][0]}
    low, high = (f"{numeral(RPM * summary['speeds'][i], 6)} rpm" for i in (0, -1))
    rows = [
        (
            number,
            whirl_words(summary, mode["frequency"] * (1 if mode["forward"] else -1)),
            *(numeral(x, 6) for x in (mode["frequency"], mode["rotating_frequency"], slowest.get(mode["branch"]))),
        )
        for number, mode in enumerate(summary["modes"][-1], start=1)
    ]
    heads = "mode", "wave", "frequency, Hz", "on the body, Hz", f"at {low}, Hz"
    note = "A frequency is what a fixed observer sees. probes.csv has every speed."
    return Table(f"Modes at {high}", heads, rows, 2, note)


def _preload(summary: Summary) -> Table:
    part, units, rows = summary["preload"], summary.get("units"), []
    for key, words in (("von_mises", "peak von Mises stress"), ("displacement", "largest displacement")):
        peak = part["peaks"][key]
        place = place_words(peak["r"], peak["z"], units, size_of(summary))
        rows.append((words, f"{measured(peak['value'], key, units, 4)} at {place}"))
    for name, contact in part.get("contacts", {}).items():
        share = numeral(100 * contact["area"] / (contact["area"] + contact["open_area"]), 3)
        pressure = measured(contact["mean_pressure"], "pressure", units, 4)
        rows.append(
            (f"contact {name}", f"{share} % closed, at a mean pressure of {pressure}" if contact["area"] else "open")
        )
    rows += [(f"bolts {name}", measured(x["force"], "force", units, 4)) for name, x in part.get("bolts", {}).items()]
    note = 'The peaks are those at the nodes. To judge them, run the same loads with type = "static".'
    return Table("Preload", (), rows, 2, note)
