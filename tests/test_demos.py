"""Each demo runs, and what it prints is checked against theory or another code."""

import json
import re
import runpy
import warnings
from pathlib import Path

import numpy as np
import pytest
from launch import ROOT, python
from matplotlib.figure import Figure
from PIL import Image
from pytest import approx
from scipy.optimize import brentq

import axifem as ax
from axifem.results._quantities import check_field

RUN = """
import runpy, sys, warnings, axifem
warnings.simplefilter("error", axifem.AxifemWarning)
runpy.run_path(sys.argv[1])
"""


@pytest.fixture
def demo(tmp_path, monkeypatch, capfd):
    """Runs a demo in an empty folder. Returns a function from a printed label to the numbers that follow it.

    On several ranks it runs as it is. On one it runs in this process, and its pictures are checked but not drawn.
    """
    asked = []

    def note(source, field, path, **options):
        asked.append(Path(path).name)
        check_field(field)

    def run(name, *pictures, ranks=1):
        script = ROOT / "demos" / f"{name}.py"
        if ranks > 1:
            printed = python("-c", RUN, script, ranks=ranks, cwd=tmp_path).stdout
            for picture in pictures:
                with Image.open(tmp_path / "results" / picture) as image:
                    assert np.mean(np.ptp(np.asarray(image.convert("RGB")), axis=-1) > 40) > 0.002, "no colour in it"
        else:
            monkeypatch.chdir(tmp_path)
            monkeypatch.setattr(ax.State, "plot", note)
            monkeypatch.setattr(ax, "animate", note)
            monkeypatch.setattr(Figure, "savefig", lambda figure, path: asked.append(Path(path).name))
            with warnings.catch_warnings(action="error", category=ax.AxifemWarning):
                runpy.run_path(str(script))
            printed = capfd.readouterr().out
            assert asked == list(pictures)

        def after(label):
            (line,) = (line for line in printed.splitlines() if line.startswith(label))
            numbers = [float(word) for word in re.findall(r"-?\d+\.?\d*", line.removeprefix(label))]
            return numbers if len(numbers) > 1 else numbers[0]

        return after

    return run


def test_vessel_is_in_equilibrium_with_its_pressure(demo):
    printed = demo("vessel", "vessel.png", ranks=2)
    pressure, radius, wall = 5.0, 1.0, 0.05
    assert printed("shell: membrane hoop stress") == approx(pressure * radius / wall, rel=1e-3)
    assert printed("Axial reaction:") == approx(-pressure * np.pi * radius**2, rel=1e-5)


def test_the_head_with_a_nozzle_has_lames_stresses_far_from_the_opening(tmp_path, axifem):
    """In a closed pipe the mean stresses are p a² / (b² − a²) along it, and p a / t round it."""
    case = tmp_path / "vessel.toml"
    case.write_text((ROOT / "demos/vessel.toml").read_text(encoding="utf-8") + "report = false\n", encoding="utf-8")
    assert not re.search("warning:|note:|FAILED", axifem("run", case))
    summary = json.loads((tmp_path / "vessel/summary.json").read_bytes())
    for name, a, b in (("shell", 600, 622), ("pipe", 100, 110)):
        membrane = summary["linearized"][name]["tensors"]["membrane"]
        assert membrane["zz"] == approx(4 * a**2 / (b**2 - a**2), rel=1e-3)
        assert membrane["tt"] == approx(4 * a / (b - a), rel=0.01)
    thrust = 4 * np.pi * 600**2
    assert summary["balance"]["force_z"] == approx({"loads": thrust, "reactions": -thrust})
    assert summary["peaks"]["von_mises"]["error"] < 0.01 and not summary["singular_points"]


def hyperbolic_disc(rise):
    """Stodola's plane-stress solution for a thickness r^-q, with spin and a temperature r⁴: u_r, σ_rr and σ_θθ.

    Equilibrium is r² u'' + (1 − q) r u' − (1 + ν q) u = −(1 − ν²) ρ ω² r³ / E + (1 + ν) (4 − q) α T(r) r.
    """
    a, b, q, E, nu, inertia, heat = 0.06, 0.3, 0.6, 200e9, 0.3, 7850 * (300 * np.pi) ** 2, 12e-6 * rise / 0.3**4
    operator = np.polynomial.Polynomial([-1 - nu * q, -q, 1])  # its effect on a power of r
    powers = np.array([*operator.roots(), 3, 5])
    forced = [-(1 - nu**2) * inertia / E / operator(3), (1 + nu) * (4 - q) * heat / operator(5)]

    def fields(r, free):
        terms, thermal = np.array([*free, *forced]) * r ** (powers - 1), (1 + nu) * heat * r**4
        stresses = E / (1 - nu**2) * (np.array([powers + nu, 1 + nu * powers]) @ terms - thermal)
        return r * terms.sum(), *stresses

    edges = np.array([[fields(r, free)[1] for free in ((0, 0), (1, 0), (0, 1))] for r in (a, b)])
    free = np.linalg.solve(edges[:, 1:] - edges[:, :1], -edges[:, 0])
    return fields(a, free), fields(b, free)


def test_disc_follows_stodola(demo):
    printed = demo("disc", "disc.png")
    for name, rise in (("Cold", 0), ("Hot", 200)):
        bore, rim = hyperbolic_disc(rise)
        assert printed(f"{name}: mean hoop stress at the bore") == approx(bore[2] / 1e6, rel=0.01)
        assert printed(f"{name}: hoop stress at the rim") == approx(rim[2] / 1e6, rel=0.01)
        assert printed(f"{name}: growth of the rim") == approx(1e3 * rim[0], rel=0.01)


