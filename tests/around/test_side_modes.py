"""The modes of a list of wavenumbers."""

import math

import numpy as np
import pytest
import scipy.linalg
from hypothesis import given
from hypothesis import strategies as st

import axifem as ax
from axifem.algebra._lanczos import largest_pairs

STEEL = ax.Material(E=210e9, nu=0.3, density=7850)


def held(section, wavenumber):
    model = ax.Model(section, STEEL, wavenumber=wavenumber)
    model.fix("bottom")
    return model


def test_a_thin_ring_has_hoppes_frequencies():
    """With ν = 0, a length of tube has the ring's modes."""
    model = ax.Model(
        ax.rectangle(r=(0.999, 1.001), z=(0, 0.2), cells=(1, 12)),
        ax.Material(E=1e9, nu=0, density=1),
        wavenumber=range(2, 7),
    )
    model.fix("bottom", z=0)
    modes = ax.modal(model, count=1)
    assert [mode.wavenumber for mode in modes] == [2, 3, 4, 5, 6]
    for n, mode in enumerate(modes, start=2):
        omega = math.sqrt(1e9 * 0.002**2 / 12) * n * (n**2 - 1) / math.sqrt(n**2 + 1)
        assert mode.frequency == pytest.approx(omega / math.tau, rel=1e-3)


@pytest.mark.parametrize("near", [0, 900])
def test_a_list_gives_the_modes_of_its_separate_models(near):
    """SLEPc finds those. The lowest falls and rises with n, and at the highest n the modes crowd."""
    section, wavenumbers = ax.rectangle(r=(0.99, 1.01), z=(0, 3), cells=(1, 16)), [0, 1, 2, 3, 4, 5, 6, 150]
    together = ax.modal(held(section, wavenumbers), count=2, near=near)
    apart = [mode for n in wavenumbers for mode in ax.modal(held(section, n), count=2, near=near)]
    for one, other in zip(together, sorted(apart, key=lambda mode: mode.frequency), strict=True):
        assert (one.wavenumber, one.frequency) == (other.wavenumber, pytest.approx(other.frequency, rel=1e-8))
        np.testing.assert_allclose(one.displacement(1, 2.3), other.displacement(1, 2.3), atol=1e-6)


def test_a_list_vibrates_about_a_preload():
    section = ax.rectangle(r=(0.99, 1.01), z=(0, 1), cells=(1, 4))
    (loaded := held(section, 0)).pressure("inner", 1e6)
    preload = ax.static(loaded)
    for mode in ax.modal(held(section, [4, 5]), count=1, preload=preload):
        (alone,) = ax.modal(held(section, mode.wavenumber), count=1, preload=preload)
        assert (mode.frequency, *mode.energy) == pytest.approx((alone.frequency, *alone.energy))


def test_all_wavenumbers_are_refused():
    with pytest.raises(ax.AxifemError, match=r"range\(10\)"):
        ax.modal(held(ax.rectangle(r=(1, 2), z=(0, 1), cells=(1, 1)), "all"), count=1)


@given(seed=st.integers(0, 999), twins=st.integers(1, 3), misled=st.booleans())
def test_lanczos_misses_no_mode(seed, twins, misled):
    """Against LAPACK, with repeated values, and with a start that is near to the wrong vectors."""
    random, size = np.random.default_rng(seed), 200
    squares = np.append([1.0] * twins, 1.2 + np.arange(size - twins) ** 2 * random.uniform(0.1, 2))
    mass, turn = random.uniform(0.5, 2, size), np.linalg.qr(random.normal(size=(size, size)))[0]
    stiffness = np.outer(mass, mass) ** 0.5 * (turn * squares @ turn.T)
    expected, shapes = scipy.linalg.eigh(stiffness, np.diag(mass))
    start, inverse = random.normal(size=(5, size)), np.linalg.inv(stiffness)
    if misled:
        start[:3] = shapes.T[1:4] + 1e-5 * start[:3]
    found = largest_pairs(lambda rows: rows @ inverse, lambda rows: rows * mass, start, 3, np.empty((2, 70, size)))
    assert found.converged
    np.testing.assert_allclose(1 / found.values, expected[:3], rtol=1e-9)
    np.testing.assert_allclose(found.vectors * mass @ found.vectors.T, np.eye(3), atol=1e-9)
