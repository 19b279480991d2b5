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


def linearized(state: State, line: Block) -> Linearized:
    with line.place.blamed():
        return state.linearize(**arguments_of(line))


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
    measures = measures_of(np.array([tensor[:6] for tensor in parts.values()]), wavenumber)
    further = {
        Column(f"{part}_{measure}", "linearized", name): values[i]
        for i, (name, part) in enumerate(parts)
        for measure, values in measures.items()
    }
    for column in range_columns(case):
        face, _, axes = column.quantity.partition("_stress_")
        end = face.rpartition("_")[2]
        terms = (f"membrane_plus_bending_{end}", f"peak_{end}") if face in _TOTALS else (face,)
        further[column] = sum(getattr(parts[column.name, term], axes) for term in terms)
    return usual, further


def range_columns(case: Case) -> Iterator[Column]:
    """The components from which a range over a history is found, also after a resume."""
    for name, line in case.tables.get("linearize", {}).items():
        if case.kind == "quasistatic":
            yield from (column for face in (*_FACES, *_TOTALS) for column in _components(name, face))
        elif line.get("category") == "secondary" and case.kind == "transient":
            yield from (column for face in _FACES for column in _components(name, face))


def describe_lines(case: Case, history: History, worst: State, lines: Summary) -> None:
    """Add to each line's extremes its place, its tensors in the most stressed state, and its checks."""
    for name, line in case.tables.get("linearize", {}).items():
        split = linearized(worst, line)
        lines[name]["tensors"] = {
            part: {axes: abs(x) if isinstance(x, complex) else float(x) for axes, x in zip(AXES, each, strict=False)}
            for part, each in _parts(split).items()
        }
        lines[name] |= {"start": list(split.start), "end": list(split.end), "rule": line.get("rule", "plain")}
        if case.kind == "quasistatic":
            lines[name]["range"] = {face: _range(case, history, name, face) for face in (*_FACES, *_TOTALS)}
            lines[name]["equivalent"] = line.get("equivalent", "von_mises")
        if "allowable" in line:
            lines[name] |= _checked(case, history, name, line)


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
    size = tresca if case.tables["linearize"][name].get("equivalent") == "tresca" else largest_von_mises
    stresses = np.column_stack([history.whole(column) for column in _components(name, face)])
    return stress_range(stresses, lambda stress: size(stress, case.wavenumbers[0]))


def _components(name: str, face: str) -> list[Column]:
    return [Column(f"{face}_stress_{axes}", "linearized", name) for axes in AXES]


def _parts(split: Linearized) -> dict[str, Stress]:
    parts = {"membrane": split.membrane}
    for part in ("bending", "membrane_plus_bending", "peak"):
        parts[f"{part}_start"], parts[f"{part}_end"] = getattr(split, part)
    return parts
