"""Strain and rigid motion, for any wavenumber n. Vectors are (r, z, θ); tensors are (rr, zz, θθ, rz, rθ, zθ).

u_r and u_z are the factors of cos nθ, and u_θ is that of sin nθ. For n = 0 nothing depends on θ.
"""

import math

import numpy as np
import ufl
from ufl.classes import Expr

PAIRS = ((0, 0), (1, 1), (2, 2), (0, 1), (0, 2), (1, 2))


def strain(u: Expr, r: Expr, n: Expr, on_axis: Expr = None) -> Expr:
    """ε = sym(grad u), with tensor shears. Where the condition ``on_axis`` holds, f/r becomes its limit ∂f/∂r."""

    def around(w: Expr) -> Expr:
        return ufl.as_vector([-n * w[0] - w[2], -n * w[1], w[0] + n * w[2]])

    planar = ufl.grad(u)
    hoop = around(u) / r
    if on_axis is not None:
        hoop = ufl.conditional(on_axis, around(planar[:, 0]), hoop)
    grad = [[planar[i, 0], planar[i, 1], hoop[i]] for i in range(3)]
    return ufl.as_vector([grad[i][j] if i == j else (grad[i][j] + grad[j][i]) / 2 for i, j in PAIRS])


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
