"""A round bar of radius 1, for tests of motion."""

import numpy as np
import pytest

import axifem as ax


def bar(*, length=1.0, cells=4, E=1.0, nu=0.0, density=1.0):
    """With nu = 0, it carries axial waves as a one-dimensional rod does."""
    section = ax.rectangle(r=(0, 1), z=(0, length), cells=(1, cells))
    return ax.Model(section, ax.Material(E=E, nu=nu, density=density))


def history(states, read):
    """The times, and what ``read`` takes from each state."""
    times, values = zip(*((state.time, read(state)) for state in states), strict=True)
    return np.array(times), np.array(values)


def last(states):
    for state in states:  # noqa: B007
        pass
    return state


def energy(state):
    return state.energy.kinetic + state.energy.strain


def motion(state, r=0.7, z=0.6):
    """Displacement, velocity and acceleration at a point: (3, 3)."""
    return np.array([state.displacement(r, z), state.velocity(r, z), state.acceleration(r, z)])


# For a model in scaled units whose E is not 1, and whose strains are of the order of 1.
scaled = pytest.mark.filterwarnings("ignore:The strain is not small", "ignore:The rotation is not small")
