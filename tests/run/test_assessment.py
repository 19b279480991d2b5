"""What a case says of its own results: limits, errors, singular points, the balance and notes."""

import csv
import itertools
import math
import re
from pathlib import Path

import numpy as np
import pytest
import pyvista
from launch import ROOT
from pytest import approx

from axifem.results._principal_peaks import contenders
from axifem.results._stress_range import stress_range
from axifem.results._tensors import von_mises

FINO = ("[1.0, 2.0]", "[140.4, 161.9]"), ("[1.0, 0.25]", "[140.4, 0.25]"), ("0.25\nd", "0.3\nd"), ("3.0", "10.0")
CLAMPED = ('["bottom", "top"]\nz = 0', '"bottom"')
STEPS = 'type = "transient"\ndt = 0.02\nsteps = {}'
RANGED = '[linearize]\nwall = { start = [1, 0.25], allowable = 2, category = "secondary", equivalent = "tresca" }'


def eigenvalues(stress):
    return np.linalg.eigvalsh(stress[..., [[0, 3, 4], [3, 1, 5], [4, 5, 2]]])


def test_finos_pipe_is_checked_by_each_rule_and_category(tube, axifem, results):
    """Theler's figures, from Lamé: a membrane stress of 61.7785, or 69.9467 by Tresca, and with bending those below."""
    lines = """[linearize]
    general = { start = [140.4, 0.25], allowable = 60, category = "general" }
    local = { start = [140.4, 0.25], rule = "ASME", allowable = 60, category = "local", equivalent = "tresca" }
    secondary = { start = [140.4, 0.25], rule = "weighted", allowable = 60, category = "secondary" }
    """
    printed = axifem("run", tube(*FINO, add=f"{lines}[model]\ndegree = 3"))
    found = results().summary["linearized"]
    expected = {"general": 61.7785 / 60, "local": 74.9265 / 90, "secondary": 70.5447 / 180}
    assert {name: line["utilisation"] for name, line in found.items()} == approx(expected, rel=1e-4)
    assert found["general"]["checks"]["membrane_plus_bending"]["utilisation"] == approx(70.2562 / 90, rel=1e-4)
    assert found["local"]["checks"]["membrane"]["stress"] == approx(69.9467, rel=1e-4)
    assert found["local"]["membrane_principal_1"] == approx(65.3023, rel=1e-4)
    assert found["local"]["end"] == approx([161.9, 0.25])
    assert [line["passed"] for line in found.values()] == [False, True, True]
    assert printed.count("FAILED") == 1 and "warning" not in printed


def test_the_manuals_pipe_has_the_utilisation_of_lames_solution(tube, axifem, results):
    """Its mean stresses are −p a / (a + b) through the wall, p a² / (b² − a²) along it, and p a / t round it."""
    (case,) = re.findall(r"## Lines through.*?```toml\n(.*?)```", (ROOT / "docs/case-file.md").read_text(), re.DOTALL)
    Path("tube.toml").write_text(f"{case}[output]\nreport = false")
    assert not re.search("warning:|note:", axifem("run", "tube.toml"))
    membrane = von_mises(np.array([-1400 / 300, 196_000 / 6000, 70, 0, 0, 0]))
    assert results().summary["linearized"]["wall"]["utilisation"] == approx(membrane / 138, rel=1e-4)


def test_a_tolerance_reaches_lames_stresses_and_the_results_are_those_of_the_new_mesh(tube, axifem, results):
    """At the bore σ_r = −3, σ_θ = 5 and σ_z = 0.5."""
    exact = {"von_mises": math.sqrt(48.25), "tresca": 8, "principal_1": 5, "principal_3": -3}
    assert "add tolerance" in axifem("run", tube(("[8, 2]", "[2, 1]")), "--out", "coarse")
    axifem("run", tube(("[8, 2]", "[2, 1]"), analysis='type = "static"\ntolerance = "0.2 %"'))
    coarse, fine = results("coarse").summary, results().summary
    for name, value in exact.items():
        assert 1e-3 < abs(coarse["peaks"][name]["value"] / value - 1) < 3 * coarse["peaks"][name]["error"]
        assert [fine["peaks"][name]["value"], fine["probes"]["bore"][name]] == approx([value] * 2, abs=0.002 * 7)
    assert fine["peaks"]["von_mises"]["error"] < 0.002 and not fine["notes"]
    assert fine["model"]["unknowns"] > coarse["model"]["unknowns"] and fine["model"]["cells"] > 2
    assert pyvista.read("tube/fields.pvd")[0].n_points > pyvista.read("coarse/fields.pvd")[0].n_points


def test_each_frequency_states_its_error_and_meets_a_tolerance(tube, axifem, results):
    """A tube that is held at both ends twists at k √(μ/ρ) / 2L."""
    held = ('[[pressure]]\nwhere = "inner"\np = 3.0', ""), ("0.5]", "8.0]"), ("z = 0\n", "z = 0\ntheta = 0\n")
    modal, exact = 'type = "modal"\ncount = 1\nnear = 0.88', math.sqrt(400 / 2) / 16
    axifem("run", tube(*held, ("[8, 2]", "[1, 2]"), analysis=modal))
    (mode,) = results().summary["modes"]
    assert mode["error"] / 3 < mode["frequency"] / exact - 1 < 3 * mode["error"]
    axifem("run", tube(*held, ("[8, 2]", "[1, 2]"), analysis=f"{modal}\ntolerance = 1e-4"))
    assert results().summary["frequencies"] == approx([exact], rel=1e-4)


