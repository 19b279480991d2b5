"""The stress along each line through the wall, for the report's plots."""

import warnings

import numpy as np

from axifem.case._case import Case
from axifem.report._content import Profile
from axifem.run._lines import linearized, shown_angle
from axifem.runtime._errors import AxifemWarning
from axifem.state._state import State

_PLACES = np.linspace(1e-6, 1 - 1e-6, 81)  # just inside, so that an end on a joint takes the line's own side


def profiles(case: Case, state: State) -> dict[str, Profile]:
    found = {}
    for name, line in case.tables.get("linearize", {}).items():
        split = linearized(state, line, angle := shown_angle(case, state, line))
        r, z = (np.column_stack([1 - _PLACES, _PLACES]) @ np.array([split.start, split.end])).T
        with warnings.catch_warnings(action="ignore", category=AxifemWarning):  # a plot shows a jump for what it is
            stress = np.transpose(state.stress(r, z, angle=angle)[:6])
        linear = np.array([x[:6] for x in split.membrane_plus_bending])
        found[name] = Profile((split.start, split.end), stress, linear, angle)
    return found
