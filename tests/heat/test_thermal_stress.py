"""The stress of computed temperatures, of tables of properties, and of slow histories."""

import math
import weakref

import numpy as np
import pytest
from ranks import shared

import axifem as ax
from axifem.analysis import _equilibrium
from axifem.physics import _thermal_forms
from axifem.physics._rebuild import rebuilt
from axifem.physics.heat._history import Streamed
from axifem.physics.heat._temperatures import temperatures_of

SOFTENING = ax.Table([0, 200], [2e5, 1e5])


def material(**changes):
    usual = {"E": 2e5, "nu": 0.3, "expansion": 1e-5, "conductivity": 1, "density": 1, "specific_heat": 1}
    return ax.Material(**usual | changes)


def tube(nr=2, nz=2):
    section = ax.rectangle(r=(1, 2), z=(0, 1), cells=(nr, nz))
    section.name_region("low", lambda r, z: z <= 0.5)
    section.name_region("high", lambda r, z: z >= 0.5)
    return section


def linear_field(section):
    heat = ax.Heat(section, material())
    heat.fix("bottom", 20)
    heat.fix("top", 120)
    return ax.steady(heat)


def warming(section, steps=4):
    """T = 20 + 10 t everywhere."""
    heat = ax.Heat(section, material())
    heat.source(10)
    return ax.unsteady(heat, dt=1, steps=steps, start=20)


def between_walls(section, stuff):
    model = ax.Model(section, stuff)
    model.fix(["bottom", "top"], z=0)
    return model


@pytest.mark.parametrize("nu", [0.3, 0.49])
def test_a_free_body_under_a_linear_temperature_has_no_stress(nu):
    model = ax.Model(section := tube(), material(nu=nu))
    model.temperature(linear_field(section), reference=20)
    for state in (ax.static(model), ax.static(rebuilt(model, tube(3, 6)))):
        assert state.stress([1, 1.3, 2], [0, 0.4, 1]).von_mises == pytest.approx(0, abs=1e-6)  # E α ΔT is 200
        assert state.displacement(2, 1).r == pytest.approx(2e-3)
        assert state.energy.strain == pytest.approx(0, abs=1e-12)
        assert state.temperature(1.2, 0.3) == pytest.approx(50)


def test_a_curved_temperature_leaves_no_ripple_across_a_free_wall():
    heat = ax.Heat(section := ax.rectangle(r=(1000, 1001), z=(0, 1), cells=(4, 1)), material())
    heat.fix(["inner", "outer"], 0)
    heat.source(800)  # a parabola of height 100
    model = between_walls(section, material())
    model.temperature(ax.steady(heat))
    assert ax.static(model).stress(np.linspace(1000, 1001, 9), 0.5).rr == pytest.approx(0, abs=0.1)  # E α ΔT is 200


@pytest.mark.parametrize("computed", [True, False])
def test_a_heated_region_keeps_its_jump(computed):
    section = tube()
    model = ax.Model(section, {"low": material(), "high": material(expansion=None)} if computed else material())
    model.fix(["inner", "outer"], r=0)
    model.temperature(next(warming(section)) if computed else 20, reference=-80, region="low")
    state = ax.static(model)
    sides = [state.stress(1.5, 0.5, region=name).rr for name in ("low", "high")]
    assert sides == pytest.approx([-200 / 0.7, 0], abs=1e-8)  # −E α ΔT/(1 − ν)
    assert [state.temperature(1.5, 0.5, region=name) for name in ("low", "high")] == pytest.approx([20, -80])


def test_a_history_is_interpolated_with_one_factor(monkeypatch):
    made, factorise = [], _equilibrium.factorise
    monkeypatch.setattr(_equilibrium, "factorise", lambda *a, **k: made.append(1) or factorise(*a, **k))
    monkeypatch.setattr(_thermal_forms, "_LARGE", 0)
    model = between_walls(section := tube(), material())
    model.temperature(warming(section), reference=20)
    states = list(ax.quasistatic(model, times := [0, 0.5, 2, 2.25, 4]))
    assert [state.stress(1, 0).zz for state in states] == pytest.approx([-20 * t for t in times])
    assert [state.reaction("top").force_z for state in states] == pytest.approx([-60 * math.pi * t for t in times])
    assert len(made) == 1
    with pytest.raises(ax.AxifemError, match="none at t = 5"):
        ax.quasistatic(model, [0, 5])


