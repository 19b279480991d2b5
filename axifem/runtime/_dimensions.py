"""The systems of units, and the kinds of quantity with their unit in each. Imports nothing heavy."""

from typing import NamedTuple

from axifem.runtime._errors import unknown


class Dimension(NamedTuple):
    """Powers of the base quantities. ``angle`` tells rad/s from Hz, and counts for nothing else."""

    length: float = 0
    force: float = 0
    time: float = 0
    degree: float = 0
    angle: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return Dimension(*(round(ours + power * theirs, 9) for ours, theirs in zip(self, other, strict=True)))

    def fits(self, other: "Dimension") -> bool:
        return all(abs(ours - theirs) < 1e-6 for ours, theirs in zip(self[:-1], other[:-1], strict=True))


class System(NamedTuple):
    """Its base units in metres, newtons and kelvins. Time is in seconds."""

    length: float
    force: float
    degree: float
    zero: float  # of its scale of temperature, in kelvins

    def size(self, dimension: Dimension) -> float:
        """Its unit of this dimension, in SI units."""
        return self.length**dimension.length * self.force**dimension.force * self.degree**dimension.degree


SYSTEMS = {
    "m": System(1.0, 1.0, 1.0, 273.15),
    "mm": System(1e-3, 1.0, 1.0, 273.15),
    "in": System(0.0254, 4.4482216152605, 5 / 9, 459.67 * 5 / 9),
}


def system_named(units: object) -> System:
    if not isinstance(units, str) or units not in SYSTEMS:
        raise unknown("system of units", units, SYSTEMS)
    return SYSTEMS[units]


class Kind(NamedTuple):
    """What a key or a result is."""

    words: str
    dimension: Dimension
    labels: tuple[str, ...]  # its unit in each system, or one for all

    def unit(self, units: str | None) -> str:
        """Its unit in a system; nothing without one."""
        return "" if units is None else self.labels[list(SYSTEMS).index(units) % len(self.labels)]


KINDS: list[Kind] = []


def _kind(words: str, labels: str, **powers: float) -> Kind:
    KINDS.append(Kind(words, Dimension(**powers), tuple(labels.split("|"))))
    return KINDS[-1]


PURE = _kind("a pure number", "")
ANGLE = _kind("an angle", "rad", angle=1)
LENGTH = _kind("a length", "m|mm|in", length=1)
TIME = _kind("a time", "s", time=1)
FREQUENCY = _kind("a frequency", "Hz", time=-1)
ANGULAR_SPEED = _kind("an angular speed", "rad/s", time=-1, angle=1)
RATE = _kind("a rate", "1/s", time=-1)
VELOCITY = _kind("a velocity", "m/s|mm/s|in/s", length=1, time=-1)
ACCELERATION = _kind("an acceleration", "m/s²|mm/s²|in/s²", length=1, time=-2)
AREA = _kind("an area", "m²|mm²|in²", length=2)
MASS = _kind("a mass", "kg|t|lbf s²/in", force=1, length=-1, time=2)
DENSITY = _kind("a density", "kg/m³|t/mm³|lbf s²/in⁴", force=1, length=-4, time=2)
INERTIA = _kind("a moment of inertia", "kg m²|t mm²|lbf s² in", force=1, length=1, time=2)
FORCE = _kind("a force", "N|N|lbf", force=1)
MOMENT = _kind("a moment", "N m|N mm|lbf in", force=1, length=1)
TILT_STIFFNESS = _kind("a moment per angle", "N m/rad|N mm/rad|lbf in/rad", force=1, length=1, angle=-1)
ENERGY = _kind("an energy", "J|mJ|lbf in", force=1, length=1)
STRESS = _kind("a stress or a pressure", "Pa|MPa|psi", force=1, length=-2)
STIFFNESS = _kind("a force per length", "N/m|N/mm|lbf/in", force=1, length=-1)
FORCE_PER_VOLUME = _kind("a force per volume", "N/m³|N/mm³|lbf/in³", force=1, length=-3)
TEMPERATURE = _kind("a temperature", "°C|°C|°F", degree=1)
RISE = _kind("a rise in temperature", "K|K|°F", degree=1)
EXPANSION = _kind("a strain per degree", "1/K|1/K|1/°F", degree=-1)
POWER = _kind("a power", "W|mW|lbf in/s", force=1, length=1, time=-1)
HEAT_FLUX = _kind("a power per area", "W/m²|mW/mm²|lbf/(in s)", force=1, length=-1, time=-1)
HEAT_SOURCE = _kind("a power per volume", "W/m³|mW/mm³|lbf/(in² s)", force=1, length=-2, time=-1)
CONDUCTIVITY = _kind("a conductivity", "W/(m K)|mW/(mm K)|lbf/(s °F)", force=1, time=-1, degree=-1)
SPECIFIC_HEAT = _kind("a specific heat", "J/(kg K)|mJ/(t K)|in²/(s² °F)", length=2, time=-2, degree=-1)
CONVECTION = _kind("a film coefficient", "W/(m² K)|mW/(mm² K)|lbf/(in s °F)", force=1, length=-1, time=-1, degree=-1)


def kind_with(dimension: Dimension) -> Kind | None:
    """The most usual kind of this dimension."""
    fitting = [kind for kind in KINDS if kind.dimension.fits(dimension)]
    return min(fitting, key=lambda kind: kind.dimension != dimension, default=None)
