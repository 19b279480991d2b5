"""A summary as tables of text, for the terminal and for the report."""

from collections.abc import Iterator, Sequence

from axifem.case._result_kinds import unit_of
from axifem.report._answer import EQUIVALENTS, above_round_off, size_of, truncation_words
from axifem.report._content import Summary
from axifem.report._heat_tables import heat_tables
from axifem.report._joint_tables import joint_tables
from axifem.report._preload_tables import preload_tables
from axifem.report._terminal import Table
from axifem.report._wording import degrees, error_words, headed, measured, numbers_words, numeral, over_words, rounded
from axifem.results._history import AXES

_PEAKS = {
    "von_mises": "von Mises stress",
    "tresca": "Tresca stress",
    "principal_1": "largest principal stress",
    "principal_3": "least principal stress",
}
SUM_NOTE = (
    "x points to θ = 0 and y to θ = 90°, and moments are about the origin. Where no angle is given, a probe's "
    "components are those at θ = 0, and equivalent and principal stresses are the largest round the circle."
)
_LINEARIZED = {
    "membrane": "membrane",
    "membrane_plus_bending_start": "membrane + bending, start",
    "membrane_plus_bending_end": "membrane + bending, end",
    "peak_start": "peak, start",
    "peak_end": "peak, end",
}


def result_tables(summary: Summary, *, brief: bool = False) -> Iterator[Table]:
    """Those that have rows. The ``brief`` ones fit a terminal."""
    makers = _of_modes, _of_stress, _of_sum, _of_ranges, preload_tables, joint_tables, heat_tables
    return (table for make in makers for table in make(summary, brief) if table.rows)


def _of_modes(summary: Summary, brief: bool) -> Iterator[Table]:
    if "frequencies" in summary:
        yield _modes(summary)


def _of_sum(summary: Summary, brief: bool) -> Iterator[Table]:
    if "truncation" in summary and brief:  # the report opens with it
        words = f"{numbers_words(summary['model']['wavenumbers'])}; {truncation_words(summary['truncation'])}"
        yield Table("Wavenumbers summed", (), [(words,)], note=SUM_NOTE)


def _of_ranges(summary: Summary, brief: bool) -> Iterator[Table]:
    rows = [
        (name, EQUIVALENTS[line["equivalent"]], *(_shown(x, _stress_scale(summary)) for x in line["range"].values()))
        for name, line in summary.get("linearized", {}).items()
        if "range" in line
    ]
    title = headed("Range of stress over the history", unit_of("stress", summary.get("units")))
    heads = "", "", "membrane + bending, start", "end", "total, start", "end"
    yield Table(title, heads, rows, 2, "A range is the equivalent stress of the difference of the two furthest states.")


def tensors_table(summary: Summary) -> Table:
    """The components of the linearised stresses."""
    lines, scale = summary["linearized"], _stress_scale(summary)
    parts = {
        f"{name}{_at_angle(line)}: {part.replace('_plus_', ' + ').replace('_', ', ')}": tensor
        for name, line in lines.items()
        for part, tensor in line["tensors"].items()
    }
    when = dict.fromkeys(("transient", "quasistatic"), "at the time of the peak stress")
    when["harmonic"] = "amplitudes at the frequency of the peak stress"
    return _by_name(
        "Linearised stress", when.get(summary["analysis"], ""), parts, dict.fromkeys(AXES, scale), summary.get("units")
    )


def _at_angle(line: Summary) -> str:
    return f" at {degrees(line['angle'])}" if "angle" in line else ""


def convergence_table(summary: Summary) -> Table:
    part, units = summary["convergence"], summary.get("units")

    def title_of(name: str) -> str:
        quantity = name.removesuffix(", at the end").rpartition(" ")[2].rpartition(".")[2]
        return headed(name, unit_of(quantity, units) if quantity == "frequency" or "modes" not in summary else "")

    rows = [
        (title_of(each["quantity"]), numeral(each["value"], 6), numeral(each["finer"], 6), _percent(each["change"]))
        for each in part["changes"]
    ]
    note = ""
    if len(values := part.get("peak_von_mises", {}).get("values", ())) > 2:
        verdict = "keeps growing" if part["peak_von_mises"]["keeps_growing"] else "is levelling off"
        peak = measured(values[2], "von_mises", units)
        note = f"With {part['cells'][2]:,} cells the peak stress is {peak}: it {verdict}."
    note += " A temperature's change is a share of the spread of all temperatures." * ("heat" in summary)
    title = "Change with cells " + "and steps " * part.get("steps_halved", False) + "of half the size"
    return Table(title, ("", *(f"{cells:,} cells" for cells in part["cells"][:2]), "change"), rows, note=note.strip())


def _percent(change: float | None) -> str:
    return "-" if change is None else f"{100 * change:+z.3f} %"


