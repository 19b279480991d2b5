"""The words on a picture."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from axifem.results._instant import Instant
from axifem.results._quantities import Quantity
from axifem.results.around._scan import Crest, ceiling_of, crests, highest


class Labels(NamedTuple):
    """The units of a picture, where they are known."""

    value: str = ""
    length: str = ""
    time: str = ""


NO_LABELS = Labels()


def moment(instant: Instant, *, cycle: bool = False, labels: Labels = NO_LABELS) -> str:
    """The wavenumber, and the time or the frequency and phase."""
    fields = instant.fields
    words = [f"n = {fields.wavenumber}"] if fields.wavenumber else []
    if fields.frequency is not None:
        words.append(f"{fields.frequency:.6g} Hz")
        if cycle or instant.envelope:
            words.append(f"phase {np.degrees(instant.phase):z.0f}°".replace("-", "−"))
    elif fields.velocity is not None or fields.time:
        words.append(f"t = {figure(fields.time, 6)} {labels.time}".rstrip())
    return ",  ".join(words)


def distortion(scale: float, factors: np.ndarray) -> list[str]:
    """How the shape drawn differs from the true one."""
    words = {0.0: "undeformed", 1.0: "displacement to scale"}.get(scale, f"displacement × {figure(scale, 6)}")
    return [words, *(f"{axis} stretched × {by:g}" for axis, by in zip("rz", factors, strict=True) if by != 1)]


def extremes(
    instants: Sequence[Instant],
    quantity: Quantity,
    *,
    both_signs: bool,
    labels: Labels = NO_LABELS,
    whole: bool = False,
) -> str:
    """The lowest and highest values of all instants, and where they are. ``both_signs`` is for a factor of cos nθ.

    With ``whole`` they are those of the whole body of a sum, and not of its section.
    """
    if quantity.source == "region":
        return ""
    values = np.array([instant.on_section(quantity) for instant in instants])
    points = instants[0].fields.grid.points
    points = np.where(np.abs(points) < 1e-9 * np.ptp(points, axis=0), 0.0, points)
    digits = 4 + np.log10(np.abs(points).max(axis=0) / np.ptp(points, axis=0)).clip(0).astype(int)

    def amount(value: float) -> str:
        return f"{figure(value)} {labels.value}".rstrip()

    if np.ptp(values) <= 1e-7 * np.abs(values).max() and not (both_signs or whole):
        return f"{amount(values.flat[0])} everywhere"

    def at(index: np.intp | int) -> str:
        return f"at ({', '.join(map(figure, points[index % len(points)], digits))}) {labels.length}".rstrip()

    if whole:
        signed = quantity.component is not None or quantity.measure.startswith("principal")
        found = {sign: max(_crest(each, quantity, sign) for each in instants) for sign in ((-1, 1) if signed else (1,))}
        return "     ".join(
            f"{'max' if sign > 0 else 'min'} {amount(sign * size)} {at(point)}, {degrees(angle)}"
            for sign, (size, point, angle) in found.items()
        )
    if both_signs:
        return f"peak ±{amount(np.abs(values).max())} {at(np.abs(values).argmax())}"
    return f"min {amount(values.min())} {at(values.argmin())}     max {amount(values.max())} {at(values.argmax())}"


def _crest(instant: Instant, quantity: Quantity, sign: int) -> Crest:
    around = instant.fields.around
    assert around is not None
    table, ceiling = around.tables[quantity.source], ceiling_of(quantity, either_sign=True)
    return highest(crests(around.waves, table, lambda array: sign * instant.value(quantity, array), ceiling))


def degrees(angle: float) -> str:
    """An angle, from above −180° to 180°."""
    return f"{figure(180 - (180 - round(float(np.degrees(angle)), 1)) % 360)}°"


def figure(value: float, digits: int = 4) -> str:
    """A number, as short as it can be written."""
    mantissa, _, power = f"{value:z.{digits}g}".partition("e")
    return (f"{mantissa}e{int(power)}" if power else mantissa).replace("-", "−")
