"""Every solver gives the same answer, and users choose among them with PETSc's options."""

import contextlib
import gc
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpi4py import MPI
from pytest import approx

import axifem as ax
from axifem.algebra._chosen import Chosen
from axifem.algebra._counting import Counter
from axifem.algebra._distributed import Distributed, Redundant
from axifem.algebra._operators import Operators
from axifem.algebra._solvers import factorise
from axifem.algebra._substructures import Substructures
from axifem.physics._model import problem_of
from axifem.runtime._ranks import comm, total
from axifem.state._state import solution_of


@contextlib.contextmanager
def options(**given):
    from petsc4py import PETSc

    database = PETSc.Options("axifem_")
    for key, value in given.items():
        database[key] = value
    try:
        yield
    finally:
        for key in given:
            del database[key]


def tube(cells=(4, 3), cell="quadrilateral", n=0, inner=1.0):
    section = ax.rectangle(r=(inner, 2), z=(0, 0.5), cells=cells, cell=cell)
    model = ax.Model(section, ax.Material(nu=0.3, density=1), wavenumber=n)
    model.fix("bottom")
    return model


SOLVERS = [partial(Substructures, both_halves=both) for both in (False, True)]
SOLVERS += [partial(solver, definite=True) for solver in (Distributed, Redundant)]


@pytest.mark.parametrize("solver", SOLVERS)
@given(
    cells=st.tuples(st.integers(1, 9), st.integers(1, 9)),
    cell=st.sampled_from(["quadrilateral", "triangle"]),
    n=st.integers(0, 1),
    scale=st.sampled_from([1e-40, 1.0, 1e40]),
)
def test_a_solver_undoes_a_product(solver, cells, cell, n, scale):
    for block in Operators(problem_of(tube(cells, cell, n, inner=0))).blocks:
        data = block.constraints.restrict(block.combined(k=scale, m=scale))
        expected = np.random.default_rng(comm.rank).normal(size=block.problem.space.owned * block.width)
        found = block.vector()
        solver(block.pattern, data).solve(block.vector(block.times(block.pattern.matrix(data), expected)), found)
        assert total(np.abs(found.array_r - expected).sum()) < 1e-7


@given(cells=st.tuples(st.integers(1, 5), st.integers(1, 5)), n=st.integers(0, 1))
def test_the_mass_acts_as_petscs_matrix_of_blocks_does(cells, n):
    for block in Operators(problem_of(tube(cells, n=n))).blocks:
        x = np.random.default_rng(comm.rank).normal(size=block.problem.space.owned * block.width)
        expected = block.times(block.pattern.matrix(block.combined(m=1)), x)
        assert block.times("mass", x) == approx(expected, abs=1e-14)


@pytest.mark.parametrize("cell", ["quadrilateral", "triangle"])
def test_the_factor_is_as_sparse_as_nested_dissection_makes_it(cell):
    """George (1973) bounds its entries by 31/4 n² log₂ n, for n × n nodes. A band would have about 2 n³."""
    block = Operators(problem_of(tube((30, 30), cell))).blocks[1]
    solver = Substructures(block.pattern, block.constraints.restrict(block.combined(k=1)))
    assert total(solver._factor.getInfo()["nz_used"]) < 31 / 4 * 61**2 * np.log2(61)


def test_the_choice_follows_the_matrix_and_the_options():
    block = Operators(problem_of(tube((40, 40)))).blocks[0]
    data = block.constraints.restrict(block.combined(k=1))
    assert type(factorise(block.pattern, data, solves=1, definite=False)) is Distributed
    assert type(factorise(block.pattern, data, solves=1000)) is Substructures
    with options(pc_factor_mat_solver_type="mumps"):
        assert type(factorise(block.pattern, data, solves=1000)) is Chosen


def answers():
    model = tube((8, 4))
    frequencies = [mode.frequency for mode in ax.modal(model, count=3)]
    model.traction("inner", r=1, theta=1)
    states = [ax.static(model), list(ax.transient(model, dt=0.1, steps=30))[-1]]
    model.damping(mass=0.1)
    states += ax.harmonic(model, [0.05, 0.1])
    return np.concatenate([frequencies, *(state.displacement(1.2, 0.4) for state in states)])


@pytest.mark.parametrize(
    "chosen",
    [
        {"pc_type": "lu"},
        {"pc_type": "jacobi", "ksp_gmres_restart": 1000},
    ],
)
def test_petscs_distributed_solvers_give_the_same_answers(chosen):
    expected = answers()
    with options(**chosen):
        assert answers() == approx(expected, rel=1e-7)