def _modes(summary: Summary) -> Table:
    modes, mass = summary["modes"], summary["model"]["mass"]
    rows, inertia = [], mass * summary["model"]["r"][1] ** 2
    for number, mode in enumerate(modes, start=1):
        kind = "rigid" if mode["frequency"] == 0 else "torsional" if mode["torsional"] else ""
        usual = ("axisymmetric", "bending", "lobed")[min(mode["wavenumber"], 2)]
        share = f"{100 * mode['effective_mass'] / mass:.1f} %"
        effective = _shown(mode["effective_mass"], mass), share, _shown(mode["effective_inertia"], inertia)
        error = error_words(mode["error"] if mode["frequency"] else None)
        rows.append((number, kind or usual, mode["wavenumber"], numeral(mode["frequency"], 6), error, *effective))
    note = (
        "For n = 0 the effective mass is along the axis, and the inertia about it. For n = 1 the mass is sideways, and "
        "the inertia about a diameter through the origin."
    )
    if len(summary["model"]["wavenumbers"]) > 1:
        note += " Each wavenumber gave the same count, so others may lie among the higher of these modes."
    if summary.get("near"):
        note += " Modes are numbered within this table, and there may be lower ones."
    along, about = (
        headed(f"effective {x}", unit_of(f"effective_{x}", summary.get("units"))) for x in ("mass", "inertia")
    )
    heads = "mode", "kind", "n", "frequency, Hz", "error", along, "of the whole", about
    return Table("Modes", heads, rows, 2, note)


def _stress_scale(summary: Summary) -> float:
    return 1e9 * summary["round_off"]


def _peaks(summary: Summary, brief: bool) -> Table:
    peaks, units, static = summary["peaks"], summary.get("units"), summary["analysis"] == "static"
    moment = [key for key in ("time", "frequency") if key in peaks["von_mises"] and not static]
    named = {words: peaks[key] for key, words in _PEAKS.items()}
    named |= {f"von Mises in {name}": peak for name, peak in peaks["von_mises_by_region"].items()}
    judged = "balance" in summary or any(peak.get("singular") for peak in named.values())

    def row(words: str, peak: Summary, quantity: str = "stress") -> tuple[str, ...]:
        value = above_round_off(peak["value"], summary) if quantity == "stress" else peak["value"]
        error = "-" if not value else "singular" if peak.get("singular") else error_words(peak.get("error"))
        place = (_shown(peak[x], size_of(summary)) if value else "-" for x in "rz")
        angle = [degrees(peak["angle"]) if value else "-"] if "angle" in peak else []
        name = headed(words, unit_of(quantity, units)) + " *" * peak.get("of_one_state", False)
        return name, numeral(value), *[error] * judged, *place, *angle, *(numeral(peak[m], 6) for m in moment)

    rows = []
    for words, peak in named.items():
        rows.append(row(words, peak))
        if "regular" in peak and above_round_off(peak["value"], summary):
            rows.append(row("… away from singular points", peak["regular"] | {"of_one_state": not static}))
    rows.append(row("displacement", peaks["displacement"], "displacement"))
    note = "* In the state with the peak von Mises stress." * any(each[0].endswith(" *") for each in rows)
    if static and not brief:
        note = "An error is the estimated effect of the mesh, and says nothing of how true the model is."
    places = "r", "z", *["θ"] * ("angle" in peaks["von_mises"]), *moment
    heads = "", "value", *["error"] * judged, *(headed(x, unit_of(x, units)) for x in places)
    return Table("Peaks", heads, rows, note=note)


def _of_stress(summary: Summary, brief: bool) -> Iterator[Table]:
    if "peaks" not in summary:
        return
    peaks, size, units = summary["peaks"], size_of(summary), summary.get("units")
    yield _peaks(summary, brief)
    over = over_words(summary["analysis"])
    stress, motion = _stress_scale(summary), peaks["displacement"]["value"]
    force = stress * size**2
    scales = dict.fromkeys(("u_r", "u_z", "u_theta"), motion)
    scales |= dict.fromkeys(("von_mises", "tresca", *(f"principal_{i}" for i in "123" if not brief)), stress)
    yield _by_name("Probes", over, summary["probes"], scales, units)
    if not brief:
        scales = dict.fromkeys((f"stress_{axes}" for axes in AXES), stress)
        yield _by_name("Stress components at the probes", over, summary["probes"], scales, units)
    scales = dict.fromkeys(("force_r", "force_x", "force_y", "force_z"), force)
    scales |= dict.fromkeys(("moment_x", "moment_y", "torque", "moment"), force * size)
    yield _by_name("Reactions on the body", over, summary["reactions"], scales, units)
    for measure in ("von_mises",) if brief else ("von_mises", "tresca"):
        title = headed(f"Linearised {_PEAKS[measure]}", unit_of("stress", units))
        heads = {f"{part}_{measure}": words for part, words in _LINEARIZED.items()}
        table = _by_name(title, over, summary["linearized"], dict.fromkeys(heads, stress), None)
        yield table._replace(heads=[heads.get(head, head) for head in table.heads])
    if "norms" in summary:
        norms = [(name, numeral(norm, 6)) for name, norm in summary["norms"].items()]
        yield Table("Norms against the exact solution" + f": {over}" * bool(over), (), norms)


def _by_name(title: str, over: str, items: Summary, scales: dict[str, float], units: str | None) -> Table:
    """Columns that hold nothing but zeros are left out, unless all do."""
    cells = {
        key: [_shown(item[key], scale) for item in items.values()]
        for key, scale in scales.items()
        if any(key in item for item in items.values())
    }
    heads: Sequence[str] = [key for key, column in cells.items() if set(column) != {"0"}] or list(cells)
    rows = list(zip(items, *(cells[key] for key in heads), strict=True))
    return Table(
        f"{title}: {over}" if over else title, ("", *(headed(key, unit_of(key, units)) for key in heads)), rows
    )


def _shown(value: float, scale: float) -> str:
    return numeral(rounded(value, scale))
