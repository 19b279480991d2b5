"""Heat in case files."""

import math
from pathlib import Path

import numpy as np
import pytest
from cases import CLAMP, QUIET, demo
from launch import ROOT, python
from scipy.special import erfcx

PIPE = """
units = "mm"
mesh = { r = [100, 200], z = [0, 10], cells = [16, 1] }
material = { E = "200 GPa", nu = 0.3, expansion = 1e-5, conductivity = "50 W/(m K)" }
heat.fix = [{ where = "inner", temperature = "248 °F" }, { where = "outer", temperature = "293.15 K" }]
probes = { bore = [100, 5], middle = [150, 5] }
analysis = { type = "steady" }
"""
HELD = 'heat.reference = 20\nfix = { where = "bottom", z = 0 }\nkeep_plane.where = "top"\n'
# A ring that warms evenly by 2 K/s, between rigid plates: σ_z = −E α ΔT, and nothing else.
RING = """
units = "m"
mesh = { r = [1, 2], z = [0, 1], cells = [2, 1] }
material = { E = 200e9, nu = 0.3, expansion = 1e-5, conductivity = 50, density = 8000, specific_heat = 500 }
heat.source.q = "8 MW/m^3"
probes.in = [1.5, 0.5]
"""
UNSTEADY = 'analysis = { type = "unsteady", dt = 1, steps = 4, start = 20 }\n'
HISTORY = """
heat.reference = 10
heat.start = 20
heat.dt = 1
fix = { where = ["bottom", "top"], z = 0 }
analysis = { type = "quasistatic", times = [0, 1.5, 2, 4] }
linearize.wall = { start = [1, 0.5], allowable = "4 MPa", category = "secondary" }
"""


def test_a_steady_pipe_has_the_logarithmic_law(case, axifem, results):
    printed = axifem("run", case(PIPE + QUIET), "--converge")
    summary, flow = results().summary, 2 * math.pi * 50 * 10 * 100 / math.log(2)
    middle = summary["probes"]["middle"]
    assert middle["temperature"] == pytest.approx(120 - 100 * math.log2(1.5), rel=1e-6)
    assert middle["flux_r"] == pytest.approx(flow / (2 * math.pi * 150 * 10), rel=1e-3)
    assert [summary["flows"][x]["flow"] for x in ("inner", "outer")] == pytest.approx([flow, -flow], rel=1e-6)
    assert summary["heat"]["max_temperature"] == pytest.approx({"value": 120, "r": 100, "z": 0, "time": 0})
    assert abs(summary["heat"]["balance"]["heat_imbalance"]) < 1e-10 * flow
    assert "power, mW" in printed and "inner.flow, mW" in printed and "warning" not in printed


def test_a_steady_temperature_gives_timoshenkos_stress(case, axifem, results):
    """At the bore of a long tube: E α ΔT (1 − 2 b² ln(b/a) / (b² − a²)) / (2 (1 − ν) ln(b/a))."""
    axifem("run", case(PIPE + HELD + QUIET, ('"steady"', '"static"')))
    bore, exact = results().summary["probes"]["bore"], 200 * (1 - 8 * math.log(2) / 3) / (1.4 * math.log(2))
    assert (bore["stress_tt"], bore["stress_zz"], bore["temperature"]) == pytest.approx((exact, exact, 120), rel=2e-3)


def test_tables_of_temperature_and_of_time_have_units(case, axifem, results):
    """By Kirchhoff's transform, the flow is that of the mean conductivity."""
    table = 'conductivity = { temperatures = ["68 °F", 120], values = ["40 W/(m K)", 80] }'
    ramp = '{ times = [0, "1 min"], values = [20, "428 °F"] }'
    changes = ('conductivity = "50 W/(m K)"', table), ('"248 °F"', ramp), ('"steady"', '"steady", time = 30')
    axifem("run", case(PIPE + QUIET, *changes, ("nu = 0.3, ", "")))
    assert results().columns["inner.flow"] == pytest.approx([2 * math.pi * 60 * 10 * 100 / math.log(2)], rel=1e-5)


