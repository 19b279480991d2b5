"""How stress grows towards the tip of a wedge of one or more materials: as distance^(λ − 1), after Williams (1952).

A displacement ρ^λ f(φ) makes the equations of plane strain and of anti-plane shear a quadratic eigenproblem in λ,
which finite elements in φ solve for any angles, materials and supports.
"""

import functools
import itertools
from typing import NamedTuple

import numpy as np

_DEGREE = 6


class Sector(NamedTuple):
    """A material from one angle to a larger one, in the r-z plane."""

    first: float
    last: float
    lame: float
    shear: float


type Held = tuple[tuple[float, float, float], ...]  # the directions (r, z, θ) that are held on a face


@functools.lru_cache(maxsize=4096)
def exponent(sectors: tuple[Sector, ...], faces: tuple[Held, Held] | None, components: tuple[int, ...]) -> float:
    """The least λ above 0, at most 1. Without ``faces``, the sectors go all the way round."""
    import scipy.linalg

    pieces = [
        sector._replace(first=a, last=b)
        for sector in sectors
        for cuts in [np.linspace(sector.first, sector.last, 2 + int((sector.last - sector.first) / 1.6))]
        for a, b in itertools.pairwise(cuts)
    ]
    count = _DEGREE * len(pieces) + (faces is not None)
    square, mixed, plain = matrices = np.zeros((3, count, 3, count, 3))
    for i, piece in enumerate(pieces):
        nodes = (i * _DEGREE + np.arange(_DEGREE + 1)) % count
        matrices[np.ix_(range(3), nodes, range(3), nodes, range(3))] += _terms(piece)
    held = [np.kron(np.eye(count)[end], each) for end, face in zip((0, -1), faces or (), strict=False) for each in face]
    idle = np.eye(3 * count)[[i for i in range(3 * count) if i % 3 not in components]]
    basis = scipy.linalg.null_space(np.vstack([np.zeros(3 * count), *held, *idle]))
    square, mixed, plain = (basis.T @ each.reshape(3 * count, -1) @ basis for each in matrices)
    # (λ² square + λ (mixed − mixedᵀ) − plain) f = 0
    lower = np.linalg.solve(square, np.hstack([plain, mixed.T - mixed]))
    roots = np.linalg.eigvals(np.vstack([np.eye(2 * len(lower))[len(lower) :], lower])).real
    return float(roots[roots > 0.03].min(initial=1.0))


def _terms(piece: Sector) -> np.ndarray:
    """The integrals over φ of the moduli between two derivatives: along and along, along and round, round and round."""
    points, weights = np.polynomial.legendre.leggauss(_DEGREE + 3)
    nodes = np.polynomial.chebyshev.chebpts2(_DEGREE + 1)
    fit, half = np.linalg.inv(np.polynomial.legendre.legvander(nodes, _DEGREE)), (piece.last - piece.first) / 2
    values, slopes = (
        np.polynomial.legendre.legval(points, np.polynomial.legendre.legder(fit, k)).T / half**k for k in (0, 1)
    )
    angles = piece.first + half * (points + 1)
    along = values[..., None] * np.column_stack([np.cos(angles), np.sin(angles), 0 * angles])[:, None]
    round_ = slopes[..., None] * np.column_stack([-np.sin(angles), np.cos(angles), 0 * angles])[:, None]
    one = np.eye(3)
    moduli = piece.lame * np.einsum("ij,kl->ijkl", one, one) + piece.shear * (
        np.einsum("ik,jl->ijkl", one, one) + np.einsum("il,jk->ijkl", one, one)
    )
    pairs = (along, along), (along, round_), (round_, round_)
    return np.array([np.einsum("p,paj,ijkl,pbl->aibk", half * weights, a, moduli, b, optimize=True) for a, b in pairs])
