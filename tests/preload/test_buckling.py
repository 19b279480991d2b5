"""Buckling: the search, the kinds of load, and what is refused."""

import math

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given, settings
from hypothesis import strategies as st
from published_preload import long_tube, rod, with_shear

import axifem as ax
from axifem.state.preload._buckled import factors_by_wavenumber
from axifem.state.preload._slender import needs_buckling_check

STEEL = ax.Material(E=210e9, nu=0.3, density=7850, expansion=12e-6)
BENDING = 210e9 * math.pi * 0.05**4 / 4
EULER = math.pi**2 * BENDING / 4**2
BRESSE = 200e9 * 0.01**3 / (12 * (1 - 0.3**2))  # D / R³, which n² − 1 multiplies


@pytest.fixture(scope="module")
def section():
    return rod(40).section


def column(section, material=STEEL, **options):
    model = ax.Model(section, material, **options)
    model.fix("bottom")
    return model


def test_the_modes_of_all_wavenumbers_are_bresses():
    model = long_tube()
    model.pressure("outer", 1e3)
    modes = ax.buckling(model, count=3)
    assert [mode.wavenumber for mode in modes] == [2, 3, 4]
    assert [1e3 * mode.factor for mode in modes] == pytest.approx([3 * BRESSE, 8 * BRESSE, 15 * BRESSE], rel=1e-3)
    curve = factors_by_wavenumber(modes[0])
    assert [1e3 * curve[n] for n in (2, 5, 9)] == pytest.approx([(n**2 - 1) * BRESSE for n in (2, 5, 9)], rel=5e-3)
    u = modes[0].displacement(1, 0)
    assert (abs(u.r), u.theta / u.r) == pytest.approx((1, -1 / 2), rel=1e-3)  # a ring that does not stretch


def test_a_load_that_keeps_its_direction_buckles_a_ring_at_n_squared():
    """Boresi's 4 D / R³. Such a load also turns a free ring round."""
    model = long_tube()
    model.traction("outer", r=-1)
    assert ax.buckling(model, wavenumbers=[2, 3])[0].factor == pytest.approx(4 * BRESSE, rel=0.015)
    with pytest.warns(ax.AxifemWarning, match="free to turn about the axis"):
        ax.buckling(model, wavenumbers=[0, 2])


def test_the_search_passes_a_local_minimum():
    """Two separate rings: a plain one, and a thinner one on Winkler's bed, with p R = (n² − 1) D/R² + k R²/(n² − 1)."""
    rings = {"plain": (1, 0.01), "bedded": (2, 0.002)}
    section = ax.outline(
        {
            name: [(r - h / 2, 0), ax.Edge(to=(r + h / 2, 0), name="cut"),
                   ax.Edge(to=(r + h / 2, h), name=f"{name} out"),
                   ax.Edge(to=(r - h / 2, h), name="cut"), ax.Edge(to=(r - h / 2, 0), name=f"{name} in")]
            for name, (r, h) in rings.items()
        },
        size=0.005,
    )  # fmt: skip
    model, bed, stiffness = ax.Model(section, ax.Material(E=200e9, nu=0.3)), 1e6, BRESSE * 0.2**3
    model.fix("cut", z=0)
    model.pressure(["plain out", "bedded out"], 1)
    model.foundation("bedded in", normal=bed)
    share = 1 + bed * 2**2 * (1 - 0.3**2) / (200e9 * 0.002)  # the bed bears some of the pressure
    exact = {n: share * ((n**2 - 1) * stiffness / 8 + 2 * bed / (n**2 - 1)) for n in range(2, 60)}
    (mode,) = ax.buckling(model)
    assert mode.wavenumber == min(exact, key=exact.get) == 18
    assert mode.factor == pytest.approx(exact[18], rel=0.01)
    curve = factors_by_wavenumber(mode)
    assert mode.factor < curve[2] < curve[3]


def test_repeated_factors_are_all_found():
    """Two equal columns, one above the other, each with Euler's loads."""
    shapes = {
        name: [(0, z), ax.Edge(to=(0.05, z), name="foot"), (0.05, z + 2), ax.Edge(to=(0, z + 2), name="head")]
        for name, z in (("a", 0), ("b", 3))
    }
    model = ax.Model(ax.outline(shapes, size=0.05), STEEL)
    model.fix("foot")
    model.traction("head", z=-1 / (math.pi * 0.05**2))
    factors = [mode.factor for mode in ax.buckling(model, count=3, wavenumbers=1)]
    assert factors == pytest.approx([EULER, EULER, 9 * EULER], rel=0.015)