def test_an_open_end_is_noted_until_it_has_its_cap(tube, axifem, results):
    standing = ('["bottom", "top"]', '"bottom"')
    printed = axifem("run", tube(standing))
    assert "ends open at r = 1, z = 0.5" in printed and "warning" not in printed
    assert "ends open" not in axifem("run", tube(standing, add='[[end_cap]]\nwhere = "top"\np = 3'))
    summary = results().summary
    assert summary["balance"]["force_z"] == approx({"loads": 3 * math.pi, "reactions": -3 * math.pi})
    assert summary["probes"]["bore"]["stress_zz"] == approx(1, rel=0.03)  # p a² / (b² − a²)


def test_a_singular_peak_keeps_its_value_and_is_named(tube, axifem, results):
    assert "do not quote it" in axifem("run", tube(CLAMPED, ("[8, 2]", "[32, 16]")))
    found = results()
    peak = found.summary["peaks"]["von_mises"]
    assert (peak["singular"], peak["error"], peak["r"], peak["z"]) == (True, None, approx(1), approx(0))
    assert peak["value"] == found.columns["max_von_mises"][0] > peak["regular"]["value"]
    assert (approx(1), approx(0)) in [(x["r"], x["z"]) for x in found.summary["singular_points"]]


def test_the_range_of_a_history_survives_a_resume(tube, axifem, results):
    axifem("run", tube(analysis=STEPS.format(9), add=RANGED))
    axifem("run", tube(analysis=STEPS.format(30), add=RANGED), "--resume")
    found, ranges = results(), []
    for face in ("start", "end"):
        titles = (f"wall.membrane_plus_bending_{face}_stress_{x}" for x in ("rr", "zz", "tt", "rz", "rt", "zt"))
        stress = np.column_stack([found.columns[title] for title in titles])
        assert von_mises(stress) == approx(found.columns[f"wall.membrane_plus_bending_{face}_von_mises"])
        ranges.append(np.ptp(eigenvalues(stress[:, None] - stress), axis=-1).max())
    assert found.summary["linearized"]["wall"]["utilisation"] == approx(max(ranges) / 6)
    assert found.summary["peaks"]["principal_3"]["value"] == found.columns["min_principal_3"].min()


def test_the_range_of_a_slow_cycle_is_twice_the_static_stress(tube, axifem, results):
    axifem("run", tube(add=RANGED), "--out", "static")
    axifem("run", tube(analysis='type = "harmonic"\nfrequencies = 1e-4', add=RANGED))
    still, cycled = results("static").summary, results().summary
    assert cycled["linearized"]["wall"]["utilisation"] == approx(2 * still["linearized"]["wall"]["utilisation"])
    assert cycled["peaks"]["tresca"]["value"] == approx(8, rel=0.02)


def test_a_folder_with_fewer_columns_resumes_with_its_own(tube, axifem, results):
    """The first release ended its rows with the place of the largest displacement."""
    line = "[linearize]\nwall = { start = [1, 0.25], end = [2, 0.25] }"
    axifem("run", tube(analysis=STEPS.format(3), add=line))
    rows = list(csv.reader(Path("tube/probes.csv").read_text().splitlines()))
    count = rows[0].index("max_displacement_z") + 1
    assert not any("tresca" in title or "principal" in title for title in rows[0][:count])
    Path("tube/probes.csv").write_text("".join(",".join(row[:count]) + "\n" for row in rows))
    Path("tube/.axifem.json").write_text(Path("tube/.axifem.json").read_text().replace("probes.csv", "other"))
    axifem("run", tube(analysis=STEPS.format(6), add=line), "--resume")
    assert list(results().columns) == rows[0][:count] and len(results().columns["time"]) == 7


def test_a_sweep_lists_each_utilisation(tube, axifem):
    lines = '[linearize]\nwall = { start = [140.4, 0.25], allowable = "S", category = "general" }\n'
    axifem("run", tube(*FINO, add=lines + "[parameters]\nS = 1\n[sweep]\nS = [50, 100]"))
    rows = csv.DictReader(Path("tube/sweep.csv").read_text().splitlines())
    assert [float(row["wall.utilisation"]) for row in rows] == approx([61.7785 / 50, 61.7785 / 100], rel=1e-4)


@pytest.mark.parametrize(
    ("keys", "analysis", "words"),
    [
        ("allowable = 1", None, "Add category"),
        ('category = "local"', None, "Add the allowable stress"),
        ("curvature_radius = 5", None, 'add rule = "weighted"'),
        ('allowable = 1, category = "local"', 'type = "modal"\ncount = 1', "A mode has no size"),
        ('rule = "plain"', 'type = "static"\ntolerance = 2', "such as 0.01"),
        ('rule = "plain"', 'type = "static"\ntolerance = 0.1', "refines the mesh already"),
    ],
)
def test_keys_that_do_not_go_together_are_refused(tube, axifem, keys, analysis, words):
    case = tube(analysis=analysis, add=f"[linearize]\nwall = {{ start = [1, 0.25], {keys} }}")
    assert words in axifem("run", case, "--converge", status=2)


@pytest.mark.parametrize(("shears", "mean"), list(itertools.product((0, 1), (0, -20))))
def test_the_search_for_principal_peaks_misses_none(shears, mean):
    rng = np.random.default_rng(0)
    stress = rng.normal(size=(3000, 6)) * [1, 1, 1, 1, shears, shears]
    stress = stress / von_mises(stress)[:, None] + mean * np.array([1, 1, 1, 0, 0, 0])
    values = eigenvalues(stress)
    expected = [np.ptp(values, axis=1).max(), values.max(), -values.min()]
    assert contenders(stress, von_mises(stress), 0)[1].max(axis=1) == approx(expected, rel=1e-12)


def test_the_range_is_that_of_the_two_states_furthest_apart():
    for seed in range(20):
        history = np.random.default_rng(seed).normal(size=(150, 6))
        assert stress_range(history, von_mises) == approx(von_mises(history[:, None] - history).max())
