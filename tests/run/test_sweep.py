"""Sweeps, named cases and tuning, on Lamé's tube in plane strain."""

import csv
import json
import math
import signal
from pathlib import Path

import pytest
from launch import python

from axifem.run import _outcome

VARIED = ("p = 3.0", 'p = "load"'), ("[1.0, 2.0]", '[1.0, "b"]')
PARAMETERS = "[parameters]\nb = 2\nload = 3\n"


def lame(b, p):
    """u_r at the bore."""
    return 1.25 / 1000 * p * (0.5 + b**2) / (b**2 - 1)


def table(folder="tube"):
    with Path(folder, "sweep.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def summary():
    return json.loads(Path("tube/summary.json").read_bytes())


def follows_lame(rows):
    expected = [lame(float(row["b"]), float(row["load"])) for row in rows]
    return [float(row["bore.u_r"]) for row in rows] == pytest.approx(expected, rel=1e-4)


def test_each_combination_is_run_and_reported(tube, axifem, results):
    sweep = '[sweep]\nb = { from = 1.5, to = 2.5, count = 3 }\n[cases."=<i>"]\n[cases.test]\nload = "1.5 * load"'
    axifem("run", tube(*VARIED, ("report = false", ""), add=PARAMETERS + sweep))
    rows, page = table(), Path("tube/report.html").read_text(encoding="utf-8")
    assert [(row["case"], row["b"], row["load"]) for row in rows] == [
        (name, b, load) for name, load in (("'=<i>", "3"), ("test", "4.5")) for b in ("1.5", "2", "2.5")
    ]
    assert follows_lame(rows)
    assert list(rows[0])[3:] == list(results("tube/runs/6").columns)
    assert summary()["runs"][5]["probes"]["bore"]["u_r"] == pytest.approx(lame(2.5, 4.5), rel=1e-4)
    assert "bore.u_r against b" in page and "<i>" not in page


def test_a_setting_picks_one_run_which_replaces_the_sweep(tube, axifem, results):
    axifem("run", case := tube(*VARIED, add=PARAMETERS + "[sweep]\nb = [2, 3]"))
    axifem("run", case, "--set", "b=1.5", "--set", "load = 2 * 2")
    assert results().columns["bore.u_r"] == pytest.approx([lame(1.5, 4)], rel=1e-4)
    assert results().summary["parameters"] == {"b": 1.5, "load": 4}
    assert not Path("tube/runs").exists() and not Path("tube/sweep.csv").exists()
    Path("tube/sweep.csv").write_text("mine")
    axifem("run", case, "--set", "b=2")
    assert "did not write" in axifem("run", case, status=2)
    assert Path("tube/sweep.csv").read_text() == "mine"


def test_a_failed_or_stopped_sweep_keeps_its_finished_runs_and_the_earlier_results(tube, axifem, results, monkeypatch):
    axifem("run", tube())
    before = results().files
    case = tube(*VARIED, add=PARAMETERS + "[sweep]\nb = [2, 0.5, 1.5, 1.8]")
    assert "1 run failed. The first, b = 0.5" in axifem("run", case, status=2)
    assert [row["b"] for row in table()] == ["2", "1.5", "1.8"] and follows_lame(table())
    assert "low to high" in summary()["runs"][1]["error"]
    monkeypatch.setattr(_outcome, "write_summary", lambda *_: signal.raise_signal(signal.SIGTERM))
    assert "1 of 4 runs finished" in axifem("run", case, status=1)
    assert len(table()) == len(summary()["runs"]) == 1
    assert results("tube/earlier-run").files == before


# Takes nearly all of MPI's communicators first, which leaves room for some thirty sections on each rank.
CROWDED = """
import contextlib, sys
from axifem.cli import main
from axifem.runtime._startup import require_dolfinx

require_dolfinx()
from mpi4py import MPI

taken = []
with contextlib.suppress(MPI.Exception):
    while len(taken) < 70_000:
        taken.append(MPI.COMM_SELF.Dup())
for each in taken[-400:]:
    each.Free()
sys.exit(main(sys.argv[1:]))
"""


def test_ranks_share_more_runs_than_mpi_has_room_for_sections(tube):
    sweep = "[sweep]\nb = { from = 1.01, to = 1.1, count = 101 }"
    case = tube(*VARIED, ("[8, 2]", "[1, 1]"), add=PARAMETERS + sweep)
    done = python("-c", CROWDED, "run", case, ranks=2, timeout=200)
    assert done.stdout.count("Wrote") == 1
    assert [float(row["b"]) for row in table()] == pytest.approx([1.01 + 0.0009 * i for i in range(101)])
    assert follows_lame(table())


def test_the_modes_of_each_run_make_one_row(tube, axifem):
    """A tube that slides freely twists first at c / (2 L), with c the speed of shear waves."""
    modal = 'type = "modal"\ncount = "modes"'
    changes = ("[0.0, 0.5]", "[0.0, 20]"), ("[8, 2]", "[1, 10]"), ('[[pressure]]\nwhere = "inner"\np = 3.0', "")
    axifem("run", tube(*changes, analysis=modal, add="[parameters]\nmodes = 2\n[sweep]\nmodes = [2, 3]"))
    first, second = table()
    assert float(first["frequency"]) == float(first["frequencies.1"]) == pytest.approx(math.sqrt(200) / 40, rel=1e-4)
    assert first["frequencies.2"] == "" != second["frequencies.2"]


TUNE = '[tune]\nvary = "b"\nbetween = [1.2, 3]\nresult = "probes.bore.u_r"\ntarget = 0.01\n'


def test_tuning_finds_lames_radius_alone_and_in_each_case(tube, axifem, results):
    axifem("run", tube(*VARIED, add=PARAMETERS + TUNE))
    assert lame(summary()["parameters"]["b"], 3) == pytest.approx(0.01, rel=1e-5)
    assert results().columns["bore.u_r"] == pytest.approx([0.01], rel=1e-6)
    axifem("run", tube(*VARIED, add=PARAMETERS + TUNE + "[sweep]\nload = [2, 4]"))
    assert [lame(float(row["b"]), float(row["load"])) for row in table()] == pytest.approx([0.01] * 2, rel=1e-4)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TUNE.replace("0.01", "1"), "is not between"),
        (TUNE.replace("bore.", "bor."), "Did you mean 'bore'"),
        (TUNE.replace("probes.bore.u_r", "peaks.von_mises"), "Try peaks.von_mises.value"),
        (TUNE + "[sweep]\nb = [2, 3]", "only one of"),
        ("[sweep]\nlode = [1, 2]", "Did you mean 'load'"),
        ("[sweep]\nb = { from = 2, to = 3, count = 200 }\nload = { from = 1, to = 2, count = 200 }", "limit of 10,000"),
        ("[sweep]\nb = [0.1, 0.2]", "Every run failed"),
    ],
    ids=range(7),
)
def test_a_mistake_in_the_variation_is_named(tube, axifem, text, message):
    assert message in axifem("run", tube(*VARIED, add=PARAMETERS + text), status=2)


def test_a_jump_over_the_target_and_an_idle_parameter_are_not_passed_over(tube, axifem):
    step = ("p = 3.0", 'p = "if(b < 2, 1, 9)"')
    assert "jumps over the target" in axifem("run", tube(step, add=PARAMETERS + TUNE), status=2)
    assert "changes nothing" in axifem("run", tube(step, add=PARAMETERS), "--set", "load=1")


def test_each_run_can_be_checked_on_a_finer_mesh(tube, axifem):
    assert "change if finer" in axifem(
        "run", tube(*VARIED, add=PARAMETERS + "[cases.a]\n[cases.b]\nb = 3"), "--converge"
    )
    changes = {each["quantity"]: each for each in summary()["runs"][1]["convergence"]["changes"]}
    coarse, fine = (abs(changes["bore.u_r"][key] - lame(3, 3)) for key in ("value", "finer"))
    assert fine < coarse / 8