def test_a_streamed_history_keeps_only_what_its_states_need():
    section, alive, runs = tube(), weakref.WeakSet(), []

    def run():
        runs.append(1)
        for field in warming(section, 30):
            alive.add(temperatures_of(field))
            yield field

    model = between_walls(section, material())
    model.temperature(Streamed(run, 30), reference=20)
    (kept,) = [state for state in ax.quasistatic(model, range(31)) if state.time == 7]
    assert len(alive) <= 5
    assert kept.stress(1, 0).zz == pytest.approx(-140)
    assert len(runs) == 1
    assert ax.static(model, time=2.5).stress(1, 0).zz == pytest.approx(-50)


def test_tables_are_read_at_the_temperature_of_each_time():
    expansion = ax.Table([0, 200], [1e-5, 3e-5])
    model = between_walls(section := tube(), material(E=SOFTENING, expansion=expansion))
    model.temperature(list(warming(section)), reference=20)
    model.temperature(50)
    for state in ax.quasistatic(model, [1, 4]):
        hot = 70 + 10 * state.time
        assert state.stress(1.5, 0.3).zz == pytest.approx(-SOFTENING(hot) * expansion(hot) * (hot - 20))
    model.temperature(100)
    with pytest.warns(ax.AxifemWarning, match="table from 0 to 200, but the temperature reaches 210"):
        list(ax.quasistatic(model, [4]))


def test_a_modulus_follows_a_field():
    model = ax.Model(section := tube(1, 16), material(E=SOFTENING, nu=0, expansion=0))
    model.fix("bottom", z=0)
    model.traction("top", z=100)
    model.temperature(linear_field(section), reference=20)
    state = ax.static(model)  # u = ∫ σ/E dz
    assert state.displacement(1, 1).z == pytest.approx(100 / 5e4 * math.log(19 / 14), rel=1e-7)
    assert state.stress(1, 0.5).zz == pytest.approx(100, rel=1e-3)
    assert state.peak().value == pytest.approx(100, rel=1e-3)


def test_a_field_of_the_whole_section_closes_a_gap_that_is_cut_in_it():
    model = between_walls(section := tube(), material(E=SOFTENING))
    model.contact("low", "high", interference=-2e-4)
    model.temperature(list(warming(section)), reference=20)
    stresses = [state.stress(1.5, 0.2).zz for state in ax.quasistatic(model, [1, 4])]
    assert stresses == pytest.approx([0, -SOFTENING(60) * (4e-4 - 2e-4)], abs=1e-6)


def test_materials_that_differ_only_within_a_table_stay_apart():
    moduli = {"low": SOFTENING, "high": ax.Table([0, 200], [1e5, 5e4])}
    model = ax.Model(tube(), {name: material(E=table, nu=0) for name, table in moduli.items()})
    model.fix("bottom", z=0)
    model.traction("top", z=100)
    model.temperature(200, reference=200)
    assert ax.static(model).displacement(1, 1).z == pytest.approx(50 / 1e5 + 50 / 5e4)


def test_vibration_has_the_modulus_of_its_temperature():
    def answers(stuff, hot):
        model = ax.Model(tube(), stuff)
        model.fix("bottom", r=0, z=0, theta=0)
        if hot:
            model.temperature(200, reference=200)
        lowest = ax.modal(model, count=1)[0].frequency
        model.pressure("top", 1)
        states = *ax.harmonic(model, 10), *ax.transient(model, dt=1e-3, steps=1)
        return [lowest, *(state.displacement(1, 1).z for state in states)]

    assert answers(material(E=SOFTENING), True) == pytest.approx(answers(material(E=1e5), False))


