"""``--converge``: how far the results move when the cells, and the steps in time, are halved."""

import re
from collections.abc import Iterator

from axifem.case import _limits
from axifem.mesh._refine import refined
from axifem.mesh._section import Section, mesh_of
from axifem.report._content import COLDEST, HOTTEST, Summary
from axifem.report._preload_tables import named_speeds
from axifem.report._terminal import say
from axifem.report._wording import counted, measured
from axifem.results._history import Column, History, Row
from axifem.results._peaks import MOTION, STRESS, position_of
from axifem.run._collector import Collector
from axifem.run._study import Study
from axifem.run.analyses._kinds import ANALYSES, states_of
from axifem.runtime._errors import AxifemError, warn

_SETTLED = 0.01  # a peak that grows by more is solved for a third time
_SLOWING = 0.8  # a finite peak's rise falls to a half or less with each halving; a singular one's does not fall
_NOISE = 1e-6  # of the peak of its kind
_SPARE_MODES = 2  # so that a mode is still found if another passes it


def check_refinable(study: Study) -> None:
    case = study.case
    if "checkpoint" in case.tables.get("start", {}):
        raise (case.tables.place / "start" / "checkpoint").error("This fits no finer mesh. Leave out --converge.")
    if "tolerance" in case.analysis:
        raise (case.analysis.place / "tolerance").error("This refines the mesh already. Leave out it or --converge.")
    if 4 * study.cells > _limits.CELLS:
        raise AxifemError(
            f"--converge needs {4 * study.cells:,} cells, and the limit is {_limits.CELLS:,}. Use a coarser mesh."
        )


def convergence(collector: Collector) -> Summary:
    """The part of the summary. Warns of a peak stress that keeps growing."""
    levels = [collector, _finer(collector.study)]
    coarse, fine = (level.history for level in levels)
    part = {"cells": [level.study.cells for level in levels], "steps_halved": collector.study.case.has_steps}
    if collector.study.case.kind == "modal":
        return part | {"changes": list(_modes(collector, fine))}
    if collector.study.case.of_modes:
        ours, theirs = (_of_shapes(ANALYSES[level.study.case.kind].results(level)) for level in levels)
        return part | {"changes": [_change(name, value, theirs.get(name)) for name, value in ours.items()]}
    others = list(_of_heat_and_joints(*levels))
    if collector.study.case.of_heat:
        return part | {"changes": others}
    if fine.largest(STRESS) > (1 + _SETTLED) * coarse.largest(STRESS) and 4 * levels[1].study.cells <= _limits.CELLS:
        levels.append(_finer(levels[1].study))
    peaks = [level.history.largest(STRESS) for level in levels]
    rise = peaks[1] - peaks[0]
    growing = rise > _SETTLED * peaks[0] and (len(levels) == 2 or peaks[2] - peaks[1] >= _SLOWING * rise)
    r, z = (levels[-1].history.at_peak_of(STRESS)[column] for column in position_of(STRESS))
    if growing:
        units = collector.study.case.units
        stresses = ", then ".join(measured(peak, "von_mises", units) for peak in peaks)
        place = f"r = {measured(r, 'r', units)}, z = {measured(z, 'z', units)}"
        warn(
            f"The peak stress keeps growing as the cells shrink: {stresses}, at "
            f"{place}. At a sharp corner, a point load or the end of a clamp it has no "
            "finite value, so do not quote it. Draw the real fillet with cells to match, or use a linearised stress."
        )
    return part | {
        "cells": [level.study.cells for level in levels],
        "changes": [*_compared(_extremes(coarse), _extremes(fine)), *others],
        "peak_von_mises": {"values": peaks, "r": r, "z": z, "keeps_growing": growing},
    }


def _finer(study: Study) -> Collector:
    halved = 2 if study.case.has_steps else 1
    finer = Study(
        study.case, Section(refined(mesh_of(study.section))), substeps=halved * study.substeps, spare_modes=_SPARE_MODES
    )
    steps = f" and {finer.count - 1:,} steps" if "steps" in study.case.analysis else " and half the step of heat"
    say(f"\nSolving again with {counted(finer.cells, 'cell')}" + steps * (halved > 1))
    states = states_of(finer)
    collector = Collector(finer, first := next(states))
    collector.add(first)
    for state in states:
        collector.add(state)
    return collector


