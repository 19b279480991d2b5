"""Every public name explains its arguments, and has an example that runs."""

import doctest
import functools
import inspect
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import ufl
from launch import ROOT

import axifem as ax


def documented():
    for name in ax.__all__:
        thing = getattr(ax, name)
        if not (inspect.isclass(thing) and issubclass(thing, Exception)):
            yield name, thing
            members = [
                m for kind in getattr(thing, "__mro__", ()) if "axifem" in kind.__module__ for m in vars(kind).items()
            ]
            kinds = (property, functools.cached_property, classmethod, type(documented))
            yield from ((f"{name}.{key}", each) for key, each in members if key[0] != "_" and isinstance(each, kinds))


PUBLIC = dict(documented())


@pytest.fixture(scope="module")
def state():
    model = ax.Model(tube := ax.rectangle(r=(1, 2), z=(0, 1), cells=(8, 2)), ax.Material(E=210e9, nu=0.3))
    model.fix(["bottom", "top"], z=0)
    model.pressure("inner", 3e6)
    return tube, ax.static(model)


@pytest.mark.parametrize("name", PUBLIC)
def test_the_example_runs(name, state, tmp_path, monkeypatch):
    """Examples may take ``tube``, ``steel``, a ``model`` of them with no loads, and the ``state`` of Lamé's tube."""
    shutil.copytree(ROOT / "meshes", tmp_path / "meshes")
    monkeypatch.chdir(tmp_path)
    text = PUBLIC[name].__doc__
    tube = state[0] if "state" in text else ax.rectangle(r=(1, 2), z=(0, 1), cells=(8, 2))
    steel = ax.Material(E=210e9, nu=0.3, density=7850, expansion=12e-6)
    names = {"ax": ax, "np": np, "ufl": ufl, "Path": Path, "tube": tube, "steel": steel, "state": state[1]}
    test = doctest.DocTestParser().get_doctest(text, names | {"model": ax.Model(tube, steel)}, name, None, 0)
    complaints = []
    outcome = doctest.DocTestRunner().run(test, out=complaints.append)
    assert outcome.attempted > 0
    assert not complaints, "".join(complaints)


def test_every_argument_is_explained():
    missing = []
    for name, thing in PUBLIC.items():
        function = getattr(thing, "__func__", thing)
        if callable(function) and name not in ("Section", "State", "Mode"):
            heads = " ".join(re.findall(r"^ +([\w, ]+): ", inspect.getdoc(function), re.MULTILINE))
            wanted = set(inspect.signature(function).parameters) - {"self", "cls"}
            missing += [f"{name}: {each}" for each in wanted - set(re.findall(r"\w+", heads))]
    assert missing == []
