"""Text with a unit. pint knows each word; the products and powers are read here, so that no text reaches its parser."""

import functools
import math
import re
from collections.abc import Collection
from typing import TYPE_CHECKING, NamedTuple, cast

from axifem.runtime._dimensions import Dimension, system_named
from axifem.runtime._errors import AxifemError

if TYPE_CHECKING:
    import pint

NUMBER = r"(?:\d[\d_]*+\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?+"
_LONGEST, _HIGHEST_POWER, _MOST_FACTORS = 200, 9, 12
_JOINT = re.compile(r"\s*+(/|\*(?!\*)|[·⋅]|(?<=\S)-(?=[^\W\d]))?\s*+")
_WORD = re.compile(r"Δ?(?:[°º]\s?|deg\s)[CFKR]\b|[°º%‰℃℉]|g0|[A-Za-zµμÅΔ_]{1,40}+")
_POWER = re.compile(r"\s*(?:\^|\*\*)\s*([-+]?[\d.]++|\([-+]?[\d.]++\))|(-?\d)(?![\d.])|(⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)")
_SUPERSCRIPTS = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "-0123456789", "()")
_PER = re.compile(r"\s*(?:1\s*)?(?=/\s*(?:[°º]|deg|(?:K|s|min)\b))")  # as in 12e-6 1/K
_SPELLINGS = {  # what engineers mean, where pint has another meaning or none
    **{f"{prefix}N{length}": f"{prefix}N {length}" for prefix in ("", "k", "M") for length in ("m", "mm", "cm")},
    **{"mK": "m K", "mmK": "mm K", "kgK": "kg K", "mil": "thou", "mils": "thou", "Msi": "Mpsi", "kp": "kgf"},
    **{"barg": "bar", "bara": "bar", "psig": "psi", "psia": "psi", "RPM": "rpm", "rev": "turn", "U": "turn"},
    **{"°": "deg", "º": "deg", "%": "percent", "‰": "permille", "℃": "degC", "℉": "degF", "C": "degC", "F": "degF"},
    **{"degK": "K", "ΔdegK": "delta_degC", "ΔK": "delta_degC", "ΔdegC": "delta_degC", "ΔdegF": "delta_degF"},
}
_UNCLEAR = ("ton", "tons", "pi")
_USUAL = "mm cm m km in ft Pa kPa MPa GPa bar psi ksi N kN MN lbf kg Hz kHz MHz rpm W kW J kJ K s ms Nm kNm Nmm"


class Unit(NamedTuple):
    size: float  # in SI units
    dimension: Dimension
    zero: float | None = None  # of a scale of temperature, in kelvins
    cycles: bool = False  # whether it surely counts whole turns, as Hz and 1/min do


def convert(quantity: str, *, units: str) -> float:
    """A quantity as a plain number in a system of units.

    Time is in seconds and angles are in radians, so "50 Hz" gives 50 and "60 rpm" gives 2π. Degrees alone are a
    temperature; write a rise as "10 delta_degC" or "18 delta_degF".

    Args:
        quantity: A number and its unit, such as "7.85 g/cm³".
        units: "m" for m, N, Pa, kg and °C; "mm" for mm, N, MPa, t and °C; or "in" for in, lbf, psi and °F.

    >>> ax.convert("210 GPa", units="mm"), ax.convert("100 °C", units="in")
    (210000.0, 212.0)
    """
    system = system_named(units)
    number, unit = split(quantity)
    shift = 0.0 if unit.zero is None else unit.zero - system.zero
    return tidy((number * unit.size + shift) / system.size(unit.dimension))


def split(quantity: object) -> tuple[float, Unit]:
    """The number, 1 if there is none, and the unit of a text that holds nothing else."""
    if not isinstance(quantity, str) or not quantity.strip() or len(quantity) > _LONGEST:
        raise AxifemError(f'Give a number and its unit as text, such as "210 GPa", not {repr(quantity)[:60]}.')
    text = quantity.replace("−", "-").strip()
    found = re.match(rf"[-+]?{NUMBER}", text)
    start = found.end() if found else 0
    unit, end = read_unit(text, start)
    if end < len(text):
        raise AxifemError(f"Cannot read {quantity!r}. {no_unit(text[end:])}")
    number = float(found[0].replace("_", "")) if found else 1.0
    if not math.isfinite(number * unit.size):
        raise AxifemError(f"{quantity!r} is too large to be a number. Check its exponent.")
    return number, unit


def tidy(value: float) -> float:
    """Without the round-off of a conversion."""
    return float(f"{value:.15g}")


def no_unit(rest: str) -> str:
    """What to say of text that was to be a unit."""
    word = _WORD.match(rest.lstrip(" /*("))
    if word is None:
        return 'Write one number, with a decimal point, and then its unit, as in "7.85 g/cm^3".'
    if word[0] in _UNCLEAR[:2]:
        return "A ton may be one of several. Write t, short_ton or long_ton for a mass, and tf or kip for a force."
    close = [each for each in _USUAL.split() if each.lower() == word[0].lower() and each != word[0]]
    return f"There is no unit {word[0]!r}." + (f" Did you mean {close[0]!r}?" if close else "")


