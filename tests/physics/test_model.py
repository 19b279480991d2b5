"""Values, snapshots and bad input."""

import contextlib
import math

import numpy as np
import pytest
import ufl
from bars import scaled
from hypothesis import given
from hypothesis import strategies as st
from mpi4py import MPI
from pytest import approx

import axifem as ax
from axifem.mesh._section import mesh_of
from axifem.physics._value import Value

STEEL = ax.Material(nu=0.3, density=1)


def section():
    return ax.rectangle(r=(1, 2), z=(0, 1), cells=(2, 2))


def tube(material=STEEL):
    model = ax.Model(section(), material)
    model.fix("bottom")
    return model


def loaded(load):
    load(model := tube())
    return ax.static(model)


def orthotropic(**changes):
    names = ["E_r", "E_z", "E_t", "nu_rz", "nu_rt", "nu_zt", "G_rz", "G_rt", "G_zt"]
    return ax.Orthotropic(**dict.fromkeys(names, 0.3) | changes)


def graded():
    ring = section()
    return ax.Model(ring, ax.Material(E=ring.r - 1.5, nu=0.3))


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: ax.Material(nu=0.501), "between -1 and 0.5"),
        (lambda: ax.Material(nu=-1), "between -1 and 0.5"),
        (lambda: ax.Material(nu=math.nan), "finite"),
        (lambda: ax.Material(E=0, nu=0.3), "E must be positive"),
        (lambda: ax.Material(E="210e9", nu=0.3), "real number"),
        (lambda: ax.Material(nu=0.3, density=-1), "density must be positive"),
        (lambda: ax.Material(nu=0.3, loss_factor=-1), "loss_factor must be 0 or more"),
        (lambda: orthotropic(nu_rz=0.9), "not positive definite"),
        (lambda: orthotropic(expansion=(1, 2)), "three numbers"),
        (graded, "E of the material must be positive"),
        (lambda: ax.Model(section(), STEEL, degree=5), "from 1 to 4"),
        (lambda: ax.Model(section(), STEEL, wavenumber=-1), "0 or more"),
        (lambda: ax.Model(section(), STEEL, formulation="mixd"), "Did you mean 'mixed'"),
        (lambda: ax.Model(section(), {}), "has no material"),
        (lambda: ax.Model(STEEL, section()), "needs a section"),
        (lambda: tube().pressure("iner", 1), "Did you mean 'inner'"),
        (lambda: tube().pressure("inner", math.inf), "finite"),
        (lambda: tube().pressure("inner", "5 * z"), "number or a UFL expression"),
        (lambda: tube().pressure("inner", 1j), "real number"),
        (lambda: tube().pressure("inner", tube().z), "another section"),
        (lambda: tube().pressure((1, 0), 1), "not a point"),
        (lambda: tube().pressure("inner", 1, amplitude="pulse.csv"), "Table.read"),
        (lambda: tube().traction("inner"), "has no value"),
        (lambda: tube().fix((1.1, 0)), r"nearest one is at \(1, 0\)"),
        (lambda: tube().force((3, 0), z=1), "outside the body"),
        (lambda: tube().temperature(1), "needs the expansion"),
        (lambda: tube().damping(mass=-1), "0 or more"),
        (lambda: tube(ax.Material(nu=0.3)).gravity(1), "needs the density"),
        (lambda: ax.transient(tube(ax.Material(nu=0.3)), dt=1, steps=1), "needs the density"),
        (lambda: ax.transient(tube(), dt=0, steps=1), "dt must be positive"),
        (lambda: ax.transient(tube(), dt=1, steps=1.5), "whole number"),
        (lambda: ax.transient(tube(), dt=1, steps=1, start=ax.Start(velocity=(1, 2))), "three values"),
        (lambda: ax.harmonic(tube(), [-1]), "0 or more"),
        (lambda: ax.modal(tube(), count=0), "1 or more"),
        (lambda: loaded(lambda m: m.body_force(r=ufl.sqrt(m.r - 1.5))), "not finite"),
        (lambda: loaded(lambda m: m.fix("top", z=1 / (m.r - 1))), r"not finite at \(r, z\) = \(1, 1\)"),
        (lambda: loaded(lambda m: m.pressure("top", 1, amplitude=m.z)), "cannot depend on position"),
        (lambda: loaded(lambda m: m.pressure("top", 1, amplitude=lambda t: math.nan)), "finite"),
        (lambda: loaded(lambda m: m.pressure("top", 1, amplitude=lambda r, z: 1)), "must take the time"),
        (lambda: loaded(lambda m: m.force("top", z=m.r)), "cannot depend on position"),
        (lambda: loaded(lambda m: m.gravity(1)).displacement(0.999, 0.5), "outside the body"),
        (lambda: loaded(lambda m: m.gravity(1)).stress([1, 2], [0, 0.5, 1]), "shapes do not match"),
        (lambda: loaded(lambda m: m.gravity(1)).stress(1, math.nan), "finite real number"),
        (lambda: loaded(lambda m: m.gravity(1)).stress(1, 0, phase=1), "Only a harmonic state"),
        (lambda: loaded(lambda m: m.gravity(1)).reaction("top"), "nothing is held there"),
        (lambda: loaded(lambda m: m.pressure("top", ufl.bessel_J(0.5, m.r))), "of a whole order"),
        (lambda: loaded(lambda m: m.pressure("top", ufl.bessel_K(1, m.r))), "of a whole order"),
        (lambda: loaded(lambda m: m.pressure("top", 1, amplitude=lambda t: [][0])), "failed at t = 0"),
        (lambda: loaded(lambda m: m.gravity(1)).checkpoint(None), "path of a file"),
        (lambda: loaded(lambda m: m.gravity(1)).checkpoint(""), "path of a file"),
        (lambda: ax.read_checkpoint(None, tube()), "path of a file"),
        (lambda: ax.harmonic(tube(), 1e200), "another unit of time"),
        (lambda: ax.modal(tube(), count=1, near=1e200), "another unit of time"),
        (lambda: tube().fix(np.array(0.0)), "name of a boundary"),
        (lambda: orthotropic(expansion=np.array(1.0)), "real number"),
        (lambda: ax.ExactSolution(section(), (0, 0, 0)), "takes a Model"),
        (lambda: ax.ExactSolution(tube(), (0, 0, 0)).largest_errors(None), "only with a state"),
        (lambda: ax.ExactSolution(tube(), (0, 0, 0)).write_tecplot(None, None, 0), "path of a folder"),
    ],
)
def test_bad_input_names_its_cause(mistake, message):
    with pytest.raises(ax.AxifemError, match=message):
        mistake()


