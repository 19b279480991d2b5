"""Loads that vary round the axis, in a case file."""

import math
import re
from pathlib import Path

import numpy as np
import pytest
import pyvista
from cases import QUIET
from launch import ROOT
from PIL import Image
from pytest import approx

from axifem.report import _plan

ROD = """
units = "mm"
model.wavenumber = "all"
mesh = { r = [0, 10], z = [0, 100], cells = [1, 4] }
material = { E = 200e3, nu = 0, density = 8e-9 }
fix.where = "bottom"
force = { where = "top", moment_x = "-3 N m", moment_y = "4 N m" }
analysis.type = "static"
probes = { far = { at = [10, 50], angle = "180 deg" }, any = [10, 50] }
linearize = { any.start = [10, 50], side = { start = [10, 50], angle = "90 deg" } }
"""
BENT = 'force = { where = "top", moment_x = "-3 N m", moment_y = "4 N m" }'
STATIC, FREE = 'analysis.type = "static"', ('fix.where = "bottom"', "")
INERTIA, MASS = math.pi * 10**4 / 4, 8e-9 * math.pi * 10**4


def test_pure_bending_about_a_slanting_axis_is_navier_s(case, axifem, results, no_contours):
    """σ = (M_x y − M_y x) / I, and the tip moves by M L² / (2 E I)."""
    assert "warning" not in axifem("run", case(ROD))
    summary, page = results().summary, Path("tube/report.html").read_text(encoding="utf-8")
    assert (summary["model"]["wavenumbers"], summary["truncation"]) == ([1], 0)
    peaks, stress, towards = summary["peaks"], 5000 * 10 / INERTIA, math.atan2(3, 4)
    assert (peaks["principal_3"]["value"], peaks["principal_3"]["angle"]) == approx((-stress, towards), rel=1e-4)
    assert (peaks["principal_1"]["value"], peaks["principal_1"]["angle"]) == approx(
        (stress, towards - math.pi), rel=1e-4
    )
    assert summary["probes"]["far"]["stress_zz"] == approx(0.8 * stress)
    assert summary["probes"]["far"]["u_r"] == approx(-4000 * 50**2 / (2 * 200e3 * INERTIA))
    assert [summary["probes"]["any"][key] for key in ("stress_zz", "tresca")] == approx([-0.8 * stress, stress])
    lines = summary["linearized"]
    assert [lines[name]["membrane_plus_bending_start_tresca"] for name in lines] == approx([stress, 0.6 * stress])
    assert lines["any"]["angle"] == approx(towards, abs=0.02)
    assert [summary["reactions"]["bottom"][f"moment_{axis}"] for axis in "xy"] == approx([3000, -4000])
    assert summary["balance"]["moment_x"] == approx({"loads": -3000, "reactions": 3000})
    body = pyvista.read("tube/fields.pvd")[0]
    assert body["stress_xyz"][:, 2] == approx(body.points @ [-4000, -3000, 0] / INERTIA, abs=1e-6)
    assert re.search("θ.=.36.9°.*Wavenumbers summed.*Seen from .z.*Round the axis.*round the circle", page)
    assert all(fields.around is not None for fields, *_ in no_contours)


def test_a_sector_a_formula_and_a_slanting_weight_have_the_reactions_of_statics(case, axifem, results):
    loads = """
    pressure = [{ where = "outer", p = 2, sector = ["60 deg", "120 deg"] }, { where = "outer", p = "cos(θ - 180 deg)" }]
    gravity = { g = "10 m/s^2", direction = [3, 0, -4] }
    """
    assert "warning" not in axifem("run", case(ROD + QUIET, (BENT, loads), ("probes", "#"), ("linearize", "#")))
    summary, weight = results().summary, 1e4 * MASS
    x, y = -1000 * math.pi - 0.6 * weight, 2000
    expected = {"force_x": x, "force_y": y, "force_z": 0.8 * weight, "moment_x": -50 * y, "moment_y": 50 * x}
    assert {key: summary["reactions"]["bottom"][key] for key in expected} == approx(expected)
    assert 0 < summary["truncation"] <= 0.01 and len(summary["model"]["wavenumbers"]) > 8


def test_a_pinched_ring_follows_timoshenko_and_is_told_of_its_spots(case, axifem, results):
    """Across two opposite forces, the diameter grows by (2/π − 1/2) P R³ / (E I)."""
    ring = """
    model.wavenumber = { from = 0, to = 12 }
    mesh = { r = [99.5, 100.5], z = [0, 1], cells = [1, 1] }
    material = { E = 12e6, nu = 0 }
    force = [{ where = "outer", angle = "30 deg", r = -1 }, { where = "outer", angle = "210 deg", r = -1 }]
    analysis.type = "static"
    probes.across = { at = [100, 0.5], angle = "120 deg" }
    """
    assert "the sum has no limit" in axifem("run", case(ring + QUIET))
    assert results().summary["model"]["wavenumbers"] == [0, 2, 4, 6, 8, 10, 12]
    assert 2 * results().columns["across.u_r"] == approx([2 / math.pi - 0.5], rel=0.005)


