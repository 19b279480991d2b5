"""The stiffness of an initial stress: Kσ(u, w) = c ∫ (G(u) σ₀) : G(w) r dr dz, where G is grad u.

The last column of G is A u / r, for a 3 × 3 matrix A that holds all of n. So three scalar matrices serve every n:

    Kσ / c = planar ⊗ I + hoop ⊗ AᵀA + twist ⊗ T

For n = 0, T is A. For n ≥ 1 a torsion couples each wave with its twin, a quarter of a wave further round. With the
factors of the twin as imaginary parts, T is imaginary, and Kσ is Hermitian.
"""

import numpy as np

from axifem.physics._element import shapes
from axifem.physics._kinematics import around
from axifem.physics._space import Space
from axifem.physics.preload._prestress import Prestress

IN_PLANE = np.diag([1.0, 0.0, 1.0])  # M⊥, as a factor on the mass of one component
CORIOLIS = np.fliplr(IN_PLANE)  # likewise C


def cell_matrices(prestress: Prestress, space: Space) -> list[np.ndarray]:
    """Planar, hoop and, with torsion, twist: each (cells, test nodes, trial nodes). ``space`` may have any degree."""
    reference, points, areas = space.quadrature
    stress, r = prestress.stress(reference), points[..., 0]
    phi, slopes = shapes(space.basis, reference), space.slopes(reference, space.mesh.cells())
    in_plane = stress[..., [[0, 3], [3, 1]]] * (areas * r)[..., None, None]
    flat = len(areas), 2 * len(reference), space.basis.dim
    planar = slopes.reshape(flat).transpose(0, 2, 1) @ (in_plane @ slopes).reshape(flat)
    hoop = phi.T * (stress[..., 2] * areas / r)[:, None] @ phi
    if not prestress.twisted:
        return [planar, hoop]
    sheared = phi.T @ np.einsum("cpa,cpan->cpn", stress[..., 4:] * areas[..., None], slopes)
    return [planar, hoop, sheared.transpose(0, 2, 1) - sheared]


def couplings(n: int) -> list[np.ndarray]:
    """The 3 × 3 factor on each of those matrices."""
    turning = np.array(around(np.eye(3), n))
    return [np.eye(3), turning.T @ turning, 1j * np.abs(turning) if n else turning]
