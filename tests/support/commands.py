"""Fixtures for tests of the command."""

import csv
import json
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from axifem.cli import main
from axifem.runtime._startup import require_dolfinx

require_dolfinx()  # MPI must load before the private modules that these tests import

TUBE = """\
[mesh]
r = [1.0, 2.0]
z = [0.0, 0.5]
cells = [8, 2]

[material]
E = 1000.0
nu = 0.25
density = 2.0

[[fix]]
where = ["bottom", "top"]
z = 0

[[pressure]]
where = "inner"
p = 3.0

[analysis]
type = "static"

[probes]
bore = [1.0, 0.25]

[output]
report = false
"""


@pytest.fixture
def tube(tmp_path, monkeypatch):
    """Writes the case of Lamé's tube in plane strain into the working folder, with pairs of old and new text."""
    monkeypatch.chdir(tmp_path)

    def write(*changes, add="", name="tube.toml", analysis=None):
        text = TUBE
        for old, new in [*changes, ('type = "static"', analysis or 'type = "static"')]:
            assert old in text
            text = text.replace(old, new)
        Path(name).write_text(text + add, encoding="utf-8")
        return name

    return write


@pytest.fixture
def axifem(capsys):
    """Runs the command in this process, and gives all that it printed."""

    def run(*arguments, status=0):
        ended = main([str(argument) for argument in arguments])
        printed = "".join(capsys.readouterr())
        assert ended == status, printed
        assert "Traceback" not in printed
        return printed

    return run


@pytest.fixture
def results():
    """Reads an output folder."""

    def read(folder="tube"):
        with Path(folder, "probes.csv").open(encoding="utf-8", newline="") as file:
            titles, *rows = csv.reader(file)
        summary = Path(folder, "summary.json")
        return SimpleNamespace(
            columns=dict(zip(titles, np.array(rows, dtype=float).T, strict=True)),
            summary=json.loads(summary.read_bytes()) if summary.exists() else None,
            files={str(path.relative_to(folder)): path.read_bytes() for path in Path(folder).rglob("*.*")},
        )

    return read


@pytest.fixture
def case(tmp_path, monkeypatch):
    """Writes any case into the working folder, with pairs of old and new text."""
    monkeypatch.chdir(tmp_path)

    def write(text, *changes):
        for old, new in changes:
            assert old in text
            text = text.replace(old, new)
        Path("tube.toml").write_text(text, encoding="utf-8")
        return "tube.toml"

    return write


@pytest.fixture
def no_contours(monkeypatch):
    """Notes the fields and the labels of each picture of the whole body, in place of drawing it."""
    from PIL import Image

    from axifem.pictures import _draw

    asked = []

    def plot(fields, field, path, labels, **options):
        asked.append((fields, field, labels))
        Image.new("RGB", (400, 400)).save(path)

    monkeypatch.setattr(_draw, "plot", plot)
    return asked
