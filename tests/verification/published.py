"""Published problems and closed forms. The tests check each row, and docs/verification.md lists them."""

import math
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import ufl
from mpi4py import MPI

import axifem as ax

_DRAWINGS = tempfile.TemporaryDirectory()  # refinement reads them again


class Row(NamedTuple):
    quantity: str
    target: float
    value: float
    tolerance: float
    scale: float = 0.0  # what the error is a share of, if not the target

    @property
    def error(self):
        return abs(self.value - self.target) / abs(self.scale or self.target)


def drawing(text, size):
    """The section of a .geo text."""
    path = Path(tempfile.mkdtemp(dir=_DRAWINGS.name), "part.geo")
    path.write_text(text)
    return ax.read_mesh(MPI.COMM_WORLD.bcast(path), size=size)


LE11 = """
s = Sqrt(0.5);
Point(1) = {0, 0, 0}; Point(2) = {1, 0, 0}; Point(3) = {1.4, 0, 0}; Point(4) = {Sqrt(1.4^2 - 0.7^2), 0.7, 0};
Point(5) = {1, 1.39, 0}; Point(6) = {1, 1.79, 0}; Point(7) = {s, 1.79, 0}; Point(8) = {s, s, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Line(4) = {5, 6}; Line(5) = {6, 7}; Line(6) = {7, 8};
Circle(7) = {8, 1, 2}; Curve Loop(1) = {1:7}; Plane Surface(1) = {1};
Physical Curve("ends") = {1, 5}; Physical Surface("body") = {1};
"""

SPHERE = """
Point(1) = {0, 0, 0}; Point(2) = {9, 0, 0}; Point(3) = {11, 0, 0}; Point(4) = {0, 11, 0}; Point(5) = {0, 9, 0};
Line(1) = {2, 3}; Circle(2) = {3, 1, 4}; Line(3) = {4, 5}; Circle(4) = {5, 1, 2};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
Physical Curve("equator") = {1}; Physical Curve("outer") = {2}; Physical Surface("shell") = {1};
"""


def nafems_le11():
    """NAFEMS LE11, thermal stress"""
    model = ax.Model(drawing(LE11, 0.02), ax.Material(E=210e9, nu=0.3, expansion=2.3e-4))
    model.fix("ends", z=0)
    model.temperature(model.r + model.z)
    yield Row("σ_zz at A, MPa", -105, ax.static(model).stress(1, 0).zz / 1e6, 5e-3)


def code_aster_hpla100():
    """Code_Aster HPLA100, spin and heat"""
    section = ax.rectangle(r=(19.5, 20.5), z=(0, 10), cells=(4, 4))
    for name, load, targets in [
        ("spin", lambda m: m.spin(1), [(2.9424e-7, 9.9488e-4), (2.8801e-7, 9.2631e-4)]),
        ("rise r − 20", lambda m: m.temperature(m.r - 20), [(1.056145e-6, None), (1.110317e-6, None)]),
        ("rise 0.1", lambda m: m.temperature(0.1), [(2.535e-5, -0.2), (None, -0.2)]),
    ]:
        model = ax.Model(section, ax.Material(E=2e5, nu=0.3, density=8e-6, expansion=1e-5))
        model.fix(["bottom", "top"], z=0)
        load(model)
        state = ax.static(model)
        for r, (u, stress) in zip((19.5, 20.5), targets, strict=True):
            if u:
                yield Row(f"{name}: u_r at r = {r}", u, state.displacement(r, 5).r, 1e-3)
            if stress:
                yield Row(f"{name}: σ_zz at r = {r}", stress, state.stress(r, 5).zz, 1e-3)


def ansys_vm25():
    """Ansys VM25, thick tube"""
    model = ax.Model(ax.rectangle(r=(4, 8), z=(0, 1), cells=(32, 2)), ax.Material(E=30e6, nu=0.3))
    model.fix("bottom", z=0)
    model.pressure("inner", 30000)
    state = ax.static(model)
    yield Row("u_r at r = 4", 0.0078666, state.displacement(4, 0.5).r, 2e-3)
    for r, radial, hoop in [(4, -30000, 50000), (6, -7778, 27778), (8, 0, 20000)]:
        yield Row(f"σ_rr at r = {r}", radial, state.stress(r, 0.5).rr, 2e-3, 50000)
        yield Row(f"σ_θθ at r = {r}", hoop, state.stress(r, 0.5).tt, 2e-3, 50000)
    yield Row("membrane σ_θθ", 30000, state.linearize((4, 0.5), (8, 0.5)).membrane.tt, 2e-3, 50000)


