"""How far a run's stresses can be trusted: the errors of its peaks, its singular points, and notes on the model."""

import math
from typing import TYPE_CHECKING, cast

import numpy as np

from axifem.case._case import Case
from axifem.physics._loads import Point
from axifem.report._answer import above_round_off, meaningful
from axifem.report._content import Summary
from axifem.report._wording import place_words
from axifem.results._peak import Peak, PeakSearch
from axifem.results._peaks import OTHER_STRESSES
from axifem.results._quantities import QUANTITIES
from axifem.run._collector import Collector
from axifem.state._assessment import open_ends, search_of, singular_points
from axifem.state._state import State

_ROUND_OFF = 1e-9
if TYPE_CHECKING:
    from axifem.state._mode import Mode
    from axifem.state.preload._buckled import BucklingMode

_COARSE = 0.03  # an estimated error that gets a note


def stated_error(error: float) -> float | None:
    """JSON has no word for an infinite or an unknown one."""
    return float(error) if math.isfinite(error) else None


def coarse_mesh_note(case: Case, error: float | None, what: str) -> list[str]:
    if (error or 0.0) <= _COARSE or "tolerance" in case.analysis:
        return []
    if case.kind in ("quasistatic", "buckling") or "heat" in case.tables or case.has_preload:
        return [f"The mesh is coarse for {what}. Use smaller cells there, and check them with --converge."]
    return [f'The mesh is coarse for {what}. To have it refined, add tolerance = "1 %" to [analysis].']


def assess_modes(collector: Collector, summary: Summary, *, errors: bool) -> None:
    """Natural or buckling ones. A mode about closed contacts has no estimate of its error."""
    case = collector.study.case
    joined = bool(case.tables.keys() & {"contact", "bolts"})
    for part, mode in zip(summary["modes"], cast("list[Mode | BucklingMode]", collector.modes), strict=True):
        part["error"] = stated_error(mode.error) if errors and not joined else None
    worst = max(part["error"] or 0.0 for part in summary["modes"])
    unjudged = "No error is estimated with a contact or bolts. To see the effect of the mesh, run with --converge."
    summary["notes"] = [unjudged] * joined + coarse_mesh_note(case, worst, "some of these modes")


def buckling_note(case: Case, state: State) -> list[str]:
    from axifem.state.preload._slender import needs_buckling_check

    words = "A thin wall or a slender part is in compression, and this analysis cannot show whether it buckles."
    if case.summed:
        from axifem.run._summed import may_buckle_somewhere

        cure = 'For an estimate, use type = "buckling" with the largest loads all round.'
        return [f"{words} {cure}"] * may_buckle_somewhere(state)
    return [f'{words} Check it with type = "buckling" in [analysis].'] * needs_buckling_check(state)


def assess_stress(collector: Collector, summary: Summary, *, errors: bool) -> None:
    """What is added of a history or a response is taken in its most stressed state."""
    state, case, peaks = collector.worst, collector.study.case, summary["peaks"]
    when = {key: peaks["von_mises"][key] for key in ("time", "frequency") if key in peaks["von_mises"]}
    if case.summed:
        from axifem.run import _summed
        from axifem.state._wavenumber_report import open_ends_of, singular_points_of

        points, ends = singular_points_of(whole := _summed.as_sum(state)), open_ends_of(whole)
        search: PeakSearch | _summed.Search = _summed.Search(state)
    else:
        points, ends, search = singular_points(state), open_ends(state), search_of(state)
    summary["singular_points"] = [{"r": float(r), "z": float(z), "cause": cause} for r, z, cause in points]
    summary["round_off"] = _ROUND_OFF * max(peaks["von_mises"]["value"], _unrestrained_stress(case, summary))

    def entry(peak: Peak) -> Summary:
        return {
            "value": peak.value,
            "r": peak.r,
            "z": peak.z,
            **({"angle": peak.angle} if case.summed else {}),
            **when,
            "error": stated_error(peak.error) if errors else None,
        }

    def judge(part: Summary, field: str, where: str | None = None) -> None:
        """Give a peak its error, and a singular one the largest value elsewhere."""
        if part and not errors and not search.near_spots(np.array(complex(part["r"], part["z"])), singular=True):
            part |= {"error": None, "singular": False}
            return
        peak = search.find(QUANTITIES[field], where)
        if not part:
            part |= entry(peak) | {"of_one_state": True}
        if all(part[key] == moment for key, moment in when.items()):
            between_nodes = abs(abs(part["value"] / peak.value) - 1) if peak.value else 0.0
            part |= {
                "error": stated_error(peak.error + between_nodes) if errors else None,
                "singular": bool(peak.singular),
            }
        else:
            near = search.near_spots(np.array(complex(part["r"], part["z"])), singular=True)
            part |= {"error": None, "singular": bool(near)}
        if part["singular"] and not (regular := search.find(QUANTITIES[field], where, regular=True)).singular:
            part["regular"] = entry(regular)
            if regular.value / (part["value"] or 1.0) >= 1:  # in long cells, it is a whole thickness from that point
                part |= {"error": part.pop("regular")["error"], "singular": False}

    for field in ("von_mises", *OTHER_STRESSES):
        judge(peaks.setdefault(field, {}), field)
    for region, part in peaks["von_mises_by_region"].items():
        if region in collector.study.section.regions:
            judge(part, "von_mises", region)
    summary["notes"] = _notes(case, ends)
    if case.summed:
        _summed.describe_sum(state, summary)
    if above_round_off(peaks["von_mises"]["value"], summary):
        summary["notes"] += coarse_mesh_note(case, meaningful(peaks["von_mises"])["error"], "the peak stress")


def _unrestrained_stress(case: Case, summary: Summary) -> float:
    """The stress that would undo the largest displacement. A body that expands freely has only its round-off."""
    moduli = [entry.get("E", entry.get("E_r")) for entry in case.tables["material"].values()]
    moduli = [min(modulus["values"]) if isinstance(modulus, dict) else modulus for modulus in moduli]
    softest = min(modulus if isinstance(modulus, float) else 0.0 for modulus in moduli)
    (_, radius), (low, high) = summary["model"]["r"], summary["model"]["z"]
    return softest * summary["peaks"]["displacement"]["value"] / max(radius, high - low)


def _notes(case: Case, ends: list[Point]) -> list[str]:
    """Advice on a model that may well be sound."""
    return [
        f"A part under pressure ends open at {place_words(r, z, case.units)}, so no thrust acts there. If a pipe or "
        "a cover was cut off, add an [[end_cap]]."
        for r, z in ends
    ]
