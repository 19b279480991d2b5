"""The lines through the wall: their columns of probes.csv, their part of the summary, and their checks."""

from collections.abc import Iterator

import numpy as np

from axifem.case._case import Case
from axifem.case.schema._lines import LIMITS, arguments_of
from axifem.case.schema._values import Block
from axifem.report._content import Summary
from axifem.results._history import AXES, Column, History, Row
from axifem.results._linearize import Linearized
from axifem.results._principal import MEASURES, principal, tresca
from axifem.results._stress_range import stress_range
from axifem.results._tensors import Stress, largest_von_mises
from axifem.state._state import State

_FACES = ("membrane_plus_bending_start", "membrane_plus_bending_end")
_TOTALS = ("total_start", "total_end")


def linearized(state: State, line: Block, angle: float | None = None) -> Linearized:
    with line.place.blamed():
        return state.linearize(**arguments_of(line), angle=line.get("angle", angle))


def shown_angle(case: Case, state: State, line: Block) -> float | None:
    """That at which a line's components are given: its own, or in a sum the worst."""
    if "angle" in line or not case.summed:
        return line.get("angle")
    from axifem.run._summed import worst_angle

    return worst_angle(state, linearized(state, line))


def measures_of(tensors: np.ndarray, wavenumber: int) -> dict[str, list[float]]:
    """The principal stresses and Tresca's of (count, 6) components."""
    three = principal(tensors, wavenumber).T
    widest = tresca(tensors, wavenumber) if wavenumber or np.iscomplexobj(tensors) else three[0] - three[2]
    return dict(zip(MEASURES, [*three.tolist(), widest.tolist()], strict=True))


def line_cells(case: Case, state: State, wavenumber: int) -> tuple[Row, Row]:
    """The von Mises stresses, and the further columns."""
    parts = {
        (name, part): tensor
        for name, line in case.tables.get("linearize", {}).items()
        for part, tensor in _parts(linearized(state, line)).items()
    }
    if not parts:
        return {}, {}
    usual = {Column(f"{part}_von_mises", "linearized", name): x.von_mises for (name, part), x in parts.items()}
    tensors, lines = np.array([tensor[:6] for tensor in parts.values()]), case.tables["linearize"]
    numbers = [0 if "angle" in lines[name] else wavenumber for name, _ in parts]
    measures = {n: np.transpose(list(measures_of(tensors, n).values())) for n in set(numbers) if not case.summed}
    further: Row = {}
    for i, ((name, part), tensor) in enumerate(parts.items()):
        values = (*tensor.principal, tensor.tresca) if case.summed else measures[numbers[i]][i]
        further |= {Column(f"{part}_{x}", "linearized", name): float(y) for x, y in zip(MEASURES, values, strict=True)}
    for column in range_columns(case):
        face, _, axes = column.quantity.partition("_stress_")
        end = face.rpartition("_")[2]
        terms = (f"membrane_plus_bending_{end}", f"peak_{end}") if face in _TOTALS else (face,)
        further[column] = sum(getattr(parts[column.name, term], axes) for term in terms)
    return usual, further


def range_columns(case: Case) -> Iterator[Column]:
    """The components from which a range over a history is found, also after a resume."""
    for name, line in case.tables.get("linearize", {}).items():
        if _has_ranges(case, line):
            yield from (column for face in (*_FACES, *_TOTALS) for column in _components(name, face))
        elif line.get("category") == "secondary" and case.kind == "transient":
            yield from (column for face in _FACES for column in _components(name, face))


def describe_lines(case: Case, history: History, worst: State, lines: Summary) -> None:
    """Add to each line's extremes its place, its tensors in the most stressed state, and its checks."""
    for name, line in case.tables.get("linearize", {}).items():
        split = linearized(worst, line, angle := shown_angle(case, worst, line))
        lines[name] |= {} if angle is None else {"angle": angle}
        lines[name]["tensors"] = {
            part: {axes: abs(x) if isinstance(x, complex) else float(x) for axes, x in zip(AXES, each, strict=False)}
            for part, each in _parts(split).items()
        }
        lines[name] |= {"start": list(split.start), "end": list(split.end), "rule": line.get("rule", "plain")}
        if _has_ranges(case, line):
            lines[name]["range"] = {face: _range(case, history, name, face) for face in (*_FACES, *_TOTALS)}
            lines[name]["equivalent"] = line.get("equivalent", "von_mises")
        if "allowable" in line:
            lines[name] |= _checked(case, history, name, line)


def _has_ranges(case: Case, line: Block) -> bool:
    """In a sum, the components of one angle would not give the widest range round the circle."""
    return case.kind == "quasistatic" and ("angle" in line or not case.summed)


def _checked(case: Case, history: History, name: str, line: Block) -> Summary:
    equivalent, allowable = line.get("equivalent", "von_mises"), float(line["allowable"])

    def largest(*parts: str) -> float:
        return max(history.largest(Column(f"{part}_{equivalent}", "linearized", name)) for part in parts)

    def widest() -> float:
        if case.kind == "static":  # against the unloaded state
            return largest(*_FACES)
        if case.kind == "harmonic":  # against the state half a cycle later
            return 2 * largest(*_FACES)
        return max(_range(case, history, name, face) for face in _FACES)

    checks = {}
    for stress, factor in LIMITS[line["category"]].items():
        value = widest() if stress == "range" else largest("membrane") if stress == "membrane" else largest(*_FACES)
        checks[stress] = {"stress": value, "limit": factor * allowable, "utilisation": value / (factor * allowable)}
    utilisation = max(check["utilisation"] for check in checks.values())
    given = {"allowable": allowable, "category": line["category"], "equivalent": equivalent}
    return given | {"checks": checks, "utilisation": utilisation, "passed": utilisation <= 1}


def _range(case: Case, history: History, name: str, face: str) -> float:
    line = case.tables["linearize"][name]
    size = tresca if line.get("equivalent") == "tresca" else largest_von_mises
    stresses = np.column_stack([history.whole(column) for column in _components(name, face)])
    return stress_range(stresses, lambda stress: size(stress, 0 if "angle" in line else case.wavenumbers[0]))


def _components(name: str, face: str) -> list[Column]:
    return [Column(f"{face}_stress_{axes}", "linearized", name) for axes in AXES]


def _parts(split: Linearized) -> dict[str, Stress]:
    parts = {"membrane": split.membrane}
    for part in ("bending", "membrane_plus_bending", "peak"):
        parts[f"{part}_start"], parts[f"{part}_end"] = getattr(split, part)
    return parts