def lame_sphere():
    """Lamé's hollow sphere"""
    a, b, modulus, nu, p = 9, 11, 1e5, 0.3, 10
    model = ax.Model(drawing(SPHERE, 0.25), ax.Material(E=modulus, nu=nu))
    model.fix("equator", z=0)
    model.pressure("outer", p)
    state, c = ax.static(model), -p * b**3 / (b**3 - a**3)
    inside, outside = (c * ((1 - 2 * nu) * R + (1 + nu) * a**3 / (2 * R**2)) / modulus for R in (a, b))
    yield Row("u_R inside, at the equator", inside, state.displacement(a, 0).r, 1e-4)
    yield Row("u_R outside, at the pole", outside, state.displacement(0, b).z, 1e-4)
    yield Row("σ_θθ inside, on the axis", 1.5 * c, state.stress(0, a).tt, 2e-3)


def rubber_tube():
    """Lamé's tube at ν = 0.4999"""
    for cell in ("quadrilateral", "triangle"):
        model = ax.Model(ax.rectangle(r=(1, 2), z=(0, 0.5), cells=(8, 4), cell=cell), ax.Material(nu=0.4999))
        model.fix(["bottom", "top"], z=0)
        model.pressure("inner", 1)
        state = ax.static(model)
        yield Row(f"u_r at r = 1, {cell}s", 1.9999667, state.displacement(1, 0.25).r, 1e-3)
        yield Row(f"σ_θθ at r = 1, {cell}s", 5 / 3, state.stress(1, 0.25).tt, 1e-2)


def twisted_shaft():
    """Coulomb's twisted shaft"""
    radius, length, torque, mu = 0.05, 1.0, 1000.0, 80e9
    model = ax.Model(ax.rectangle(r=(0, radius), z=(0, length), cells=(2, 8)), ax.Material(E=2.6 * mu, nu=0.3))
    model.fix("bottom")
    model.force("top", torque=torque)
    state, polar = ax.static(model), math.pi * radius**4 / 2
    yield Row("u_θ at the rim", torque * radius * length / (mu * polar), state.displacement(radius, length).theta, 1e-9)
    yield Row("σ_zθ at the surface, MPa", torque * radius / polar / 1e6, state.stress(radius, 0.4).zt / 1e6, 1e-9)
    yield Row("reaction torque", -torque, state.reaction("bottom").torque, 1e-9)


def code_aster_sslv109():
    """Code_Aster SSLV109, bending (n = 1)"""
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 12), cells=(2, 12)), ax.Material(E=72, nu=0.3), wavenumber=1)
    model.fix("bottom", z=0)
    model.fix((0, 0))
    model.pressure("top", model.r)
    state = ax.static(model)
    yield Row("u_r(0, 12)", 1, state.displacement(0, 12).r, 1e-6)
    yield Row("u_r(1, 12)", 1.0020833, state.displacement(1, 12).r, 1e-6)
    yield Row("u_z(1, 12)", -0.1666667, state.displacement(1, 12).z, 1e-6)


def nafems_fv41():
    """NAFEMS FV41, free tube"""
    section = ax.rectangle(r=(1.8, 2.2), z=(0, 10), cells=(4, 80))
    modes = ax.modal(ax.Model(section, ax.Material(E=200e9, nu=0.3, density=8000)), count=9)
    for torsional, targets in [(False, [0, 243.53, 377.41, 394.11, 397.72, 405.28]), (True, [0, 155.04, 310.09])]:
        found = [mode.frequency for mode in modes if mode.torsional == torsional]
        for i, (target, value) in enumerate(zip(targets, found, strict=True), start=1):
            yield Row(f"{'torsion' if torsional else 'in-plane'} mode {i}, Hz", target, value, 1e-3, target or 1)


