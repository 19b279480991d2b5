"""Contact, friction and bolts, against closed forms and published problems."""

import math

import numpy as np
import pytest
import ufl
from assemblies import blocks, lines, spherical
from hypothesis import given, settings
from hypothesis import strategies as st
from published_contact import PROBLEMS, hertz_model
from pytest import approx

import axifem as ax
from axifem.analysis._equilibrium import Equilibrium
from axifem.physics._model import problem_of

E, NU = 200e3, 0.3
STEEL, PLAIN = (
    ax.Material(E=E, nu=NU, density=8e-9, expansion=1e-5),
    ax.Material(E=E, nu=0, density=8e-9, expansion=1e-5),
)
FIT = E * 0.01 / 20 * (1 - 0.5**2)  # Lamé's pressure on a solid shaft of radius 10 in a hub of radius 20
GRIP = 0.2 * FIT * math.tau * 10 * 10  # the force at which it slips
quick = settings(max_examples=8, deadline=None, derandomize=True, database=None)


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.__name__)
def test_published(problem):
    rows = list(problem())
    assert rows
    assert [row for row in rows if not row.error <= row.tolerance] == []


def stack(below=3, above=4, bore=1, material=STEEL, triangles=False, **options):
    upper = bore + (2 - bore) * lines(0, 1, above) ** 1.3
    section = blocks(a=(lines(bore, 2, below), [0, 1]), b=(upper, [1, 2]), triangles=triangles)
    model = ax.Model(section, material, **options)
    model.fix("a.bottom", z=0)
    return model


def fit(friction=0.2, material=PLAIN):
    section = ax.rectangle(r=(0, 20), z=(0, 10), cells=(12, 6))
    section.name_region("shaft", lambda r, z: r < 10)
    section.name_region("hub", lambda r, z: r > 10)
    section.name_boundary("end", lambda r, z: (z < 0.01) & (r < 10.01))
    model = ax.Model(section, material)
    model.contact("hub", "shaft", interference=0.01, friction=friction)
    model.fix("end", z=0, theta=0)
    return model


@quick
@given(st.integers(1, 6), st.integers(1, 6), st.sampled_from([0, 1]), st.sampled_from([0, 0.3]), st.booleans())
def test_the_patch_test_on_unmatched_meshes(below, above, bore, friction, triangles):
    model = stack(below, above, bore, triangles=triangles)
    model.contact("a.top", "b.bottom", friction=friction)
    model.pressure("b.top", 50)
    state, force = ax.static(model), 50 * math.pi * (4 - bore**2)
    joint = state.contact("b.bottom", "a.top")
    assert joint.profile.pressure == approx(50, rel=1e-7)
    assert (joint.force_z, state.contact("a.top", "b.bottom").force_z, joint.area) == approx(
        (force, -force, force / 50)
    )
    assert state.stress([1.1, 1.9], [0.99, 1.01]).zz == approx(-50, rel=1e-7)
    assert state.displacement(2, 2).z == approx(-100 / E, rel=1e-7)


@pytest.mark.parametrize("options", [{"degree": 1}, {"degree": 3}, {"material": ax.Material(E=5e3, nu=0.4999)}])
def test_the_patch_test_with_other_elements(options):
    model = stack(bore=0, **options)
    model.contact("a", "b")
    model.pressure("b.top", 50)
    assert ax.static(model).contact("a", "b").profile.pressure == approx(50, rel=1e-6)


def test_a_narrow_ring_on_a_wide_one_touches_only_where_they_overlap():
    model = ax.Model(blocks(a=(lines(1, 3, 21), lines(0, 1, 4)), b=(lines(1.5, 2.5, 4), [1, 2])), STEEL)
    model.fix("a.bottom", z=0)
    model.contact("a", "b")
    model.force("b.top", z=-100)
    joint = ax.static(model).contact("b", "a")
    assert (joint.area, joint.force_z) == approx((4 * math.pi, 100))