@settings(max_examples=4)
@given(size=st.floats(1e-6, 1e9), steady=st.floats(-2, 0.9))
def test_factor_times_load_plus_preload_is_eulers_load(section, size, steady):
    model, loaded = column(section), column(section)
    model.force("top", z=-size / 1e3)
    loaded.force("top", z=-(steady or 0.5) * EULER)
    (mode,) = ax.buckling(model, wavenumbers=1, preload=ax.static(loaded))
    assert mode.factor * size / 1e3 / EULER + (steady or 0.5) == pytest.approx(1, rel=3e-3)


def test_a_column_under_its_weight_is_greenhills(section):
    model = column(section)
    model.gravity(9.81)
    (mode,) = ax.buckling(model, wavenumbers=1)
    assert mode.factor * 7850 * 9.81 * math.pi * 0.05**2 == pytest.approx(7.8373 * BENDING / 2**3, rel=5e-3)


def test_a_heated_bar_buckles_at_eulers_strain(section):
    model = ax.Model(section, ax.Material(E=210e9, nu=0, expansion=12e-6))
    model.fix(["bottom", "top"], z=0)
    model.temperature(1)
    (mode,) = ax.buckling(model)  # its ends are guided, and free to sway
    assert (mode.wavenumber, mode.factor) == (
        1,
        pytest.approx(with_shear((math.pi * 0.025 / 2) ** 2, 0) / 12e-6, rel=5e-4),
    )
    assert 0 <= mode.error < 1e-3


@pytest.mark.parametrize(
    "material",
    [
        ax.Material(E=210e9, nu=0.5),
        ax.Orthotropic(
            E_r=100e9, E_z=210e9, E_t=100e9, nu_rz=0.1, nu_rt=0.3, nu_zt=0.21, G_rz=60e9, G_rt=38e9, G_zt=60e9
        ),
    ],
    ids=["rubber", "orthotropic"],
)
def test_other_materials_give_eulers_load(section, material):
    model = ax.Model(section, material)
    model.fix("bottom", z=0)
    model.force("top", z=-1)
    assert ax.buckling(model, wavenumbers=1)[0].factor == pytest.approx(EULER, rel=3e-3)


def test_joints_hold_the_modes(section):
    """Euler's second case on bearings, his first on rollers, and a plane cut, which is free to tilt."""
    pinned, rolling = ax.Model(section, STEEL), ax.Model(section, STEEL)
    pinned.bearing("bottom", side=math.inf, axial=math.inf)
    pinned.bearing("top", side=1e12)
    rolling.slide("bottom")
    rolling.keep_plane("top")
    rigidity = 210e9 * math.pi * 0.05**2
    for model, load in ((pinned, 4 * EULER), (rolling, EULER)):
        model.force("top", z=-1)
        assert ax.buckling(model, wavenumbers=range(3))[0].factor == pytest.approx(
            rigidity * with_shear(load / rigidity, 0.3), rel=5e-4
        )


def test_the_reaction_of_a_mode_is_the_moment_of_the_load(section):
    model = column(section)
    model.force("top", z=-1)
    (mode,) = ax.buckling(model, wavenumbers=1)
    assert mode.reaction("bottom").moment == pytest.approx(-mode.factor * mode.displacement(0, 2).r, rel=1e-3)


def test_the_thrust_of_a_cover_cancels_the_pressure_in_a_column():
    """A closed tube's Euler load does not depend on the pressure in it. Held between pistons, p π a² buckles it."""
    section = ax.rectangle(r=(0.04, 0.05), z=(0, 2), cells=(1, 40))
    material, euler = ax.Material(E=210e9, nu=0), EULER * (1 - 0.8**4)
    model, closed, pistons = column(section, material), column(section, material), column(section, material)
    model.force("top", z=-1)
    closed.pressure("inner", euler / (math.pi * 0.04**2))
    closed.end_cap("top", euler / (math.pi * 0.04**2))
    assert ax.buckling(model, wavenumbers=1, preload=ax.static(closed))[0].factor == pytest.approx(euler, rel=0.01)
    pistons.fix("top", z=0)
    pistons.pressure("inner", 1 / (math.pi * 0.04**2))
    assert ax.buckling(pistons, wavenumbers=1)[0].factor == pytest.approx(4 * euler, rel=0.015)


def test_a_liquid_bears_the_weight_of_a_column_in_it(section):
    """Archimedes: in a liquid of half its density, it stands twice the gravity."""
    model = column(section)
    model.gravity(9.81)
    model.pressure(["outer", "top"], 7850 / 2 * 9.81 * (2.5 - model.z))
    (mode,) = ax.buckling(model, wavenumbers=1)
    assert mode.factor * 7850 * 9.81 * math.pi * 0.05**2 == pytest.approx(2 * 7.8373 * BENDING / 2**3, rel=0.01)


