"""The files for ParaView, read back with pyvista."""

import math

import numpy as np
import pytest
import pyvista
from pytest import approx

import axifem as ax

ODD_NAME = 'Hülse <&"1">'


def shaft(cell="quadrilateral", degree=2):
    """Stretched by 0.5 and twisted by 1 a length, with ν = 0: σ_zz = E/2 and σ_zθ = E r/2."""
    section = ax.rectangle(r=(0, 2), z=(0, 1), cells=(2, 2), cell=cell)
    section.name_region("core", lambda r, z: r < 1)
    section.name_region(ODD_NAME, lambda r, z: r > 1)
    materials = {"core": ax.Material(nu=0, density=1), ODD_NAME: ax.Material(E=3, nu=0, density=1)}
    model = ax.Model(section, materials, degree=degree)
    model.fix("bottom")
    model.fix("top", z=0.5, theta=model.r)
    return model


@pytest.mark.parametrize(
    ("cell", "degree"), [("quadrilateral", 2), ("quadrilateral", 3), ("triangle", 2), ("triangle", 4)]
)
def test_a_saved_state_has_its_fields_and_a_jump_at_the_joint(tmp_path, cell, degree):
    ax.static(shaft(cell, degree)).save(tmp_path / "new folder" / "shaft")
    mesh = pyvista.read(tmp_path / "new folder" / "shaft.vtu")
    r, z, _ = mesh.points.T
    assert mesh.compute_cell_sizes()["Area"].sum() == approx(2)
    assert mesh["displacement"] == approx(np.column_stack([0 * r, z / 2, -r * z]), abs=1e-9)  # e_x × e_y = −e_θ
    assert mesh["u_theta"] == approx(r * z, abs=1e-9)
    assert (list(mesh.field_data["region_names"]), mesh.field_data["axifem_format"]) == (["core", ODD_NAME], [1])
    names = [mesh.GetPointData().GetArray("stress").GetComponentName(i) for i in range(6)]
    for region, modulus in enumerate([1, 3]):
        part = mesh.extract_cells(mesh["region"] == region)
        r, stress = part.points[:, 0], dict(zip(names, part["stress"].T, strict=True))
        assert stress["zz"] == approx(modulus / 2)
        assert stress["zt"] == approx(modulus * r / 2, abs=1e-9)
        assert part["von_mises"] == approx(modulus / 2 * np.sqrt(1 + 3 * r**2))


def test_a_series_opens_after_every_state_and_resumes(tmp_path):
    path, model = tmp_path / "a & b.pvd", shaft()
    states = list(ax.transient(model, dt=0.25, steps=4))
    (tmp_path / "a & b").mkdir()
    (tmp_path / "a & b" / "notes.txt").write_text("mine")
    with ax.Recorder(path) as out:
        for count, state in enumerate(states, start=1):
            out.write(state)
            assert pyvista.get_reader(path).time_values == [0.25 * i for i in range(count)]
    with ax.Recorder(path):
        assert len(pyvista.get_reader(path).time_values) == 5
    ax.Recorder(path, resume=0.25).write(states[3])
    reader = pyvista.get_reader(path)
    assert reader.time_values == [0, 0.25, 0.75]
    reader.set_active_time_value(0.75)
    mesh = reader.read()[0]
    assert mesh["velocity"][:, 1] == approx(states[3].velocity(*mesh.points.T[:2]).z)
    assert len(list((tmp_path / "a & b").iterdir())) == 4


def test_a_series_of_frequencies_in_any_order_resumes(tmp_path):
    model = ax.Model(shaft().section, ax.Material(nu=0.3, density=1, loss_factor=0.3))
    model.pressure("outer", 1)
    for frequencies, resume in (([3, 1, 2], None), ([5], 2)):
        with ax.Recorder(tmp_path / "sweep", resume=resume) as out:
            for state in ax.harmonic(model, frequencies):
                out.write(state)
    listed = pyvista.get_reader(tmp_path / "sweep.pvd").datasets
    stored = [(each.time, pyvista.read(tmp_path / each.path).field_data["frequency"][0]) for each in listed]
    assert stored == [(1, 1), (2, 2), (5, 5)]
    assert len(list((tmp_path / "sweep").iterdir())) == 3


def test_a_repeated_time_zero_stays_before_the_shortest_step(tmp_path):
    first, second = ax.transient(shaft(), dt=1e-12, steps=1)
    with ax.Recorder(tmp_path / "quick") as out:
        for state in (first, first, second):
            out.write(state)
    times = [each.time for each in pyvista.get_reader(tmp_path / "quick.pvd").datasets]
    assert times[0] < times[1] < times[2] == 1e-12


def test_modes_of_one_frequency_and_complex_fields_are_all_kept(tmp_path):
    model = ax.Model(shaft().section, ax.Material(nu=0.3, density=1, loss_factor=0.3))
    with pytest.warns(ax.AxifemWarning), ax.Recorder(tmp_path / "modes") as out:
        modes = ax.modal(model, count=3)
        for mode in modes:
            out.write(mode)
    times = pyvista.get_reader(tmp_path / "modes.pvd").time_values
    assert times == approx([mode.frequency for mode in modes], abs=1e-8)
    assert len(set(times)) == 3
    model.pressure("outer", 1)
    (state,) = ax.harmonic(model, [1 / math.tau])
    state.save(tmp_path / "steady.vtu")
    mesh = pyvista.read(tmp_path / "steady.vtu")
    assert mesh["u_r"] + 1j * mesh["u_r_imag"] == approx(state.displacement(*mesh.points.T[:2]).r)


def test_a_bad_path_is_refused(tmp_path):
    state = ax.static(shaft())
    with pytest.raises(ax.AxifemError, match=r"must end in \.vtu or \.pvd"):
        state.save(tmp_path / "a.xdmf")
    (tmp_path / "file").touch()
    with pytest.raises(ax.AxifemError, match="Cannot write"):
        state.save(tmp_path / "file" / "a.vtu")


@pytest.mark.parametrize("n", [0, 1])
def test_the_cartesian_strain_is_that_of_the_files_own_displacement(tmp_path, n):
    """In the file's plane z = 0, its axes give ε_yz = ½ ∂u_z/∂y for a twist, and 0 for n ≥ 1."""
    model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 1), cells=(2, 2)), ax.Material(E=2.6, nu=0.3), wavenumber=n)
    model.fix("bottom")
    model.fix("top", theta=0.01 * model.r)
    ax.static(model).save(tmp_path / "twist.vtu")
    grid = pyvista.read(tmp_path / "twist.vtu")
    slope = grid.compute_derivative("displacement")["gradient"][:, 7]
    assert grid.point_data.VTKObject.GetTensors().GetName() == "stress_xyz"
    assert grid["strain_xyz"][:, 4] == approx(slope / 2, abs=1e-12)
    assert grid["stress_xyz"][:, 4] == approx(slope, abs=1e-12)
    assert np.array_equal(grid["stress_xyz"][:, :4], grid["stress"][:, :4])
    assert np.abs(grid["stress"][:, 4]).max() > 1e-3
