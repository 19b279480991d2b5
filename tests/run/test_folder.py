"""Nothing is lost: interruptions, resuming, and whose files a run may replace."""

import errno
import functools
import os
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import pyvista
from launch import MODULES, python

from axifem.run import _probes_csv
from axifem.run._folder import Folder

STEPS = 'type = "transient"\ndt = 0.01\nsteps = {}\nscheme = {{ type = "GeneralizedAlpha", rho_inf = 0.7 }}'
THINNED = ("report = false", "report = false\nevery = 4")
KILLED = """
import os, signal, sys
from axifem.run import _probes_csv
from axifem.cli import main

def append(path, row, append=_probes_csv.append):
    append(path, row)
    if row[0] > 0.085:
        os.kill(os.getpid(), signal.SIGKILL)

_probes_csv.append = append
main(sys.argv[1:])
"""


def stored(folder):
    reader = pyvista.get_reader(f"{folder}/fields.pvd")
    reader.set_active_time_point(reader.number_time_points - 1)
    return np.array(reader.time_values), reader.read()[0]["displacement"]


@pytest.fixture
def same_as_unbroken(tube, axifem, results):
    def check():
        axifem("run", tube(THINNED, analysis=STEPS.format(14)), "--out", "unbroken")
        ours, unbroken = results(), results("unbroken")
        assert ours.files.keys() == unbroken.files.keys()
        for title in ("time", "bore.u_r", "bore.a_r", "bore.von_mises", "bottom+top.force_z", "max_von_mises"):
            assert ours.columns[title] == pytest.approx(unbroken.columns[title], rel=1e-8, abs=1e-9)
        assert ours.summary["peaks"]["von_mises"] == pytest.approx(unbroken.summary["peaks"]["von_mises"])
        assert stored("tube")[0] == pytest.approx([0, 0.04, 0.08, 0.12, 0.14])
        assert stored("tube")[1] == pytest.approx(stored("unbroken")[1], abs=1e-9)

    return check


def full_disk():
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.mark.parametrize(
    "mishap",
    [*(functools.partial(signal.raise_signal, n) for n in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)), full_disk],
    ids=["ctrl-c", "terminate", "hang-up", "full-disk"],
)
def test_an_interrupted_run_opens_and_resumes(tube, axifem, monkeypatch, same_as_unbroken, mishap):
    case, append = tube(THINNED, analysis=STEPS.format(14)), _probes_csv.append
    with monkeypatch.context() as patch:
        patch.setattr(_probes_csv, "append", lambda path, row: (row[0] > 0.085 and mishap(), append(path, row)))
        assert "--resume" in axifem("run", case, status=1)
    assert stored("tube")[0] == pytest.approx([0, 0.04, 0.08])
    axifem("run", case, "--resume")
    same_as_unbroken()


def test_a_killed_run_opens_and_resumes_on_other_ranks(tube, results, same_as_unbroken):
    case = tube(THINNED, analysis=STEPS.format(14))
    assert python("-c", KILLED, "run", case, check=False).returncode == -signal.SIGKILL
    assert stored("tube")[0] == pytest.approx([0, 0.04, 0.08])
    assert len(results().columns["time"]) == 10
    assert python("-m", "axifem", "run", case, "--resume", ranks=2).stdout.count("Resuming") == 1
    same_as_unbroken()


def test_more_steps_extend_a_run_and_other_changes_are_refused(tube, axifem, results, same_as_unbroken):
    assert "no checkpoint" in axifem("run", tube(analysis=STEPS.format(8)), "--resume", status=2)
    axifem("run", tube(THINNED, analysis=STEPS.format(8)))
    before = results().files
    assert "has changed" in axifem("run", tube(("3.0", "4.0"), analysis=STEPS.format(14)), "--resume", status=2)
    assert "8 steps already" in axifem("run", tube(analysis=STEPS.format(5)), "--resume", status=2)
    assert "Only a transient" in axifem("run", tube(), "--resume", status=2)
    assert results().files == before
    assert "after step 8" in axifem("run", tube(THINNED, analysis=STEPS.format(14)), "--resume")
    same_as_unbroken()