def test_a_history_of_stress_has_its_worst_instant_and_its_range(case, axifem, results):
    axifem("run", case(RING + HISTORY + QUIET), "--converge")
    found, rise = results(), 10 + 2 * np.array([0, 1.5, 2, 4])
    assert found.columns["in.temperature"] == pytest.approx(10 + rise)
    assert found.columns["in.stress_zz"] == pytest.approx(-2e6 * rise)
    assert found.columns["heat_stored"] == pytest.approx([8e6 * 3 * math.pi] * 4)
    wall = found.summary["linearized"]["wall"]
    assert list(wall["range"].values()) == pytest.approx([16e6] * 4) and wall["utilisation"] == pytest.approx(4 / 3)
    assert found.summary["peaks"]["von_mises"]["time"] == 4
    assert max(abs(each["change"]) for each in found.summary["convergence"]["changes"]) < 1e-8


def test_steady_states_follow_each_other_and_a_modulus_follows_them(case, axifem, results):
    changes = ("E = 200e9", "E = { temperatures = [20, 100], values = [200e9, 120e9] }"), ("heat.start = 20\n", "")
    warm = ('source.q = "8 MW/m^3"', 'fix = { where = "inner", temperature = "20 + 20 * t" }'), ("heat.dt = 1\n", "")
    assert "warning" not in axifem("check", case(RING + HISTORY + QUIET, *changes, *warm))
    axifem("run", "tube.toml")
    temperature = 20 + 20 * results().columns["time"]
    assert results().columns["in.stress_zz"] == pytest.approx(-(220 - temperature) * 1e4 * (temperature - 10))


@pytest.mark.parametrize("analysis", [UNSTEADY, HISTORY], ids=["unsteady", "quasistatic"])
def test_a_history_that_is_stopped_goes_on_to_the_same_end(case, axifem, results, monkeypatch, analysis):
    from axifem.run import _probes_csv

    text = case(RING + analysis + QUIET, ('"8 MW/m^3"', '"2e7 * r * (1.4 - t)"'))
    axifem("run", text, "--out", "whole")
    with monkeypatch.context() as patch:
        append = _probes_csv.append

        def stopping(path, row):
            if row[0] == 4:
                raise KeyboardInterrupt
            append(path, row)

        patch.setattr(_probes_csv, "append", stopping)
        patch.setattr("axifem.run._record._PAUSE", 0)
        patch.setattr("axifem.run._record._THRIFT", 0)
        assert "--resume" in axifem("run", text, status=1)
    assert "Resuming after step" in axifem("run", text, "--resume")
    whole, resumed = results("whole"), results()
    assert resumed.files.keys() == whole.files.keys()
    for title in ("time", "in.temperature", "heat_stored"):
        assert resumed.columns[title] == pytest.approx(whole.columns[title], rel=1e-10)
    peaks = [each.summary.get("peaks", {}).get("von_mises", {}) for each in (whole, resumed)]
    assert peaks[1].get("error") == pytest.approx(peaks[0].get("error"))


