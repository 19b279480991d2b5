"""The answer of a run, in words: its headlines, its checks, and what a reader must know to trust them."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from axifem.case._result_kinds import unit_of
from axifem.report._content import RPM, Summary
from axifem.report._terminal import Table
from axifem.report._wording import (
    asked_modes,
    counted,
    degrees,
    error_words,
    headed,
    measured,
    numbers_words,
    numeral,
    place_words,
    with_unit,
)

EQUIVALENTS = {"von_mises": "von Mises", "tresca": "Tresca"}
_MOST_JOINTS = 4  # of each kind that get a headline
_LIMITED = {"membrane": "membrane", "membrane_plus_bending": "membrane + bending", "range": "range, membrane + bending"}


class Headline(NamedTuple):
    name: str
    value: str
    detail: str
    error: str = ""
    verdict: str = ""  # passed or failed


def size_of(summary: Summary) -> float:
    (_, radius), (low, high) = summary["model"]["r"], summary["model"]["z"]
    return max(radius, high - low)


def meaningful(peak: Summary) -> Summary:
    """The peak itself, or the largest value elsewhere if it lies on a singular point."""
    return peak.get("regular", peak)


def above_round_off(stress: float, summary: Summary) -> float:
    return stress if abs(stress) > summary["round_off"] else 0.0


def where_words(peak: Summary, summary: Summary) -> str:
    units = summary.get("units")
    place = f"at {place_words(peak['r'], peak['z'], units, size_of(summary))}"
    place += f", θ = {degrees(peak['angle'])}" if "angle" in peak else ""
    if summary["analysis"] not in ("static", "steady") and "time" in peak:
        return f"{place}, t = {measured(peak['time'], 'time', units, 6)}"
    return f"{place}, {numeral(peak['frequency'], 6)} Hz" if "frequency" in peak else place


def headlines(summary: Summary) -> Iterator[Headline]:
    yield from _of_checks(summary)
    makers = {"frequencies": _of_modes, "factors": _of_buckling, "critical_speeds": _of_whirl}
    for key, of in (makers | {"peaks": _of_peaks, "truncation": _of_sum, "heat": _of_heat}).items():
        if key in summary:
            yield from of(summary)
    yield from _of_joints(summary)
    if summary["model"].get("mass") is not None:
        yield Headline("Mass", measured(summary["model"]["mass"], "mass", summary.get("units"), 4), "of the whole body")


def _checked(summary: Summary) -> Summary:
    return {name: line for name, line in summary.get("linearized", {}).items() if "checks" in line}


def _of_checks(summary: Summary) -> Iterator[Headline]:
    if lines := _checked(summary):
        checks = [check for line in lines.values() for check in line["checks"].values()]
        failed = sum(check["utilisation"] > 1 for check in checks)
        name = max(lines, key=lambda name: lines[name]["utilisation"])
        value = f"{failed or len(checks)} of {len(checks)} {'failed' if failed else 'passed'}"
        detail = f"largest utilisation {_percent(lines[name]['utilisation'])}, on {name}"
        yield Headline("Checks against limits", value, detail, verdict="failed" if failed else "passed")


def _of_modes(summary: Summary) -> Iterator[Headline]:
    near, asked = summary["near"], asked_modes(summary["frequencies"], summary["near"])
    for index in asked[: 1 if near else 3]:
        mode = summary["modes"][index]
        name = f"Mode {index + 1}" + f", the nearest to {numeral(near, 6)} Hz" * bool(near)
        detail = f"n = {mode['wavenumber']}" + ", torsional" * mode["torsional"]
        yield Headline(name, f"{numeral(mode['frequency'])} Hz", detail, _error(mode))


def _of_buckling(summary: Summary) -> Iterator[Headline]:
    mode = summary["modes"][0]
    detail = f"n = {mode['wavenumber']}" + "; it buckles under these loads" * (mode["factor"] <= 1)
    verdict = "failed" * (mode["factor"] <= 1)  # above 1, only a design code can tell
    yield Headline("Lowest linear buckling factor", numeral(mode["factor"], 4), detail, _error(mode), verdict)


def _of_whirl(summary: Summary) -> Iterator[Headline]:
    first = summary["orders"][0]
    critical = [each for each in summary["critical_speeds"] if each["order"] == first]
    for number, each in enumerate(critical[:3], start=1):
        detail = f"{whirl_words(summary, first)}, order {first:g}, {numeral(each['frequency'], 4)} Hz"
        yield Headline(f"Critical speed {number}", f"{numeral(each['rpm'])} rpm", detail)
    if not critical:
        detail = f"{whirl_words(summary, first)}, up to {numeral(RPM * summary['speeds'][-1], 6)} rpm"
        yield Headline(f"Critical speeds of order {first:g}", "none", detail)


def whirl_words(summary: Summary, sense: float) -> str:
    """How a wave runs for a fixed observer. ``sense`` is positive with the spin."""
    if not any(summary["model"]["wavenumbers"]):
        return "axisymmetric"
    return "forward" if sense > 0 else "backward" if sense < 0 else "standing"


def _of_peaks(summary: Summary) -> Iterator[Headline]:
    units, top, motion = summary.get("units"), summary["peaks"]["von_mises"], summary["peaks"]["displacement"]
    peak = meaningful(top)
    if value := above_round_off(peak["value"], summary):
        name = "Peak von Mises stress" + ", away from singular points" * (peak is not top)
        if peak is not top and summary["analysis"] != "static":
            name = "Von Mises stress away from singular points, in the most stressed state"
        error = "singular: it grows as the cells shrink" if peak.get("singular") else _error(peak)
        yield Headline(name, measured(value, "von_mises", units, 4), where_words(peak, summary), error)
    else:
        yield Headline("Peak von Mises stress", measured(0.0, "von_mises", units), "the body is free of stress")
    yield Headline("Largest displacement", measured(motion["value"], "r", units, 4), where_words(motion, summary))


def _of_sum(summary: Summary) -> Iterator[Headline]:
    numbers, error = summary["model"]["wavenumbers"], summary["truncation"]
    yield Headline("Wavenumbers summed", numbers_words(numbers), truncation_words(error))


def truncation_words(error: float | None) -> str:
    if error is None:
        return "the error from the others is unknown"
    return f"estimated error from the others {error_words(error)}" if error else "the loads have no others"


def _of_heat(summary: Summary) -> Iterator[Headline]:
    for name, key in (("Highest temperature", "max_temperature"), ("Lowest temperature", "min_temperature")):
        peak = summary["heat"][key]
        yield Headline(name, measured(peak["value"], key, summary.get("units"), 4), where_words(peak, summary))


def _of_joints(summary: Summary) -> Iterator[Headline]:
    units, last, timed = summary.get("units"), summary.get("final", summary), "final" in summary
    for name, contact in list(summary.get("contacts", {}).items())[:_MOST_JOINTS]:
        detail = f"mean pressure {measured(last['contacts'][name]['mean_pressure'], 'pressure', units, 4)}"
        events = [each for each in contact.get("events", ()) if each["event"] in ("opens", "slips")]
        for event in events[:1]:
            first, second = event["between"]
            times = f"t = {numeral(first, 6)} to {measured(second, 'time', units, 6)}"
            detail = f"it {event['event']} at {loads_words(event) or times}"
        yield Headline(f"Contact {name}" + ", at the end" * timed, status_words(summary, name), detail)
    for name, bolts in list(summary.get("bolts", {}).items())[:_MOST_JOINTS]:
        force, preload = (measured(bolts[key], "force", units, 4) for key in ("force", "preload"))
        yield Headline(f"Bolts {name}" + ", largest force" * timed, force, f"from a preload of {preload}")


def status_words(summary: Summary, name: str) -> str:
    """Of a contact in the last state."""
    status, last = summary["contacts"][name]["status"], summary.get("final", summary)["contacts"][name]
    if status == "open" or not last["open_area"]:
        return status
    return f"{numeral(100 * last['area'] / (last['area'] + last['open_area']), 3)} % {status}"


def loads_words(event: Summary) -> str:
    """The loads between which something happens to a joint."""
    words = []
    for load in event["loads"]:
        place = "" if load["where"] == "the whole body" else f" on {load['where']}"
        values = with_unit(" to ".join(map(numeral, load["values"])), load["unit"])
        words.append(f"{load['key']} = {values} ({load['load']}{place})")
    return "; ".join(words)


def _error(part: Summary) -> str:
    return "" if part.get("error") is None else f"estimated error {error_words(part['error'])}"


def _percent(utilisation: float) -> str:
    """Rounded up, so that a check that fails never shows 100.0 %."""
    return f"{math.ceil(1000 * utilisation - 1e-9) / 10:.1f} %"


def checks_table(summary: Summary) -> Table:
    rows = [
        (
            name,
            line["category"],
            f"{_LIMITED[stress]}, {EQUIVALENTS[line['equivalent']]}",
            numeral(above_round_off(check["stress"], summary)),
            f"{check['limit'] / line['allowable']:g} S = {numeral(check['limit'])}".removeprefix("1 "),
            _percent(check["utilisation"]),
            "passed" if check["utilisation"] <= 1 else "FAILED",
        )
        for name, line in _checked(summary).items()
        for stress, check in line["checks"].items()
    ]
    stress, limit = (headed(words, unit_of("stress", summary.get("units"))) for words in ("value", "limit"))
    note = (
        "S is the allowable stress. The limits follow published accounts of ASME VIII-2 and EN 13445-3, and not the "
        "codes themselves, so this is no certification."
    )
    return Table("Checks", ("line", "category", "stress", stress, limit, "utilisation", "result"), rows, 3, note)


def remarks(summary: Summary) -> Iterator[str]:
    """On a peak that means nothing."""
    peak, points = summary.get("peaks", {}).get("von_mises", {}), summary.get("singular_points")
    if peak.get("singular") and above_round_off(peak["value"], summary):
        near = min(points or (), key=lambda x: math.dist((x["r"], x["z"]), (peak["r"], peak["z"])), default=None)
        yield (
            f"The largest value on this mesh, {measured(peak['value'], 'von_mises', summary.get('units'), 4)} "
            f"{where_words(peak, summary)}, lies on or next to a singular point"
            + (f" ({near['cause']})" if near else "")
            + ". "
            "It grows without end as the cells shrink, so do not quote it. Draw the real fillet or seat, or use a "
            "linearised stress."
        )
    elif points:
        yield (
            f"The model has {counted(len(points), 'singular point')}, where the stress has no finite value. "
            "The peak on this mesh lies elsewhere."
        )
