"""Numbers and parts of a case, in words."""

import math
from collections.abc import Mapping, Sequence
from pathlib import Path

from axifem.case._case import Case
from axifem.case._result_kinds import unit_of
from axifem.case.formulas._terms import Formula
from axifem.case.schema._joints import SIDES
from axifem.case.schema._values import Amount, Block

_OVER = {"harmonic": "largest amplitudes"} | dict.fromkeys(
    ("transient", "quasistatic", "unsteady"), "largest over the run"
)


def over_words(analysis: str) -> str:
    """Which of a result's many values the summary has; nothing if there is one."""
    return _OVER.get(analysis, "")


def numeral(value: float | None, digits: int = 5) -> str:
    """A number as it would be typed in a case file."""
    if value is None:
        return "-"
    mantissa, _, power = f"{value:.{digits - 1}e}".partition("e")
    if not power or -3 <= int(power) < min(digits, 5):
        return f"{value:z.{digits}g}"
    shift = int(power) % 3  # engineers read powers of a thousand
    return f"{float(mantissa) * 10**shift:.{digits}g}e{int(power) - shift}"


def with_unit(number: str, unit: str) -> str:
    return f"{number} {unit}" if unit else number


def measured(value: float, quantity: str, units: str | None, digits: int = 5) -> str:
    """A result, with its unit if the case has units."""
    return with_unit(numeral(value, digits), unit_of(quantity, units))


def rounded(value: float, scale: float) -> float:
    """Zero, if it is only the round-off of numbers of that size."""
    return value if abs(value) > 1e-9 * scale else 0.0


def place_words(r: float, z: float, units: str | None, size: float = 0.0) -> str:
    r, z = (rounded(x, max(size, abs(r), abs(z))) for x in (r, z))
    return f"r = {measured(r, 'r', units)}, z = {measured(z, 'z', units)}"


def error_words(error: float | None) -> str:
    """An estimated relative error, rounded up to two digits."""
    if error is None:
        return "-"
    if error < 1e-6:
        return "< 0.0001 %"
    step = 10.0 ** (math.floor(math.log10(100 * error)) - 1)
    return f"± {math.ceil(100 * error / step - 1e-9) * step:g} %"


def asked_modes(frequencies: Sequence[float], near: float) -> list[int]:
    """The indices of the modes that are not rigid, from the nearest to ``near``."""
    return sorted((i for i, each in enumerate(frequencies) if each > 0), key=lambda i: abs(frequencies[i] - near))


def headed(words: str, unit: str) -> str:
    """The head of a column, or the label of an axis."""
    return f"{words}, {unit}" if unit and words else words or unit


def values_words(parameters: Mapping[str, float]) -> str:
    return ", ".join(f"{name} = {written(value)}" for name, value in parameters.items())


def written(item: object) -> str:
    """A value of a case file."""
    match item:
        case Formula():
            return item.text + f" [{item.unit}]" * bool(item.unit)
        case Amount():
            return with_unit(numeral(item, 6), item.unit)
        case Path():
            return item.name
        case {"file": Path(name=name)}:
            return name
        case {"values": [_, _, *_] as values}:
            return f"a table of {len(values)} points, {written(min(values))} to {written(max(values))}"
        case {"values": [only]}:
            return written(only)
        case {"times": times}:
            return f"a table of {len(times)} points"
        case bool():
            return str(item).lower()
        case math.inf:
            return "rigid"
        case float():
            return numeral(item, 6)
        case tuple():
            return f"({', '.join(map(written, item))})"
        case list():
            return ", ".join(map(written, item))
    return str(item)


def settings(entry: Block, *without: str) -> str:
    return ", ".join(
        f"{key} = {_in_degrees(item) if key in ('sector', 'angle') else written(item)}"
        for key, item in entry.items()
        if key not in without
    )


def degrees(angle: float) -> str:
    return f"{round(math.degrees(angle), 1):zg}°"


