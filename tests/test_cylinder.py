"""The forced cylinder, against oomph-lib's tutorial "The axisymmetric equations of linear elasticity"."""

import re
import runpy
import shutil

import launch
import numpy as np
import pytest
import pyvista
import ufl
from PIL import Image
from published import derived_loads, manufactured, orders
from pytest import approx

import axifem as ax

SCRIPT = launch.ROOT / "demos" / "cylinder.py"
DEMO = runpy.run_path(str(SCRIPT))
# From oomph-lib's validation run, steps 0 to 5.
ERRORS = ["0.00165438", "0.00160566", "0.00156486", "0.00155854", "0.00150653", "0.00141819"]
NORMS = ["3.75469", "3.73593", "3.67984", "3.58699", "3.45829", "3.29505"]


def norms(text, of="error"):
    return re.findall(rf"^Norm of {of}: (\S+)$", text, re.MULTILINE)


def cylinder(*flags, count=5, cell="quadrilateral"):
    section = ax.rectangle(r=(0.1, 1.1), z=(0.3, 2.3), cells=(count, 2 * count), cell=cell)
    return DEMO["forced_cylinder"](section, DEMO["parser"].parse_args(map(str, flags)))


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def printed(*flags):
        DEMO["main"](DEMO["parser"].parse_args(map(str, flags)))
        return capsys.readouterr().out

    return printed


def test_the_validation_run_gives_oomph_libs_norms_and_files(run, tmp_path):
    text = run("--validation")
    assert text.startswith("570 equations assigned\n")
    assert (norms(text), norms(text, "solution")) == (ERRORS, NORMS)
    lines = (tmp_path / "RESLT" / "soln5.dat").read_text().splitlines()
    assert lines[::101] == ["ZONE I=10, J=10"] * 50
    rows = np.loadtxt(lines, comments="ZONE")
    assert rows[:10, :2] == approx(np.column_stack([np.linspace(0.1, 0.3, 10), np.full(10, 0.3)]))
    at_point = rows[np.abs(rows[:, :2] - [0.5, 1.3]).max(axis=1) < 1e-6]
    oomph = [0.0293898, 0.105857, 0.241241, -0.0161203, -0.0576158, -0.131644, -0.0245982, -0.157125, -0.313683]
    assert at_point[:, 2:] == approx(np.tile(oomph, (4, 1)), rel=5e-6)
    r, z, *exact = np.loadtxt(tmp_path / "RESLT" / "exact_soln5.dat", comments="ZONE").T
    assert exact[5] == approx(-np.sin(0.5) * r**3 * z**3, rel=1e-6)
    errors = np.loadtxt(tmp_path / "RESLT" / "error5.dat", comments="ZONE")[:, 2:]
    areas = np.tile(np.outer([5, 8, 5], [5, 8, 5]).ravel() / 18**2 * 0.04, 50)
    assert np.sqrt(areas @ (errors**2).sum(axis=1)) == approx(float(ERRORS[5]), rel=5e-6)


def test_exercise_an_impulsive_start(run, tmp_path):
    assert norms(run("--validation", "--impulsive", "--no-output")) == ["2.26546"]  # oomph-lib's
    assert list(tmp_path.iterdir()) == []


def test_exercise_youngs_modulus_defaults_to_one(run):
    assert ax.Material(nu=0.3).E == 1
    assert norms(run("--validation", "--no-output", "--youngs-modulus", 1)) == ERRORS[5:]


def test_exercise_the_initial_history_values_are_the_exact_ones():
    model, exact = cylinder()
    (first,) = ax.transient(model, dt=0.1, steps=0, start=exact.start(time=0.7))
    shape = 0.5**3 * np.array([np.cos(1.3), np.sin(1.3), 1.3**3])
    assert first.time == 0.7
    assert first.displacement(0.5, 1.3) == approx(np.cos(0.7) * shape)
    assert first.velocity(0.5, 1.3) == approx(-np.sin(0.7) * shape)
    assert first.acceleration(0.5, 1.3) == approx(-np.cos(0.7) * shape)
    assert max(exact.largest_errors(first)) < 1e-13
    (rest,) = ax.transient(model, dt=0.1, steps=0, start=ax.Start(displacement=0, velocity=0, acceleration=0))
    assert exact.largest_errors(rest) == approx((1.1**3 * 2.3**3, 0, 1.1**3 * 2.3**3))


