"""A run that is continued from a checkpoint must match the unbroken run."""

import pytest
from bars import bar, last, motion
from pytest import approx
from ranks import shared

import axifem as ax
from axifem.runtime._ranks import on_root


def pushed(**options):
    model = bar(**options)
    model.fix("bottom", z=1, theta=0, amplitude=model.t**2)
    model.force("top", z=1, torque=1)
    return model


@pytest.fixture
def path(tmp_path):
    path = shared(tmp_path) / "run.checkpoint"
    last(ax.transient(pushed(), dt=0.1, steps=2)).checkpoint(path)
    return path


@pytest.mark.parametrize("nu", [0.3, 0.4999])
@pytest.mark.parametrize("rho_inf", [None, 0.5])
def test_a_continued_run_matches(path, rho_inf, nu):
    model, scheme = pushed(nu=nu), ax.Newmark() if rho_inf is None else ax.GeneralizedAlpha(rho_inf=rho_inf)
    model.damping(stiffness=0.01)
    states = list(ax.transient(model, dt=0.1, steps=8, scheme=scheme))
    states[3].checkpoint(path)
    start = ax.read_checkpoint(path, model)
    continued = list(ax.transient(model, dt=0.1, steps=5, scheme=scheme, start=start))
    for one, other in zip(continued, states[3:], strict=True):
        assert one.time == approx(other.time)
        assert motion(one) == approx(motion(other), abs=1e-9)
        assert one.stress(0.7, 0.6).zz == approx(other.stress(0.7, 0.6).zz, abs=1e-9)


def test_a_moving_state_needs_a_model_with_a_density(path):
    with pytest.raises(ax.AxifemError, match="transient state needs the density"):
        ax.read_checkpoint(path, bar(density=None))


def test_a_stored_static_state_is_released_as_a_kept_one_is(path):
    loaded = pushed()
    released = ax.Model(loaded.section, ax.Material(nu=0, density=1))
    released.fix("bottom")
    rest = ax.static(loaded)
    rest.checkpoint(path)
    starts = (rest, ax.read_checkpoint(path, released))
    one, other = (last(ax.transient(released, dt=0.1, steps=3, start=start)) for start in starts)
    assert motion(one) == approx(motion(other), abs=1e-10)


@pytest.mark.parametrize(
    ("change", "options", "message"),
    [
        ({"cells": (1, 5)}, {}, "mesh"),
        ({"cells": (4, 1)}, {}, "mesh"),
        ({"z": (0, 1.0001)}, {}, "mesh"),
        ({"cell": "triangle"}, {}, "mesh"),
        ({}, {"degree": 1}, "degree"),
        ({}, {"wavenumber": 1}, "wavenumber"),
    ],
)
def test_another_mesh_or_degree_is_refused(path, change, options, message):
    section = ax.rectangle(**{"r": (0, 1), "z": (0, 1), "cells": (1, 4)} | change)
    with pytest.raises(ax.AxifemError, match=message):
        ax.read_checkpoint(path, ax.Model(section, ax.Material(nu=0, density=1), **options))


def test_a_damaged_file_is_refused_or_still_right(path):
    """A changed byte may fall on padding, but must never change the state."""
    model, whole = pushed(), on_root(path.read_bytes)
    expected = motion(last(ax.transient(model, dt=0.1, steps=3)))
    for damaged in (b"", b"time,factor\n0,0\n", whole[:20], whole[: len(whole) // 2], whole[:-9]):
        on_root(lambda: path.write_bytes(damaged))  # noqa: B023
        with pytest.raises(ax.AxifemError, match=path.name):
            ax.read_checkpoint(path, model)
    for at in range(0, len(whole), len(whole) // 40):
        on_root(lambda: path.write_bytes(whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]))  # noqa: B023
        try:
            start = ax.read_checkpoint(path, model)
        except ax.AxifemError:
            continue
        assert motion(last(ax.transient(model, dt=0.1, steps=1, start=start))) == approx(expected, abs=1e-12)
