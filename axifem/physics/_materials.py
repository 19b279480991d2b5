"""Linear elastic materials, which may also conduct heat."""

from dataclasses import dataclass

import numpy as np
from ufl.classes import Expr

from axifem.physics._table import Table
from axifem.physics._value import Given
from axifem.runtime._errors import AxifemError, number

_SINGULAR = 1e-12
_RIGID = 1e7  # times the softest modulus stands for an infinite one: more would lose as many digits as it gained


@dataclass(frozen=True, kw_only=True, eq=False)
class Material:
    """An isotropic material: σ = λ tr(ε) I + 2μ ε, with λ = Eν/((1 + ν)(1 − 2ν)) and μ = E/(2(1 + ν)).

    Args:
        nu: Poisson's ratio, above −1 and up to 0.5. Only stress needs it.
        E: Young's modulus: a number, an expression in ``section.r`` and ``section.z``, or a ``Table`` of temperatures.
        density: The mass per volume: a number or an expression. Only inertia, weight and stored heat need it.
        expansion: The thermal strain of one degree. A ``Table`` has its mean from the reference to each temperature.
        loss_factor: In a harmonic analysis the stiffness is multiplied by 1 + i ``loss_factor``.
        conductivity, specific_heat: For ``Heat``. Each is given as E is. The specific heat is per mass.

    >>> steel = ax.Material(E=210e9, nu=0.3, density=7850, expansion=12e-6)
    """

    nu: float | None = None
    E: Given | Table = 1.0
    density: Given = None
    expansion: float | Table | None = None
    loss_factor: float = 0.0
    conductivity: Given | Table = None
    specific_heat: Given | Table = None

    def __post_init__(self) -> None:
        if self.nu is not None and not -1 < (nu := number("nu", self.nu)) <= 0.5:
            raise AxifemError(f"nu must lie between -1 and 0.5, not at {nu:g}. For rubber, use 0.49 to 0.5.")
        _check_positive("E", self.E)
        if self.expansion is not None and not isinstance(self.expansion, Table):
            number("expansion", self.expansion)
        _check_shared(self)


@dataclass(frozen=True, kw_only=True, eq=False)
class Orthotropic:
    """A material whose axes are r, z and θ, which is written t.

    Args:
        E_r, E_z, E_t: Young's moduli along the axes.
        nu_rz, nu_rt, nu_zt: Poisson's ratios: ν_ij is −ε_j/ε_i under a stress along i.
        G_rz, G_rt, G_zt: The shear moduli.
        density, loss_factor, conductivity, specific_heat: As for ``Material``. It conducts alike in all directions.
        expansion: Three numbers, along r, z and θ, or one for all.

    >>> wound = ax.Orthotropic(
    ...     E_r=9e9, E_z=9e9, E_t=140e9, nu_rz=0.4, nu_rt=0.02, nu_zt=0.02, G_rz=3e9, G_rt=5e9, G_zt=5e9
    ... )
    """

    E_r: float
    E_z: float
    E_t: float
    nu_rz: float
    nu_rt: float
    nu_zt: float
    G_rz: float
    G_rt: float
    G_zt: float
    density: Given = None
    expansion: float | tuple[float, float, float] | None = None
    loss_factor: float = 0.0
    conductivity: Given | Table = None
    specific_heat: Given | Table = None

    def __post_init__(self) -> None:
        for name in ("E_r", "E_z", "E_t", "G_rz", "G_rt", "G_zt", "nu_rz", "nu_rt", "nu_zt"):
            number(name, getattr(self, name), above=None if name.startswith("nu") else 0)
        if isinstance(self.expansion, tuple | list | np.ndarray) and getattr(self.expansion, "shape", None) != ():
            if len(self.expansion) != 3:
                raise AxifemError(f"expansion must be three numbers, along r, z and θ, not {self.expansion!r}.")
            object.__setattr__(self, "expansion", tuple(number("expansion", each) for each in self.expansion))
        elif self.expansion is not None:
            number("expansion", self.expansion)
        _check_shared(self)
        roots = np.sqrt(np.array([self.E_r, self.E_z, self.E_t], dtype=float))
        least, second, _ = np.linalg.eigvalsh(_compliance(self) * np.outer(roots, roots))
        if least < -_SINGULAR or second <= _SINGULAR:
            raise AxifemError(
                "These orthotropic constants are not positive definite: some strain would release energy. Reduce the "
                "Poisson's ratios, and check their sense: nu_ij is −ε_j/ε_i under a stress along i, so that "
                "nu_ij/E_i = nu_ji/E_j and |nu_ij| < sqrt(E_i/E_j)."
            )


type AnyMaterial = Material | Orthotropic


def moduli(material: AnyMaterial) -> tuple[Given | Table, np.ndarray, np.ndarray]:
    """A scale, and as its multiples the 3 × 3 moduli of the normal strains and the three shear moduli."""
    if isinstance(material, Orthotropic):
        scale, shear = float(material.E_r), np.array([material.G_rz, material.G_rt, material.G_zt])
        compliance = _compliance(material) * scale
        if incompressible(material):
            values, vectors = np.linalg.eigh(compliance)
            compliance += (min(values[2] / _RIGID, values[1]) - values[0]) * np.outer(vectors[:, 0], vectors[:, 0])
        return scale, np.linalg.inv(compliance), shear / scale
    assert material.nu is not None
    nu = float(material.nu)
    mu = 1 / (2 * (1 + nu))
    lam = _RIGID * mu if incompressible(material) else nu / ((1 + nu) * (1 - 2 * nu))
    return material.E, lam + 2 * mu * np.eye(3), np.full(3, mu)


def incompressible(material: AnyMaterial) -> bool:
    """Whether some stress strains it not at all."""
    if isinstance(material, Material):
        return material.nu == 0.5
    roots = np.sqrt(np.array([material.E_r, material.E_z, material.E_t], dtype=float))
    return bool(np.linalg.eigvalsh(_compliance(material) * np.outer(roots, roots))[0] <= _SINGULAR)


def _compliance(m: Orthotropic) -> np.ndarray:
    rz, rt, zt = -m.nu_rz / m.E_r, -m.nu_rt / m.E_r, -m.nu_zt / m.E_z
    return np.array([[1 / m.E_r, rz, rt], [rz, 1 / m.E_z, zt], [rt, zt, 1 / m.E_t]], dtype=float)


def _check_shared(material: AnyMaterial) -> None:
    if material.density is not None and not isinstance(material.density, Expr):
        number("density", material.density, above=0)
    number("loss_factor", material.loss_factor, at_least=0)
    for name in ("conductivity", "specific_heat"):
        if (given := getattr(material, name)) is not None:
            _check_positive(name, given)


def _check_positive(name: str, given: Given | Table) -> None:
    if isinstance(given, Table):
        number(f"Each value in the table of {name}", given.factors.min(), above=0)
    elif not isinstance(given, Expr):
        number(name, given, above=0)