def test_a_free_rod_follows_newton_through_a_resume_and_in_a_sweep(case, axifem, results):
    pushed = BENT, 'traction = { where = "outer", r = "sin(theta)", theta = "cos(theta)" }'
    acceleration = 2000 * math.pi / MASS
    for steps, flags in ((2, ()), (4, ("--resume",))):
        history = STATIC, f'analysis = {{ type = "transient", dt = 1e-4, steps = {steps} }}'
        axifem("run", case(ROD + QUIET, FREE, pushed, history), *flags)
    columns = results().columns
    assert columns["far.u_theta"] == approx(-acceleration * (1e-4 * np.arange(5)) ** 2 / 2, rel=0.01)
    axifem("run", case(ROD + QUIET, FREE, pushed, (STATIC, 'analysis = { type = "harmonic", frequencies = 500 }')))
    assert results().columns["any.u_theta"] == approx([acceleration / (500 * math.tau) ** 2], rel=0.01)


def test_the_tank_bears_its_wind_as_statics_says(case, axifem, results):
    text = (ROOT / "demos/tank.toml").read_text(encoding="utf-8") + "report = false\n"
    assert "warning" not in axifem("run", case(text, ("[1, 200]", "[1, 20]"), ('tolerance = "1 %"', "")))
    summary, drag = results().summary, 0.35e-3 * math.pi * 5006 * 10000
    assert [summary["reactions"]["bottom"][key] for key in ("force_x", "moment_y")] == approx([drag, 5000 * drag])
    assert summary["model"]["wavenumbers"] == [0, 1, 2, 3, 4] and any("buckles" in note for note in summary["notes"])


def test_check_draws_each_side_load_from_above(case, axifem, monkeypatch):
    curves = []
    monkeypatch.setattr(_plan, "_profile", lambda axes, curve: curves.append(curve))
    wind = 'pressure = { where = "outer", p = "z * sin(theta) / 100", sector = ["-90 deg", 0] }\n'
    assert "sector = -90° to 0°" in axifem("check", case(ROD + wind))
    angles = np.linspace(-np.pi, np.pi, 721)
    inside = np.abs(angles + np.pi / 4)
    assert curves[0][inside < 0.78] == approx(np.sin(angles[inside < 0.78])) and not curves[0][inside > 0.79].any()
    assert Image.open("tube/model.png").height > 900


def test_a_parameter_called_theta_keeps_its_meaning_where_nothing_is_summed(tube, axifem, results):
    axifem("run", tube(("p = 3.0", 'p = "theta"'), add="[parameters]\ntheta = 3"))
    assert results().columns["bore.u_r"] == approx([3 * 1.25 * 4.5 / 3000], rel=1e-5)  # Lamé's


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([('"all"', "0")], 'force.moment_x: This varies round the axis, so it needs wavenumber = "all" in [model]'),
        ([('"all"', "1"), (BENT, 'temperature.rise = "cos(theta)"')], 'needs wavenumber = "all"'),
        ([('"all"', "[0, 2049]")], "2,048 at most"),
        ([('"all"', '"every"')], 'must be "all"'),
        ([(BENT, 'pressure = { where = "outer", p = 1, sector = [-30, 30] }')], 'write "30 deg"'),
        ([(FREE[0], 'fix = { where = "bottom", sector = [0, 1] }')], "[[traction]] with sector"),
        ([FREE], "free to tilt"),
        ([(BENT, "parameters.theta = 1")], "Rename this"),
        ([(STATIC, 'analysis = { type = "modal", count = 1 }')], "List those that you want"),
        ([(STATIC, 'analysis.type = "buckling"'), ('"all"', "0"), ("linearize", "#")], "largest value all round"),
    ],
    ids=range(10),
)
def test_mistakes_are_refused_with_their_cure(case, axifem, changes, words):
    assert words in axifem("check", case(ROD, *changes), status=2)


def test_the_case_in_the_manual_runs_and_is_in_balance(case, axifem, results):
    manual = (ROOT / "docs/case-file.md").read_text(encoding="utf-8")
    assert "warning" not in axifem(
        "run", case(re.search("## Side loads.*?```toml(.*?)```", manual, re.DOTALL)[1] + QUIET)
    )
    assert results().summary["reactions"]["bottom"]["force_x"] == approx(-2000)
