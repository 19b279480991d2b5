"""The results of contacts and bolts as tables of text."""

from collections.abc import Iterator

from axifem.case._result_kinds import unit_of
from axifem.report._answer import loads_words, size_of, status_words
from axifem.report._content import Summary
from axifem.report._terminal import Table
from axifem.report._wording import headed, numeral, rounded

_CONTACT = {
    "mean_pressure": "mean pressure",
    "peak": "peak pressure",
    "normal_force": "normal force",
    "force_z": "axial force on the first side",
    "torque": "torque on the first side",
    "area": "closed area",
    "slipping_area": "of which slipping",
    "open_area": "open area",
    "max_gap": "largest gap",
    "max_slip": "largest slip where closed",
}


def joint_tables(summary: Summary, brief: bool) -> Iterator[Table]:
    yield from (_contact(summary, name) for name in summary.get("contacts", {}))
    if "bolts" in summary:
        yield _bolts(summary)
    yield _events(summary)


def _contact(summary: Summary, name: str) -> Table:
    largest, units, timed = summary["contacts"][name], summary.get("units"), "final" in summary
    last, force = summary.get("final", summary)["contacts"][name], largest["normal_force"]
    scales = {"force_z": force, "torque": force * size_of(summary)}
    scales |= dict.fromkeys(("max_gap", "max_slip"), summary["peaks"]["displacement"]["value"])
    rows = []
    for key, words in _CONTACT.items():
        now, most = (rounded(part[key], scales.get(key, 0.0)) for part in (last, largest))
        if most or key == "mean_pressure":
            over = [numeral(most), numeral(summary["when"]["contacts"][name][key], 6) if most else "-"] if timed else []
            rows.append((headed(words, unit_of(key, units)), numeral(now), *over))
    heads = ("", "at the end", "largest", headed("at time", unit_of("time", units))) if timed else ()
    note = "The peak pressure lies on a singular point, so it grows as the cells shrink." * largest["singular"]
    return Table(f"Contact {name}: {status_words(summary, name)}" + " at the end" * timed, heads, rows, note=note)


def _bolts(summary: Summary) -> Table:
    timed, rows = "final" in summary, []
    for name, bolts in summary["bolts"].items():
        over = [bolts["least_force"], summary["final"]["bolts"][name]["force"]] if timed else []
        rows.append((name, *(numeral(x, 6) for x in (bolts["preload"], bolts["force"], *over))))
    words = ("preload", "largest force", "least", "at the end") if timed else ("preload", "force")
    heads = "", *(headed(each, unit_of("force", summary.get("units"))) for each in words)
    return Table("Bolts", heads, rows, note="Each force is the total of all the bolts in the ring.")


def _events(summary: Summary) -> Table:
    rows = [
        (name, event["event"], " to ".join(numeral(time, 6) for time in event["between"]), loads_words(event))
        for group in ("contacts", "bolts")
        for name, joint in summary.get(group, {}).items()
        for event in joint.get("events", ())
    ]
    heads = "", "event", headed("time", unit_of("time", summary.get("units"))), "loads"
    return Table("Changes in the joints", heads, rows, 4, "Each lies between two times. To narrow it, add times there.")
