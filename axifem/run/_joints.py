"""The contacts and bolts of a run: their columns of probes.csv, and their part of the summary."""

import itertools
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from axifem.case._build import located
from axifem.case.schema._joints import SIDES, joint_title
from axifem.report._content import Summary
from axifem.results._history import Column, History, Row
from axifem.run._load_values import changing_loads
from axifem.run._study import Study
from axifem.state._assessment import search_of
from axifem.state._state import State, solution_of

if TYPE_CHECKING:
    from axifem.results._contact import Profile

_MOST_EVENTS = 100  # of one joint
_EVENTS = {"open": "opens", "slipping": "slips", "closed": "sticks", "slack": "go slack", "tight": "tighten"}


def _given(study: Study, kind: str) -> Iterator[tuple[str, list[list[str]]]]:
    for entry in study.case.tables.get(kind, ()):
        names = located(study.section, entry)
        yield joint_title(kind, entry), [names[side] for side in SIDES[kind]]


def contact_profiles(study: Study, state: State) -> "dict[str, Profile]":
    return {name: state.contact(*sides).profile for name, sides in _given(study, "contact")}


def joint_cells(study: Study, state: State) -> Row:
    row, closure = dict[Column, float](), solution_of(state).contacts
    for index, (name, sides) in enumerate(_given(study, "contact")):
        assert closure is not None
        contact, points = state.contact(*sides), closure.contacts[index]
        along, force = contact.profile, float(points.forces[0].sum())
        cells = {
            "peak": contact.peak,
            "mean_pressure": force / contact.area if contact.area else 0.0,
            "normal_force": force,
            "force_z": contact.force_z,
            "torque": contact.torque,
            "area": contact.area,
            "slipping_area": contact.slipping_area,
            "open_area": closure.joints.contacts[index].tractions.areas[~points.closed].sum(),
            "max_gap": along.gap.max(),
            "max_slip": np.hypot(along.slip, along.slip_theta)[along.status != "open"].max(initial=0.0),
        }
        row |= {Column(quantity, "contacts", name): float(value) for quantity, value in cells.items()}
    return row | {Column("force", "bolts", name): state.bolts(*sides) for name, sides in _given(study, "bolts")}


def describe_joints(
    study: Study, history: History, worst: State, kept: "Iterable[dict[str, Profile]]", summary: Summary
) -> None:
    """Add to each joint's extremes its status in the last state, and what happens to it on the way."""
    profiles = [contact_profiles(study, worst), *kept]
    for name in profiles[0]:
        along = max((each[name] for each in profiles), key=lambda profile: profile.pressure.max())
        closed, slipping, lifted = (
            history.curve(Column(quantity, "contacts", name)) for quantity in ("area", "slipping_area", "open_area")
        )
        status = np.where(closed == 0, "open", np.where(slipping == closed, "slipping", "closed"))
        events = _changes(status)
        if lifting := [i for i in range(1, len(status)) if lifted[i] > lifted[i - 1] and closed[i]]:
            events.append((lifting[0], "begins to open"))
        top = along.pressure.argmax()
        at_a_corner = search_of(worst).near_spots(np.array(complex(along.r[top], along.z[top])), singular=True)
        part = {"status": str(status[-1]), "singular": bool(at_a_corner and along.pressure[top] > 0)}
        summary["contacts"][name] |= part | _told(study, history, events)
    for entry in study.case.tables.get("bolts", ()):
        forces = history.curve(Column("force", "bolts", name := joint_title("bolts", entry)))
        status = np.where(forces > 0, "tight", "slack")
        part = {"status": str(status[-1]), "preload": float(entry["preload"]), "least_force": float(forces.min())}
        summary["bolts"][name] |= part | _told(study, history, _changes(status))


def _changes(status: np.ndarray) -> list[tuple[int, str]]:
    pairs = enumerate(itertools.pairwise(status.tolist()), start=1)
    return [(i, "closes" if before == "open" else _EVENTS[after]) for i, (before, after) in pairs if before != after]


def _told(study: Study, history: History, events: list[tuple[int, str]]) -> Summary:
    """Each event lies between two times, and so between two values of each load."""
    if not study.case.in_time:
        return {}
    times = history.curve(Column("time")).tolist()
    spans = [(words, times[i - 1 : i + 1]) for i, words in sorted(events)[:_MOST_EVENTS]]
    return {"events": [{"event": words, "between": x, "loads": changing_loads(study.case, x)} for words, x in spans]}