def test_a_stopped_run_can_be_ended_where_it_stopped(tube, axifem, results, monkeypatch):
    append = _probes_csv.append
    with monkeypatch.context() as patch:
        stop = signal.SIGINT
        patch.setattr(
            _probes_csv, "append", lambda path, row: (row[0] > 0.055 and signal.raise_signal(stop), append(path, row))
        )
        axifem("run", tube(THINNED, analysis=STEPS.format(14)), status=1)
    axifem("run", tube(THINNED, analysis=STEPS.format(6)), "--resume")
    assert stored("tube")[0] == pytest.approx([0, 0.04, 0.06])
    assert results().summary["probes"]["bore"]["u_r"] == results().columns["bore.u_r"].max()


def test_a_mistake_leaves_the_earlier_results_alone(tube, axifem, results):
    axifem("run", tube())
    before = results().files
    axifem("run", tube(("inner", "iner")), status=2)
    assert results().files == before
    late = tube(("p = 3.0", 'p = 3\namplitude = "sqrt(0.035 - t)"'), analysis=STEPS.format(8))
    assert "failed-run" in axifem("run", late, status=2)
    assert {name: data for name, data in results().files.items() if "failed-run" not in name} == before
    assert stored("tube/failed-run")[0] == pytest.approx([0, 0.01, 0.02, 0.03])


def test_a_run_replaces_what_a_run_wrote_and_nothing_else(tube, axifem, results):
    axifem("run", tube(analysis=STEPS.format(3)))
    for name in ("notes.txt", "fields/mine.vtu"):
        Path("tube", name).write_text("mine")
    axifem("run", tube())
    ours = {".axifem.json", "fields.pvd", "fields/000000.vtu", "probes.csv", "summary.json"}
    assert results().files.keys() == ours | {"notes.txt", "fields/mine.vtu"}

    Path("tube/summary.json").write_text('"edited"')
    assert "was changed" in axifem("run", tube(), status=2)
    Path("report.html").write_text("mine")
    assert "did not write" in axifem("run", tube(), "--out", ".", status=2)
    assert "not a folder" in axifem("run", tube(), "--out", "report.html", status=2)
    assert (results().summary, Path("report.html").read_text()) == ("edited", "mine")


def test_two_runs_cannot_share_a_folder(tube, axifem):
    other = Folder(Path("tube"))
    other.lock()
    assert "Another run" in axifem("run", tube(), status=2)
    other.close()
    axifem("run", tube())


def test_finished_results_outlast_any_number_of_interrupted_runs(tube, axifem, results, monkeypatch):
    axifem("run", tube())
    before = results().files
    monkeypatch.setattr(_probes_csv, "append", lambda path, row: full_disk())
    for _ in range(3):
        assert "earlier-run" in axifem("run", tube(analysis=STEPS.format(3)), status=1)
        assert results("tube/earlier-run").files == before


@pytest.mark.parametrize("first", ["", "from mpi4py import MPI; from petsc4py import PETSc;"])
def test_output_that_nobody_reads_does_not_end_a_run(tube, results, first):
    script = (
        f"{first}import axifem as ax, axifem.cli; ax.static; ax.echo(1); exit(axifem.cli.main(['run', 'tube.toml']))"
    )
    tube()
    reading, writing = os.pipe()
    os.close(reading)
    env = os.environ | {"PYTHONPATH": MODULES, "PETSC_OPTIONS": ""}
    done = subprocess.run([sys.executable, "-c", script], stdout=writing, stderr=subprocess.PIPE, env=env, timeout=200)
    os.close(writing)
    assert (done.returncode, done.stderr) == (0, b"")
    assert results().summary["analysis"] == "static"