def test_the_path_of_large_runs_gives_the_same_answers(monkeypatch):
    expected, made = answers(), []
    for limit in ("_solvers._SMALL", "_distributed._DISSECTED"):
        monkeypatch.setattr(f"axifem.algebra.{limit}", 0)
    monkeypatch.setattr("axifem.algebra._solvers._quickest", lambda *_, **__: "mumps")
    solve = Distributed.solve
    monkeypatch.setattr(Distributed, "solve", lambda self, b, x: (made.append(self._mumps), solve(self, b, x)))
    assert answers() == approx(expected, rel=1e-7)
    assert len(made) > 60
    assert {factor.getMumpsInfog(32) for factor in made} == {2 if comm.size > 1 else 1}  # 2: ordered in parallel
    assert {factor.comm.size for factor in made} == {comm.size}


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"pc_type": "jacobi", "ksp_max_it": 2}, "did not converge"),
        ({"pc_type": "jacobi", "ksp_type": "preonly"}, "gives a wrong answer"),
        ({"pc_type": "nonsense"}, "cannot use the options"),
    ],
)
def test_options_that_cannot_solve_are_an_error(chosen, message):
    model = tube()
    model.pressure("inner", 1)
    with options(**chosen), pytest.raises(ax.AxifemError, match=message):
        ax.static(model)


def test_a_block_that_nothing_excites_is_never_assembled():
    model = tube()
    model.force("top", torque=1)
    *_, last = ax.transient(model, dt=0.1, steps=2)
    in_plane, torsion = solution_of(last).operators.blocks
    assert ("pattern" in vars(in_plane), "pattern" in vars(torsion)) == (False, True)


@pytest.mark.parametrize(
    "chosen", [{"pc_type": "cholesky"}, {"pc_type": "icc"}, {"ksp_type": "cg", "pc_type": "jacobi"}]
)
def test_a_chosen_solver_serves_a_body_of_a_micrometre(chosen):
    """A step pressure sends a wave down a rod, behind which the end moves at p / ρc."""
    if chosen["pc_type"] == "icc":
        chosen = {"pc_type": "bjacobi", "sub_pc_type": "icc"}
    model = ax.Model(ax.rectangle(r=(0, 1e-7), z=(0, 1e-6), cells=(1, 40)), ax.Material(E=2e11, nu=0, density=8e3))
    model.pressure("top", 1e6)
    with options(**chosen):
        *_, last = ax.transient(model, dt=2e-12, steps=50)
    assert last.displacement(0, 1e-6).z == approx(-1e6 / (8e3 * 5e3) * 1e-10, rel=0.01)


def test_a_solver_that_only_claims_to_have_converged_is_caught():
    model = tube()
    model.pressure("inner", 1)
    with (
        options(pc_type="jacobi", ksp_convergence_test="skip", ksp_max_it=2),
        pytest.raises(ax.AxifemError, match="balance"),
    ):
        ax.static(model)
    with options(pc_type="jacobi", ksp_rtol=1e-2), pytest.warns(ax.AxifemWarning, match="ksp_rtol"):
        ax.static(model)


def test_the_search_for_modes_survives_the_users_solver():
    model = tube((12, 6))
    expected = [mode.frequency for mode in ax.modal(model, count=3, near=1.0)]
    with options(ksp_type="cg", pc_type="jacobi"), pytest.warns(ax.AxifemWarning, match="indefinite"):
        assert [mode.frequency for mode in ax.modal(model, count=3, near=1.0)] == approx(expected)
    with options(pc_type="jacobi", ksp_max_it=2), pytest.raises(ax.AxifemError, match="did not converge"):
        ax.modal(model, count=3)


def test_the_count_of_pivots_is_that_of_the_modes_of_a_dense_solver():
    model = tube((3, 2), n=1, inner=0)
    (block,) = Operators(problem_of(model)).blocks
    omegas, counter = [2 * np.pi * mode.frequency for mode in ax.modal(model, count=block.unknowns)], Counter(block)
    assert [counter.below((omegas[i] + omegas[i - 1]) / 2) for i in (1, 20, 50)] == [1, 20, 50]
    assert 1 <= counter.highest_above(omegas[3]) / omegas[-1] <= 1 + 1e-4
    assert counter.highest_above(1.0001 * omegas[-1]) is None


def test_kept_states_hold_no_communicator():
    def spare():
        made = []
        with contextlib.suppress(MPI.Exception):
            while len(made) < 5000:
                made.append(MPI.COMM_SELF.Dup())
        return len([each.Free() for each in made])

    def solved():
        state = ax.static(model)
        return state, state.stress(1.5, 0.2), state.reaction("bottom"), state.energy, state.u, ax.modal(tube_, count=1)

    model = tube((2, 1))
    tube_ = ax.Model(model.section, ax.Material(nu=0.45, density=1))
    model.pressure("inner", 1)
    kept = [solved(), solved()]
    gc.collect()
    before = spare()
    kept += [solved() for _ in range(10)]
    assert spare() > before - 10