def _in_degrees(angles: float | tuple[float, ...]) -> str:
    return " to ".join(f"{math.degrees(x):z.6g}°" for x in (angles if isinstance(angles, tuple) else [angles]))


def condition_words(kind: str, entry: Block) -> tuple[str, str, str]:
    """What a support or load is, where it acts, and its values."""
    if kind in SIDES:
        return kind, " and ".join(written(entry[side]) for side in SIDES[kind]), settings(entry, *SIDES[kind])
    values = settings(entry, "where", "region")
    if kind == "fix" and not entry.keys() & {"r", "z", "theta"}:
        values = "clamped"
    return kind, written(entry.get("where", entry.get("region", "the whole body"))), values


def analysis_words(case: Case) -> str:
    tolerance = case.analysis.get("tolerance")
    return (
        _kind_words(case)
        + _heat_words(case)
        + ", summed round the axis" * bool(case.summed)
        + ", about a preload" * case.has_preload
        + (f", to a tolerance of {numeral(100 * tolerance)} %" if tolerance else "")
    )


def _heat_words(case: Case) -> str:
    if case.of_heat or "heat" not in case.tables:
        return ""
    dt = case.tables["heat"].get("dt")
    return f", with unsteady heat in steps of {written(dt)}" if dt else ", with steady heat"


def _kind_words(case: Case) -> str:
    analysis, each = case.analysis, " of each wavenumber" * (len(case.wavenumbers) > 1)
    match analysis:
        case {"type": "transient", "steps": steps, "dt": dt}:
            scheme = analysis.get("scheme", {"type": "Newmark"})
            options = f" ({settings(scheme, 'type')})" if len(scheme) > 1 else ""
            return f"Transient analysis: {counted(steps, 'step')} of {written(dt)}, {scheme['type']}{options}"
        case {"type": "quasistatic", "times": times}:
            last = measured(times[-1], "time", case.units, 6)
            span = f"{len(times):,} times, {numeral(times[0], 6)} to {last}" if len(times) > 1 else f"t = {last}"
            return f"Quasistatic analysis: {span}"
        case {"type": "unsteady", "steps": steps, "dt": dt}:
            return f"Unsteady heat conduction: {counted(steps, 'step')} of {written(dt)}"
        case {"type": "modal", "count": count, "near": near} if near:
            return f"Modal analysis: {counted(count, 'mode')}{each} nearest {numeral(near, 6)} Hz"
        case {"type": "modal", "count": count}:
            return f"Modal analysis: lowest {counted(count, 'mode')}{each}"
        case {"type": "buckling"}:
            among = f" of wavenumber {numbers_words(analysis['wavenumbers'])}" if "wavenumbers" in analysis else ""
            return f"Linear buckling: lowest {counted(analysis.get('count', 1), 'mode')}{among}"
        case {"type": "campbell", "count": count, "speeds": speeds}:
            low, high = (numeral(speeds[i] * 60 / math.tau, 6) for i in (0, -1))
            span = f"{len(speeds):,} speeds, {low} to {high}" if len(speeds) > 1 else high
            return f"Campbell diagram: {counted(count, 'mode')} of wavenumber {case.wavenumbers[0]} at {span} rpm"
        case {"type": "harmonic", "frequencies": [only]}:
            return f"Harmonic response at {numeral(only, 6)} Hz"
        case {"type": "harmonic", "frequencies": sweep}:
            low, high = numeral(min(sweep), 6), numeral(max(sweep), 6)
            return f"Harmonic response: {len(sweep):,} frequencies, {low} to {high} Hz"
    words = "Steady heat conduction" if case.kind == "steady" else "Static analysis"
    return words + (f" at t = {written(analysis['time'])}" if "time" in analysis else "")


def numbers_words(numbers: Sequence[int]) -> str:
    """Wavenumbers, of which a long row in even steps is shortened."""
    if len(numbers) <= 8:
        return ", ".join(map(str, numbers)) or "none"
    low, high = min(numbers), max(numbers)
    return f"{low} to {high}" + f", {len(numbers)} of them" * (len(set(numbers)) <= high - low)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
