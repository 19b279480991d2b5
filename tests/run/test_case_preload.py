"""Buckling, preload and Campbell diagrams in a case file."""

import csv
import math
import re
from pathlib import Path

import numpy as np
import pytest
import pyvista
from cases import QUIET
from launch import ROOT
from pytest import approx
from scipy.linalg import expm
from scipy.optimize import brentq

# A long pipe in plane strain. Its wave n buckles at (n² − 1) D / R³ (Bresse), and then rings at
# ω² = D n² (n² − 1)² / (ρ t R⁴ (n² + 1)) (Hoppe), which a pressure lowers in proportion to its share of that.
RING = """
units = "mm"
parameters = { wall = 10, load = "0.01 MPa" }
mesh = { r = ["1000 - wall / 2", "1000 + wall / 2"], z = [0, 10], cells = [1, 1] }
material = { E = 210e3, nu = 0.3, density = 7.85e-9 }
fix = { where = ["bottom", "top"], z = 0 }
pressure = [{ where = "outer", p = "load" }]
analysis = { type = "buckling", count = 2 }
probes.side = [1000, 5]
"""
D = 210e3 * 10**3 / (12 * 0.91)
BRESSE, HOPPE = 3 * D / 1000**3, math.sqrt(D * 36 / (7.85e-8 * 1000**4 * 5)) / math.tau
BUCKLING = 'analysis = { type = "buckling", count = 2 }'
MODAL = BUCKLING, 'model.wavenumber = 2\nanalysis = { type = "modal", count = 1, preload = true }'
HARMONIC = BUCKLING, 'model.wavenumber = 2\nanalysis = { type = "harmonic", frequencies = 3, preload = true }'
SPEEDS = 'model.wavenumber = 2\nanalysis = { type = "campbell", count = 2, speeds = [0, "60 rpm", "120 rpm"] }'
SPUN = (BUCKLING, SPEEDS), ('pressure = [{ where = "outer", p = "load" }]', "")


def test_a_ring_buckles_at_bresses_pressure(case, axifem, results, no_contours):
    printed = axifem("run", case(RING), "--converge")
    found, page = results(), Path("tube/report.html").read_text(encoding="utf-8")
    summary, expected = found.summary, [BRESSE / 0.01, 8 / 3 * BRESSE / 0.01]
    assert [mode["factor"] for mode in summary["modes"]] == summary["factors"] == approx(expected, rel=0.01)
    assert [mode["wavenumber"] for mode in summary["modes"]] == list(found.columns["wavenumber"]) == [2, 3]
    assert abs(found.columns["side.u_r"] / found.columns["side.u_theta"]) == approx([2, 3], rel=0.01)
    by_wavenumber = {each["wavenumber"]: each["factor"] for each in summary["factor_by_wavenumber"]}
    assert by_wavenumber[6] == approx(35 / 3 * expected[0], rel=0.01)
    assert [each["finer"] for each in summary["convergence"]["changes"]] == approx(expected, rel=0.01)
    assert pyvista.get_reader("tube/fields.pvd").time_values == approx(summary["factors"])
    assert "warning" not in printed and "Real shells buckle below" in printed
    assert re.search("Real shells buckle below.*Factor against wavenumber.*Mode 2: factor 15.*, n = 3", page)
    assert "Run it anew" in axifem("run", "tube.toml", "--resume", status=2)


def test_a_load_that_is_marked_does_not_scale_and_a_wall_can_be_tuned(case, axifem, results):
    marked = ('p = "load" }]', 'p = "load" }, { where = "outer", p = 0.02, preload = true }]')
    tune = 'tune = { vary = "wall", between = [9, 12], result = "modes.0.factor", target = 5 }\n'
    axifem("run", case(RING + QUIET + tune, marked, ("count = 2", "wavenumbers = { from = 2, to = 3 }")))
    summary = results().summary
    assert summary["parameters"]["wall"] == approx(10 * (0.07 / BRESSE) ** (1 / 3), rel=0.005)
    assert summary["preload"]["peaks"]["von_mises"]["value"] == approx(20 / 10.67 * math.sqrt(0.79), rel=0.02)


def test_a_table_of_e_is_read_at_the_temperature_of_the_preload(case, axifem, results):
    halved = "E = 210e3", "expansion = 0, E = { temperatures = [20, 420], values = [210e3, 105e3] }"
    axifem("run", case(RING + QUIET + "temperature = { rise = 420, reference = 20, preload = true }", halved))
    assert results().summary["factors"][0] == approx(BRESSE / 0.02, rel=0.01)


