"""Published problems of contact, and closed forms."""

import math

import numpy as np
from published import Row

import axifem as ax


def ansys_vm292():
    """Ansys VM292, an interference fit"""
    section = ax.outline(
        {
            name: [(r0, 0), ax.Edge(to=(r1, 0), name="ends"), (r1, 0.1), ax.Edge(to=(r0, 0.1), name="ends")]
            for name, (r0, r1) in {"liner": (1.25, 1.516), "jacket": (1.516, 1.75)}.items()
        }
    )
    for nu, target in [(0.0, 221.638), (0.3, 243.558)]:
        model = ax.Model(section, ax.Material(E=206e9, nu=nu))
        model.fix("ends", z=0)
        model.contact("liner", "jacket", interference=0.02)
        fit = ax.static(model).contact("liner", "jacket")
        yield Row(f"pressure with ν = {nu:g}, MPa", target, fit.pressure(1.516, 0.05) / 1e6, 1e-4)


def hertz_model():
    tip = (1.3, 8 - math.sqrt(8**2 - 1.3**2))
    ball = [
        (0, 0),
        ax.Edge(to=tip, centre=(0, 8), name="tip", size=0.02),
        ax.Edge(to=(8, 8), centre=(0, 8)),
        ax.Edge(to=(0, 8), name="equator"),
    ]
    plane = [(0, -1), (2, -1), (2, 0), ax.Edge(to=(0, 0), name="floor")]
    model = ax.Model(ax.outline({"ball": ball, "plane": plane}, size=1, apart=True), ax.Material(E=1000, nu=0.3))
    model.fix("floor")
    model.force("equator", z=-60 * math.pi)
    model.contact("tip", "floor")
    return model


def ansys_vm63():
    """Ansys VM63, Hertz's sphere on a rigid plane"""
    spot = ax.static(hertz_model()).contact("tip", "floor")
    yield Row("contact radius", 1.010, math.sqrt(spot.area / math.pi), 0.015)
    yield Row("peak pressure", 88.29, spot.peak, 0.015)


def punch_section(size=8.0, fine=0.05, flat=1.0):
    """The punch and its foundation, with cells of the size ``fine`` where the contact ends."""
    rim = (41, 10 - math.sqrt(99))
    punch = [
        (0, 0),
        ax.Edge(to=(39, 0), size=flat),
        ax.Edge(to=(40, 0), size=fine),
        ax.Edge(to=rim, centre=(40, 10), size=fine),
        ax.Edge(to=(50, 10), centre=(40, 10)),
        (50, 100),
        ax.Edge(to=(0, 100), name="top"),
    ]
    foundation = [(0, -200), ax.Edge(to=(100, -200), name="base"), (100, 0), (41, 0), ax.Edge(to=(40, 0), size=fine)]
    return ax.outline({"punch": punch, "foundation": [*foundation, (0, 0)]}, size=size, apart=True)


def punch_model(section, friction):
    model = ax.Model(section, {"punch": ax.Material(E=210e3, nu=0.3), "foundation": ax.Material(E=70e3, nu=0.3)})
    model.fix("base")
    model.pressure("top", 100)
    model.contact("punch", "foundation", friction=friction)
    return model


def nafems_punch():
    """NAFEMS contact benchmark 2, a rounded punch (Code_Aster SSNA122 B)"""
    section = punch_section()
    for friction, target in [(0.0, -0.132941), (0.1, -0.130794)]:
        state = ax.static(punch_model(section, friction))
        yield Row(f"u_z(0, 0) with friction {friction:g}", target, state.displacement(0, 0).z, 0.015)


def bolt_through_a_sleeve():
    """A bolt through a sleeve, by bar theory"""
    shank = [(0, 0), ax.Edge(to=(10, 0), name="base"), (10, 300), (0, 300)]
    head = [(0, 300), (10, 300), (14, 300), (20, 300), (20, 320), ax.Edge(to=(0, 320), name="crown")]
    sleeve = [(14, 0), ax.Edge(to=(20, 0), name="foot"), (20, 300), (14, 300)]
    section = ax.outline({"shank": shank, "head": head, "sleeve": sleeve}, size=6)
    moduli = {"shank": 200e3, "head": 200e7, "sleeve": 120e3}

    def pulled(force):
        model = ax.Model(section, {name: ax.Material(E=modulus, nu=0) for name, modulus in moduli.items()})
        model.fix(["base", "foot"], z=0)
        model.contact("head", "sleeve", interference=0.25)
        model.force("crown", z=force)
        state = ax.static(model)
        return -state.reaction("base").force_z, state.contact("head", "sleeve").force_z

    (tight, clamp), (loaded, left), (opened, _) = np.array([pulled(force) for force in (0, 40e3, 60e3)])
    yield Row("bolt force after tightening", 28817, tight, 1e-3)
    yield Row("share of a pull that the bolt takes", 0.44964, (loaded - tight) / 40e3, 1e-3)
    yield Row("pull that opens the joint", 52360, 40e3 * clamp / (clamp - left), 1e-3)
    yield Row("bolt force under a pull of 60,000", 60000, opened, 1e-6)


PROBLEMS = [ansys_vm292, ansys_vm63, nafems_punch, bolt_through_a_sleeve]
