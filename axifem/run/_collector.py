"""What a run keeps of the states that pass through it."""

import contextlib
import math
from collections.abc import Callable
from typing import TYPE_CHECKING

from axifem.mesh._distribute import gathered
from axifem.mesh._section import mesh_of
from axifem.report._content import Content
from axifem.report._wording import asked_modes
from axifem.results._fields import Fields
from axifem.results._history import TIE, Column, History, Row
from axifem.results._peaks import STRESS
from axifem.run._joints import contact_profiles
from axifem.run._lines import range_columns
from axifem.run._profiles import profiles
from axifem.run._rows import row_of
from axifem.run._study import Result, Study
from axifem.state._field import Field, arrays_of
from axifem.state._state import State, fields_of

if TYPE_CHECKING:
    from axifem.results._contact import Profile

MOST_SHAPES = 12
_MOST_PROFILES = 6  # of each contact
_MOST_FRAMES = 100


def new_history(study: Study, columns: list[Column]) -> History:
    whole = [column for column in range_columns(study.case) if column in columns]
    return History(columns, study.count, thin="steps" in study.case.analysis, whole=whole)


def _one_voice() -> Callable[[], contextlib.AbstractContextManager[None]]:
    """A probe at the edge of a load would be warned of in each state, with other figures."""
    from axifem.analysis.around._choice import OneVoice

    return OneVoice()


class Collector:
    """The history, the most stressed state, and the few states that pictures need."""

    def __init__(self, study: Study, first: Result) -> None:
        """``first`` shows which columns there are. It is not yet added."""
        self.study, case = study, study.case
        self._voice = _one_voice() if case.summed and case.count > 1 else contextlib.nullcontext
        with self._voice():
            self.history = new_history(study, list(row_of(study, first)))
        self.main = first  # the most stressed state, or the latest field of heat
        self.last_row: Row = {}
        self.contacts: dict[float, dict[str, Profile]] = {}  # at a few times
        self.modes: list[State] = []  # of a Campbell diagram, those at its highest speed
        self.frames: list[Result] = []  # of a history that is to be animated
        self.nearest: dict[float, tuple[float, Result]] = {}  # for each picture's time or frequency: how far off
        wishes = [*case.tables.get("plot", ()), *case.tables.get("animate", ())]
        self._moments = {wish["at"] for wish in wishes if "at" in wish}
        self._note_wavenumbers(first)

    @property
    def worst(self) -> State:
        assert isinstance(self.main, State)
        return self.main

    def add(self, state: Result) -> list[float]:
        """Take in the next state, and give its row."""
        with self._voice():
            row = row_of(self.study, state)
        numbers = [row[column] for column in self.history.columns]
        self.last_row = dict(zip(self.history.columns, numbers, strict=True))
        if STRESS not in row or row[STRESS] > TIE * self.history.largest(STRESS):
            self.main = state
        self._note_wavenumbers(state)
        if self.study.substeps == 1:
            self._keep(state, numbers[0])
        self.history.add(numbers)
        return numbers

    def _note_wavenumbers(self, state: Result) -> None:
        if self.study.case.summed and isinstance(state, State):
            self.study.summed = {*(self.study.summed or ()), *state.wavenumbers}

    def _keep(self, state: Result, moment: float) -> None:
        case = self.study.case
        if case.kind == "campbell":
            if self.history.seen < case.count - case.analysis["count"]:
                return
            moment = self.last_row[Column("frequency")]
        if case.of_modes and isinstance(state, State):
            self.modes.append(state)
        shown = {round(i * (case.count - 1) / (_MOST_PROFILES - 1)) for i in range(_MOST_PROFILES)}
        followed = "contact" in case.tables and self.study.preload is None
        if followed and isinstance(state, State) and self.history.seen in shown:
            self.contacts[moment] = contact_profiles(self.study, state)
        filmed = case.in_time and "animate" in case.tables
        if filmed and self.history.seen % math.ceil(case.count / _MOST_FRAMES) == 0:
            self.frames.append(state)
        for wanted in self._moments:
            if abs(moment - wanted) < self.nearest.get(wanted, (math.inf,))[0]:
                self.nearest[wanted] = abs(moment - wanted), state

    def content(self) -> Content:
        """What the report shows. Collective; only rank 0 has the pictures' arrays."""
        case, frequencies = self.study.case, [mode.frequency for mode in self.modes]
        near = case.analysis.get("near", 0.0)
        asked = (range(len(self.modes)) if case.kind == "buckling" else asked_modes(frequencies, near))[:MOST_SHAPES]
        shapes = {i + 1: fields_of(self.modes[i]) for i in sorted(asked)}
        main = self.modes[asked[0]] if asked else self.main
        fields = shapes[asked[0] + 1] if asked else fields_in(main)
        if case.summed and fields is not None:
            fields = fields.whole(self.history.at_peak_of(STRESS)[STRESS.beside("angle")])
        return Content(
            case,
            gathered(mesh_of(self.study.section)),
            self.history,
            fields,
            shapes,
            list(map(fields_in, self.frames)),
            {wanted: fields_in(state) for wanted, (_, state) in self.nearest.items()},
            profiles(case, main) if isinstance(main, State) else {},
            self.contacts,
        )


def fields_in(state: Result) -> Fields:
    return arrays_of(state) if isinstance(state, Field) else fields_of(state)
