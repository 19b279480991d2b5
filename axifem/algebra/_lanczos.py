"""The block Lanczos method, on one rank."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

type Product = Callable[[np.ndarray], np.ndarray]  # of a matrix with each row

_TOLERANCE = 1e-7  # on a vector; that on its eigenvalue is the square


class Ritz(NamedTuple):
    values: np.ndarray
    vectors: np.ndarray
    error: float  # a bound on that of the first value
    converged: bool


def largest_pairs(inverse: Product, mass: Product, block: np.ndarray, count: int, room: np.ndarray) -> Ritz | None:
    """The largest eigenvalues of the inverse times the mass, with vectors of unit mass; None if one is negative.

    ``block`` has the rows to start from, and ``room`` is (2, steps × rows, unknowns).
    """
    (basis, weighted), width = room, len(block)
    projected = np.zeros((len(basis), len(basis)))
    for end in range(0, len(basis) + 1, width):
        pushed = mass(block)
        gram = block @ pushed.T
        if end:
            values, vectors = np.linalg.eigh(projected[:end, :end], "U")
            values, vectors = values[::-1], vectors[:, ::-1]
            errors = np.sqrt(np.abs(np.einsum("ik,ij,jk->k", vectors[-width:], gram, vectors[-width:])))
            if not values[-1] > -1e-9 * values[0]:
                return None
            settled = errors <= _TOLERANCE * values[count - 1]
            clear = settled | (values + 2 * errors < values[count - 1])  # no other can still rise among them
            converged = bool(end > 3 * width and settled[:count].all() and clear.all())
            if converged or end == len(basis):
                return Ritz(values[:count], vectors[:, :count].T @ basis[:end], float(errors[0]), converged)
        sizes = np.sqrt(np.abs(np.diag(gram)))
        if not (sizes > 0).all():
            break
        squares, axes = np.linalg.eigh(gram / np.outer(sizes, sizes))
        if not squares[0] > 1e-14:
            break
        new, turn = slice(end, end + width), (axes / np.sqrt(squares)).T / sizes
        if squares[0] < 1e-5:  # so nearly dependent that they have lost their right angles to the others
            block = turn @ block
            block -= (block @ weighted[:end].T) @ basis[:end]
            pushed = mass(block)
            turn = np.linalg.inv(np.linalg.cholesky(block @ pushed.T))
        np.matmul(turn, block, out=basis[new])
        np.matmul(turn, pushed, out=weighted[new])
        block = inverse(weighted[new])
        for known in (slice(max(end - width, 0), end + width), slice(end + width)):
            shares = weighted[known] @ block.T
            block -= shares.T @ basis[known]
            projected[known, new] += shares
    return None