def test_a_spherical_fit_on_unmatched_meshes_has_lames_pressure():
    half = math.pi / 2
    section = blocks(a=(lines(1, 2, 6), lines(0, half, 17)), b=(lines(2, 3, 4), lines(0, half, 23)), bent=spherical)
    model = ax.Model(section, STEEL)
    model.slide(["a.bottom", "b.bottom"])
    model.contact("a.outer", "b.inner", interference=2e-3)
    give = 2 / E * (((1 - 2 * NU) * 8 + (1 + NU) / 2) / 7 + ((1 - 2 * NU) * 8 + (1 + NU) * 13.5) / 19)
    state = ax.static(model)
    assert state.contact("a.outer", "b.inner").profile.pressure == approx(2e-3 / give, rel=2e-3)
    assert state.reaction("a.bottom").force_z == approx(2e-3 / give * math.pi * 4, rel=1e-3)


def test_hertzs_pressure_falls_smoothly_along_his_ellipse():
    joint = ax.static(hertz_model()).contact("tip", "floor")
    r = np.linspace(0, 0.9, 10)
    assert joint.pressure(r, 0) == approx(88.29 * np.sqrt(1 - (r / 1.01) ** 2), abs=1.5)
    assert np.diff(joint.pressure(np.linspace(0.1, 1.2, 200), 0)).max() <= 0
    assert joint.gap(1.25, 0) > 0 == joint.gap(0.5, 0)


def test_a_gap_closes_before_it_carries_load_and_a_drawn_overlap_counts():
    for drawn, given_, moved in [(0, -1e-3, -4e-4), (0, -1e-3, -3e-3), (1e-3, 0, -3e-3), (-1e-3, 1e-3, 0)]:
        model = ax.Model(blocks(a=(lines(1, 2, 2), [0, 1]), b=(lines(1, 2, 3), [1 + drawn, 2 + drawn])), STEEL)
        model.fix("a.bottom", z=0)
        model.fix("b.top", z=moved)
        model.contact("a", "b", interference=given_)
        joint, gap = ax.static(model).contact("a", "b"), drawn - given_ + moved
        assert (joint.pressure(1.5, 1), joint.gap(1.5, 1)) == approx((E * max(-gap, 0) / 2, max(gap, 0)))
        assert joint.status == ("open" if gap > 0 else "closed")


def test_a_hub_loosens_with_speed_and_the_model_stays_as_it_was():
    """Timoshenko's discs with ν = 0: the bore outgrows the shaft by 3 ρ ω² a b² / 4 E."""
    model = fit(0.0)
    section, unknowns, loose = model.section, model.unknowns, math.sqrt(0.01 * 4 * E / (3 * 8e-9 * 10 * 400))
    model.spin(loose * model.t)
    for share in (0, 0.8, 1.2):
        joint = ax.static(model, time=share).contact("shaft", "hub")
        assert joint.pressure(10, 5) == approx(FIT * max(1 - share**2, 0), rel=1e-3)
        assert joint.gap(10, 5) == approx(0.01 * max(share**2 - 1, 0), rel=1e-3)
    assert (model.section, model.unknowns) == (section, unknowns)


def test_a_fit_carries_torque_until_it_slips():
    model = fit()
    model.force("outer", torque=10 * GRIP * model.t)
    state = ax.static(model, time=0.98)
    joint = state.contact("hub", "shaft")
    assert (joint.torque, state.reaction("end").torque) == approx((-9.8 * GRIP,) * 2)
    assert joint.status == "closed" and 0 < joint.slipping_area < joint.area
    with pytest.raises(ax.AxifemError, match=r"contact\('hub', 'shaft'\) cannot hold"):
        ax.static(model, time=1.02)


def test_friction_remembers_its_path_also_in_a_new_equilibrium():
    model = fit()
    model.fix("outer", theta=model.t)
    path = Equilibrium(problem_of(model))
    out = path.at(0.2).contact("hub", "shaft")
    assert (out.status, out.torque) == ("slipping", approx(-10 * GRIP, rel=1e-3))
    assert (out.profile.slip_theta > 0).all() and (out.profile.shear_theta < 0).all()
    back = Equilibrium(problem_of(model), after=path).at(0.1).contact("hub", "shaft")
    assert back.torque == approx(10 * GRIP, rel=1e-3)
    assert path.at(0.1999).contact("hub", "shaft").status == "closed"