def test_warnings_for_what_an_analysis_cannot_use():
    with pytest.warns(ax.AxifemWarning, match="All loads vanish at t = 0"):
        loaded(lambda model: model.pressure("inner", 1, amplitude=model.t))
    with pytest.warns(ax.AxifemWarning, match="absorbing boundary carries no static load"):
        loaded(lambda model: (model.gravity(1), model.absorb("top")))
    with pytest.warns(ax.AxifemWarning, match="leaves out loss_factor"):
        ax.transient(tube(ax.Material(nu=0.3, density=1, loss_factor=0.1)), dt=1, steps=1)


def test_the_time_never_passes_for_a_number():
    model = tube()
    with pytest.warns(ax.AxifemWarning, match="Use ufl.sin for math.sin"), pytest.raises(TypeError):
        model.pressure("inner", math.cos(3 * model.t))


def test_numpys_numbers_and_a_forces_zero_components_are_taken():
    model = ax.Model(ax.rectangle(r=(0, 1), z=(0, 1), cells=(1, 1)), STEEL)
    model.fix(np.array(["bottom"]))
    model.force(np.array([0, 1]), r=0, z=np.float32(2), torque=0, amplitude=np.array(3.0))
    assert ax.static(model).reaction("bottom").force_z == approx(-6)
    assert ax.Start(velocity=np.int64(0)).velocity == (0, 0, 0)


