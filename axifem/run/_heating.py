"""A case's heat: its fields, and the load that they put on the body."""

import collections
from collections.abc import Iterator

import numpy as np

from axifem.analysis.heat._checks import Watch, check_heat, check_outlets
from axifem.analysis.heat._steady import steady
from axifem.analysis.heat._unsteady import unsteady
from axifem.case._build import build_heat, located, values
from axifem.case._case import Case, conditions, heat_conditions
from axifem.case._heat_rules import heat_steps
from axifem.case.schema._values import Block, block
from axifem.mesh._section import Section, mesh_of
from axifem.physics._model import Model
from axifem.physics.heat._heat import heat_problem_of
from axifem.physics.heat._history import Streamed
from axifem.physics.heat._temperatures import temperatures_of
from axifem.results._history import Row
from axifem.run._heat_rows import extreme_cells, flow_cells
from axifem.runtime._errors import warn
from axifem.state._field import Field


class Heating:
    def __init__(self, case: Case, section: Section, substeps: int) -> None:
        self._case, self._substeps = case, substeps
        self._given: Block = case.tables["heat"]
        self.heat = build_heat(case, section)
        self.problem = heat_problem_of(self.heat)
        places = [located(section, entry)["where"] for _, entry in heat_conditions(case.tables) if "where" in entry]
        self.boundaries = list(dict.fromkeys(name for names in places for name in names))
        self._times: list[float] = case.analysis.get("times", [case.analysis.get("time", 0.0)])
        self._latest: collections.deque[Field] = collections.deque(maxlen=2)
        self._history: Streamed | None = None
        (_warn_of_the_rest if case.of_heat else _warn_of_joints)(case, section)

    def check(self) -> None:
        """Refuse, or warn of, all that shows without solving."""
        if "dt" in self._given:
            self.fields()
            return
        problem = check_heat(self.heat, "steady")
        Watch(problem, steady=True).before(self._times[0])
        check_outlets(problem, self._times[0])

    def fields(self) -> Iterator[Field]:
        """Without a dt, the steady one of each time; only one, if the conditions never change."""
        if "dt" not in self._given:
            return (steady(self.heat, time=time) for time in self._steady_times())
        start = block(self._given.place, [("start", self._given["start"])])
        return self.steps_from(values(start, r=self.heat.r, z=self.heat.z)["start"], self._steps())

    def steps_from(self, start: Field | float, steps: int) -> Iterator[Field]:
        return unsteady(self.heat, dt=self._given["dt"] / self._substeps, steps=steps, start=start)

    def load(self, model: Model) -> None:
        """The fields are solved as the stress needs them, and only the latest two are kept."""

        def run() -> Iterator[Field]:
            self._latest.clear()
            for field in self.fields():
                self._latest.append(field)
                yield field

        dt = self._given.get("dt")
        self._history = Streamed(run, self._steps() * (dt / self._substeps) if dt else self._steady_times()[-1])
        with self._given.place.blamed():
            model.temperature(self._history, reference=self._given["reference"])

    def load_steadily(self, model: Model) -> None:
        """With the one field of t = 0."""
        self._latest.append(steady(self.heat))
        with self._given.place.blamed():
            model.temperature(self._latest[-1], reference=self._given["reference"])

    def steady_cells(self) -> Row:
        return extreme_cells(temperatures_of(self._latest[-1]))

    def load_evenly(self, model: Model) -> None:
        """For a check that solves nothing: a temperature within the tables of properties stands in for the fields."""
        given = [item for entry in self._case.tables["material"].values() for item in entry.values()]
        firsts = [item["temperatures"][0] for item in given if isinstance(item, Block)]
        with self._given.place.blamed():
            model.temperature(max(firsts, default=self._given["reference"]), reference=self._given["reference"])

    def cells_of(self, field: Field) -> Row:
        return extreme_cells(temperatures_of(field)) | flow_cells(field, self.boundaries)

    def cells_at(self, time: float) -> Row:
        """At the time of the latest state. The flows are interpolated between two steps, as the temperature is."""
        assert self._history is not None
        row, before, after = extreme_cells(self._history.at(time)), self._latest[0], self._latest[-1]
        last = flow_cells(after, self.boundaries)
        if before is after or time >= after.time:
            return row | last
        first, ends = flow_cells(before, self.boundaries), (before.time, after.time)
        return row | {column: float(np.interp(time, ends, (first[column], last[column]))) for column in last}

    def _steps(self) -> int:
        return heat_steps(self._given, self._case.analysis) * self._substeps

    def _steady_times(self) -> list[float]:
        return self._times if any(each.varies for each in self.problem.conditions) else self._times[:1]


def _warn_of_the_rest(case: Case, section: Section) -> None:
    unused = [f"[[{kind}]]" for kind, entry in conditions(case.tables) if located(section, entry)]
    unused += [f"[{key}]" for key in ("damping", "linearize") if key in case.tables]
    if unused:
        warn(
            f"This analysis solves for heat alone, and leaves out {', '.join(dict.fromkeys(unused))}. For the stress, "
            'use type = "static" or "quasistatic".'
        )


def _warn_of_joints(case: Case, section: Section) -> None:
    joints = [f"[[{kind}]]" for kind in ("bond", "contact") if kind in case.tables]
    if joints and mesh_of(section).piece_count > 1:
        warn(
            f"No heat passes between pieces that lie apart, even through a {' or a '.join(joints)}. To have them "
            "conduct, draw them as regions that share their edges, without apart = true."
        )
