"""Case files in demos/ agree with the Python demos of their names. Pictures are left to test_report.py."""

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
