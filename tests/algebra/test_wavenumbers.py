"""The matrices that follow from K₀, K₁ and K₂ are those that each wavenumber's own weak form gives."""

import numpy as np
import pytest

import axifem as ax
from axifem.algebra._operators import Operators
from axifem.algebra._wavenumbers import Wavenumbers
from axifem.physics._model import problem_of


@pytest.mark.parametrize("nu", [0.3, 0.499])
def test_any_wavenumber_follows_from_one_assembly(nu):
    section = ax.rectangle(r=(0, 1), z=(0, 1), cells=(2, 2))

    def problem(n):
        model = ax.Model(section, ax.Material(E=7.0, nu=nu, density=3.0), wavenumber=n)
        model.fix("bottom")
        return problem_of(model)

    shared = Wavenumbers(problem(0))
    for n in (0, 1, 2, 700):
        for derived, own in zip(shared.at(n).blocks, Operators(problem(n)).blocks, strict=True):
            assert derived.unknowns == own.unknowns
            for name in ("stiffness", "mass", "soft"):
                expected = getattr(own, name)
                np.testing.assert_allclose(
                    getattr(derived, name), expected, atol=1e-13 * np.abs(expected).max(initial=0)
                )
