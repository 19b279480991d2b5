"""The weak form: ∫ (ρ ü·w + σ(u):ε(w)) r dr dz = ∫ F·w r dr dz + ∫ t·w r ds, times the ring's 2π or π."""

from collections.abc import Callable

import numpy as np
import ufl
from dolfinx import fem
from ufl.classes import Expr

from axifem.physics._compile import Constants, compiled, over_cells, over_facets
from axifem.physics._kinematics import ring, strain
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.runtime._ranks import total


def arguments(space: Space, components: tuple[int, ...]) -> tuple[Expr, Expr]:
    """Trial and test displacements that have only these components."""
    functions = space.functions(len(components))

    def full(w: Expr) -> Expr:
        given = dict(zip(components, w if w.ufl_shape else [w], strict=True))
        return ufl.as_vector([given.get(c, 0) for c in range(3)])

    return full(ufl.TrialFunction(functions)), full(ufl.TestFunction(functions))


def radius(space: Space) -> Expr:
    return ufl.SpatialCoordinate(space.mesh.dolfinx)[0]


def work(normal: Expr, shear: Expr, first: Expr, second: Expr) -> Expr:
    """σ(first):second for two strains, with the given moduli."""
    stretching = sum(second[i] * sum(normal[i, j] * first[j] for j in range(3)) for i in range(3))
    return stretching + sum(4 * shear[i] * first[3 + i] * second[3 + i] for i in range(3))


def stiffness(space: Space, n: int, components: tuple[int, ...], part: Part, weight: float) -> fem.Form:
    """∫ σ(u):ε(w) dV, without the stiff modes of the mixed formulation."""
    return stiffnesses(space, n, components, part, weight)(n)


def stiffnesses(
    space: Space, n: int, components: tuple[int, ...], part: Part, weight: float
) -> Callable[[int], fem.Form]:
    """The same form, which each call sets to another wavenumber. That must be 0 only where n is."""
    numbers = Constants(space, part.scale, part.soft_normal, part.soft_shear, weight * ring(n), n)
    scale, normal, shear, factor, waves = numbers.terms
    r = radius(space)
    trial, test = (strain(w, r, waves if n else 0) for w in arguments(space, components))
    form = compiled(factor * scale * r * work(normal, shear, trial, test) * over_cells(space, part.cells))

    def of(wavenumber: int) -> fem.Form:
        numbers.set_item(4, np.array(wavenumber))
        return form

    return of


def mass(space: Space, n: int, density: Value | float, cells: np.ndarray) -> fem.Form:
    """∫ ρ u w dV, for any one component."""
    rho, factor = Constants(space, density, ring(n)).terms
    u, w = ufl.TrialFunction(space.functions(1)), ufl.TestFunction(space.functions(1))
    return compiled(factor * rho * radius(space) * u * w * over_cells(space, cells))


def dashpots(space: Space, n: int, components: tuple[int, ...], part: Part, facets: np.ndarray) -> fem.Form:
    """∫ w·Z u dA. The impedance Z = √(ρΓ) comes from the acoustic tensor Γ of the normal: ρc for each kind of wave."""
    assert part.density is not None
    scale, rho, d, (g_rz, g_rt, g_zt), factor = Constants(
        space, part.scale, part.density, part.normal, part.shear, ring(n)
    ).terms
    a, b = ufl.FacetNormal(space.mesh.dolfinx)
    rr, zz, rz = d[0, 0] * a**2 + g_rz * b**2, d[1, 1] * b**2 + g_rz * a**2, (d[0, 1] + g_rz) * a * b
    root = ufl.sqrt(rr * zz - rz**2)
    u, w = arguments(space, components)
    planar = (rr + root) * u[0] * w[0] + (zz + root) * u[1] * w[1] + rz * (u[0] * w[1] + u[1] * w[0])
    power = planar / ufl.sqrt(rr + zz + 2 * root) + ufl.sqrt(g_rt * a**2 + g_zt * b**2) * u[2] * w[2]
    return compiled(factor * ufl.sqrt(rho * scale) * radius(space) * power * over_facets(space, facets))


def total_mass(space: Space, parts: list[Part]) -> float:
    """2π ∫ ρ r dr dz."""
    share = 0.0
    for part in parts:
        part.need("density", "The mass")
        assert part.density is not None
        (rho,) = Constants(space, part.density).terms
        share += fem.assemble_scalar(compiled(rho * radius(space) * over_cells(space, part.cells)))
    return ring(0) * float(total(share))