@pytest.mark.parametrize(
    ("stuff", "calls", "words"),
    [
        ({"nu": None}, lambda m: None, "needs the Poisson's ratio"),
        ({"E": SOFTENING}, ax.static, "needs the body's true temperature"),
        ({"expansion": SOFTENING}, lambda m: (m.temperature(9), ax.static(m)), "its reference="),
        ({"E": SOFTENING}, lambda m: (m.temperature(m.t, reference=0), ax.modal(m, count=1)), "one stiffness"),
        ({"E": SOFTENING}, lambda m: [*(m.temperature(9, reference=x) for x in (1, 2)), ax.static(m)], "must agree"),
        ({}, lambda m: m.temperature([]), "no fields"),
        ({}, lambda m: m.temperature([1, 2]), "must hold fields"),
        ({}, lambda m: m.temperature(list(warming(m.section))[::-1]), "must increase"),
        ({}, lambda m: m.temperature(next(warming(ax.rectangle(r=(1, 1.5), z=(0, 1), cells=(1, 1))))), "not cover"),
        ({}, lambda m: ax.quasistatic(m, [1, 0]), "must increase"),
        ({}, lambda m: ax.quasistatic(m, 3), "list of numbers"),
    ],
)
def test_bad_input_gets_its_cause(stuff, calls, words):
    with pytest.raises(ax.AxifemError, match=words):
        calls(ax.Model(tube(), material(**stuff)))


def test_a_field_is_no_factor_of_a_wave():
    model = ax.Model(section := tube(), material(), wavenumber=2)
    model.temperature(linear_field(section))
    with pytest.raises(ax.AxifemError, match="same all round"):
        ax.static(model)


@pytest.mark.parametrize(
    ("stuff", "changing", "verdicts"),
    [
        ({}, False, "used used warned refused"),
        ({"expansion": ax.Table([0, 200], [1e-5, 2e-5])}, True, "used used warned refused"),
        ({"E": SOFTENING}, False, "used used warned warned"),
        ({"E": SOFTENING}, True, "used refused refused refused"),
    ],
)
def test_what_each_analysis_makes_of_a_temperature(stuff, changing, verdicts):
    """The table of docs/heat.md."""
    model, fields = between_walls(section := tube(), material(**stuff)), list(warming(section))
    model.temperature(fields if changing else fields[-1], reference=20)

    def verdict(analysis):
        try:
            *_, last = analysis()
        except ax.AxifemWarning:
            return "warned"
        except ax.AxifemError:
            return "refused"
        return "used" if last.stress(1.5, 0.5).zz < -10 else "lost"

    analyses = (
        lambda: ax.quasistatic(model, [4]),
        lambda: ax.transient(model, dt=1, steps=4),
        lambda: ax.modal(model, count=1),
        lambda: ax.harmonic(model, 10),
    )
    assert list(map(verdict, analyses)) == verdicts.split()


def test_files_hold_the_temperature(tmp_path):
    import pyvista

    folder, field = shared(tmp_path), linear_field(section := tube())
    model = ax.Model(section, material())
    model.temperature(field, reference=20)
    ax.static(model).save(folder / "state.vtu")
    with ax.Recorder(folder / "heat.pvd") as series:
        series.write(field)
    for name in ("state.vtu", "heat/000000.vtu"):
        grid = pyvista.read(folder / name)
        assert grid["temperature"] == pytest.approx(20 + 100 * grid.points[:, 1])
    assert grid["flux"] == pytest.approx(np.tile([0, -100, 0], (grid.n_points, 1)), abs=1e-9)
    assert "stress" not in grid.point_data
    with pytest.raises(ax.AxifemError, match="has no stress"):
        field.plot("von_mises", folder / "none.png")
    ax.animate(warming(section, 1), "temperature", folder / "warming.gif")
    assert (folder / "warming.gif").read_bytes().startswith(b"GIF")