@quick
@given(st.floats(0.05, 1.5), st.lists(st.tuples(st.floats(-1, 1), st.floats(-1, 1)), min_size=3, max_size=3))
def test_on_any_path_the_traction_stays_in_coulombs_cone_and_balances_the_supports(friction, path):
    model = fit(friction, STEEL)
    along, around = (ax.Table([0, 1, 2], list(each)) for each in zip(*path, strict=True))
    model.fix("outer", z=0.03, amplitude=along)
    model.fix("outer", theta=0.06, amplitude=around)
    equilibrium = Equilibrium(problem_of(model))
    for time in range(3):
        state = equilibrium.at(time)
        joint, held = state.contact("shaft", "hub"), state.reaction("end")
        profile = joint.profile
        assert (np.hypot(profile.shear, profile.shear_theta) <= friction * profile.pressure + 1e-6 * FIT).all()
        assert (joint.force_z, joint.torque) == approx((-held.force_z, -held.torque), abs=1e-6 * GRIP)


def test_bolts_follow_the_joint_diagram_and_go_slack():
    model, clamped = stack(material=PLAIN), E * 3 * math.pi / 2
    model.contact("a", "b")
    model.bolts("b.top", "a.bottom", stiffness=clamped / 3, preload=300)
    model.force("b.top", z=model.t)
    for pull, tension in [(0, 300), (200, 350), (399, 399.75), (700, 700), (-1000, 50), (-1500, 0)]:
        state = ax.static(model, time=pull)
        assert state.bolts("b.top", "a.bottom") == approx(tension, abs=1e-5)
        assert state.contact("b", "a").force_z == approx(tension - pull, abs=1e-5)
        assert state.reaction("a.bottom").force_z == approx(-pull, abs=1e-5)
        assert state.energy.strain == approx((3 * tension**2 + (tension - pull) ** 2) / (2 * clamped))


def test_a_long_fit_with_plane_cuts_tightens_as_the_shaft_warms():
    section = blocks(shaft=(lines(0, 10, 3), lines(0, 2, 2)), hub=(lines(10, 20, 8), lines(0, 2, 3)))
    model = ax.Model(section, STEEL)
    model.fix(["shaft.bottom", "hub.bottom"], z=0)
    model.keep_plane("shaft.top")
    model.keep_plane("hub.top")
    model.contact("shaft", "hub")
    model.temperature(ufl.conditional(model.r < 10, 100, 0))
    assert ax.static(model).contact("shaft", "hub").profile.pressure == approx(FIT, rel=1e-4)


def test_sliding_that_is_not_small_is_warned_of():
    model = fit()
    model.fix("outer", z=2)
    with pytest.warns(ax.AxifemWarning, match=r"sliding in contact\('hub', 'shaft'\) is not small"):
        ax.static(model)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: m.contact("a.bottom", "b.top"), "do not face"),
        (lambda m: m.contact("a.inner", "a.outer"), "do not face"),
        (lambda m: m.contact("a.top", "b.outer"), "do not face"),
        (lambda m: m.contact("a", "c"), "no boundary 'c'"),
        (lambda m: m.contact("a", "b", friction=3), "limit is 2"),
        (lambda m: m.contact("a", "b", interference=1), "Check its units"),
        (lambda m: (m.contact("a", "b"), m.contact("b", "a")), "repeats"),
        (lambda m: (m.contact("a", "b"), m.force("b.top", z=1)), r"contact\('a', 'b'\) cannot hold"),
        (lambda m: (m.contact("a", "b"), m.force("b.top", z=-1, torque=1)), "free to turn"),
        (lambda m: (m.contact("a", "b"), m.fix(["a.top", "b.bottom"])), "hold both sides"),
        (lambda m: m.bolts("b.top", "a.bottom", stiffness=1, preload=1), "cannot hold the part as the parts are"),
        (lambda m: m.bolts("b.bottom", "a.top", stiffness=1, preload=1), "no length"),
    ],
)
def test_bad_contacts_are_refused(call, message):
    model = stack()
    with pytest.raises(ax.AxifemError, match=message):
        call(model)
        ax.static(model)


