"""Shafts with a notch, a groove or a fillet, in tension, bending and torsion."""

import math

import numpy as np

import axifem as ax

STEEL = ax.Material(E=1e6, nu=0.3)
LOADS = ("tension", "bending", "torsion")


def loaded(section, load, radius, throat, **options):
    """A nominal stress of 1 in the throat. The end "top" has this radius, and "base" is a mirror plane."""
    model = ax.Model(section, STEEL, wavenumber=int(load == "bending"), **options)
    if load == "torsion":
        model.fix("base", theta=0)
        model.traction("top", theta=model.r * throat**3 / radius**4)
    else:
        model.fix("base", z=0)
        model.traction("top", z=(throat / radius) ** 2 if load == "tension" else model.r * throat**3 / radius**4)
    return model


def shoulder(ratio=1.5, fillet=0.2, size=None):
    """The thin shaft has the radius 1."""
    points = [(0, 0), ax.Edge(to=(ratio, 0), name="base"), (ratio, 4 * ratio)]
    points += [ax.Edge(to=(1, 4 * ratio), fillet=fillet, corner="notch"), (1, 4 * ratio + 5)]
    return ax.outline([*points, ax.Edge(to=(0, 4 * ratio + 5), name="top")], size=size)


def groove_script(outer, root, size, fine):
    """Half of a U groove with a throat of radius 1. Its cells are as coarse as a user's might be."""
    return f"""
Point(1) = {{0, 0, 0, {size}}}; Point(2) = {{1, 0, 0, {fine}}}; Point(3) = {{{1 + root}, 0, 0}};
Point(4) = {{{1 + root}, {root}, 0, {fine}}}; Point(5) = {{{outer}, {root}, 0, {size}}};
Point(6) = {{{outer}, {3 * outer}, 0, {size}}}; Point(7) = {{0, {3 * outer}, 0, {size}}};
Line(1) = {{1, 2}}; Circle(2) = {{2, 3, 4}}; Line(3) = {{4, 5}}; Line(4) = {{5, 6}}; Line(5) = {{6, 7}};
Line(6) = {{7, 1}}; Curve Loop(1) = {{1:6}}; Plane Surface(1) = {{1}}; Physical Surface(1) = {{1}};
Physical Curve("base") = {{1}}; Physical Curve("notch") = {{2}}; Physical Curve("top") = {{5}};
"""


def shoulder_script(ratio, fillet, size, fine):
    low, top = 4 * ratio, 4 * ratio + 5
    return f"""
Point(1) = {{0, 0, 0, {size}}}; Point(2) = {{{ratio}, 0, 0, {size}}}; Point(3) = {{{ratio}, {low}, 0, {size}}};
Point(4) = {{{1 + fillet}, {low}, 0, {fine}}}; Point(5) = {{{1 + fillet}, {low + fillet}, 0}};
Point(6) = {{1, {low + fillet}, 0, {fine}}}; Point(7) = {{1, {top}, 0, {size}}}; Point(8) = {{0, {top}, 0, {size}}};
Line(1) = {{1, 2}}; Line(2) = {{2, 3}}; Line(3) = {{3, 4}}; Circle(4) = {{4, 5, 6}}; Line(5) = {{6, 7}};
Line(6) = {{7, 8}}; Line(7) = {{8, 1}}; Curve Loop(1) = {{1:7}}; Plane Surface(1) = {{1}}; Physical Surface(1) = {{1}};
Physical Curve("base") = {{1}}; Physical Curve("notch") = {{4}}; Physical Curve("top") = {{6}};
"""


def hyperbola_script(x, size, fine, outer=40):
    """Neuber's notch, r² = 1 + x z², cut off square where it is far wider than its throat."""
    angles = np.linspace(0, math.acosh(outer), 120)
    lines = [
        f"Point({i}) = "
        f"{{{math.cosh(a):.15g}, {math.sinh(a) / math.sqrt(x):.15g}, 0, {fine if i == 1 else size * outer}}};"
        for i, a in enumerate(angles, start=1)
    ]
    lines += [f"Point(200) = {{0, 0, 0, {size}}}; Point(201) = {{{outer}, {3 * outer}, 0, {size * outer}}};"]
    lines += [f"Point(202) = {{0, {3 * outer}, 0, {size * outer}}};"]
    return (
        'SetFactory("OpenCASCADE");\n'
        + "\n".join(lines)
        + """
Line(1) = {200, 1}; Spline(2) = {1:120}; Line(3) = {120, 201}; Line(4) = {201, 202}; Line(5) = {202, 200};
Curve Loop(1) = {1:5}; Plane Surface(1) = {1}; Physical Surface(1) = {1};
Physical Curve("base") = {1}; Physical Curve("notch") = {2}; Physical Curve("top") = {4};
"""
    )


def neuber(load, x, nu=0.3):
    """Neuber's factors for the deep hyperbolic notch, with x the throat's radius over the root's."""
    s = math.sqrt(x + 1)
    if load == "tension":
        return (x * s + (0.5 + nu) * x + (1 + nu) * (s + 1)) / (x + 2 * nu * s + 2)
    if load == "torsion":
        return 0.75 * (1 + s) ** 2 / (1 + 2 * s)
    return 0.75 * (s + 1) * (3 * x - (1 - 2 * nu) * s + 4 + nu) / (3 * (x + 1) + (1 + 4 * nu) * s + (1 + nu) / (1 + s))
