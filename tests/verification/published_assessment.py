"""Linearised stress, and factors of stress concentration, which are found with tolerance=1e-3."""

import math

import ufl
from notches import LOADS, STEEL, hyperbola_script, loaded, neuber, shoulder
from published import Row, drawing

import axifem as ax


def fino_pipe():
    """Fino's pipe, linearised (J. Theler, 2019)"""
    model = ax.Model(ax.rectangle(r=(140.4, 161.9), z=(0, 10), cells=(32, 1)), ax.Material(E=200e3, nu=0.3))
    model.fix(["bottom", "top"], z=0)
    model.pressure("inner", 10)
    state = ax.static(model)
    membrane = state.linearize((140.4, 5)).membrane
    for name, target in ("rr", -4.6444), ("zz", 18.1974), ("tt", 65.3023), ("von_mises", 61.7785), ("tresca", 69.9467):
        yield Row(f"membrane {name}", target, getattr(membrane, name), 1e-4)
    for rule, *targets in ("plain", 70.2562, 79.9062), ("ASME", 66.5152, 74.9265), ("weighted", 70.5447, 80.2821):
        bore = state.linearize((140.4, 5), rule=rule).membrane_plus_bending[0]
        yield Row(f"{rule}: von Mises with bending", targets[0], bore.von_mises, 1e-4)
        yield Row(f"{rule}: Tresca with bending", targets[1], bore.tresca, 1e-4)


def vm32_linearised():
    """The heated tube of Ansys VM32, linearised"""
    a, b, expansion = 0.1875, 0.625, 1.435e-5
    section = ax.rectangle(r=(a, b), z=(0, 0.1), cells=(96, 1))
    model = ax.Model(section, ax.Material(E=30e6, nu=0.3, expansion=expansion))
    model.temperature(ufl.ln(model.r / b) / math.log(b / a))
    model.fix("bottom", z=0)
    mean = a**2 / (b**2 - a**2) - 0.5 / math.log(b / a)  # the temperature by which a long free tube stretches
    model.fix("top", z=0.1 * expansion * mean)
    state = ax.static(model)
    yield Row("ASME: membrane zz", 52.657, state.linearize((a, 0.05), rule="ASME").membrane.zz, 1e-4)
    line = state.linearize((a, 0.05), rule="weighted")
    yield Row("weighted: membrane zz", 0, line.membrane.zz, 1e-4, 420.42)
    for face, target, bending in zip(("the bore", "the outside"), (330.082, -229.622), line.bending, strict=True):
        yield Row(f"weighted: bending zz at {face}", target, bending.zz, 1e-4)


def cavity(load, size=None, **options):
    """The upper half, with a nominal stress of 1. Shear has the wavenumber 2 about the third principal axis."""
    edges = [(1, 0), ax.Edge(to=(40, 0), name="base"), ax.Edge(to=(40, 40), name="side")]
    edges += [ax.Edge(to=(0, 40), name="top"), (0, 1), ax.Edge(to=(1, 0), centre=(0, 0), name="notch")]
    section = ax.outline(edges, size=size)
    if load != "shear":
        return loaded(section, load, 1, 1, **options)
    model = ax.Model(section, STEEL, wavenumber=2, **options)
    model.fix("base", z=0)
    model.traction("side", r=1, theta=-1)
    return model


CAVITY = {"tension": 22.5 / 11, "torsion": 1.25, "shear": 10.5 / 5.5}
SHOULDER = dict(zip(LOADS, (2.1143, 1.8002, 1.3799), strict=True))


def spherical_cavity():
    """A spherical cavity (Southwell and Gough; Goodier)"""
    for load, target in CAVITY.items():
        state = ax.static(cavity(load), tolerance=1e-3)
        factor = state.stress(0, 1).rr if load == "shear" else state.peak("principal_1", "notch").value
        yield Row(f"K in {load}" + ", at the pole" * (load == "shear"), target, factor, 1e-3)


def neuber_notch():
    """Neuber's hyperbolic notch, a/ρ = 4"""
    section = drawing(hyperbola_script(4, 0.4, 0.1), None)
    for load in LOADS:
        state = ax.static(loaded(section, load, 40, 1), tolerance=1e-3)
        yield Row(f"K in {load}", round(neuber(load, 4), 5), state.peak("principal_1", "notch").value, 1e-3)


def shoulder_fillet():
    """A shoulder, D/d = 1.5 and ρ/d = 0.1, by another code at degree 7"""
    section = shoulder()
    for load, target in SHOULDER.items():
        state = ax.static(loaded(section, load, 1, 1), tolerance=1e-3)
        yield Row(f"K in {load}", target, state.peak("principal_1").value, 1e-3)
        assert state.unknowns < 60_000


PROBLEMS = [fino_pipe, vm32_linearised, spherical_cavity, neuber_notch, shoulder_fillet]
