"""What kind of quantity each result is, by its name in probes.csv or in summary.json."""

import re

from axifem.runtime import _dimensions as d
from axifem.runtime._dimensions import Kind

_KINDS = {  # the first that fits counts
    r".*_phase|(.*_)?angle": d.ANGLE,
    r"[rz]|(max|min)_.*_[rz]|u_(r|z|theta)|(max_)?displacement": d.LENGTH,
    r"v_(r|z|theta)|velocity": d.VELOCITY,
    r"a_(r|z|theta)|acceleration": d.ACCELERATION,
    r"kinetic|strain|.*_energy": d.ENERGY,
    r"strain_.*|utilisation": d.PURE,
    r"(.*_)?stress.*|.*von_mises.*|.*tresca.*|.*principal_\d|[rzt][rzt]": d.STRESS,
    r"peak|(.*_)?pressure|total_(start|end)|membrane_plus_bending_(start|end)": d.STRESS,
    r"force_.|(normal_)?force": d.FORCE,
    r"(max_)?(gap|slip)": d.LENGTH,
    r"(.*_)?area": d.AREA,
    r"(max_|min_)?temperature": d.TEMPERATURE,
    r"flux(_[rz])?": d.HEAT_FLUX,
    r"flow|heat_(inflow|source|stored|imbalance)": d.POWER,
    r"torque|moment.*": d.MOMENT,
    r"time|between": d.TIME,
    r"(rotating_)?frequency|frequencies|near": d.FREQUENCY,
    r"speeds?": d.ANGULAR_SPEED,
    r"(effective_)?mass": d.MASS,
    r"effective_inertia": d.INERTIA,
}


def kind_of(quantity: str) -> Kind | None:
    return next((kind for names, kind in _KINDS.items() if re.fullmatch(names, quantity)), None)


def unit_of(quantity: str, units: str | None) -> str:
    """Its unit in a system; nothing without one."""
    return kind.unit(units) if (kind := kind_of(quantity)) else ""


def unit_in_a_mode(quantity: str, units: str | None) -> str:
    """A mode has unit mass, so its displacement is one over the root of a mass."""
    kind, mass = kind_of(quantity), d.MASS.unit(units)
    if kind is None or not mass:
        return ""
    root = f"√({mass})" if " " in mass else f"√{mass}"
    return f"1/{root}" if kind == d.LENGTH else f"{kind.unit(units) or 1}/({d.LENGTH.unit(units)} {root})"


def kind_of_result(path: str) -> Kind | None:
    """Of a place in summary.json, such as peaks.von_mises.value."""
    words = [word for word in path.split(".") if not re.fullmatch(r"-?\d+|value", word)] or [""]
    if words[0] == "when":
        return None
    by_region = words[:2] == ["peaks", "von_mises_by_region"] and path.endswith(".value")
    return d.STRESS if by_region else kind_of(words[-1])