def test_more_sections_than_mpi_has_room_for_are_an_error_and_no_abort():
    kept, taken = [tube() for _ in range(21)], []
    with contextlib.suppress(MPI.Exception):
        while len(taken) < 5000:
            taken.append(MPI.COMM_SELF.Dup())
    try:
        if len(taken) == 5000:
            pytest.skip("This MPI has communicators to spare.")
        for _ in range(150):
            taken.pop().Free()
        with pytest.raises(ax.AxifemError, match="keep the numbers that you need"):
            kept.extend(tube() for _ in range(1000))
    finally:
        for each in taken:
            each.Free()


def test_later_edits_touch_neither_a_run_nor_its_states():
    from dolfinx import fem

    def start():
        model = tube()
        level = fem.Constant(mesh_of(model.section).dolfinx, 2.0)
        model.pressure("inner", level * model.z * model.t)
        return model, level, ax.transient(model, dt=0.1, steps=3)

    expected = [(s.displacement(1, 1), s.stress(1, 1), s.reaction("bottom")) for s in start()[2]]
    model, level, run = start()
    level.value = 50.0
    model.gravity(9)
    model.fix("top")
    kept = list(run)
    ax.static(model, time=7)
    kept[2].u.x.array[:] = 0
    assert [(s.displacement(1, 1), s.stress(1, 1), s.reaction("bottom")) for s in kept] == expected
    assert len({state.displacement(1, 1) for state in kept}) == 4


@scaled
def test_other_numbers_compile_no_new_form(monkeypatch):
    import dolfinx.jit

    modules, compile_form = [], dolfinx.jit.ffcx_jit

    def spy(*arguments, **options):
        result = compile_form(*arguments, **options)
        modules[-1].add(result[1].__name__)
        return result

    monkeypatch.setattr(dolfinx.jit, "ffcx_jit", spy)
    for a, b in [(0.1, 2.5), (0.25, 7.25)]:
        modules.append(set())
        model = tube(ax.Material(E=b, nu=a, density=3 * b, expansion=a))
        model.pressure("inner", b, amplitude=ufl.sin(b * model.t))
        model.body_force(r=a * ufl.sin(b * model.z))
        model.temperature(b)
        model.spin(a)
        list(ax.transient(model, dt=a, steps=1))[-1].stress(1, 1)
    assert modules[0]
    assert modules[1] == modules[0]


RING = section()
UNARY = [(ufl.sin, np.sin), (ufl.tanh, np.tanh), (abs, abs), (ufl.atan, np.arctan), (lambda x: x**2, np.square)]
BINARY = [
    (ufl.max_value, max),
    (lambda a, b: a * b,) * 2,
    (lambda a, b: a - b,) * 2,
    (lambda a, b: a / (2 + b * b),) * 2,
]
LEAVES = st.sampled_from([(RING.r, 1.25), (RING.z, 0.5), (mesh_of(RING).t, 0.75), (2.5, 2.5), (-3, -3)])
EXPRESSIONS = st.recursive(
    LEAVES,
    lambda inner: st.one_of(
        st.builds(lambda f, x: (f[0](x[0]), f[1](x[1])), st.sampled_from(UNARY), inner),
        st.builds(lambda f, x, y: (f[0](x[0], y[0]), f[1](x[1], y[1])), st.sampled_from(BINARY), inner, inner),
    ),
    max_leaves=8,
)


@given(EXPRESSIONS)
def test_a_value_is_what_numpy_makes_of_the_same_formula(pair):
    assert Value(mesh_of(RING), "x", pair[0]).at(np.array([[1.25, 0.5]]), 0.75) == approx([pair[1]])


@given(st.floats(-9, 9), st.floats(-9, 9))
def test_loads_add(first, second):
    def tip(*pressures):
        return np.array(loaded(lambda m: [m.pressure("inner", p) for p in pressures]).displacement(2, 1))

    assert tip(20, first, second) == approx((20 + first + second) * tip(1))
