"""A case file can say all that the Python interface can, and means the same by it."""

import inspect
import re
from pathlib import Path

import numpy as np
import pytest
import ufl

import axifem as ax
from axifem.case.schema._model import LOADS

WOOD = {"E_r": 9, "E_z": 20, "E_t": 7, "nu_rz": 0.1, "nu_rt": 0.2, "nu_zt": 0.3, "G_rz": 3, "G_rt": 2, "G_zt": 4}
EVERYTHING = f"""
mesh = {{ r = [1, 2], z = [0, 0.5], cells = [8, 2], boundaries.lid = "z == 0.5 and r <= 1.5", regions = {{ \
    liner = "r < 1.5", wall = "r > 1.5" }} }}
material.liner = {{ E = "10 * r", nu = 0.3, density = 2, expansion = 0.01 }}
material.wall = {{ {", ".join(f"{k} = {x}" for k, x in WOOD.items())}, density = 3, expansion = [0.01, 0.02, 0.03] }}
fix = [{{ where = "bottom", z = 0.01, theta = 0, amplitude = "sin(t)" }}, {{ where = [2, 0], r = 0 }}]
traction = {{ where = "lid", r = 0.1, z = 0.2, theta = 0.3, amplitude = {{ times = [0, 1], factors = [1, 3] }} }}
pressure = {{ where = ["inner", "lid"], p = "z + t^2" }}
force = {{ where = [1.5, 0.5], r = 1, z = 2, torque = "3 * t" }}
body_force = {{ z = 0.5, region = "wall" }}
gravity.g = 0.7
spin.omega = "pi / 10"
temperature = [{{ rise = 4 }}, {{ rise = 25, reference = 20, region = "liner" }}]
damping = {{ mass = 0.1, stiffness = 0.01 }}
absorb.where = "outer"
start = {{ velocity = ["z", 0, "r * z"], displacement = 0, time = 0.5 }}
analysis = {{ type = "transient", dt = 0.05, steps = 4, scheme = {{ type = "Newmark", beta = 0.3, gamma = 0.55 }} }}
probes = {{ in = {{ at = [1.5, 0.2], region = "liner" }}, out = {{ at = [1.5, 0.2], region = "wall" }} }}
linearize.cut = {{ start = [1, 0.3], rule = "ASME" }}
output.report = false
"""


def tube_model(**options):
    model = ax.Model(ax.rectangle((1, 2), (0, 0.5), (8, 2)), ax.Material(E=1000, nu=0.25, density=2), **options)
    model.fix(["bottom", "top"], z=0)
    return model


def test_every_call_and_argument_of_a_model_has_its_key(tube, axifem):
    def keys(text):
        Path("a.toml").write_text(text + "\nwhat = 1\n")
        return set(re.findall(r"'(\w+)'", axifem("check", "a.toml", status=2).partition("Choose from")[2]))

    def arguments(call):
        return set(inspect.signature(call).parameters) - {"self", "section", "material", "model", "path", "start"}

    base = Path(tube()).read_text()
    methods = {name: call for name, call in inspect.getmembers(ax.Model, inspect.isfunction) if name[0] != "_"}
    assert methods.keys() <= keys("")
    for name, call in methods.items():
        first = f"[{name}]" if name == "damping" else f"[[{name}]]"
        marks = {"preload"} if name in LOADS else set()  # which stand for the second model of a script
        assert keys(f"{base}\n{first}") == arguments(call) | marks, name
    head = re.sub(r"\[material\].*", '[analysis]\ntype = "static"\n', base, flags=re.DOTALL)
    assert keys(head + "[material]") == arguments(ax.Material)
    assert keys(head + "[material]\nE_r = 1") == arguments(ax.Orthotropic)
    assert keys(base + "[model]") == arguments(ax.Model)
    assert keys(base + "[start]") >= arguments(ax.Start)
    assert keys('[mesh]\nfile = "a.toml"\nwhat = 1\n[material]\n[analysis]') >= arguments(ax.read_mesh)
    head = base.partition("[analysis]")[0]
    for call in (ax.static, ax.quasistatic, ax.transient, ax.modal, ax.harmonic, ax.buckling):
        assert keys(f'{head}[analysis]\ntype = "{call.__name__}"') == arguments(call) | {"type"}
    assert keys(f'{head}[analysis]\ntype = "campbell"') == arguments(ax.campbell) | {"type", "orders"}
    for scheme in (ax.Newmark, ax.GeneralizedAlpha):
        text = f'{head}[analysis]\ntype = "transient"\ndt = 1\nsteps = 1\n[analysis.scheme]\ntype = "{scheme.__name__}"'
        assert keys(text) == arguments(scheme) | {"type"}


