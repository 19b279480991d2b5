"""Published problems of heat conduction, and of the stress that it causes."""

import math

from published import Row

import axifem as ax


def nafems_hollow_cylinder():
    """NAFEMS hollow cylinder, a flux into part of the bore"""
    section = ax.rectangle(r=(0.02, 0.10), z=(0, 0.14), cells=(16, 28))
    section.name_boundary("heated", lambda r, z: (r < 0.0201) & (z > 0.0399) & (z < 0.1001))
    heat = ax.Heat(section, ax.Material(conductivity=52))
    heat.flux("heated", 5e5)
    heat.fix(["outer", "bottom", "top"], 0)
    yield Row("T at (0.04, 0.04), °C", 59.82, ax.steady(heat).temperature(0.04, 0.04), 2e-4)


def code_aster_tpna01():
    """Code_Aster TPNA01, radiation into a cooled tube"""
    heat = ax.Heat(ax.rectangle(r=(0.3, 0.391), z=(0, 0.02), cells=(4, 1)), ax.Material(conductivity=40), units="m")
    heat.radiation("inner", emissivity=0.6 * 5.73 / 5.670374419, ambient=500)  # the source's constant is 5.73e-8
    heat.convection("outer", h=142, ambient=20)
    field = ax.steady(heat)
    yield Row("T at the bore, °C", 105.56, field.temperature(0.3, 0), 1e-4)
    yield Row("T outside, °C", 82.56, field.temperature(0.391, 0), 1e-4)
    yield Row("Flux into the bore, W/m²", 11577.4, field.flow("inner") / (2 * math.pi * 0.3 * 0.02), 1e-4)


def ansys_vm111():
    """Ansys VM111, a cooling sphere, against the series"""
    a = 1 / 6
    section = ax.outline([(0, 0), (a, 0), ax.Edge(to=(0, a), centre=(0, 0), name="surface")], size=a / 12)
    heat = ax.Heat(section, ax.Material(conductivity=1 / 3, density=62, specific_heat=1.0752677))
    heat.convection("surface", h=2, ambient=25)
    fields = list(ax.unsteady(heat, dt=0.025, steps=240, start=65))
    for field, centre, surface in ((fields[40], 57.3536, 45.8615), (fields[240], 28.5454, 27.2571)):
        yield Row(f"T at the centre at t = {field.time:g}", centre, field.temperature(0, 0), 1e-4)
        yield Row(f"T at the surface at t = {field.time:g}", surface, field.temperature(a, 0), 1e-4)


def ansys_vm32():
    """Ansys VM32, thermal stress in a long cylinder"""
    section = ax.rectangle(r=(0.1875, 0.625), z=(0, 0.1), cells=(48, 1))
    material = ax.Material(E=30e6, nu=0.3, expansion=1.435e-5, conductivity=8.333e-4)
    heat = ax.Heat(section, material)
    heat.fix("inner", -1)
    heat.fix("outer", 0)
    model = ax.Model(section, material)
    model.fix("bottom", z=0)
    model.keep_plane("top")
    model.temperature(ax.steady(heat))
    state = ax.static(model)
    for place, r, target in (("at the bore", 0.1875, 420.42), ("outside", 0.625, -194.58)):
        yield Row(f"σ_θθ {place}, psi", target, state.stress(r, 0.05).tt, 1e-3)
        yield Row(f"σ_zz {place}, psi", target, state.stress(r, 0.05).zz, 1e-3)


PROBLEMS = [nafems_hollow_cylinder, code_aster_tpna01, ansys_vm111, ansys_vm32]
