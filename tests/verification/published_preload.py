"""Published problems of buckling, of vibration under a preload, and of spin."""

import math
import warnings

from published import Row

import axifem as ax

RPM = math.tau / 60


def rod(cells=20):
    return ax.Model(ax.rectangle(r=(0, 0.05), z=(0, 2), cells=(1, cells)), ax.Material(E=210e9, nu=0.3, density=7850))


def with_shear(strain, nu):
    """Euler's strain of a round rod, lowered by Engesser's shear with Cowper's factor, and by its shortening."""
    return strain / (1 + strain * (1 + (7 + 6 * nu) / 3))


def long_tube(wavenumber=0, section=None):
    """Bresse's, in plane strain."""
    section = section or ax.rectangle(r=(0.995, 1.005), z=(0, 0.01), cells=(2, 1))
    model = ax.Model(section, ax.Material(E=200e9, nu=0.3, density=7850), wavenumber=wavenumber)
    model.fix(["bottom", "top"], z=0)
    return model


def pinned_shaft():
    section = ax.rectangle(r=(0, 0.025), z=(0, 0.9), cells=(2, 36))
    model = ax.Model(section, ax.Material(E=2e11, nu=0, density=7800), wavenumber=1)
    model.bearing("bottom", side=math.inf)
    model.bearing("top", side=math.inf)
    return model


def free_disc(wavenumber=2):
    section = ax.rectangle(r=(0, 0.5), z=(0, 0.002), cells=(60, 1))
    return ax.Model(section, ax.Material(E=210e9, nu=0.3, density=7850), wavenumber=wavenumber)


def euler_column():
    """Euler's column, clamped at its base"""
    model = rod(60)
    model.fix("bottom")
    model.force("top", z=-1)
    (mode,) = ax.buckling(model)
    yield Row("Wavenumber", 1, mode.wavenumber, 0)
    yield Row("Force, N", 635_871, mode.factor, 5e-3)


def greenhill_shaft():
    """Greenhill's shaft, which a torque winds into a spiral"""
    model, bending, twisting = rod(60), 210e9 * math.pi * 0.05**4 / 4, 210e9 / 2.6 * math.pi * 0.05**4 / 2
    model.fix("bottom")
    model.fix("top", r=0, z=0, theta=1e-3 * model.r)
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".* would strain the body by")  # no steel would stay elastic
        (mode,) = ax.buckling(model, wavenumbers=[1, 2])
    yield Row("Torque, in EI/L", 8.9868, mode.factor * 1e-3 * twisting / bending, 5e-3)


def code_aster_sslv139():
    """Code_Aster SSLV139, a plate that is pushed in at its rim"""
    model = ax.Model(ax.rectangle(r=(0, 0.115), z=(0, 0.0005), cells=(100, 1)), ax.Material(E=2.1e11, nu=0.3))
    model.fix("outer", r=-1e-6, z=0, theta=0)
    pushed = -ax.static(model).reaction("outer").force_r / (math.tau * 0.115)
    yield Row("Rim force, N/m", 2668.67, ax.buckling(model)[0].factor * pushed, 3e-3)


def bresse_tube():
    """Bresse's long tube under an outer pressure"""
    model = long_tube()
    model.pressure("outer", 1)
    (mode,) = ax.buckling(model)
    yield Row("Wavenumber", 2, mode.wavenumber, 0)
    yield Row("Pressure, Pa", 54_945, mode.factor, 1e-3)


def zoelly_sphere():
    """Zoelly's sphere under an outer pressure, against the formula of a thin shell"""
    equator, outer = ax.Edge(to=(1.005, 0), name="equator"), ax.Edge(to=(0, 1.005), centre=(0, 0), name="outer")
    section = ax.outline([(0.995, 0), equator, outer, (0, 0.995), ax.Edge(to=(0.995, 0), centre=(0, 0))], size=0.01)
    model = ax.Model(section, ax.Material(E=200e9, nu=0.3))
    model.fix("equator", z=0)
    model.pressure("outer", 1e6)
    for n in (0, 10):  # the formula takes the load on the middle surface, and is 1.4 % above a solid's at R/h = 100
        yield Row(f"Pressure for n = {n}, MPa", 24.209, ax.buckling(model, wavenumbers=n)[0].factor, 0.02)