def aluminium_cylinder():
    """Free aluminium cylinder (Abaqus in 3D, from FinEtoolsDeforLinear.jl)"""
    section = ax.rectangle(r=(0, 0.1524), z=(0, 0.6096), cells=(12, 48))
    for n, rigid, targets in [
        (0, 2, [2560.69, 4100.0, 5121.57]),
        (1, 2, [2546.81, 4693.55, 6841.2, 6950.65]),
        (2, 0, [6914.22, 7000.64]),
    ]:
        model = ax.Model(section, ax.Material(E=70e9, nu=0.33, density=2700), wavenumber=n)
        found = [mode.frequency for mode in ax.modal(model, count=rigid + len(targets))]
        yield Row(f"n = {n}: rigid modes", rigid, found.count(0), 0, 1)
        for i, (target, value) in enumerate(zip(targets, found[rigid:], strict=True), start=1):
            yield Row(f"n = {n}: elastic mode {i}, Hz", target, value, 5e-4)


def oomph_harmonic():
    """oomph-lib's pressure-loaded cylinder, harmonic"""
    model = ax.Model(ax.rectangle(r=(0.1, 1.1), z=(0.3, 2.3), cells=(10, 20)), ax.Material(nu=0.3, density=1))
    model.fix(["bottom", "top"])
    model.pressure("inner", 1)
    (state,) = ax.harmonic(model, [math.sqrt(10) / math.tau])
    for r, target in [(0.1, 0.13551), (0.5, 0.0239589), (1.1, -0.00950771)]:
        yield Row(f"u_r at r = {r}", target, state.displacement(r, 1.3).r.real, 5e-6)


def oomph_transient():
    """oomph-lib's forced cylinder, validation run"""
    model, u = manufactured(cells=(5, 10))
    exact = ax.ExactSolution(model, u)
    *_, state = ax.transient(model, dt=0.1, steps=5, scheme=ax.Newmark(support_rates="update"), start=exact.start())
    yield Row("norm of error at t = 0.5", 0.00141819, exact.norms(state)[0], 5e-6)
    for name, probe, targets in [
        ("u", state.displacement, (0.0293898, 0.105857, 0.241241)),
        ("v", state.velocity, (-0.0161203, -0.0576158, -0.131644)),
        ("a", state.acceleration, (-0.0245982, -0.157125, -0.313683)),
    ]:
        for axis, target, value in zip("rzθ", targets, probe(0.5, 1.3), strict=True):
            yield Row(f"{name}_{axis}(0.5, 1.3)", target, value, 5e-6)


def derived_loads(model, u, lam, mu, density):
    """The stress and the body force of a displacement of wavenumber 0, from the equations of motion in (r, z, θ)."""
    r, z, t, (ur, uz, ut), d = model.r, model.z, model.t, u, ufl.diff
    grad = ufl.as_matrix([[d(ur, r), d(ur, z), -ut / r], [d(uz, r), d(uz, z), 0], [d(ut, r), d(ut, z), ur / r]])
    s = lam * ufl.tr(grad) * ufl.Identity(3) + mu * (grad + grad.T)
    hoop = [s[0, 0] - s[2, 2], s[1, 0], 2 * s[2, 0]]
    return s, [density * d(d(u[i], t), t) - d(s[i, 0], r) - d(s[i, 1], z) - hoop[i] / r for i in range(3)]


def manufactured(cells, cell="quadrilateral", degree=2, shape=None):
    """The forced cylinder, with loads that UFL derives from its solution."""
    section = ax.rectangle(r=(0.1, 1.1), z=(0.3, 2.3), cells=cells, cell=cell)
    model = ax.Model(section, ax.Material(nu=0.3, density=0.5), degree=degree)
    r, z = model.r, model.z
    u = [ufl.cos(model.t) * f for f in (shape(r, z) if shape else (r**3 * ufl.cos(z), r**3 * ufl.sin(z), r**3 * z**3))]
    stress, force = derived_loads(model, u, 0.3 / (1.3 * 0.4), 1 / 2.6, 0.5)
    model.fix(["outer", "bottom", "top"], r=u[0], z=u[1], theta=u[2])
    model.traction("inner", r=-stress[0, 0], z=-stress[1, 0], theta=-stress[2, 0])
    model.body_force(r=force[0], z=force[1], theta=force[2])
    return model, u


def orders(errors):
    """The order of convergence, from errors that belong to halvings."""
    return -np.diff(np.log2(errors), axis=0)


PROBLEMS = [
    oomph_transient,
    nafems_le11,
    code_aster_hpla100,
    ansys_vm25,
    lame_sphere,
    rubber_tube,
    twisted_shaft,
    code_aster_sslv109,
    nafems_fv41,
    aluminium_cylinder,
    oomph_harmonic,
]