def test_bad_questions_are_refused(tmp_path):
    state = ax.static(model := fit())
    for ask, message in [
        (lambda: state.contact("hub", "end"), r"it has: contact\('hub', 'shaft'\)"),
        (lambda: state.bolts("top", "end"), "it has: none"),
        (lambda: state.contact("hub", "shaft").gap(12, 5), "is not on contact"),
        (lambda: state.checkpoint(tmp_path / "fit.npz"), "checkpoint cannot hold"),
        (lambda: ax.read_checkpoint(tmp_path / "fit.npz", model), "checkpoint cannot hold"),
        (lambda: ax.Model(model.section, STEEL).bond("hub", "shaft"), "bonded already"),
        (lambda: (model.fix((10, 10), z=0), ax.static(model)), "could act on either part"),
    ]:
        with pytest.raises(ax.AxifemError, match=message):
            ask()


def test_a_fit_that_slips_towards_its_middle_from_both_ends_is_still_held():
    """Poisson's effect makes all of it slip but a band that is narrower than a cell."""
    model = fit(0.05, STEEL)
    model.force("outer", z=0.1 * GRIP)
    assert ax.static(model).contact("hub", "shaft").force_z == approx(-0.1 * GRIP)


def test_quasistatic_keeps_the_slip_and_the_bolts_length_while_e_falls_with_the_heat():
    cooling = ax.Material(E=ax.Table([0, 100], [E, E / 2]), nu=0, expansion=0)
    model = fit(material=cooling)
    model.temperature(50 * model.t, reference=0)
    model.fix("outer", theta=1, amplitude=ax.Table([0, 1, 2], [0, 0.2, 0.1]))
    torques = [state.contact("hub", "shaft").torque for state in ax.quasistatic(model, [0, 1, 2])]
    assert torques == approx([0, -7.5 * GRIP, 5 * GRIP], abs=0.01 * GRIP)
    model = stack(material=cooling)
    model.temperature(100 * model.t, reference=0)
    model.contact("a", "b")
    model.bolts("b.top", "a.bottom", stiffness=E * 3 * math.pi / 2, preload=300)
    assert [state.bolts("b.top", "a.bottom") for state in ax.quasistatic(model, [0, 1])] == approx([300, 200])


def test_a_computed_temperature_loads_the_regions_of_a_cut_section():
    model = fit(0.0, ax.Material(E=E, nu=0, expansion=1e-5, conductivity=1))
    heat = ax.Heat(model.section, ax.Material(E=E, nu=0, conductivity=1))
    heat.fix("outer", 60)
    model.temperature(ax.steady(heat), reference=20, region="hub")
    assert ax.static(model).contact("hub", "shaft").peak == approx(0.6 * FIT, rel=1e-3)


def test_polygons_that_stand_for_one_arc_are_warned_of():
    parts = {"a": ([1, 2], lines(0, 1.5, 7)), "b": ([2, 3], lines(0, 1.5, 10))}
    model = ax.Model(blocks(**parts, bent=spherical, straight=True), STEEL)
    model.contact("a", "b", interference=0.02)
    with pytest.warns(ax.AxifemWarning, match="polygons that cross"):
        ax.static(model)


def test_an_iteration_that_does_not_settle_gives_no_result(monkeypatch):
    monkeypatch.setattr("axifem.algebra.joints._coulomb._STEPS", 1)
    with pytest.raises(ax.AxifemError, match=r"contact\('hub', 'shaft'\) does not settle"):
        ax.static(fit(0.05, STEEL))