@pytest.mark.filterwarnings("ignore:The strain is not small")
@pytest.mark.parametrize(("nu", "modulus", "inertia"), [(0.3, 1, 0.5), (0.45, 3, 7), (-0.2, 0.1, 0.01)])
def test_the_written_loads_are_those_that_ufl_derives(nu, modulus, inertia):
    flags = ["--nu", nu, "--youngs-modulus", modulus, "--lambda-sq", inertia]
    written, _ = cylinder(*flags)
    r, z = written.r, written.z
    u = [ufl.cos(written.t) * r**3 * f for f in (ufl.cos(z), ufl.sin(z), z**3)]
    lam, mu = modulus * nu / (1 + nu) / (1 - 2 * nu), modulus / 2 / (1 + nu)
    stress, force = derived_loads(written, u, lam, mu, inertia)
    derived = ax.Model(written.section, ax.Material(E=modulus, nu=nu, density=inertia), formulation="displacement")
    derived.fix(["outer", "bottom", "top"], r=u[0], z=u[1], theta=u[2])
    derived.traction("inner", r=-stress[0, 0], z=-stress[1, 0], theta=-stress[2, 0])
    derived.body_force(r=force[0], z=force[1], theta=force[2])
    first, second = (ax.static(model, time=0.4).u.x.array for model in (written, derived))
    assert first == approx(second, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_the_order_in_space_is_the_degree_plus_one(cell, degree):
    errors = []
    for count in (8, 16):
        model, exact = cylinder("--degree", degree, "--lambda-sq", 1e-12, count=count, cell=cell)
        *_, last = ax.transient(model, dt=0.1, steps=1, start=exact.start())  # no inertia, so no error in time
        errors.append(exact.norms(last)[0])
    assert orders(errors) == approx(degree + 1, abs=0.15)


@pytest.mark.parametrize("rule", ["exact", "update"])
def test_the_order_in_time_is_two(rule):
    model, u = manufactured((2, 2), shape=lambda r, z: (r * z, r**2, r * z**2))  # the elements hold this exactly
    exact, scheme = ax.ExactSolution(model, u), ax.Newmark(support_rates=rule)
    runs = (ax.transient(model, dt=1 / steps, steps=steps, scheme=scheme, start=exact.start()) for steps in (80, 160))
    assert orders([exact.norms(list(run)[-1])[0] for run in runs]) == approx(2, abs=0.1)


def test_the_main_job_from_another_folder(tmp_path):
    shutil.copy(SCRIPT, tmp_path)
    text = launch.python("cylinder.py", ranks=4, cwd=tmp_path).stdout
    assert text.count("570 equations assigned") == 1
    errors, sizes = norms(text), norms(text, "solution")
    assert (len(errors), errors[264], sizes[264]) == (629, "0.00146119", "3.29218")  # oomph-lib's
    # The last error is that of an independent script, in plain DOLFINx with one system and no code of axifem's.
    assert errors[-1:] == norms(launch.python(launch.ROOT / "benchmarks" / "dolfinx_cylinder.py", 5, 628).stdout)
    assert float(sizes[-1]) == approx(float(NORMS[0]) * np.cos(6.28), rel=2e-6)
    assert pyvista.get_reader(tmp_path / "RESLT" / "cylinder.pvd").time_values == approx(0.01 * np.arange(629))
    assert Image.open(tmp_path / "RESLT" / "cylinder.gif").n_frames > 50
    for name in ("u_r", "u_z", "u_theta"):
        assert len(Image.open(tmp_path / "RESLT" / f"{name}.png").convert("RGB").getcolors(1 << 24)) > 20


@pytest.mark.parametrize("ranks", [2, 3])
def test_any_count_of_ranks_writes_the_same_files(run, tmp_path, ranks):
    run("--validation", "--out", "one")
    assert norms(launch.python(SCRIPT, "--validation", "--out", "many", ranks=ranks, cwd=tmp_path).stdout) == ERRORS
    one, many = (np.loadtxt(tmp_path / name / "soln5.dat", comments="ZONE") for name in ("one", "many"))
    assert many == approx(one, rel=1e-6, abs=1e-9)
    one, many = (pyvista.read(tmp_path / name / "cylinder" / "000005.vtu") for name in ("one", "many"))
    assert np.array_equal(one.cells, many.cells)
    assert many["stress"] == approx(one["stress"], abs=1e-9)


def test_more_ranks_than_cells(run, tmp_path):
    flags = ["--validation", "--nr", 1, "--nz", 2]
    assert norms(launch.python(SCRIPT, *flags, ranks=4, cwd=tmp_path).stdout) == norms(run(*flags))


def test_a_bad_flag_ends_every_rank_with_one_message(tmp_path):
    done = launch.python(SCRIPT, "--nu", 0.6, ranks=2, cwd=tmp_path, check=False)
    assert done.returncode == 2
    assert done.stderr.count("nu must lie between -1 and 0.5") == 1
