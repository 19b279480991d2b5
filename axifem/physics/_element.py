"""The finite element of one displacement component."""

import functools

import basix
import basix.ufl
import numpy as np
from ufl import AbstractFiniteElement

type Basis = basix.finite_element.FiniteElement


@functools.cache
def element(cell: basix.CellType, degree: int, bubbles: bool) -> AbstractFiniteElement:
    """A Lagrange element. Bubbles make a triangle stable beside a discontinuous pressure, as a quadrilateral is."""
    if not bubbles:
        return basix.ufl.element("Lagrange", cell, degree)
    plain, higher = (element(cell, p, False).basix_element for p in (degree, degree + 1))
    # The span is that of the plain element's edges and corners, and of the inside of one a degree higher.
    points, weights = basix.make_quadrature(cell, 2 * degree + 2)
    outer, inner = (
        plain.tabulate(0, points)[0, :, : 3 * degree, 0],
        higher.tabulate(0, points)[0, :, 3 * degree + 3 :, 0],
    )
    polynomials = basix.tabulate_polynomials(basix.PolynomialType.legendre, cell, degree + 1, points)
    span = np.ascontiguousarray(((polynomials * weights) @ np.hstack([outer, inner])).T)
    return basix.ufl.custom_element(
        cell,
        (),
        np.round(span, 14) + 0.0,
        [*plain.x[:2], higher.x[2], []],
        [*plain.M[:2], higher.M[2], []],
        0,
        basix.MapType.identity,
        basix.SobolevSpace.H1,
        False,
        degree,
        degree + 1,
    )


def shapes(of: Basis, points: np.ndarray) -> np.ndarray:
    """The shape functions of a basix element at reference points: (points, nodes)."""
    if not len(points):
        return np.empty((0, of.dim))
    values = of.tabulate(0, np.ascontiguousarray(points, dtype=float))[0, :, :, 0]
    return np.where(np.abs(values) < 1e-14, 0.0, values)