def read_unit(text: str, start: int, names: Collection[str] = (), variables: Collection[str] = ()) -> tuple[Unit, int]:
    """The unit that begins at ``start``, and where it ends: at ``start`` if there is none.

    It ends before any of the ``variables``, and before any of the ``names`` that an operator sets apart.
    """
    per = _PER.match(text, start)
    factors, end = _factors(text, per.end() if per else start, names, variables, divides=bool(per))
    if not factors:
        return Unit(1.0, Dimension()), start
    if len(factors) == 1 and factors[0][1] == 1:
        return factors[0][0], end
    size, dimension = 1.0, Dimension()
    for unit, power in factors:
        if abs(power) > _HIGHEST_POWER or len(factors) > _MOST_FACTORS:
            raise AxifemError(f"A unit has at most {_MOST_FACTORS} factors, with powers up to {_HIGHEST_POWER}.")
        if abs(math.log10(size) + power * math.log10(unit.size)) > 100 or abs(power * math.log10(unit.size)) > 200:
            raise AxifemError("The unit is too large or too small to be meant. Check its powers.")
        size, dimension = size * unit.size**power, dimension.times(unit.dimension, power)
    return Unit(size, dimension, cycles="min" in text[start:end]), end


def _factors(
    text: str,
    end: int,
    names: Collection[str],
    variables: Collection[str],
    *,
    divides: bool = False,
    inner: bool = False,
) -> tuple[list[tuple[Unit, float]], int]:
    """All that follows a stroke divides, up to the next *, so that W/m K is W/(m K)."""
    factors: list[tuple[Unit, float]] = []
    sign = 1
    while len(factors) <= _MOST_FACTORS and (joint := _JOINT.match(text, end)):
        if joint[1] and not factors and not divides:
            break
        sign, at = {"/": -1, "*": 1}.get(joint[1], sign), joint.end()
        if text.startswith("(", at) and factors and not inner:
            found, after = _factors(text, at + 1, names if joint[0] != "/" else (), variables, inner=True)
            if not found or not text.startswith(")", after):
                break
            after += 1
        elif word := _WORD.match(text, at):
            whole = re.compile(r"\w*").match(text, at)
            name, after = whole[0] if whole else "", word.end()
            apart = inner or (joint[1] is not None and (joint[0] != "/" or not factors))
            if name in variables or (name in names and apart) or re.match(r"\s*\(", text[after:]):
                break
            if not (found := [(unit, 1.0) for unit in _spelt(word[0])]):
                break
        else:
            break
        exponent = 1.0
        if power := _POWER.match(text, after):
            try:
                exponent, after = float((power[1] or power[2] or power[3]).translate(_SUPERSCRIPTS)), power.end()
            except ValueError:
                break
        kept = len(found) - 1 if text[at] != "(" else 0  # the power in Nmm2 is that of mm alone
        factors += [(unit, sign * own * (exponent if i >= kept else 1)) for i, (unit, own) in enumerate(found)]
        end = after
    return factors, end


@functools.lru_cache(maxsize=1000)
def _spelt(word: str) -> tuple[Unit, ...]:
    """The units that a word stands for; none if it is no unit of mechanics or heat."""
    word = re.sub(r"(?:[°º]\s?|deg\s)(?=[CFKR])", "deg", word).replace("μ", "µ")
    units = [] if word in _UNCLEAR else [_known(each) for each in _SPELLINGS.get(word, word).split()]
    return tuple(unit for unit in units if unit is not None)


def _known(word: str) -> Unit | None:
    import pint

    registry = _registry()
    try:
        name = registry.get_name(word)
        offset = name in ("degree_Celsius", "degree_Fahrenheit")
        root = registry.Quantity(
            1.0, pint.util.UnitsContainer({f"delta_{name}" if offset else name: 1})
        ).to_root_units()
    except (pint.PintError, KeyError):
        return None
    powers = cast("dict[str, float]", dict(root.unit_items()))
    mass, length, time, degree, angle = (powers.pop(x, 0) for x in ("gram", "meter", "second", "kelvin", "radian"))
    if powers or not root.magnitude > 0:
        return None
    dimension, zero = Dimension(length - mass, mass, time + 2 * mass, degree, angle), None
    if dimension == Dimension(degree=1) and not name.startswith("delta_"):
        zero = registry.Quantity(0.0, name).m_as("kelvin")
    return Unit(root.magnitude * 1e-3**mass, dimension, zero, name.endswith("hertz"))


@functools.cache
def _registry() -> "pint.UnitRegistry":
    """Filled after it is made, which skips working out all of its thousand units in advance."""
    from importlib import resources

    import pint

    registry: pint.UnitRegistry = pint.UnitRegistry(None)
    with resources.as_file(resources.files("pint") / "default_en.txt") as definitions:
        registry.load_definitions(definitions)
    return registry
