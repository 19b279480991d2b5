"""--converge."""

import math

import pytest


def changes(summary):
    return {each["quantity"]: each for each in summary["convergence"]["changes"]}


def test_a_smooth_peak_closes_in_on_lames(tube, axifem, results):
    assert "keeps growing" not in axifem("run", tube(("[8, 2]", "[2, 1]")), "--converge")
    summary = results().summary
    exact = math.sqrt(((-3 - 5) ** 2 + (5 - 0.5) ** 2 + (0.5 + 3) ** 2) / 2)  # σ_r = −3, σ_θ = 5, σ_z = 0.5
    coarse, fine, finest = (abs(value - exact) for value in summary["convergence"]["peak_von_mises"]["values"])
    assert finest < fine / 2.5 < coarse / 2.5**2
    assert summary["convergence"]["cells"] == [2, 8, 32]
    bore = changes(summary)["bore.u_r"]
    assert (bore["value"], bore["finer"]) == (summary["probes"]["bore"]["u_r"], pytest.approx(5.625e-3, rel=1e-4))
    assert bore["change"] == pytest.approx(bore["finer"] / bore["value"] - 1)


def test_the_singular_peak_at_the_end_of_a_clamp_is_said_to_grow(tube, axifem, results):
    assert "keeps growing" in axifem("run", tube(('["bottom", "top"]\nz = 0', '"bottom"')), "--converge")
    peak = results().summary["convergence"]["peak_von_mises"]
    assert (peak["keeps_growing"], peak["r"], peak["z"]) == (True, pytest.approx(1), pytest.approx(0))


def test_each_frequency_is_paired_with_its_own(tube, axifem, results):
    unloaded = ('[[pressure]]\nwhere = "inner"\np = 3.0', ""), ("[0.0, 0.5]", "[0.0, 8.0]"), ("z = 0\n", "")
    axifem("run", tube(*unloaded, ("[8, 2]", "[2, 4]"), analysis='type = "modal"\ncount = 5'), "--converge")
    summary = results().summary
    moved = [each for name, each in changes(summary).items() if name.endswith("frequency")]
    assert [each["value"] for each in moved] == summary["frequencies"]
    assert all(each["change"] < 0 for each in moved)  # Rayleigh and Ritz: a richer space lowers each
    twists = [each["finer"] for each, mode in zip(moved, summary["modes"], strict=True) if mode["torsional"]]
    assert twists[:2] == pytest.approx([k * math.sqrt(400 / 2) / 16 for k in (1, 2)], rel=5e-4)  # k √(μ/ρ) / 2L
    first = 1 + [mode["torsional"] for mode in summary["modes"]].index(True)
    unit_mass = math.sin(math.pi * 0.25 / 8) / math.sqrt(
        2 * math.pi / 2 * (2**4 - 1) * 8 / 2
    )  # r sin(πz/L) / √(ρ J L/2)
    assert changes(summary)[f"mode {first}: bore.u_theta"]["finer"] == pytest.approx(unit_mass, rel=0.01)


def test_a_transient_halves_its_step_too(tube, axifem, results):
    printed = axifem("run", tube(analysis='type = "transient"\ndt = 0.02\nsteps = 6'), "--converge")
    assert "64 cells and 12 steps" in printed
    axifem("run", tube(("[8, 2]", "[16, 4]"), analysis='type = "transient"\ndt = 0.01\nsteps = 12'), "--out", "fine")
    assert changes(results().summary)["bore.u_r"]["finer"] == pytest.approx(results("fine").columns["bore.u_r"].max())