def abaqus_cylinder():
    """Abaqus's cylinder under an axial load, against Flügge's formula"""
    section = ax.rectangle(r=(99.875, 100.125), z=(0, 800), cells=(1, 200))
    model = ax.Model(section, ax.Material(E=30e6, nu=0.3))
    model.fix("bottom", z=0)
    model.fix("top", z=-800 / 30e6)
    (mode,) = ax.buckling(model)
    yield Row("Wavenumber", 4, mode.wavenumber, 0)
    yield Row("Stress, psi", 40_695, mode.factor, 1e-3)


def pressurised_tube():
    """A long tube's modes under an inner pressure, against the formula of a ring"""
    loaded = long_tube()
    loaded.pressure("inner", 5e5)
    state = ax.static(loaded)
    for n, target in ((2, 20.731), (3, 38.756), (4, 59.407)):
        (mode,) = ax.modal(long_tube(n, loaded.section), count=1, preload=state)
        yield Row(f"Frequency for n = {n}, Hz", target, mode.frequency, 3e-3)


def ansys_vm302():
    """Ansys VM302, a free ring at 12,000 rpm; with ν = 0, against Hoppe's and Bryan's formulas"""
    section = ax.rectangle(
        r=(0.088 - 0.00088, 0.088), z=(0, 0.01), cells=(1, 6)
    )  # half of it, for the modes in its plane
    for nu, tolerance, targets in (
        (0.3, 6e-3, {2: (411.535, 91.535), 3: (643.899, 403.899)}),
        (0.0, 1e-3, {2: (410.911, 90.911), 3: (642.735, 402.735)}),
    ):
        for n, pair in targets.items():
            model = ax.Model(section, ax.Material(E=2.1e11, nu=nu, density=7850), wavenumber=n)
            model.fix("bottom", z=0)
            modes = ax.campbell(model, 12_000 * RPM, count=2).modes[0]
            for way, target, mode in zip(("backward", "forward"), pair, modes, strict=True):
                yield Row(f"ν = {nu:g}, n = {n}, {way} on the ring, Hz", target, mode.rotating_frequency, tolerance)


def code_aster_sdll141():
    """Code_Aster SDLL141, a pinned shaft at 10,000 rad/s, against Euler's beam and Timoshenko's"""
    diagram = ax.campbell(pinned_shaft(), 10_000, count=4)
    found = {(i // 2 + 1, "forward" if m.forward else "backward"): m.frequency for i, m in enumerate(diagram.modes[0])}
    for way, target in (("backward", 119.755), ("forward", 125.815)):
        yield Row(f"Whirl 1, {way}, Hz, by Euler's beam", target, found[1, way], 4e-3)
    for (key, value), target in zip(sorted(found.items()), (119.399, 125.394, 473.417, 496.653), strict=True):
        yield Row("Whirl {}, {}, Hz".format(*key), target, value, 2e-4)
    for way, order, target in (("backward", -1, 767.369), ("forward", 1, 770.265)):
        yield Row(f"Critical speed, {way}, rad/s", target, diagram.critical_speeds(order)[0], 1e-4)


def lamb_southwell_disc():
    """Lamb and Southwell's free disc at 500 rad/s, with two nodal diameters"""
    diagram = ax.campbell(free_disc(), 500, count=1)
    yield Row("ω on the disc, rad/s", 769.42, math.tau * diagram.modes[0][0].rotating_frequency, 1e-3)
    yield Row("Speed of the standing wave, rad/s", 52.42, diagram.critical_speeds(0)[0], 2e-3)


PROBLEMS = [
    euler_column,
    greenhill_shaft,
    code_aster_sslv139,
    bresse_tube,
    zoelly_sphere,
    abaqus_cylinder,
    pressurised_tube,
    ansys_vm302,
    code_aster_sdll141,
    lamb_southwell_disc,
]