@pytest.mark.filterwarnings("ignore:.* would strain the body")
@pytest.mark.parametrize("joint", ["fix", "bearing"])
def test_a_torque_winds_a_spiral(section, joint, tmp_path):
    """Greenhill's: EI w'' + i T w' is linear in z, for w = x + iy."""
    model = column(section)
    if joint == "fix":
        model.fix("top", r=0, z=0, theta=1e-3 * model.r)
    else:
        model.bearing("top", side=math.inf, tilt=math.inf)
        model.force("top", torque=1e-3 * BENDING / 1.3 / 2)
    (mode,) = ax.buckling(model, wavenumbers=1)
    assert mode.factor * 1e-3 / 1.3 == pytest.approx(8.9868, rel=0.01)
    z = np.linspace(0, 2, 21)
    centre = mode.displacement(0, z, angle=0).r + 1j * mode.displacement(0, z, angle=math.pi / 2).r
    assert mode.displacement(0, z).r == pytest.approx(centre.conj())
    terms = np.column_stack([np.exp(1j * 8.9868 * z / 2), z**2, z, z**0])
    exact = terms @ scipy.linalg.lstsq(terms, centre)[0]
    assert np.abs(centre - exact).max() < 0.03 * np.abs(centre).max()
    with pytest.raises(ax.AxifemError, match="spiral"):
        mode.peak()


def test_a_coarse_mesh_is_warned_of_and_its_error_is_told():
    """Beside the classical stress of a cylinder under an axial load, E h / R √(3 (1 − ν²))."""
    model = ax.Model(ax.rectangle(r=(0.995, 1.005), z=(0, 1.728), cells=(1, 12)), ax.Material(E=1e9, nu=0.3))
    model.fix("bottom", z=0)
    model.fix("top", z=-1.728e-9)
    with pytest.warns(ax.AxifemWarning, match="too coarse"):
        (mode,) = ax.buckling(model, wavenumbers=0)
    true = mode.factor / (1e9 * 0.01 / math.sqrt(3 * (1 - 0.3**2))) - 1
    assert 0.05 < true < mode.error < 3 * true


def test_a_pressure_on_a_free_end_is_becks_column(section):
    model = column(section)
    model.pressure("top", 1e6)
    with pytest.raises(ax.AxifemError, match=r"pressure\('top'\).*not conservative.*traction"):
        ax.buckling(model)


def test_a_stocky_block_is_warned_of_and_a_pulled_one_refused():
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 2), cells=(2, 4)), STEEL)
    model.fix("bottom", z=0)
    with pytest.raises(ax.AxifemError, match="no load"):
        ax.buckling(model)
    model.force("top", z=1e6)
    with pytest.raises(ax.AxifemError, match="do not buckle"):
        ax.buckling(model)
    model.force("top", z=-2e6)
    with pytest.warns(ax.AxifemWarning, match="would strain the body"):
        ax.buckling(model)
    assert not needs_buckling_check(ax.static(model))


def test_free_expansion_has_no_factor(section):
    model = ax.Model(section, STEEL)
    model.temperature(100)
    with pytest.raises(ax.AxifemError, match="do not buckle"):
        ax.buckling(model)


def test_a_free_rod_under_end_forces_tips_over(section):
    model = ax.Model(section, STEEL)
    model.force("top", z=-1)
    model.force("bottom", z=1)
    with pytest.raises(ax.AxifemError, match="free to tilt"):
        ax.buckling(model)


def test_thin_walls_in_compression_are_advised_a_check():
    for side, pressure, advised in (("outer", 1e5, True), ("inner", 1e5, False), ("outer", 1, False)):
        model = long_tube()
        model.pressure(side, pressure)
        assert needs_buckling_check(ax.static(model)) is advised
    plate = ax.Model(ax.rectangle(r=(0, 1), z=(0, 0.01), cells=(20, 2)), STEEL)
    plate.bearing("outer", axial=math.inf)
    plate.pressure("top", 1e3)
    assert not needs_buckling_check(ax.static(plate))  # one face of it is in compression, but the wall is not


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"count": 0}, "count must be from 1 to 200"),
        ({"wavenumbers": []}, "wavenumbers must list"),
        ({"wavenumbers": range(10**12)}, "wavenumbers must list"),
        ({"wavenumbers": [1.5]}, "whole number"),
        ({"wavenumbers": "all"}, "whole number"),
        ({"wavenumbers": -1}, "from 0 to 5000"),
        ({"preload": 3}, "must be a static state"),
    ],
)
def test_bad_arguments_are_refused(section, options, message):
    with pytest.raises(ax.AxifemError, match=message):
        ax.buckling(column(section), **options)


def test_loads_that_vary_round_the_axis_are_refused(section):
    with pytest.raises(ax.AxifemError, match=r"same all round.*wavenumbers="):
        ax.buckling(column(section, wavenumber=1))
