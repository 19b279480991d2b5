"""Each case file in demos/ agrees with the Python demo of its name. Pictures are left to test_report.py."""

import runpy
import shutil
from pathlib import Path

import numpy as np
import pytest
import pyvista
from launch import ROOT
from matplotlib.figure import Figure

import axifem as ax


@pytest.fixture
def twins(tube, axifem, results, monkeypatch):
    """The variables of the Python demo, and the output of the case."""

    def run(name):
        for folder in ("demos", "meshes"):
            shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns(name))
        with Path(f"demos/{name}.toml").open("a") as case:
            case.write("report = false\n")
        axifem("run", f"demos/{name}.toml")
        for owner, call in ((ax.State, "plot"), (ax, "animate"), (Figure, "savefig")):
            monkeypatch.setattr(owner, call, lambda *arguments, **options: None)
        return runpy.run_path(f"demos/{name}.py"), results(f"demos/{name}")

    return run


def test_vessel(twins):
    demo, case = twins("vessel")
    state = demo["state"]
    for name, line in demo["lines"].items():
        wall, ours = state.linearize(*line), case.summary["linearized"][name]
        assert ours["tensors"]["membrane"]["tt"] == pytest.approx(wall.membrane.tt)
        assert ours["bending_start_von_mises"] == pytest.approx(wall.bending[0].von_mises)
    assert case.summary["reactions"]["bottom"]["force_z"] == pytest.approx(state.reaction("bottom").force_z)
    assert case.columns["crown.von_mises"] == pytest.approx([state.stress(0, 2.5).von_mises])
    peak = case.summary["peaks"]["von_mises"]
    assert peak["value"] == pytest.approx(state.stress(peak["r"], peak["z"]).von_mises, rel=0.01)
    fields = pyvista.read("demos/vessel/fields.pvd")[0]
    assert {"displacement", "stress", "von_mises", "region"} <= set(fields.array_names)


def test_hopkinson(twins):
    demo, case = twins("hopkinson")
    ours = np.column_stack([case.columns[title] for title in ("time", "first.strain_zz", "second.strain_zz")])
    assert ours == pytest.approx(np.array(demo["rows"]), rel=1e-9, abs=1e-15)
    assert pyvista.get_reader("demos/hopkinson/fields.pvd").time_values == pytest.approx(ours[::10, 0])


def test_bell(twins):
    demo, case = twins("bell")
    expected = sorted((mode.frequency, n, mode.torsional) for n, modes in demo["modes"].items() for mode in modes)
    ours = [(mode["frequency"], mode["wavenumber"], mode["torsional"]) for mode in case.summary["modes"]]
    assert np.array(ours) == pytest.approx(np.array(expected))
    assert pyvista.get_reader("demos/bell/fields.pvd").number_time_points == len(expected)


def test_horn(twins):
    demo, case = twins("horn_response")
    assert case.columns["frequency"] == pytest.approx(demo["frequencies"])
    assert case.columns["tip.u_z"] * np.exp(1j * case.columns["tip.u_z_phase"]) == pytest.approx(demo["tip"])
    assert case.summary["when"]["probes"]["tip"]["u_z"] == pytest.approx(demo["peak"].frequency)
