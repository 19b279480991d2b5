"""Questioning a modulus or a density that no real material has, which is nearly always a slip in the units."""

import math

import numpy as np

from axifem.case.formulas._meaning import sample
from axifem.case.schema._values import Block
from axifem.runtime._dimensions import DENSITY, STRESS, SYSTEMS, Kind
from axifem.runtime._errors import warn

_MODULI = (300.0, 1.3e12)  # in Pa: a soft gel, and diamond
_DENSITIES = (0.1, 23_000.0)  # in kg/m³: an aerogel, and osmium
_METAL, _SOFTEST_METAL = 5000.0, 1e9  # what is denser than this is stiffer than that
_FASTEST = 25_000.0  # in m/s, above the speed of sound in diamond and along carbon fibres


def question_material(entry: Block, units: str, centres: np.ndarray) -> None:
    """A formula is judged by its median at these points."""

    def in_si(key: str, kind: Kind) -> float:
        values = sample(entry[key], {"r": centres[:, 0], "z": centres[:, 1]})
        return float(np.median(values)) * SYSTEMS[units].size(kind.dimension)

    def question(key: str, kind: Kind, doubt: str) -> None:
        example = '"7850 kg/m^3"' if kind is DENSITY else '"210 GPa"'
        warn(
            f'{entry.place / key}: {doubt} With units = "{units}", a bare number here is in {kind.unit(units)}. Check '
            f"it, or write it with its unit, as in {example}."
        )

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
