"""Fourier coefficients of functions of θ that may have steps and kinks, to round-off.

The circle is cut into equal panels, each with a Gauss rule, so that an FFT for each Gauss point gives all wavenumbers.
A panel with a step or a kink in it is integrated piece by piece, between the roots of the functions that switch there.
"""

import functools
from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import legendre

type Rows = Callable[[np.ndarray, np.ndarray], np.ndarray]  # many functions: from their numbers and angles, broadcast


def coefficients(
    f: Rows, switches: Sequence[Rows], count: int, panels: int, order: int
) -> tuple[np.ndarray, np.ndarray]:
    """a + ib of f = Σ a cos nθ + b sin nθ, as (count, panels/2 + 1), and the mean square of each f."""
    nodes, weights, to_lagrange = _rule(order)
    width, rows = 2 * np.pi / panels, np.arange(count)
    values = np.array(f(rows[:, None, None], width * (np.arange(panels)[:, None] + nodes) - np.pi))
    moments, squares = values * weights, values**2 @ weights
    found = [roots(switch, count, -np.pi, np.pi, 2 * panels) for switch in switches]
    owners, cuts = (np.concatenate([each[i] for each in found] or [rows[:0]]) for i in (0, 1))
    if len(cuts):
        panel, share = np.divmod(((cuts + np.pi) / width).clip(0, np.nextafter(panels, 0)), 1)
        keys = owners * panels + panel.astype(int)
        cut = np.unique(keys)
        keys, share = np.concatenate([cut, keys, cut]), np.concatenate([0.0 * cut, share, 1 + 0.0 * cut])
        turn = np.lexsort((share, keys))
        keys, share = keys[turn], share[turn]
        inside = np.diff(keys) == 0
        (row, panel), starts, lengths = np.divmod(keys[:-1][inside], panels), share[:-1][inside], np.diff(share)[inside]
        local = starts[:, None] + lengths[:, None] * nodes
        values = f(row[:, None], width * (panel[:, None] + local) - np.pi)
        weighted, shapes = values * weights * lengths[:, None], legendre.legvander(2 * local - 1, order - 1)
        moments[row, panel], squares[row, panel] = 0.0, 0.0
        np.add.at(moments, (row, panel), np.einsum("sq,sqk->sk", weighted, shapes) @ to_lagrange)
        np.add.at(squares, (row, panel), (weighted * values).sum(axis=1))
    n = np.arange(panels // 2 + 1)[:, None]
    turns = np.exp(1j * n * width * nodes) * np.where(n % 2, -2, np.where(n, 2, 1)) / panels
    return np.einsum("rnq,nq->rn", np.fft.rfft(moments, axis=1).conj(), turns), squares.mean(axis=1)


def roots(f: Rows, count: int, low: float, high: float, samples: int) -> tuple[np.ndarray, np.ndarray]:
    """The numbers of the functions and the angles at which they change sign, also where two lie between samples."""
    grid = low + (np.arange(-2, samples + 2) + 0.382) * (high - low) / samples
    values = f(np.arange(count)[:, None], grid)
    above, sizes = values > 0, np.abs(values)
    flips = above[:, 1:] != above[:, :-1]
    rows, places = np.nonzero(flips)
    left, right = grid[places], grid[places + 1]
    before, middle, after = sizes[:, :-2], sizes[:, 1:-1], sizes[:, 2:]
    dips = (middle < before) & (middle <= after) & (2 * middle <= np.maximum(before, after))
    dipping, places = np.nonzero(dips & ~flips[:, 1:] & ~flips[:, :-1])
    if len(places):
        a, b, sign = grid[places], grid[places + 2], np.where(above[dipping, places], 1, -1)
        for _ in range(55):
            first, second = a + 0.48 * (b - a), a + 0.52 * (b - a)
            falls = sign * f(dipping, first) > sign * f(dipping, second)
            a, b = np.where(falls, first, a), np.where(falls, b, second)
        through = (f(dipping, a) > 0) != (sign > 0)
        rows, a, places = np.concatenate([rows, *[dipping[through]] * 2]), a[through], places[through]
        left, right = np.concatenate([left, grid[places], a]), np.concatenate([right, a, grid[places + 2]])
    side = f(rows, left) > 0
    for _ in range(50 if len(rows) else 0):
        middle = (left + right) / 2
        same = (f(rows, middle) > 0) == side
        left, right = np.where(same, middle, left), np.where(same, right, middle)
    kept = (low <= right) & (left <= high)
    return rows[kept], right[kept]


@functools.cache
def _rule(order: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Gauss's points and weights on (0, 1), and the matrix from Legendre's polynomials to Lagrange's at them."""
    nodes, weights = legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2, np.linalg.inv(legendre.legvander(nodes, order - 1))
