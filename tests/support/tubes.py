"""Closed forms for long tubes in plane strain, after Lamé and Lekhnitskii. Tensors are in the order rr, zz, tt."""

import numpy as np


def stiffness(E_r, E_z, E_t, nu_rz, nu_rt, nu_zt):
    """The normal stiffness, where nu_ij is -strain_j / strain_i under a stress along i."""
    compliance = [
        [1 / E_r, -nu_rz / E_r, -nu_rt / E_r],
        [-nu_rz / E_r, 1 / E_z, -nu_zt / E_z],
        [-nu_rt / E_r, -nu_zt / E_z, 1 / E_t],
    ]
    return np.linalg.inv(compliance)


def layer(C, *, grading=0.0, thermal=(0, 0, 0)):
    """For a stiffness C r^grading: a function of r that gives (u_r, rr, zz, tt) in columns.

    The first two columns solve the equilibrium equation as powers of r. The third belongs to a thermal strain.
    """
    powers = np.roots([C[0, 0], grading * C[0, 0], grading * C[0, 2] - C[2, 2]])
    locked = C @ thermal
    # u = slope * r is in equilibrium when it leaves the radial and hoop stresses equal.
    slope = 0.0 if np.isclose(C[0, 0], C[2, 2]) else (locked[0] - locked[2]) / (C[0, 0] - C[2, 2])

    def columns(r):
        free = [[r**m, *(C @ [m, 0, 1] * r ** (m - 1 + grading))] for m in powers]
        return np.array([*free, [slope * r, *(C @ [slope, 0, slope] - locked)]]).T

    return columns


def isotropic(E, nu, **options):
    return layer(stiffness(E, E, E, nu, nu, nu), **options)


def solve(radii, layers, pressure):
    """Bonded layers under an inner pressure. Returns (u_r, rr, zz, tt) as a function of r and the layer."""
    count = len(layers)

    def row(i, r, quantity):
        values = layers[i](r)[quantity]
        return np.concatenate([np.zeros(2 * i), values[:2], np.zeros(2 * (count - i - 1)), values[2:]])

    rows = [row(0, radii[0], 1), row(count - 1, radii[-1], 1)]
    rows += [row(i, radii[i + 1], q) - row(i + 1, radii[i + 1], q) for i in range(count - 1) for q in (0, 1)]
    system = np.array(rows)
    system[0, -1] += pressure
    weights = np.linalg.solve(system[:, :-1], -system[:, -1]).reshape(-1, 2)
    return lambda r, i=0: layers[i](r) @ [*weights[i], 1]
