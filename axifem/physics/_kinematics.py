"""Strain and rigid motion, for any wavenumber n. Vectors are (r, z, θ); tensors are (rr, zz, θθ, rz, rθ, zθ).

u_r and u_z are the factors of cos nθ, and u_θ is that of sin nθ. For n = 0 nothing depends on θ.
"""

import math
from collections.abc import Sequence

import numpy as np
import ufl
from ufl.classes import Expr

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))


def strain(u: Expr, r: Expr, n: Expr) -> Expr:
    """ε = sym(grad u), with tensor shears."""
    planar = ufl.grad(u)
    return ufl.as_vector(symmetric([planar[:, 0], planar[:, 1], [each / r for each in around(u, n)]]))


def around(u: Expr, n: Expr) -> list[Expr]:
    """∂u/∂θ, as the three components of UFL or of numpy. Divided by r, it is the last column of grad u."""
    return [-n * u[0] - u[2], -n * u[1], u[0] + n * u[2]]


def symmetric(columns: Sequence[Expr]) -> list[Expr]:
    """The strain of a gradient, whose columns are the derivatives along r, z and θ."""
    return [columns[j][i] if i == j else (columns[j][i] + columns[i][j]) / 2 for i, j in PAIRS]


def ring(n: int) -> float:
    """The integral of cos² nθ around the axis."""
    return math.pi if n else 2 * math.pi


def rigid_motions(n: int, points: np.ndarray) -> dict[str, np.ndarray]:
    """The motions without strain, as (points, 3), by the name of the resultant that works on each."""
    r, z = points.T
    one, zero = np.ones_like(r), np.zeros_like(r)
    if n == 0:
        return {"force_z": np.column_stack([zero, one, zero]), "torque": np.column_stack([zero, zero, r])}
    if n == 1:
        return {"force_r": np.column_stack([one, zero, -one]), "moment": np.column_stack([z, -r, -z])}
    return {}


def resultant_motions(n: int, points: np.ndarray) -> dict[str, np.ndarray]:
    """The rigid motions and, for n = 0, the widening on which a ring's radial force works."""
    widening = {"force_r": np.tile([1.0, 0.0, 0.0], (len(points), 1))} if n == 0 else {}
    return rigid_motions(n, points) | widening
