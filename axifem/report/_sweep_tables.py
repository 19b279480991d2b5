"""The runs of a sweep, and a tuning, in words and as tables."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from axifem.case._case import Case
from axifem.case._result_kinds import kind_of_result, unit_of
from axifem.case._runs import runs_of, varied_names
from axifem.report._answer import meaningful
from axifem.report._content import Outcome, Summary
from axifem.report._terminal import Table
from axifem.report._wording import counted, headed, numeral, over_words, values_words, with_unit, written
from axifem.results._history import Column
from axifem.results._peaks import MOTION, STRESS

_NOISE = 1e-7  # of the largest of its kind; a result that stays below is round-off
_MOST_MODES = 12
_WIDTH = 6  # results in one table
_SHOWN = {
    "regions": ("max_von_mises",),
    "probes": ("u_r", "u_z", "u_theta", "von_mises"),
    "reactions": ("force_r", "force_x", "force_y", "force_z", "torque", "moment", "moment_x", "moment_y"),
    "linearized": (
        "membrane_von_mises",
        "membrane_plus_bending_start_von_mises",
        "membrane_plus_bending_end_von_mises",
    ),
}


_OF_HEAT_AND_JOINTS = ("max_temperature", "min_temperature", "temperature", "flow", "mean_pressure", "area", "force")


class Result(NamedTuple):
    title: str
    unit: str
    values: list[float | None]  # of each finished run


def runs_words(case: Case) -> str:
    tuned = f"{case.tables['tune']['vary']} is tuned" if "tune" in case.tables else ""
    if not case.has_many_runs:
        return f"{tuned}."
    parts = [counted(len(case.tables["cases"]), "named case")] if "cases" in case.tables else []
    parts += [f"{counted(len(values), 'value')} of {name}" for name, values in case.tables.get("sweep", {}).items()]
    return (
        f"{counted(len(runs_of(case.tables)), 'run')}: {' × '.join(parts)}" + f"; in each, {tuned}" * bool(tuned) + "."
    )


def run_words(case: Case, outcome: Outcome) -> str:
    names = [name for name in varied_names(case.tables) if name in outcome.parameters]
    if outcome.error and "tune" in case.tables:
        names = names[:-1]
    values = values_words({name: outcome.parameters[name] for name in names})
    return ", ".join(filter(None, [outcome.name, values])) or f"run {outcome.number}"


def result_words(case: Case, path: str, value: float) -> str:
    kind = kind_of_result(path)
    return with_unit(numeral(value, 6), kind.unit(case.units) if kind else "")


def tuning_words(case: Case, part: Summary) -> str:
    reached, target = (result_words(case, part["result"], part[key]) for key in ("reached", "target"))
    return (
        f"With {part['vary']} = {written(part['value'])}, {part['result']} is {reached}, for a target of {target}. "
        f"That took {counted(len(part['trials']), 'trial')}."
    )


def main_results(case: Case, done: Sequence[Outcome]) -> Iterator[Result]:
    """Those that are more than round-off. Of a history or a response, each is its extreme."""
    if "convergence" in done[0].summary:
        yield Result("change if finer", "%", [100 * _largest_change(each.summary) for each in done])
    if case.kind == "modal":
        lists = [outcome.summary["frequencies"] for outcome in done]
        elastic = [i for i in range(max(map(len, lists))) if any(each[i : i + 1] > [0] for each in lists)]
        for i in elastic[:_MOST_MODES]:
            yield Result(f"mode {i + 1}", "Hz", [each[i] if i < len(each) else None for each in lists])
    elif case.of_modes:
        yield from _of_shapes(done)
    elif not case.of_heat:
        size = max(max(each.summary["model"]["r"][1], *map(abs, each.summary["model"]["z"])) for each in done)
        stress, motion = (max(outcome.row[column] for outcome in done) for column in (STRESS, MOTION))
        scales = {
            "utilisation": 1.0,
            "u": motion,
            "force": stress * size**2,
            "torque": stress * size**3,
            "moment": stress * size**3,
        }
        checks = [column for column in done[0].row if column.quantity == "utilisation"]
        columns: dict[Column, None] = dict.fromkeys([*checks, STRESS, MOTION])
        columns |= {x: None for each in done for x in each.row if x.quantity in _SHOWN.get(x.group, ())}
        for column in columns:
            floor = _NOISE * scales.get(column.quantity.partition("_")[0], motion if column == MOTION else stress)
            values = [x if x is None or abs(x) > floor else 0.0 for x in (each.row.get(column) for each in done)]
            if any(values) or not column.group:
                yield Result(column.title, unit_of(column.quantity, case.units), values)
            if column == STRESS:
                yield from _of_peak([each.summary["peaks"]["von_mises"] for each in done], case.units)
        if case.kind == "harmonic" and case.count > 1:
            yield Result("frequency of the peak stress", "Hz", [each.row[Column("frequency")] for each in done])
    for column in dict.fromkeys(x for each in done for x in each.row if x.quantity in _OF_HEAT_AND_JOINTS):
        yield Result(column.title, unit_of(column.quantity, case.units), [each.row.get(column) for each in done])
    if len(set(masses := [outcome.summary["model"].get("mass") for outcome in done])) > 1:
        yield Result("mass", unit_of("mass", case.units), masses)


def _of_shapes(done: Sequence[Outcome]) -> Iterator[Result]:
    """Of buckling, or of a Campbell diagram."""
    titles = {"factors": ("factor of mode", ""), "frequencies": ("at the highest speed, mode", "Hz")}
    columns = list(dict.fromkeys(column for each in done for column in each.row if not column.group))
    for column in sorted(columns, key=lambda column: column.quantity.startswith("frequencies")):
        (kind, _, place), values = column.quantity.partition("."), [each.row.get(column) for each in done]
        if kind == "wavenumber":
            yield Result("n of the lowest mode", "", values)
        elif kind == "factor":
            yield Result("lowest factor", "", values)
        elif kind == "critical_rpm":
            yield Result(f"critical speed {place}", "rpm", values)
        elif column.quantity != "factors.0" and int(place) < _MOST_MODES and any(values):
            yield Result(f"{titles[kind][0]} {int(place) + 1}", titles[kind][1], values)


def _of_peak(peaks: list[Summary], units: str | None) -> Iterator[Result]:
    """How far to trust the peak stress of each run."""
    if any("regular" in peak for peak in peaks):
        values = [meaningful(peak)["value"] for peak in peaks]
        yield Result("away from singular points", unit_of("stress", units), values)
    errors = [meaningful(peak)["error"] for peak in peaks]
    if all(errors):
        yield Result("estimated error", "%", [error and float(f"{100 * error:.2g}") for error in errors])


def _largest_change(summary: Summary) -> float:
    """Of the peak stress, or of any frequency; of heat alone, of anything."""
    changes = summary["convergence"]["changes"]
    main = [
        x["change"] or 0.0 for x in changes if x["quantity"] == STRESS.title or x["quantity"].endswith(": frequency")
    ]
    return max(main or [x["change"] or 0.0 for x in changes], key=abs)


def runs_tables(case: Case, outcomes: Sequence[Outcome], *, brief: bool = False) -> Iterator[Table]:
    """The finished runs, with a few results in each table. The ``brief`` one fits a terminal."""
    done = [outcome for outcome in outcomes if not outcome.error]
    names, results = list(varied_names(case.tables)), list(main_results(case, done))
    named = "cases" in case.tables
    heads = ["run", *["case"] * named, *(headed(name, done[0].parameters[name].unit) for name in names)]
    starts = [[each.number, *[each.name] * named, *(numeral(each.parameters[x], 6) for x in names)] for each in done]
    over = f": {words.replace('the run', 'each run')}" if (words := over_words(case.kind)) else ""
    for first in range(0, min(len(results), 1) if brief else len(results), _WIDTH):
        part = results[first : first + (4 if brief else _WIDTH)]
        rows = [[*start, *(numeral(each.values[i], 6) for each in part)] for i, start in enumerate(starts)]
        title = "Runs, continued" if first else f"Runs{over}"
        yield Table(title, [*heads, *(headed(each.title, each.unit) for each in part)], rows, 1 + named)
