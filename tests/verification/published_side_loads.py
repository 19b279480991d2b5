"""Published problems whose loads vary round the axis."""

import math

import ufl
from published import Row

import axifem as ax


def pinched_cylinder():
    """The pinched cylinder of Belytschko and others (1985)"""
    half = ax.rectangle(r=(298.5, 301.5), z=(0, 300), cells=(1, 60))  # from the loaded circle to one end
    model = ax.Model(half, ax.Material(E=3e6, nu=0.3), wavenumber="all")
    model.fix("bottom", z=0)
    model.fix("top", r=0, theta=0)
    for angle in (0, math.pi):
        model.force((301.5, 0), angle=angle, r=-0.5)
    yield Row("Deflection under a force", 1.8248e-5, -ax.static(model).displacement(300, 0, angle=0).r, 0.015)


def ansys_vm141():
    """Ansys VM141, a disc between two line loads"""
    disc = ax.rectangle(r=(0, 1), z=(0, 0.2), cells=(40, 1))
    model = ax.Model(disc, ax.Material(E=30e6, nu=0.3), wavenumber="all")
    model.fix(["bottom", "top"], z=0)
    for angle in (math.pi / 2, -math.pi / 2):
        model.force("outer", angle=angle, r=-2000)
    state = ax.static(model)
    yield Row("σ_θθ at the centre", -9549.3, state.stress(0, 0.1, angle=0).tt, 1e-3)
    yield Row("σ_θθ at r = 0.1 on the unloaded diameter", -9298.4, state.stress(0.1, 0.1, angle=0).tt, 1e-3)


def ansys_vm44():
    """Ansys VM44, a pipe under its own weight, against beam theory"""
    pipe = ax.rectangle(r=(0.95, 1.05), z=(0, 125), cells=(1, 50))
    model = ax.Model(pipe, ax.Material(E=30e6, nu=0, density=0.00073), wavenumber="all")
    model.fix("bottom")
    model.fix("top", z=0)
    model.gravity(386, direction=(0, -1, 0))
    yield Row("Sag at mid-span", 0.19062, -ax.static(model).displacement(1, 125, angle=math.pi / 2).r, 3e-3)


def wind_on_a_tank():
    """Wind on an open tank (AS 1170.2), against Sanders's shell theory"""
    wall = ax.rectangle(r=(4.975, 5.025), z=(0, 10), cells=(1, 100))
    model = ax.Model(wall, ax.Material(E=200e9, nu=0.3), wavenumber="all")
    model.fix("bottom")
    series = sum(a * ufl.cos(n * model.theta) for n, a in enumerate([-0.5, 0.4, 0.8, 0.3, -0.1, -0.05]))
    model.pressure("outer", 1000 * series)
    state = ax.static(model)
    for degrees, target in ((0, -1.5796e-4), (90, 1.9160e-4), (180, 9.719e-5)):
        yield Row(
            f"u_r at the top at {degrees}°", target, state.displacement(5, 10, angle=math.radians(degrees)).r, 3e-3
        )
    yield Row("σ_zz at z = 2 and 0°", 647_246, state.stress(5, 2, angle=0).zz, 3e-3)


PROBLEMS = [pinched_cylinder, ansys_vm141, ansys_vm44, wind_on_a_tank]
