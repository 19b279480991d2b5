"""Joints and quasistatic histories in case files."""

import math
from pathlib import Path

import numpy as np
import pytest
from cases import CLAMP, QUIET, demo

FIT = """
units = "mm"
mesh = { r = [10, 40], z = [0, 4], cells = [12, 1], regions = { shaft = "r < 20", hub = "r > 20" } }
material = { E = "200 GPa", nu = 0, density = "8000 kg/m^3" }
parameters = { overlap = "20 um" }
fix = { where = "bottom", z = 0 }
contact = { a = "hub", b = "shaft", interference = "overlap" }
analysis = { type = "static" }
"""
# Lamé: p = δ / (b / E) / ((c² + b²) / (c² − b²) + (b² + a²) / (b² − a²)), for ν = 0
FIT_PRESSURE = 0.02 / (20 / 200e3) / (2000 / 1200 + 500 / 300)


def test_a_shrink_fit_has_lames_pressure_and_can_be_swept_and_refined(case, axifem, results):
    printed = axifem("run", case(FIT + QUIET), "--converge")
    summary = results().summary
    fit, area = summary["contacts"]["hub/shaft"], 2 * math.pi * 20 * 4
    assert (fit["mean_pressure"], fit["area"], fit["open_area"]) == pytest.approx((FIT_PRESSURE, area, 0), rel=1e-4)
    assert fit["status"] == "closed" and "Contact hub/shaft: closed" in printed and "warning" not in printed
    (change,) = (x for x in summary["convergence"]["changes"] if x["quantity"] == "hub/shaft.mean_pressure")
    assert change["finer"] == pytest.approx(FIT_PRESSURE, rel=1e-5)
    axifem("run", case(FIT + QUIET + "sweep.overlap = [0.01, 0.02]"), "--out", "s")
    rows = np.genfromtxt("s/sweep.csv", delimiter=",", names=True, deletechars="")
    assert rows["hub/shaft.mean_pressure"] == pytest.approx([FIT_PRESSURE / 2, FIT_PRESSURE], rel=1e-4)


def test_bolts_follow_the_joint_diagram_and_the_joint_opens_at_its_load(case, axifem, results):
    """The rings are three times as stiff as the bolts, which so take a quarter of the load until 4/3 of the preload."""
    printed = axifem("run", case(CLAMP + QUIET))
    found = results()
    assert found.columns["top/bottom.force"] == pytest.approx([30e3, 33.75e3, 37.5e3, 45e3, 60e3])
    assert found.columns["lower/upper.normal_force"] == pytest.approx([30e3, 18.75e3, 7.5e3, 0, 0])
    assert found.columns["bottom.force_z"] == pytest.approx(-1e3 * found.columns["time"], abs=1e-4)
    (event,) = found.summary["contacts"]["lower/upper"]["events"]
    assert (event["event"], event["between"], event["loads"][0]["values"]) == ("opens", [30, 45], [30e3, 45e3])
    assert found.summary["final"]["contacts"]["lower/upper"]["max_gap"] == pytest.approx(20e3 / (math.pi * 1e6))
    assert "z = 30000 to 45000 N (force on top)" in printed
    assert "cannot hold the slip" in axifem("run", "tube.toml", "--resume", status=2)


def test_the_report_and_the_diagram_show_the_joints_and_keep_names_as_text(case, axifem, monkeypatch):
    from axifem.report import _page

    slow = ("contours", "peaks", "boundaries")
    monkeypatch.setattr(_page, "SECTIONS", [each for each in _page.SECTIONS if each.__name__ not in slow])
    axifem("run", case(CLAMP, ("lower =", '"<b>$x" ='), ('"lower"', '"<b>$x"')))
    page = Path("tube/report.html").read_text(encoding="utf-8")
    for words in ("Along the contacts", "Force in the bolts", "Changes in the joints", "Contact &lt;b&gt;$x/upper"):
        assert words in page
    assert "<b>$x" not in page


