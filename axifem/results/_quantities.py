"""The fields that a picture can show, by name."""

from dataclasses import dataclass

from axifem.results._tensors import SINE_TENSOR, SINE_VECTOR
from axifem.runtime._errors import unknown

MOTIONS = ("displacement", "velocity", "acceleration")  # by their order in time


@dataclass(frozen=True)
class Quantity:
    """One component, or the size, of an array of ``Fields``."""

    source: str  # the attribute of Fields
    component: int | None  # None for the length of a vector, or the von Mises stress
    words: str
    symbol: str  # in matplotlib's mathtext
    sine: bool = False  # whether it goes with sin nθ
    measure: str = ""  # a principal stress or Tresca's, in place of von Mises


_VECTOR = {"r": "Radial", "z": "Axial", "theta": "Circumferential"}
_TENSOR = {"rr": "Radial", "zz": "Axial", "tt": "Hoop", "rz": "Shear", "rt": "Shear", "zt": "Shear"}


def _quantities() -> dict[str, Quantity]:
    table = {}
    for letter, source in (("u", "displacement"), ("v", "velocity"), ("a", "acceleration")):
        for index, (axis, adjective) in enumerate(_VECTOR.items()):
            symbol = f"${letter}_{axis.replace('theta', 'θ')}$"
            table[f"{letter}_{axis}"] = Quantity(source, index, f"{adjective} {source}", symbol, SINE_VECTOR[index])
        table[source] = Quantity(source, None, source.capitalize(), f"$|{letter}|$")
    for letter, source in (("σ", "stress"), ("ε", "strain")):
        for index, (axes, adjective) in enumerate(_TENSOR.items()):
            symbol = f"${letter}_{{{axes.replace('t', 'θ')}}}$"
            table[f"{source}_{axes}"] = Quantity(source, index, f"{adjective} {source}", symbol, SINE_TENSOR[index])
    table["von_mises"] = Quantity("stress", None, "Von Mises stress", "")
    for index, words in enumerate(("Largest", "Middle", "Least"), start=1):
        name = f"principal_{index}"
        table[name] = Quantity("stress", None, f"{words} principal stress", f"$σ_{index}$", measure=name)
    table["tresca"] = Quantity("stress", None, "Tresca stress", "", measure="tresca")
    table["temperature"] = Quantity("temperature", 0, "Temperature", "$T$")
    for index, axis in enumerate("rz"):
        table[f"flux_{axis}"] = Quantity("flux", index, f"{_VECTOR[axis]} heat flux", f"$q_{axis}$")
    table["flux"] = Quantity("flux", None, "Heat flux", "$|q|$")
    table["region"] = Quantity("region", None, "Regions", "")
    return table


QUANTITIES = _quantities()
FIELD_NAMES = tuple(QUANTITIES)


def check_field(name: object) -> Quantity:
    """The quantity of this name. An unknown name is refused, with the nearest known one."""
    if not isinstance(name, str) or name not in QUANTITIES:
        raise unknown("field", name, FIELD_NAMES)
    return QUANTITIES[name]
