"""A long run tells its progress to a terminal, and to nothing else."""

import itertools
from types import SimpleNamespace

import pytest
from bars import bar, last

import axifem as ax
from axifem.analysis import _progress


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_and_time_left(monkeypatch, capsys, terminal):
    """Each step takes a minute on this clock."""
    monkeypatch.setattr(_progress, "time", SimpleNamespace(monotonic=itertools.count(0, 60).__next__))
    monkeypatch.setattr("sys.stderr.isatty", lambda: terminal)
    model = bar()
    model.gravity(1)
    last(ax.transient(model, dt=0.1, steps=4))
    out, err = capsys.readouterr()
    assert out == ""
    assert err.splitlines()[:1] == (["Step 1 of 4 (25%), 0:03:00 left"] if terminal else [])
