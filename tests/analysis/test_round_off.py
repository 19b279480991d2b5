"""An answer that round-off or a coarse rule spoils comes with a warning. Beam theory and statics give the values."""

import math

import pytest
import ufl
from bars import last
from pytest import approx

import axifem as ax


def rod(length):
    """A cantilever of radius 1, and its first frequency after Euler and Bernoulli."""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, length), cells=(1, 60)), ax.Material(nu=0, density=1), wavenumber=1)
    model.fix("bottom")
    return model, 1.875104**2 / 2 / length**2 / math.tau


def tip(analysis, length):
    """What the analysis gives, as a multiple of beam theory's value."""
    model, frequency = rod(length)
    if analysis == "modal":
        return ax.modal(model, count=1)[0].frequency / frequency
    if analysis == "pushed":
        model.fix((0, length), r=1)
        return ax.static(model).displacement(0, length / 2).r * 16 / 5
    model.force("top", r=3 * math.pi / 4 / length**3)
    state = {
        "static": lambda: ax.static(model),
        "harmonic": lambda: next(ax.harmonic(model, frequency / 1000)),
        "transient": lambda: last(ax.transient(model, dt=1e3 / frequency, steps=6, scheme=ax.GeneralizedAlpha(0))),
    }[analysis]()
    return state.displacement(0, length).r


@pytest.mark.parametrize("analysis", ["static", "pushed", "modal", "harmonic", "transient"])
def test_a_slender_rod_is_right_or_warned_of(analysis):
    assert tip(analysis, 300) == approx(1, rel=5e-3)
    with pytest.warns(ax.AxifemWarning, match="Round-off may have changed"):
        tip(analysis, 10_000)


def test_sharing_a_slender_rod_among_ranks_costs_no_digits():
    assert tip("pushed", 3000) == approx(1, rel=5e-3)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
def test_a_pressure_that_ends_inside_an_edge_is_warned_of(cell):
    def carried(radius):
        model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(4, 2), cell=cell), ax.Material(nu=0.3))
        model.fix("bottom")
        model.pressure("top", ufl.conditional(model.r < radius, 1 / (math.pi * radius**2), 0))
        return ax.static(model).reaction("bottom").force_z

    assert carried(0.25) == approx(1)
    with pytest.warns(ax.AxifemWarning, match="too sharply for this mesh"):
        carried(0.3)


@pytest.mark.parametrize(("far", "size"), [(0, 1), (100, 0.03), (7e4, 1)])
def test_a_temperature_that_jumps_at_a_joint_far_from_the_origin(far, size):
    """A part that grows only along the axis is free of stress, right up to the joint."""
    section, joint = ax.rectangle(r=(1, 1 + size), z=(far, far + size), cells=(1, 30)), far + 0.3 * size
    section.name_region("cold", lambda r, z: z < joint)
    section.name_region("hot", lambda r, z: z > joint)
    moduli = dict.fromkeys(["E_r", "E_z", "E_t", "G_rz", "G_rt", "G_zt"], 1)
    hot = ax.Orthotropic(**moduli, nu_rz=0, nu_rt=0, nu_zt=0, expansion=(0, 1, 0))
    model = ax.Model(section, {"cold": ax.Material(nu=0, expansion=1), "hot": hot})
    model.temperature(ufl.conditional(model.z > joint, 1, 0))
    state = ax.static(model)
    assert [state.stress(1, joint, region=side).zz for side in ("cold", "hot")] == approx([0, 0], abs=1e-6)
