"""A rank's share of the Schur complement, −A_si A_ii⁻¹ A_is, on the unknowns that it shares.

A sweep for each column would take longer than the factor did. But the factor's last rows hold all of that matrix
except its diagonal blocks, and those follow from the sums of its rows, for one sweep a component.
"""

from collections.abc import Callable

import numpy as np
from petsc4py import PETSc

_FEW = 12  # columns, which are as soon swept


def condensed_stiffness(
    factor: PETSc.Mat, inner: int, width: int, scale: float, times: Callable[[np.ndarray], np.ndarray]
) -> np.ndarray:
    """``scale`` is the diagonal that the shared unknowns were given, and ``times`` the product by a sweep."""
    count = factor.size[0] - inner
    if count > _FEW:
        nodes, stored = np.arange(count // width), _last_rows(factor, inner, width) * scale
        sums = np.column_stack([times(np.tile(unit, len(nodes))) for unit in np.eye(width)]).reshape(-1, width, width)
        probe = np.random.default_rng(0).normal(size=count)
        expected = times(probe)
        # How PETSc stores a factor is its own affair, so one more sweep settles the sign and checks the whole.
        for matrix in (stored, -stored):
            blocks = matrix.reshape(len(nodes), width, len(nodes), width)
            blocks[nodes, :, nodes] = sums - blocks.sum(axis=2)
            if np.abs(matrix @ probe - expected).max() <= 1e-11 * np.abs(expected).max():
                return matrix
    return np.array([times(unit) for unit in np.eye(count)])


def _last_rows(factor: PETSc.Mat, inner: int, width: int) -> np.ndarray:
    """The entries between different shared nodes, of which the factor shows one half."""
    factor.setUnfactored()  # only so that PETSc lets it be read; it solves as before
    if "sbaij" in factor.getType():
        factor.setOption(PETSc.Mat.Option.GETROW_UPPERTRIANGULAR, True)
    half = np.zeros((factor.size[0] - inner,) * 2)
    for row in range(len(half)):
        columns, values = factor.getRow(inner + row)
        other = (columns >= inner) & ((columns - inner) // width != row // width)
        half[row, columns[other] - inner] = values[other]
    return half + half.T