def test_shaft_follows_coulomb_and_peterson(demo):
    """The factor is the curve fitted to chart 3.12 of Peterson's Stress Concentration Factors, within 3 %."""
    printed = demo("shaft", "shaft.png")
    step, fillet, large = 10, 4, 30
    fit = [[0.905, 0.783, -0.075], [-0.437, -1.969, 0.553], [1.557, 1.073, -0.578], [-1.061, 0.171, 0.086]]
    factor = np.polynomial.polynomial.polyval2d(step / large, np.sqrt(step / fillet), fit)
    assert printed("Shear stress in the thin shaft:") == approx(2e6 / (np.pi * 20**3), rel=1e-3)
    assert printed("Concentration factor:") == approx(factor, rel=0.03)
    assert printed("Reaction torque:") == approx(-1000)


def test_bush_follows_adkins_and_gent(demo):
    """Torsion is exact. Simple shear caps the axial stiffness, and a short and a long bush bound the radial one."""
    printed = demo("bush", "bush_axial.png", "bush_radial.png")
    a, b, stiffness = 10, 20, np.pi * 40 * 3.0 / (2 * 1.4995)
    log, ratio = np.log(b / a), (b**2 - a**2) / (b**2 + a**2)
    assert printed("Torsional stiffness:") == approx(4 * stiffness / (a**-2 - b**-2) / 1e3, rel=1e-3)
    assert 0 < printed("Axial stiffness:") < 2 * stiffness / log
    assert 80 * stiffness / (25 * log - 9 * ratio) < printed("Radial stiffness:") < 4 * stiffness / (log - ratio)


def test_hopkinson_bar_carries_a_rod_wave(demo):
    """In a thin rod c = √(E/ρ) and ε = −p/E, and the pulse does the work ∫ A p² / (ρ c) dt."""
    printed = demo("hopkinson", "hopkinson.png", ranks=2)
    speed, time = np.sqrt(210e9 / 7850), np.linspace(0, 120e-6, 2401)
    pressure = np.interp(time, *np.loadtxt(ROOT / "demos/pulse.csv", delimiter=",", skiprows=1).T)
    work = np.pi * 0.01**2 * np.trapezoid(pressure**2, time) / (7850 * speed)
    assert printed("Wave speed:") == approx(speed, rel=0.005)
    assert printed("Incident strain:") == approx(-200e6 / 210e3, rel=0.005)
    assert printed("Energy in the bar:") == approx(work, rel=0.005)


def test_half_space_first_yields_as_under_a_plane_wave(demo):
    """Until a wave comes from the load's edge, the surface moves at p / (ρ c), with c the speed of pressure waves."""
    printed = demo("half_space", "half_space.gif")
    impedance = np.sqrt(2000 * 200e6 * 0.75 / (1.25 * 0.5))
    assert printed("Settlement of the centre at t = 0.005 s:") == approx(1e3 * 1e5 * 3.5e-3 / impedance, rel=0.02)


def test_bell_agrees_with_a_solid_model(demo):
    """NGSolve 6.2.2608 gave these for a quarter of the bell, in Cartesian axes, on 1,400 tetrahedra of degree 4.

    Neither mesh resolves the edge of the clamp, which matters for n = 0 and 1. The quarter had no torsion.
    """
    printed = demo("bell", *(f"bell_{n}.png" for n in range(5)), "bell_hum.gif")
    assert printed("n = 0:")[1:] == approx([354.52, 1527.84], rel=0.01)
    assert printed("n = 1:") == approx([75.33, 780.93, 1678.92], rel=0.01)
    assert printed("n = 2:") == approx([274.64, 549.99, 1507.34], rel=1e-3)
    assert printed("n = 3:") == approx([650.69, 824.17, 1428.35], rel=1e-3)
    assert printed("n = 4:") == approx([1092.82, 1367.22, 1777.53], rel=1e-3)


def test_horn_follows_webster(demo):
    """A thin exponential horn gains the ratio N of its radii, at f = c √(π² + ln² N) / (2π L).

    For a unit motion of its base, of area A, the mode has the mass ρ A L (1 + ln² N / π²) / 2.
    """
    printed = demo("horn_response", "horn.png", "horn_response.png")
    length, gain = 0.134, 3.0
    omega = np.sqrt(114e9 / 4430) * np.hypot(np.pi, np.log(gain)) / length
    mass = 4430 * np.pi * 0.015**2 * length / 2 * (1 + (np.log(gain) / np.pi) ** 2)
    assert printed("Resonance:") == approx(omega / (2 * np.pi), rel=0.005)
    assert printed("Gain:") == approx(gain, rel=0.02)
    assert printed("Tip amplitude:") == approx(1e6 * gain * 100 / (0.002 * mass * omega**2), rel=0.03)


def test_the_tuned_horn_is_as_long_as_websters_cone(tmp_path, axifem):
    """A thin cone with the ratio N of its radii is at resonance if tan kL = kL / (1 + (kL)² N / (N − 1)²)."""
    case = tmp_path / "horn.toml"
    case.write_text((ROOT / "demos/horn.toml").read_text(encoding="utf-8") + "report = false\n", encoding="utf-8")
    assert "warning" not in axifem("run", case)
    summary = json.loads((tmp_path / "horn/summary.json").read_bytes())
    phase = brentq(lambda x: np.tan(x) - x / (1 + x**2 * 3 / 4), np.pi, 4)
    assert summary["frequencies"][1] == approx(20e3, rel=1e-5)
    assert summary["parameters"]["length"] == approx(1e3 * phase * np.sqrt(114e9 / 4430) / (2e4 * 2 * np.pi), rel=0.005)
