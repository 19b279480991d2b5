"""The pressures of the mixed formulation: one for each stiff mode, with the direction m.

In each cell it is a polynomial in r and z, one degree below the displacement, and free to jump at the edges. So it is
eliminated cell by cell, and leaves a positive definite stiffness that all analyses use as they use any other:

    p = W q,    q = ∫ φ m·ε dV = B u,    W = modulus · (∫ φ φᵀ / scale dV)⁻¹,    K = K_soft + Bᵀ W B
"""

import numpy as np
import ufl

from axifem.physics._cellwise import at_gauss_points
from axifem.physics._compile import Constants, Sampler
from axifem.physics._forms import radius
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.runtime._ranks import together

type Chosen = np.ndarray | slice  # some of a part's cells

ALL = slice(None)


class Pressure:
    """The pressures in one part. Arrays run over that part's cells, and then over the polynomials of each mode."""

    def __init__(self, space: Space, n: int, part: Part) -> None:
        self._part, self._degree, self._local = part, space.degree, space.local
        self._space, self.nodes = space, space.cell_nodes[part.cells]
        # Coordinates along each cell's own edges keep the polynomials far from dependent in a thin cell.
        corners = space.mesh.cell_points()[part.cells]
        self._origins, self._axes = corners.mean(axis=1), np.linalg.inv(corners[:, 1:3] - corners[:, :1])
        reference, points, areas = space.quadrature
        self._points = points[part.cells]
        phi = self._polynomials(ALL, self._points)
        self._weights = (phi * (ring(n) * areas[part.cells] * self._points[..., 0])[..., None]).transpose(0, 2, 1)
        with together():
            inverse = np.linalg.inv(self._weights @ (phi / at_gauss_points(part.scale, space, part.cells)[..., None]))
        self.moduli = np.kron(np.diag([mode.modulus for mode in part.stiff])[None], inverse)
        numbers = Constants(space, part.stiff[0].direction, n)
        m, waves = numbers.terms
        e = strain(ufl.TestFunction(space.functions(3)), radius(space), waves)
        sample, shares = Sampler(space, sum(m[i] * e[i] for i in range(6)), reference), []
        for mode in part.stiff:
            numbers.set_item(0, mode.direction)
            shares.append(self._weights @ sample(part.cells, 3 * space.basis.dim))
        self.gradient = np.concatenate(shares, axis=1).reshape(*self.moduli.shape[:2], space.basis.dim, 3)  # B

    def moments(self, u: np.ndarray, chosen: Chosen = ALL) -> np.ndarray:
        """q of a displacement at the local nodes."""
        return np.einsum("cink,cnk->ci", self.gradient[chosen], u[self.nodes[chosen]])

    def thermal_moments(self, rise: Value, t: float, chosen: Chosen = ALL) -> np.ndarray:
        """q of the thermal strain."""
        with together():
            heat = np.einsum(
                "cip,cp->ci", self._weights[chosen], at_gauss_points(rise, self._space, self._part.cells[chosen], t)
            )
        expansion = np.zeros(3) if self._part.expansion is None else self._part.expansion
        return np.hstack([heat * (mode.direction[:3] @ expansion) for mode in self._part.stiff])

    def forces(self, moments: np.ndarray) -> np.ndarray:
        """Bᵀ W q: this rank's share of the forces on its local nodes."""
        result = np.zeros((self._local, 3))
        p = np.einsum("cij,cj->ci", self.moduli, moments)
        np.add.at(result, self.nodes, np.einsum("ci,cink->cnk", p, self.gradient))
        return result

    def stress(self, moments: np.ndarray, chosen: np.ndarray, points: np.ndarray) -> np.ndarray:
        """The stress of the pressures W q of some of the part's cells, at points (chosen, points, 2) in them."""
        phi = self._polynomials(chosen, points)
        pressures = (self.moduli[chosen] @ moments[..., None]).reshape(len(chosen), len(self._part.stiff), phi.shape[2])
        return phi @ pressures.transpose(0, 2, 1) @ [mode.stress for mode in self._part.stiff]

    def _polynomials(self, chosen: Chosen, points: np.ndarray) -> np.ndarray:
        x, y = np.moveaxis((points - self._origins[chosen, None]) @ self._axes[chosen], -1, 0)
        return np.stack([x**i * y**j for i in range(self._degree) for j in range(self._degree - i)], axis=-1)