def test_a_sweep_of_buckling_has_a_row_of_factors(case, axifem):
    axifem("run", case(RING + QUIET + "sweep.wall = [5, 10]", ("count = 2", "count = 2, wavenumbers = [2, 3]")))
    rows = list(csv.DictReader(Path("tube/sweep.csv").read_text().splitlines()))
    assert [float(row["factors.0"]) for row in rows] == approx([BRESSE / 0.08, BRESSE / 0.01], rel=0.01)


def test_a_preload_softens_a_mode_and_a_response(case, axifem, results):
    softened = HOPPE * math.sqrt(1 - 0.01 / BRESSE)
    assert "warning" not in axifem("run", case(RING + QUIET, MODAL)) + axifem("check", "tube.toml")
    assert results().summary["frequencies"] == approx([softened], rel=0.005)
    driven = ('p = "load" }]', 'p = "load" }, { where = "inner", p = 1e-5, preload = false }]')
    assert "warning" not in axifem("run", case(RING + QUIET, HARMONIC, driven))
    modal_mass = 7.85e-8 * (1 + 1 / 4)
    assert results().columns["side.u_r"] == approx([1e-5 / (modal_mass * math.tau**2 * (softened**2 - 9))], rel=0.02)


def test_a_closed_contact_carries_a_mode(case, axifem, results):
    """Two bars that are pressed together ring as one between fixed ends, at c / (2 L)."""
    bars = """
    mesh = { r = [0, 0.1], z = [0, 2], cells = [1, 8], regions = { lower = "z < 1", upper = "z > 1" } }
    material = { E = 100, nu = 0, density = 1 }
    contact = { a = "lower", b = "upper" }
    fix = [{ where = "bottom", z = 0, theta = 0 }, { where = "top", z = -1e-5, theta = 0 }]
    analysis = { type = "modal", count = 3, preload = true }
    """
    assert "warning" not in axifem("run", case(bars + QUIET))
    summary = results().summary
    assert [mode["frequency"] for mode in summary["modes"] if not mode["torsional"]] == approx([2.5], rel=1e-3)
    assert summary["preload"]["contacts"]["lower/upper"]["mean_pressure"] == approx(5e-4)
    assert "Add preload = true to [analysis]" in axifem("run", case(bars, (", preload = true", "")), status=2)


def test_a_spinning_ring_has_bryans_waves(case, axifem, results, no_contours):
    """On the ring, ω = ∓ 2nΩ / (n² + 1) + √(ω₀² + n² (n² − 1)² Ω² / (n² + 1)²)."""
    assert "warning" not in axifem("run", case(RING, *SPUN), "--converge")
    found, page = results(), Path("tube/report.html").read_text(encoding="utf-8")
    root = math.hypot(HOPPE, 1.2 * 2)
    assert list(found.columns["rpm"]) == [0, 0, 60, 60, 120, 120] and list(found.columns["forward"][4:]) == [0, 1]
    assert found.columns["rotating_frequency"][4:] == approx([root + 1.6, root - 1.6], rel=0.005)
    assert [mode["frequency"] for mode in found.summary["modes"][2]] == approx([root - 2.4, root + 2.4], rel=0.005)
    assert pyvista.get_reader("tube/fields.pvd").number_time_points == 2
    assert re.search("none up to 120 rpm.*Campbell diagram.*Mode 2: .* forward.*of half the size", page)


def whirl_determinant(speed, order):
    """The demo's rotor as a Timoshenko beam, by transfer matrices of (w, ψ, M, Q), in m, kg and N."""
    area, second, omega = math.pi * 0.025**2, math.pi * 0.025**4 / 4, order * speed
    slope, bearing, disc = np.zeros((4, 4)), np.eye(4), np.eye(4)
    slope[0, [1, 3]], slope[1, 2] = (1, 2.6 / (0.886 * 210e9 * area)), 1 / (210e9 * second)
    slope[2, [1, 3]], slope[3, 0] = (-7850 * second * omega * (omega - 2 * speed), -1), -7850 * area * omega**2
    bearing[3, 0], disc[3, 0], disc[2, 1] = 5e7, -20 * omega**2, -omega * (0.2 * omega - 0.4 * speed)
    whole = disc @ expm(0.2 * slope) @ bearing @ expm(0.6 * slope) @ bearing @ expm(0.01 * slope)
    return np.linalg.det(whole[2:, :2])


def test_the_rotor_whirls_as_a_timoshenko_beam(case, axifem, results):
    text = (ROOT / "demos/rotor.toml").read_text(encoding="utf-8") + "report = false\n"
    assert "warning" not in axifem("run", case(text, ("count = 41", "count = 2")))
    critical, speeds = results().summary["critical_speeds"], np.linspace(10, 20000 * math.tau / 60, 60)
    for order in (1, 2, -1):
        signs = np.sign([whirl_determinant(speed, order) for speed in speeds])
        roots = [brentq(whirl_determinant, *speeds[i : i + 2], args=(order,)) for i in np.flatnonzero(np.diff(signs))]
        assert [each["speed"] for each in critical if each["order"] == order] == approx(roots, rel=0.005)


