"""A summary as tables of text, for the terminal and for the report."""

from collections.abc import Iterator, Sequence

from axifem.case._result_kinds import unit_of
from axifem.report._content import Summary
from axifem.report._terminal import Table
from axifem.report._wording import headed, measured, numeral
from axifem.results._history import AXES

_NOISE = 1e-9  # of the largest of its kind: shown as 0
_LINEARIZED = {
    "membrane_von_mises": "membrane",
    "membrane_plus_bending_start_von_mises": "membrane + bending, start",
    "membrane_plus_bending_end_von_mises": "membrane + bending, end",
    "peak_start_von_mises": "peak, start",
    "peak_end_von_mises": "peak, end",
}


def result_tables(summary: Summary, *, brief: bool = False) -> Iterator[Table]:
    """Those that have rows. The ``brief`` ones fit a terminal."""
    tables = [_modes(summary)] if "modes" in summary else _results(summary, brief)
    return (table for table in tables if table.rows)


def tensors_table(summary: Summary) -> Table:
    """The components of the linearised stresses."""
    lines, scale = summary["linearized"], summary["peaks"]["von_mises"]["value"]
    parts = {
        f"{name}: {part.replace('_plus_', ' + ').replace('_', ', ')}": tensor
        for name, line in lines.items()
        for part, tensor in line["tensors"].items()
    }
    when = {"transient": "at the time of the peak stress", "harmonic": "amplitudes at the frequency of the peak stress"}
    return _by_name(
        "Linearised stress", when.get(summary["analysis"], ""), parts, dict.fromkeys(AXES, scale), summary.get("units")
    )


def convergence_table(summary: Summary) -> Table:
    part, units = summary["convergence"], summary.get("units")

    def title_of(name: str) -> str:
        quantity = name.rpartition(" ")[2].rpartition(".")[2]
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
    title = "Change with cells " + "and steps " * (summary["analysis"] == "transient") + "of half the size"
    return Table(title, ("", *(f"{cells:,} cells" for cells in part["cells"][:2]), "change"), rows, note=note)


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
        rows.append((number, kind or usual, mode["wavenumber"], numeral(mode["frequency"], 6), *effective))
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
    heads = "mode", "kind", "n", "frequency, Hz", along, "of the whole", about
    return Table("Modes", heads, rows, 2, note)


def _results(summary: Summary, brief: bool) -> Iterator[Table]:
    peaks, size = summary["peaks"], max(summary["model"]["r"][1], summary["model"]["z"][1] - summary["model"]["z"][0])
    moment = {"transient": ["time"], "harmonic": ["frequency"]}.get(summary["analysis"], [])
    units = summary.get("units")
    of_stress, of_length = unit_of("von_mises", units), unit_of("r", units)
    named = {
        headed("von Mises stress", of_stress): peaks["von_mises"],
        headed("displacement", of_length): peaks["displacement"],
    }
    named |= {headed(f"von Mises in {name}", of_stress): peak for name, peak in peaks["von_mises_by_region"].items()}
    rows = [
        (name, numeral(peak["value"]), *(_shown(peak[x], size) for x in "rz"), *(numeral(peak[m], 6) for m in moment))
        for name, peak in named.items()
    ]
    yield Table("Peaks", ("", "value", *(headed(x, unit_of(x, units)) for x in ("r", "z", *moment))), rows)
    over = {"transient": "largest over the run", "harmonic": "largest amplitudes"}.get(summary["analysis"], "")
    stress, motion = peaks["von_mises"]["value"], peaks["displacement"]["value"]
    force = stress * size**2
    scales = dict.fromkeys(("u_r", "u_z", "u_theta"), motion)
    scales |= dict.fromkeys((*(f"stress_{axes}" for axes in AXES if not brief), "von_mises"), stress)
    yield _by_name("Probes", over, summary["probes"], scales, units)
    scales = {"force_r": force, "force_z": force, "torque": force * size, "moment": force * size}
    yield _by_name("Reactions on the body", over, summary["reactions"], scales, units)
    title = headed("Linearised von Mises stress", of_stress)
    table = _by_name(title, over, summary["linearized"], dict.fromkeys(_LINEARIZED, stress), None)
    yield table._replace(heads=[_LINEARIZED.get(head, head) for head in table.heads])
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
    return numeral(value if abs(value) > _NOISE * scale else 0.0)
