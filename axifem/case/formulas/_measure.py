"""What is known of a value's dimension, how that passes through arithmetic, and whether it suits a key.

A bare number is in the case's system, but may be of any dimension. So only what the stated units prove is refused.
"""

import math
from dataclasses import dataclass, replace

from axifem.runtime import _dimensions as d
from axifem.runtime._dimensions import SYSTEMS, Dimension, Kind, kind_with
from axifem.runtime._errors import AxifemError

_NONE = Dimension()


@dataclass(frozen=True)
class Measure:
    dimension: Dimension = _NONE
    stated: bool = False  # whether a unit was written
    sure: bool = True  # not once a bare parameter has entered
    scaled: bool = False  # whether it has a bare number as a factor
    varying: bool = False  # whether it depends on r, z or t
    zeros: frozenset[float] = frozenset()  # of the scales of temperature in it, in kelvins
    rate: bool = False  # whether a frequency or an angular speed has entered
    lone: bool = False  # whether it is one quantity, with no arithmetic
    cycles: bool = False  # whether that surely counts whole turns

    @property
    def definite(self) -> bool:
        """A bare factor may have a dimension of its own, as in p * t / 0.01 or in 5 * a / b."""
        hidden = self.scaled and (self.varying or self.dimension.fits(_NONE))
        return self.sure and (self.stated or self.varying) and not hidden

    @property
    def words(self) -> str:
        kind = kind_with(self.dimension)
        powers = (
            f"{base}^{x:g}" for base, x in zip(("length", "force", "time", "degree"), self.dimension, strict=False) if x
        )
        return kind.words if kind else f"a quantity in {' '.join(powers)}"


LITERAL = Measure(scaled=True)
BARE = Measure(sure=False)
PI = Measure(d.ANGLE.dimension, scaled=True)  # as half a turn, it shows that 2 * pi * f is in rad/s
VARIABLES = {
    name: Measure(kind.dimension, varying=True)
    for name, kind in (("r", d.LENGTH), ("z", d.LENGTH), ("theta", d.ANGLE), ("t", d.TIME))
}


def product(left: Measure, right: Measure, power: float = 1) -> Measure:
    """Of ``left`` times ``right`` to a power."""
    return Measure(
        left.dimension.times(right.dimension, power),
        stated=left.stated or right.stated,
        sure=left.sure and right.sure,
        scaled=left.scaled or right.scaled,
        varying=left.varying or right.varying,
        zeros=left.zeros | right.zeros,
        rate=left.rate or right.rate,
    )


def alike(left: Measure, right: Measure, units: str | None) -> Measure:
    """Of a sum, or of either of two values."""
    both = product(left, right)
    if both.stated and left.definite and right.definite and not left.dimension.fits(right.dimension):
        raise AxifemError(f"It adds or compares {left.words} and {right.words}. Check the units.")
    rates = [each.dimension for each in (left, right) if each.rate and each.dimension.fits(d.RATE.dimension)]
    if len(set(rates)) > 1:
        raise AxifemError("It adds or compares a frequency and an angular speed. Give both in one unit.")
    zeros = both.zeros
    if zeros and units is not None and not (left.stated and right.stated):  # a bare one is on the system's scale
        zeros |= {SYSTEMS[units].zero}
    if any(each.dimension.fits(d.RISE.dimension) for each in (left, right)) and not one_scale(zeros):
        raise AxifemError(
            "It mixes scales of temperature, so a rise cannot be told from a temperature. Write all on one scale, "
            "or a rise as delta_degC or delta_degF."
        )
    lead = max(left, right, key=lambda each: (each.definite and each.stated, each.rate, each.definite))
    plain = not (both.stated or both.varying) and both.sure
    sure = plain or (lead.definite and (both.stated or (left.definite and right.definite)))
    scaled = plain or (lead.scaled and not sure)
    return replace(both, dimension=lead.dimension, sure=sure, scaled=scaled, zeros=zeros)


def one_scale(zeros: frozenset[float]) -> bool:
    return max(zeros, default=0) - min(zeros, default=0) < 1e-6


def pure(name: str, argument: Measure) -> Measure:
    """Of a function that takes a pure number, and gives one."""
    if argument.stated and argument.definite and not argument.dimension.fits(_NONE):
        raise AxifemError(f"{name} needs a pure number, not {argument.words}. Divide it by one of its kind.")
    if name in ("sin", "cos") and argument.rate and argument.dimension.fits(_NONE) and argument.dimension.angle != 1:
        raise AxifemError(f"{name} takes radians: 2 * pi * f * t for f in Hz, and omega * t for omega in rpm or rad/s.")
    return LITERAL


def conversion(measure: Measure, kind: Kind, units: str | None) -> tuple[float, float]:
    """The factor and the offset that make a value one of this kind."""
    if not measure.stated:
        return 1.0, 0.0
    angular = kind in (d.ANGLE, d.FREQUENCY, d.ANGULAR_SPEED, d.RATE) or kind.dimension.angle == measure.dimension.angle
    turned = measure.lone and measure.dimension.angle and not angular
    if measure.definite and (turned or not measure.dimension.fits(kind.dimension)):
        raise AxifemError(_mismatch(measure, kind, units))
    if kind is d.TEMPERATURE and measure.dimension.fits(kind.dimension) and units is not None:
        if measure.lone and not measure.zeros:
            raise AxifemError("This must be a temperature, not a rise. Give it in °C, °F or K.")
        return 1.0, (max(measure.zeros, default=SYSTEMS[units].zero) - SYSTEMS[units].zero) / SYSTEMS[units].degree
    turns = kind.dimension.angle - measure.dimension.angle
    if kind not in (d.FREQUENCY, d.ANGULAR_SPEED) or not measure.rate or not turns:
        return 1.0, 0.0
    if measure.lone and (measure.cycles or turns == -1):
        return math.tau**turns, 0.0
    raise AxifemError(
        f"This must be {kind.words}, in {kind.labels[0]}, and it is unclear whether turns or radians are meant. Give "
        "one value in Hz, rpm or rad/s. In a formula, write 2 * pi * f for rad/s, and omega / (2 * pi) for Hz."
    )


def _mismatch(measure: Measure, kind: Kind, units: str | None) -> str:
    wanted = kind.words + (f", such as one in {unit}" if (unit := kind.unit(units or "m")) else "")
    hint = "" if measure.lone else " In a formula with units, give one to each number that has a dimension."
    if measure.dimension.times(d.ACCELERATION.dimension).fits(kind.dimension):
        hint = " For a force, write lbf or kgf: lb and kg are masses."
    if kind is d.ACCELERATION and measure.dimension.fits(d.MASS.dimension):
        hint = " g is the gram; write g0 for standard gravity."
    return f"This must be {wanted}, but it is {measure.words}.{hint}"