def test_the_vacuum_vessel_buckles_near_windenburg_and_trillings_pressure(case, axifem, results):
    """Their formula for a supported shell, with a third of each head's depth added to its length as codes do."""
    text = (ROOT / "demos/vacuum.toml").read_text(encoding="utf-8") + "report = false\n"
    assert "warning" not in axifem("run", case(text, ("count = 3", "wavenumbers = [4, 5, 6]"), ("= 40", "= 80")))
    thin, long = 6 / 2006, (3000 + 2 * 1003 / 3) / 2006
    pressure = 2.42 * 210e3 * thin**2.5 / (0.91**0.75 * (long - 0.45 * math.sqrt(thin)))
    assert results().summary["factors"] == approx([pressure / 0.101325], rel=0.1)


def test_only_a_thin_wall_in_compression_is_told_to_check_buckling(case, axifem, results):
    static = (BUCKLING, 'analysis.type = "static"')
    assert "warning" not in axifem("run", case(RING + QUIET, static))
    assert any('type = "buckling"' in note for note in results().summary["notes"])
    assert "buckl" not in axifem("run", case(RING + QUIET, static, ("outer", "inner")))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ([("count = 2", "count = 201")], "limit of 200"),
        ([("count = 2", "preload = true")], "preload = false in those that the factor is to scale"),
        ([("probes", "model.wavenumber = 2\nprobes")], "give wavenumbers in [analysis]"),
        ([("probes", "linearize.wall.start = [995, 5]\nprobes")], "gives no stress"),
        ([('p = "load"', 'p = "load * t / 1 s"')], "is steady"),
        ([("outer", "inner")], "Check their signs"),
        ([HARMONIC], "preload = false in those that oscillate"),
        ([MODAL, ('"0.01 MPa"', "0.1")], 'type = "buckling" gives the factor'),
        ([MODAL, ("preload = true", "preload = true, tolerance = 0.01")], "--converge"),
        ([MODAL, (", preload = true }", " }\nspin.omega = 10")], "Add preload = true to [analysis]"),
        ([SPUN[0]], "Add preload = true to [analysis]"),
        ([*SPUN, ("probes", "spin.omega = 10\nprobes")], "spins the body itself"),
        ([*SPUN, ("speeds = [0", 'speeds = ["90 rpm"')], "must increase"),
        ([*SPUN, ('"120 rpm"', "60000")], 'for rpm, write "6000 rpm"'),
        ([*SPUN, ("count = 2", "count = 2, orders = -1")], "above 0"),
        ([(BUCKLING, 'analysis.type = "static"'), ('p = "load"', "p = 1, preload = true")], "Only a modal"),
    ],
    ids=range(16),
)
def test_mistakes_are_refused_with_their_cure(case, axifem, changes, words):
    assert words in axifem("run", case(RING, *changes), status=2)
    assert not Path("tube").exists()


# A clamped plate, 2° warmer than when it was built in. It buckles where N a² / D = 14.682 (Bryan).
PLATE = """
units = "mm"
mesh = { r = [0, 500], z = [0, 5], cells = [40, 1] }
material = { E = 210e3, nu = 0.3, density = 7.85e-9, expansion = 1.2e-5, conductivity = 45 }
fix = { where = "outer" }
heat = { reference = 20, convection = { where = "top", h = 1, ambient = 22 } }
analysis = { type = "buckling" }
probes.middle = [0, 5]
"""
BRYAN = 14.682 * 5**2 / (12 * 1.3 * 1.2e-5 * 500**2)


def test_a_steady_temperature_buckles_a_plate(case, axifem, results, no_contours):
    axifem("check", case(PLATE))
    assert "warning" not in axifem("run", "tube.toml")
    assert results().summary["factors"] == approx([BRYAN / 2], rel=0.005)
    assert results().summary["heat"]["max_temperature"]["value"] == approx(22)


def test_a_steady_temperature_is_a_preload(case, axifem, results, no_contours):
    """The square of the frequency falls all but in proportion to the load. Leissa gives 10.216 for the cold plate."""
    modal = 'analysis = { type = "buckling" }', 'analysis = { type = "modal", count = 1, preload = true }'
    assert "Add preload = true" in axifem("run", case(PLATE, modal, (", preload = true", "")), status=2)
    axifem("check", case(PLATE, modal))
    assert "warning" not in axifem("run", "tube.toml", "--converge")
    cold = 10.216 / 500**2 * math.sqrt(210e3 * 25 / (12 * 0.91 * 7.85e-9)) / math.tau
    assert results().summary["frequencies"] == approx([cold * math.sqrt(1 - 2 / BRYAN)], rel=0.01)
