"""Questioning a value that no real material or fluid has, which is nearly always a slip in the units."""

import math

import numpy as np

from axifem.case.formulas._meaning import sample
from axifem.case.schema._values import Amount, Block
from axifem.runtime._dimensions import CONVECTION, DENSITY, SPECIFIC_HEAT, STRESS, SYSTEMS, Kind
from axifem.runtime._errors import warn

_MODULI = (300.0, 1.3e12)  # in Pa: a soft gel, and diamond
_DENSITIES = (0.1, 23_000.0)  # in kg/m³: an aerogel, and osmium
_SPECIFIC_HEATS = (0.01, 1e6)  # in J/(kg K): a metal near absolute zero, and a latent heat in a narrow range
_FILM = 5e5  # in W/(m² K), above that of steam that condenses in drops
_EXAMPLES = {DENSITY: "7850 kg/m^3", STRESS: "210 GPa", SPECIFIC_HEAT: "480 J/(kg K)", CONVECTION: "5000 W/(m^2 K)"}
_METAL, _SOFTEST_METAL = 5000.0, 1e9  # what is denser than this is stiffer than that
_FASTEST = 25_000.0  # in m/s, above the speed of sound in diamond and along carbon fibres


def question_material(entry: Block, units: str, centres: np.ndarray) -> None:
    """A formula is judged by its median at these points."""

    def in_si(key: str, kind: Kind) -> float:
        given = entry[key]
        values = (
            given["values"] if isinstance(given, Block) else sample(given, {"r": centres[:, 0], "z": centres[:, 1]})
        )
        return float(np.median(values)) * SYSTEMS[units].size(kind.dimension)

    def question(key: str, kind: Kind, doubt: str) -> None:
        _question(entry, key, kind, units, doubt)

    capacity = in_si("specific_heat", SPECIFIC_HEAT) if "specific_heat" in entry else 0.0
    if capacity > 0 and not _SPECIFIC_HEATS[0] <= capacity <= _SPECIFIC_HEATS[1]:
        question("specific_heat", SPECIFIC_HEAT, f"No real material has a specific heat of {capacity:.3g} J/(kg K).")
    moduli = {key: in_si(key, STRESS) for key in entry if key == "E" or key.startswith(("E_", "G_"))}
    odd = [key for key, modulus in moduli.items() if modulus > 0 and not _MODULI[0] <= modulus <= _MODULI[1]]
    for key in odd[:1]:
        question(key, STRESS, f"No real material has a modulus of {moduli[key] / 1e9:.3g} GPa.")
    if "density" not in entry or not (density := in_si("density", DENSITY)) > 0:
        return
    if not _DENSITIES[0] <= density <= _DENSITIES[1]:
        question("density", DENSITY, f"No real material has a density of {density:.3g} kg/m³.")
    elif moduli and not odd and (stiffest := moduli[key := max(moduli, key=moduli.__getitem__)]) > 0:
        both = f"No real material has both a modulus of {stiffest / 1e9:.3g} GPa and a density of {density:.4g} kg/m³."
        if math.sqrt(stiffest / density) > _FASTEST:
            question("density", DENSITY, both)
        elif density > _METAL and stiffest < _SOFTEST_METAL:
            question(key, STRESS, both)


def question_film(entry: Block, units: str) -> None:
    """A huge h may be meant, to hold a temperature. So only a bare number that would be usual in SI is questioned."""
    given, size = entry["h"], SYSTEMS[units].size(CONVECTION.dimension)
    for h in given.get("values", ()) if isinstance(given, Block) else [given]:
        if isinstance(h, Amount) and not h.stated and h <= _FILM < h * size:
            _question(
                entry, "h", CONVECTION, units, f"No real fluid has a film coefficient of {h * size:.3g} W/(m² K)."
            )
            return


def _question(entry: Block, key: str, kind: Kind, units: str, doubt: str) -> None:
    warn(
        f'{entry.place / key}: {doubt} With units = "{units}", a bare number here is in {kind.unit(units)}. Check '
        f'it, or write it with its unit, as in "{_EXAMPLES[kind]}".'
    )