def _change(quantity: str, coarse: float, fine: float | None) -> Summary:
    change = None if fine is None or (fine and not coarse) else (fine - coarse) / (abs(coarse) or 1.0)
    return {"quantity": quantity, "value": coarse, "finer": fine, "change": change}


def _extremes(history: History) -> Row:
    """A single state keeps its signs. Of a history or a sweep, the largest magnitudes are compared."""
    return history.rows()[0] if history.seen == 1 else {column: history.largest(column) for column in history.columns}


def _compared(coarse: Row, fine: Row, prefix: str = "") -> Iterator[Summary]:
    """The peaks, and the displacements and stresses of probes and lines that are more than round-off."""
    for column, value in coarse.items():
        motion = column == MOTION or column.quantity in ("u_r", "u_z", "u_theta")
        if motion or re.fullmatch("(max_|membrane.*)?von_mises", column.quantity):
            floor = _NOISE * coarse[MOTION if motion else STRESS]
            if column in (STRESS, MOTION) or max(abs(value), abs(fine[column])) > floor:
                yield _change(prefix + column.title, value, fine[column])


def _of_heat_and_joints(coarse: Collector, fine: Collector) -> Iterator[Summary]:
    """A temperature's change is relative to the whole spread of temperatures, since its zero is arbitrary."""
    ours, theirs = (level.last_row | _spread(level.history) for level in (coarse, fine))
    last = ", at the end" * coarse.study.case.in_time
    for column, value in ours.items():
        title = column.title + last * bool(column.group)
        if HOTTEST in ours and (column.quantity == "temperature" or column in (HOTTEST, COLDEST)):
            spread = max(ours[HOTTEST] - ours[COLDEST], _NOISE * abs(ours[HOTTEST])) or 1.0
            yield _change(title, value, theirs[column]) | {"change": (theirs[column] - value) / spread}
        elif column.quantity in ("flow", "mean_pressure", "area", "force"):
            largest = max(coarse.history.largest(each) for each in ours if each.quantity == column.quantity)
            if abs(value) > _NOISE * largest:
                yield _change(title, value, theirs[column])


def _spread(history: History) -> Row:
    return {column: history.at_peak_of(column)[column] for column in (HOTTEST, COLDEST) if column in history.columns}


def _of_shapes(summary: Summary) -> dict[str, float]:
    """The buckling factors; or the critical speeds, and the frequencies at the highest speed."""
    if "factors" in summary:
        return {f"mode {number}: factor": factor for number, factor in enumerate(summary["factors"], start=1)}
    waves = enumerate(summary["modes"][-1], start=1)
    critical = {f"critical speed {name}: rpm": each["rpm"] for name, each in named_speeds(summary).items()}
    return critical | {f"mode {number} at the highest speed: frequency": wave["frequency"] for number, wave in waves}


def _modes(collector: Collector, fine: History) -> Iterator[Summary]:
    """Modes are paired within their wavenumber and kind: in order from the lowest, or else by nearness."""
    frequency, family = Column("frequency"), (Column("wavenumber"), Column("torsional"))
    left, nearest = fine.rows(), bool(collector.study.case.analysis.get("near"))
    for number, mode in enumerate(collector.history.rows(), start=1):
        kin = [other for other in left if all(other[column] == mode[column] for column in family)]
        twin = min(kin, key=lambda other: abs(other[frequency] - nearest * mode[frequency]), default=None)
        yield _change(f"mode {number}: frequency", mode[frequency], None if twin is None else twin[frequency])
        if twin is not None:
            left.remove(twin)
            if mode[frequency] > 0:  # a shape's sign means nothing
                sizes = ({column: abs(value) for column, value in row.items()} for row in (mode, twin))
                yield from _compared(next(sizes), next(sizes), f"mode {number}: ")
