"""How ``[heat]`` goes with each analysis."""

import math

from axifem.case import _limits
from axifem.case._preload_rules import PRELOADED
from axifem.case._side_rules import summed
from axifem.case.schema._heat import HISTORY
from axifem.case.schema._values import Block

OF_HEAT = ("steady", "unsteady")  # the analyses that solve for the temperature alone


def settle_heat(tables: Block) -> None:
    """Refuse what does not go together. Afterwards, [heat] has the dt and the start of any history."""
    analysis, kind = tables["analysis"], tables["analysis"]["type"]
    for entry in tables["material"].values() if kind not in OF_HEAT else ():
        if not entry.keys() & {"nu", "E_r"}:
            raise entry.place.error("Add 'nu', which cannot be left out.")
    if "heat" not in tables:
        if kind in OF_HEAT:
            raise (analysis.place / "type").error(
                "This solves for the temperature, so it needs [[heat.fix]], [[heat.convection]] or the like. For "
                'the stress, use type = "static" or "transient".'
            )
        return
    heat = tables["heat"]
    if kind == "transient":
        raise heat.place.error(
            'For the stress under a history of heat, use type = "quasistatic". In a transient analysis, give a known '
            "temperature as [[temperature]]."
        )
    for key in filter(heat.__contains__, HISTORY) if kind in PRELOADED else ():
        raise (heat.place / key).error(f"A {kind} analysis takes only a steady temperature. Remove dt and start.")
    waves = any(tables.get("model", {}).get("wavenumber", ())) and kind not in PRELOADED
    if waves and (kind in OF_HEAT or not summed(tables)):
        raise heat.place.error("The temperature is the same all round the axis. Leave wavenumber out of [model].")
    if "radiation" in heat and tables.place.scope.units is None:
        raise (heat.place / "radiation").error(
            'Radiation needs absolute zero and the Stefan–Boltzmann constant. Put units = "m", "mm" or "in" on the '
            "first line, above every heading."
        )
    {"steady": _steady, "unsteady": _unsteady}.get(kind, _as_a_load)(heat, analysis)


def heat_steps(heat: Block, analysis: Block) -> int:
    """How many steps a history of heat takes."""
    return analysis.get("steps") or math.ceil(_end(analysis) / heat["dt"] * (1 - 1e-12))


def _end(analysis: Block) -> float:
    return analysis["times"][-1] if "times" in analysis else analysis["time"]


def _steady(heat: Block, analysis: Block) -> None:
    for key in filter(heat.__contains__, HISTORY):
        raise (heat.place / key).error('A steady temperature has no history. Remove this, or use type = "unsteady".')


def _unsteady(heat: Block, analysis: Block) -> None:
    for key in HISTORY:
        if key in heat and key in analysis:
            raise (heat.place / key).error("[analysis] has this too. Remove one of the two.")
        if key not in heat and key not in analysis:
            raise analysis.place.error(f"Add {key!r}, which cannot be left out.")
        heat[key] = analysis[key] = heat.get(key, analysis.get(key))


def _as_a_load(heat: Block, analysis: Block) -> None:
    if "reference" not in heat:
        raise heat.place.error("Add 'reference' to [heat]: the temperature at which the body has no stress.")
    if "tolerance" in analysis:
        raise (analysis.place / "tolerance").error(
            "This would refine the mesh for the stress, but not for the heat. Remove it, and run with --converge."
        )
    if not (missing := HISTORY.keys() - heat.keys()):
        if "time" not in analysis and "times" not in analysis:
            raise analysis.place.error("The heat has a history. Add the time at which its stress is wanted, as time.")
        if analysis.get("times", [_end(analysis)])[0] < 0:
            raise analysis.place.error("The history of heat starts at t = 0. Choose no time before that.")
        if _end(analysis) > _limits.STEPS * heat["dt"]:
            raise (heat.place / "dt").error(
                f"The steps to the last time pass the limit of {_limits.STEPS:,}. Raise dt."
            )
    elif len(missing) == 1:
        raise heat.place.error(
            f"A history needs {min(missing)} too. For a steady temperature, give neither dt nor start."
        )
