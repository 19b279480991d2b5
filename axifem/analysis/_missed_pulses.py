"""Whether the steps of a transient see what its loads do between them."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from axifem.analysis._step_checks import rounded_down
from axifem.physics._cellwise import Cellwise
from axifem.physics._loads import Action
from axifem.physics._problem import Problem
from axifem.physics._table import Table
from axifem.physics._value import Value
from axifem.physics.heat._entry import Entry
from axifem.runtime._errors import AxifemError, warn
from axifem.runtime._ranks import comm

_GOLDEN = (5**0.5 - 1) / 2


class _History(NamedTuple):
    name: str
    at: Callable[[np.ndarray], np.ndarray]
    samples: int  # how many it can afford
    corners: np.ndarray = np.empty(0)
    local: bool = False  # whether it is the value at one place, which a moving load may rightly pass between two steps


def check_pulses(problem: Problem, start: float, dt: float, steps: int) -> None:
    """Warn, once, if a load goes beyond both of two steps by 5 % of its range, or the steps misjudge its impulse."""
    actions = [each for action in [*problem.loads, *problem.supports.actions] for each in action.sources or [action]]
    _check((history for action in actions for history in _histories(problem, action)), start, dt, steps)


def check_entries(entries: list[Entry], start: float, dt: float, steps: int) -> None:
    """The same for the conditions of heat that depend on time alone."""
    timed = [entry for entry in entries if entry.varies and not entry.value.in_space]
    _check((_of_table(e.name, e.table) if e.table else _of_formula(e.name, e.value) for e in timed), start, dt, steps)


def _check(histories: Iterable[_History], start: float, dt: float, steps: int) -> None:
    for history in histories if steps else ():
        try:
            with np.errstate(all="ignore"):
                complaint = _complaint(history, start, dt, steps)
        except AxifemError:  # a function need not be defined between the steps, and the run names its faults
            continue
        if complaint:
            warn(complaint)
            return


def _of_table(name: str, table: Table) -> _History:
    return _History(f"the table of {name}", lambda t: np.interp(t, table.times, table.factors), 0, table.times)


def _of_formula(name: str, value: Value) -> _History:
    return _History(name, lambda t: value.unchecked(None, t), 50_000)


def _histories(problem: Problem, action: Action) -> Iterator[_History]:
    amplitude, source = action.amplitude, action.amplitude.source
    if (table := amplitude.table) is not None:
        yield _of_table(action.name, table)
    elif not isinstance(source, Value):
        yield _History(f"the amplitude of {action.name}", np.vectorize(amplitude, otypes=[float]), 4000)
    elif source.in_time:
        yield _of_formula(f"the amplitude of {action.name}", source)
    for value in (
        x for each in action.values.values() for x in (each.formulas if isinstance(each, Cellwise) else [each])
    ):
        if value.in_time and not value.in_space:
            yield _of_formula(value.name, value)
        elif value.in_time and not value.on_normal:
            yield _History(value.name, _largest_of(value, _some_points(problem, action)), 2000, local=True)


def _largest_of(value: Value, points: np.ndarray) -> Callable[[np.ndarray], np.ndarray]:
    def at(times: np.ndarray) -> np.ndarray:
        return np.abs(value.unchecked(np.broadcast_to(points[:, None], (len(points), len(times), 2)), times)).max(
            axis=0
        )

    return at


def _some_points(problem: Problem, action: Action) -> np.ndarray:
    if action.point is not None:
        return np.array([action.point])
    space, mesh = problem.space, problem.space.mesh
    if action.facets is not None:
        points = space.points[space.edge_nodes(action.facets)].mean(axis=1)
    else:
        points = mesh.centres()[slice(None) if action.cells is None else action.cells]
    return np.concatenate(comm.allgather(points[:: 1 + len(points) // 8]))


def _complaint(history: _History, start: float, dt: float, steps: int) -> str:
    steps = min(steps, max(50 * history.samples, 10_000_000 * (not history.samples)))  # a long run: its first part
    count = history.samples and max(history.samples, steps)
    # Uneven samples cannot fall in step with a period, and a pulse most often comes at the very start.
    uneven = (np.arange(count) + np.arange(count) * _GOLDEN % 1) * steps / max(count, 1)
    ticks = start + dt * np.arange(steps + 1)
    corners = history.corners[(start < history.corners) & (history.corners < ticks[-1])]
    times = np.sort(np.concatenate([ticks, corners, start + dt * np.append(uneven, np.geomspace(1e-9, 0.99, 100))]))
    seen, true = history.at(ticks), history.at(times)
    if not np.isfinite(true).all() or np.ptp(true) <= 1e-9 * np.abs(true).max():
        return ""
    step = np.minimum(((times - start) / dt).astype(int), steps - 1)
    ends = np.array([seen[step], seen[step + 1]])
    beyond = np.maximum(true - ends.max(axis=0), ends.min(axis=0) - true)
    span = np.ptp(history.at(history.corners) if len(history.corners) else true)
    if history.local and seen.max() > 0.05 * true.max():
        return ""
    if beyond.max() > 0.05 * span:
        i = int(beyond.argmax())
        what = (
            f"skips over a peak in {history.name}: it is {true[i]:.4g} at t = {times[i]:.4g}, but the nearest steps "
            f"see only {ends[0, i]:.4g} and {ends[1, i]:.4g}"
        )
    else:
        impulse, taken = np.trapezoid(np.abs(true), times), np.trapezoid(np.abs(seen), ticks)
        i = int(np.abs(true).argmax())
        if steps < 4 or abs(seen[-1]) > abs(true[i]) / 2 or abs(taken - impulse) <= 0.3 * max(impulse, taken):
            return ""
        what = (
            f"is too long for the pulse in {history.name}: the steps take its impulse as {taken:.3g}, not {impulse:.3g}"
        )
    return f"dt = {dt:g} {what}. Shorten dt to {rounded_down(min(_width(times, true, i) / 7, dt / 2), 1):g} or less."


def _width(times: np.ndarray, values: np.ndarray, peak: int) -> float:
    """How long the values stay nearer to their peak than half way to their mean."""
    height = abs(values[peak] - np.trapezoid(values, times) / np.ptp(times)) or np.ptp(values)
    low = np.flatnonzero(np.abs(values - values[peak]) > height / 2)
    before, after = low[low < peak].max(initial=0), low[low > peak].min(initial=len(times) - 1)
    # The crossings lie somewhere between two samples: take the middle.
    return float(times[after - 1 : after + 1].mean() - times[before : before + 2].mean()) or float(np.ptp(times))
