"""What a run hands to the report."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from axifem.case._case import Case
from axifem.case.schema._values import Amount
from axifem.mesh._grid import Grid
from axifem.results._fields import Fields
from axifem.results._history import Column, History, Row

if TYPE_CHECKING:
    from axifem.results import _contact

HOTTEST, COLDEST = Column("max_temperature"), Column("min_temperature")
BALANCE = tuple(Column(f"heat_{term}") for term in ("inflow", "source", "stored", "imbalance"))
RPM = 60 / math.tau  # in one rad/s

type Summary = dict[str, Any]  # summary.json, or a part of it; docs/command-line.md has the keys
type Ends = tuple[tuple[float, float], tuple[float, float]]  # of a line through the wall


class Drawn(NamedTuple):
    """What the picture of a model needs."""

    case: Case
    grid: Grid
    lines: dict[str, Ends]


class Profile(NamedTuple):
    """The stress on a line through the wall, in the axes (r, z, θ)."""

    ends: Ends
    stress: np.ndarray  # (points, 6), evenly spaced from the start to the end
    linear: np.ndarray  # (2, 6): membrane plus bending at the two ends
    angle: float | None = None  # at which these are true values


@dataclass(frozen=True)
class Content:
    """All but the summary. The grid and the fields are on rank 0 only."""

    case: Case
    grid: Grid | None
    history: History
    main: Fields  # of the most stressed state, the mode that was asked for, or the last field of heat
    shapes: dict[int, Fields]  # of a few modes that are not rigid, by their numbers from 1
    frames: list[Fields]  # of a history that is to be animated
    nearest: dict[float, Fields]  # for the time or the frequency of each picture that the case asks for
    profiles: dict[str, Profile]  # in the main state
    contacts: "dict[float, dict[str, _contact.Profile]]"  # at a few times, by name


@dataclass(frozen=True)
class Outcome:
    """Of one run of a sweep."""

    number: int  # from 1
    name: str | None  # of its case
    parameters: dict[str, Amount]
    summary: Summary = field(default_factory=dict)
    row: Row = field(default_factory=dict)  # of sweep.csv
    error: str = ""  # why it has neither
    content: Content | None = None  # if the report shows this run in full


def shown_in_full(case: Case) -> bool:
    """Whether each of its runs gets its own tables and pictures, as a few named cases do."""
    few = "sweep" not in case.tables and len(case.tables["cases"]) <= 12
    return few and case.tables.get("output", {}).get("report", True)