def test_a_case_with_everything_agrees_with_python(tube, axifem, results):
    Path("tube.toml").write_text(EVERYTHING)
    axifem("run", "tube.toml")

    section = ax.rectangle((1, 2), (0, 0.5), (8, 2))
    section.name_boundary("lid", lambda r, z: (z > 0.49) & (r < 1.51))
    section.name_region("liner", lambda r, z: r < 1.5)
    section.name_region("wall", lambda r, z: r > 1.5)
    liner = ax.Material(E=10 * section.r, nu=0.3, density=2, expansion=0.01)
    model = ax.Model(section, {"liner": liner, "wall": ax.Orthotropic(**WOOD, density=3, expansion=(0.01, 0.02, 0.03))})
    model.fix("bottom", z=0.01, theta=0, amplitude=ufl.sin(model.t))
    model.fix((2, 0), r=0)
    model.traction("lid", r=0.1, z=0.2, theta=0.3, amplitude=ax.Table([0, 1], [1, 3]))
    model.pressure(["inner", "lid"], model.z + model.t**2)
    model.force((1.5, 0.5), r=1, z=2, torque=3 * model.t)
    model.body_force(z=0.5, region="wall")
    model.gravity(0.7)
    model.spin(np.pi / 10)
    model.temperature(4)
    model.temperature(25, reference=20, region="liner")
    model.damping(mass=0.1, stiffness=0.01)
    model.absorb("outer")
    start = ax.Start(velocity=(model.z, 0, model.r * model.z), displacement=0, time=0.5)
    *_, state = ax.transient(model, dt=0.05, steps=4, scheme=ax.Newmark(beta=0.3, gamma=0.55), start=start)

    expected = {
        "time": 0.7,
        "in.u_r": state.displacement(1.5, 0.2).r,
        "in.v_theta": state.velocity(1.5, 0.2).theta,
        "in.a_z": state.acceleration(1.5, 0.2).z,
        "in.stress_tt": state.stress(1.5, 0.2, region="liner").tt,
        "out.von_mises": state.stress(1.5, 0.2, region="wall").von_mises,
        "out.strain_zt": state.strain(1.5, 0.2, region="wall").zt,
        "bottom.torque": state.reaction("bottom").torque,
        "r=2 z=0.force_r": state.reaction((2, 0)).force_r,
        "cut.peak_end_von_mises": state.linearize((1, 0.3), rule="ASME").peak[1].von_mises,
        "kinetic_energy": state.energy.kinetic,
    }
    found = results()
    assert {title: found.columns[title][-1] for title in expected} == pytest.approx(expected, rel=1e-9)
    by_region = found.summary["peaks"]["von_mises_by_region"]
    assert by_region["liner"]["r"] <= 1.5 <= by_region["wall"]["r"]
    assert max(peak["value"] for peak in by_region.values()) == found.summary["peaks"]["von_mises"]["value"]


def test_beside_a_reference_the_rise_is_a_temperature(tube, axifem, results):
    """212 °F is 80 K above 20 °C, and a free body grows by α r ΔT."""
    heated = '[[pressure]]\nwhere = "inner"\np = 3.0', '[[temperature]]\nrise = "212 °F"\nreference = "293.15 K"'
    free = (', "top"', ""), ("density = 2.0", "expansion = 1e-5"), ("[mesh]", 'units = "m"\n[mesh]')
    axifem("run", tube(heated, *free))
    assert results().columns["bore.u_r"] == pytest.approx([80e-5])


def test_starts_from_an_equilibrium_a_released_load_and_a_checkpoint(tube, axifem, results):
    steps = 'type = "transient"\ndt = 0.01\nsteps = 3'
    loaded = tube_model()
    loaded.pressure("inner", 3.0)
    static = ax.static(loaded)
    axifem("run", tube(analysis=steps, add="[start]\nstatic = true"))
    assert results().columns["bore.u_r"] == pytest.approx([static.displacement(1, 0.25).r] * 4)

    free = ax.Model(loaded.section, ax.Material(E=1000, nu=0.25, density=2))
    free.fix(["bottom", "top"], z=0)
    released = [state.displacement(1, 0.25).r for state in ax.transient(free, dt=0.01, steps=6, start=static)]
    axifem("run", tube(("[[pressure]]", "[[start.static.pressure]]"), analysis=steps))
    assert results().columns["bore.u_r"] == pytest.approx(released[:4])

    later = tube(("p = 3.0", "p = 0"), analysis=steps, add='[start]\ncheckpoint = "tube/checkpoint.npz"')
    assert "would replace" in axifem("run", later, status=2)
    axifem("run", later, "--out", "later")
    assert results("later").columns["bore.u_r"] == pytest.approx(released[3:])


def test_a_sweep_at_a_wavenumber_gives_amplitudes_phases_and_real_values(tube, axifem, results):
    sweep = 'type = "harmonic"\nfrequencies = { from = 1, to = 4, count = 3, spacing = "log" }'
    there = ("[output]", "there = { at = [1, 0.25], angle = 0.3, phase = 0.4 }\n[output]")
    axifem("run", tube(there, analysis=sweep, add="[model]\nwavenumber = 1\n[damping]\nmass = 2"))
    model = tube_model(wavenumber=1)
    model.pressure("inner", 3.0)
    model.damping(mass=2)
    exact = np.array([state.displacement(1, 0.25).theta for state in ax.harmonic(model, [1, 2, 4])])
    columns = results().columns
    assert columns["bore.u_theta"] * np.exp(1j * columns["bore.u_theta_phase"]) == pytest.approx(exact)
    assert columns["there.u_theta"] == pytest.approx((exact * np.exp(0.4j)).real * np.sin(0.3))


def test_an_exact_solution_starts_a_run_and_gives_its_norms(tube, axifem, results):
    """A steady turn u_θ = r t strains nothing. Its norm is t √(∫ r² dr dz)."""
    known = '[exact]\ndisplacement = [0, 0, "r * t"]\n[start]\nexact = true\ntime = 1'
    axifem("run", tube(("p = 3.0", "p = 0"), analysis='type = "transient"\ndt = 0.5\nsteps = 2', add=known))
    assert results().columns["solution_norm"] == pytest.approx(np.array([1, 1.5, 2]) * np.sqrt(7 / 6))
    assert results().summary["norms"]["error"] < 1e-9