def test_heat_is_swept_and_reported(case, axifem, monkeypatch):
    monkeypatch.setattr("axifem.report._views._drawn", lambda *_: b"<svg/>")
    named = "parameters.q = 1\ncases = { low.q = 4e6, high.q = 8e6 }\n"
    axifem("run", case(RING + UNSTEADY + named, ('"8 MW/m^3"', '"q"')))
    rows = np.genfromtxt("tube/sweep.csv", delimiter=",", names=True, deletechars="")
    assert rows["in.temperature"] == pytest.approx([24, 28])
    page = Path("tube/report.html").read_text(encoding="utf-8")
    assert all(
        words in page for words in ("Highest temperature", "Heat balance", "Temperature at the end", "Histories")
    )


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("heat.reference = 10", "", "Add 'reference'"),
        ("heat.start = 20", "", "needs start too"),
        ("heat.dt = 1", "heat.dt = 1e-7", "limit of 10,000,000"),
        ("[0, 1.5", "[-1, 1.5", "starts at t = 0"),
        ('"quasistatic", times = [0, 1.5, 2, 4]', '"static"', "Add the time"),
        ('"quasistatic", times = [0, 1.5, 2, 4]', '"modal", count = 1', "only a steady temperature"),
        ('"quasistatic", times = [0, 1.5, 2, 4]', '"steady"', "has no history"),
        ("heat.start = 20\nheat.dt = 1", "", "Add [[heat.fix]], [[heat.convection]]"),
        ("conductivity = 50, ", "", "Add conductivity to it"),
        ("nu = 0.3, ", "", "Add 'nu'"),
        ("E = 200e9", "E = { temperatures = [20, 100], values = [1e9] }", "1 values for 2 temperatures"),
        ('"8 MW/m^3"', '"8 MW/m^2"', "must be a power per volume"),
        ("probes.in", "model.wavenumber = 1\nprobes.in", "the same all round"),
        ("probes.in", 'plot.field = "flux"\nprobes.in', 'Only type = "steady" or "unsteady"'),
    ],
)
def test_mistakes_are_refused_with_their_cure(case, axifem, old, new, words):
    assert words in axifem("check", case(RING + HISTORY, (old, new)), status=2)


def test_a_picture_of_no_temperature_is_refused_at_once(tube, axifem):
    text = tube(("report = false", ""), add='[[plot]]\nfield = "temperature"')
    assert "have no temperature" in axifem("run", text, status=2) and not Path("tube").exists()


def test_numbers_from_another_system_and_idle_loads_get_a_warning(case, axifem):
    film = 'heat.convection = { where = "top", h = 5000, ambient = 20 }\n'
    printed = axifem("run", case(PIPE + HELD + film + QUIET, ("nu = 0.3", "specific_heat = 480")))
    assert all(words in printed for words in ("film coefficient of 5e+06", "specific heat of", "leaves out [[fix]]"))


def test_heat_and_joints_give_the_same_on_four_ranks(case, axifem, results):
    hot = 'heat = { reference = 0, dt = 5, start = 0, convection = { where = "inner", h = 0.01, ambient = "t" } }\n'
    steel = "nu = 0, expansion = 1e-5, conductivity = 45, density = 8e-9, specific_heat = 5e8"
    axifem("run", case(CLAMP + hot + QUIET, ("nu = 0", steel)), "--out", "alone")
    python("-m", "axifem", "run", "tube.toml", ranks=4, timeout=120)
    alone, shared = results("alone").columns, results().columns
    for title in ("top/bottom.force", "lower/upper.area", "inner.flow", "max_temperature", "max_temperature_z"):
        assert shared[title] == pytest.approx(alone[title], rel=1e-7), title


def test_the_nozzle_first_cools_as_a_half_space(case, axifem, results):
    """Carslaw and Jaeger's surface temperature under convection. The bore's curve adds a few hundredths of the drop."""
    found = demo("nozzle.toml", case, axifem, results)
    drop = 250 * (1 - erfcx(6000 * math.sqrt(4 / (42 * 7850 * 520))))
    assert 290 - found.columns["bore.temperature"][2] == pytest.approx(drop, rel=0.03)
    assert np.abs(found.columns["heat_imbalance"]).max() < 1e-9 * np.abs(found.columns["bore.flow"]).max()
    assert all(line["passed"] for line in found.summary["linearized"].values())


@pytest.mark.parametrize("page", ["heat.md", "assemblies.md"])
def test_the_case_in_the_manual_runs(case, axifem, page):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8").partition("```toml\n")[2].partition("```")[0]
    printed = axifem("run", case(text + "[output]\nreport = false\n"))
    assert "MPa" in printed and "warning" not in printed