def test_springs_and_masses_have_their_units_and_reactions(case, axifem, results):
    """With ν = 0 and no weight of its own, the ring is a spring in series with the bed, and beside the bearing."""
    text = """
    units = "mm"
    mesh = { r = [10, 20], z = [0, 20], cells = [1, 1] }
    material = { E = 200e3, nu = 0, density = "1 kg/m^3" }
    foundation = { where = "bottom", normal = "10 N/mm^3" }
    bearing = { where = "top", axial = "5 kN/mm", side = inf, tilt = "1 N m/deg" }
    attach = { where = "top", mass = "100 kg", polar = "1 kg m^2" }
    keep_plane.where = "top"
    gravity.g = "10 m/s^2"
    analysis.type = "static"
    probes.top = [10, 20]
    """
    axifem("run", case(text + QUIET))
    bed, found = 300 * math.pi / (1 / 10 + 20 / 200e3), results().columns
    sag = 1000 / (bed + 5000)
    assert [found[x][0] for x in ("top.u_z", "top.force_z", "bottom.force_z")] == pytest.approx(
        [-sag, 5000 * sag, bed * sag], rel=1e-6
    )


def test_a_released_load_starts_on_the_joints_of_the_case(tube, axifem, results):
    """Lamé's tube in plane strain, which rollers hold: u = p a³ (1 + ν) (1 − 2ν + b² / a²) / (E (b² − a²))."""
    rollers = ("[[fix]]", "[[slide]]"), ("z = 0\n", ""), ("[[pressure]]", "[[start.static.pressure]]")
    axifem("run", tube(*rollers, analysis='type = "transient"\ndt = 0.01\nsteps = 1'))
    assert results().columns["bore.u_r"][0] == pytest.approx(3 * 1.25 * 4.5 / 3000, rel=1e-5)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('a = "hub"', 'a = "hob"', "Did you mean 'hub'"),
        ('interference = "overlap"', 'interference = "3 MPa"', "must be a length"),
        ('"static"', '"modal", count = 1', "[[bond]]"),
        ('"static"', '"quasistatic", times = [0, 2, 1]', "1 follows 2"),
        ('"static"', '"quasistatic", times = { from = 0, to = 1, count = 100001 }', "limit of 100,000"),
        ('"static"', '"static", times = [0, 1]', 'type = "quasistatic"'),
    ],
)
def test_mistakes_are_refused_with_their_cure(case, axifem, old, new, words):
    assert words in axifem("check", case(FIT, (old, new)), status=2)


def test_the_hub_loosens_at_the_speed_of_a_thin_disc(case, axifem, results):
    """In plane stress, the bore outgrows a solid shaft by (3 + ν) ρ ω² a b² / (4 E) (Timoshenko and Goodier)."""
    speed = math.sqrt(4 * 210e3 * 0.02 / (3.3 * 7.85e-9 * 25 * 150**2))
    event = demo("hub.toml", case, axifem, results).summary["contacts"]["hub/shaft"]["events"][-1]
    low, high = event["loads"][0]["values"]
    assert event["event"] == "opens" and low < speed < high


def test_the_bolts_of_the_flange_balance_the_gasket_and_the_pressure(case, axifem, results):
    found = demo("flange.toml", case, axifem, results).columns
    bolts, gasket = found["heads/nuts.force"], found["gasket/upper.normal_force"]
    assert bolts[0] == pytest.approx(12 * 245 * 250)
    assert bolts - gasket == pytest.approx(10 * found["time"] * math.pi * 108**2, abs=0.01)


def test_a_probe_on_a_contact_gets_a_warning_and_one_beside_it_none(case, axifem):
    printed = axifem("run", case(FIT + QUIET + "probes = { seam = [20, 2], beside = [20.1, 2] }"))
    assert "probes.seam: This lies on a contact" in printed and "probes.beside" not in printed
