"""The pressure of the mixed formulation.

In each cell it is a polynomial in r and z, one degree below the displacement, and free to jump at the edges. So it is
eliminated cell by cell, and leaves a positive definite stiffness that all analyses use as they use any other:

    p = W q,    q = ∫ φ m·ε dV = B u,    W = stiff · (∫ φ φᵀ / scale dV)⁻¹,    K = K_soft + Bᵀ W B
"""

import numpy as np
import ufl

from axifem.physics._compile import Constants, Sampler
from axifem.physics._forms import radius
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.runtime._ranks import together


class Pressure:
    """The pressure in one part. Arrays run over that part's cells."""

    def __init__(self, space: Space, n: int, part: Part) -> None:
        self._part, self._degree, self._local = part, space.degree, space.local
        self.nodes = space.cell_nodes[part.cells]
        # Coordinates along each cell's own edges keep the polynomials far from dependent in a thin cell.
        corners = space.mesh.cell_points()[part.cells]
        self._origins, self._axes = corners.mean(axis=1), np.linalg.inv(corners[:, 1:3] - corners[:, :1])
        reference, points, areas = space.quadrature
        self._points = points[part.cells]
        phi = self._polynomials(slice(None), self._points)
        self._weights = (phi * (ring(n) * areas[part.cells] * self._points[..., 0])[..., None]).transpose(0, 2, 1)
        with together():
            self.moduli = part.stiff * np.linalg.inv(self._weights @ (phi / part.scale.at(self._points)[..., None]))
        m, waves = Constants(space, part.direction, n).terms
        e = strain(ufl.TestFunction(space.functions(3)), radius(space), waves)
        dilation = Sampler(space, sum(m[i] * e[i] for i in range(3)), reference)(part.cells, 3 * space.basis.dim)
        self.gradient = (self._weights @ dilation).reshape(*self._weights.shape[:2], space.basis.dim, 3)  # B

    def moments(self, u: np.ndarray) -> np.ndarray:
        """q of a displacement at the local nodes: (cells, polynomials)."""
        return np.einsum("cink,cnk->ci", self.gradient, u[self.nodes])

    def thermal_moments(self, rise: Value, t: float) -> np.ndarray:
        """q of the thermal strain."""
        with together():
            heat = rise.at(self._points, t)
        return np.einsum("cip,cp->ci", self._weights, heat) * (self._part.direction @ self._part.expansion)

    def forces(self, moments: np.ndarray) -> np.ndarray:
        """Bᵀ W q: this rank's share of the forces on its local nodes."""
        result = np.zeros((self._local, 3))
        p = np.einsum("cij,cj->ci", self.moduli, moments)
        np.add.at(result, self.nodes, np.einsum("ci,cink->cnk", p, self.gradient))
        return result

    def at(self, moments: np.ndarray, chosen: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The pressure W q, positive in tension, at points (chosen, points, 2) in some of the part's cells."""
        return (self._polynomials(chosen, points) @ (self.moduli[chosen] @ moments[chosen, :, None]))[..., 0]

    def _polynomials(self, chosen: np.ndarray | slice, points: np.ndarray) -> np.ndarray:
        x, y = np.moveaxis((points - self._origins[chosen, None]) @ self._axes[chosen], -1, 0)
        return np.stack([x**i * y**j for i in range(self._degree) for j in range(self._degree - i)], axis=-1)
