"""The results of heat as tables of text."""

from collections.abc import Iterator

from axifem.case._result_kinds import unit_of
from axifem.report._answer import size_of
from axifem.report._content import Summary
from axifem.report._terminal import Table
from axifem.report._wording import headed, measured, numeral, rounded

_TERMS = {
    "heat_inflow": "in through all boundaries",
    "heat_source": "released within",
    "heat_stored": "being stored",
    "heat_imbalance": "imbalance",
}


def heat_tables(summary: Summary, brief: bool) -> Iterator[Table]:
    if "heat" in summary:
        yield _extremes(summary)
    if "balance" in summary.get("heat", {}):  # the states of a preload's analysis have no heat of their own
        yield _probes(summary)
        yield _balance(summary)


def _extremes(summary: Summary) -> Table:
    units, timed, rows = summary.get("units"), ["time"] * ("final" in summary), []
    for words, key in (("highest", "max_temperature"), ("lowest", "min_temperature")):
        peak = summary["heat"][key]
        place = (numeral(rounded(peak[axis], size_of(summary))) for axis in "rz")
        rows.append((words, _degrees(peak["value"], summary), *place, *(numeral(peak[x], 6) for x in timed)))
    return Table("Temperatures", ("", *(headed(x, unit_of(x, units)) for x in ("temperature", "r", "z", *timed))), rows)


def _probes(summary: Summary) -> Table:
    units, probes = summary.get("units"), summary.get("final", summary)["probes"]
    fluxes = [key for key in ("flux_r", "flux_z") if any(key in probe for probe in probes.values())]
    scale = max((abs(probe[key]) for probe in probes.values() for key in fluxes), default=0.0)
    rows = [
        [name, _degrees(probe["temperature"], summary), *(numeral(rounded(probe[key], scale)) for key in fluxes)]
        for name, probe in probes.items()
    ]
    heads = ["", *(headed(key, unit_of(key, units)) for key in ("temperature", *fluxes))]
    return Table(f"Heat at the probes{_when(summary)}", heads, rows)


def _balance(summary: Summary) -> Table:
    flows, totals = summary.get("final", summary).get("flows", {}), summary["heat"]["balance"]
    values = [(f"in through {name}", each["flow"]) for name, each in flows.items()]
    values += [(words, totals[key]) for key, words in _TERMS.items()]
    scale = max(abs(value) for _, value in values)
    rows = [(words, numeral(rounded(value, scale), 6)) for words, value in values]
    note = "Each is a total for the whole ring. The imbalance is what enters and is released, less what is stored."
    heads = "", headed("power", unit_of("flow", summary.get("units")))
    return Table(f"Heat balance{_when(summary)}", heads, rows, note=note)


def _when(summary: Summary) -> str:
    last = measured(summary["heat"]["balance"]["time"], "time", summary.get("units"), 6)
    return f": at the end, t = {last}" * ("final" in summary)


def _degrees(value: float, summary: Summary) -> str:
    scale = max(abs(summary["heat"][key]["value"]) for key in ("max_temperature", "min_temperature"))
    return numeral(rounded(value, scale))
