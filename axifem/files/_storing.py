"""Between a solution on any number of ranks and a checkpoint."""

import math

import numpy as np

from axifem.algebra._operators import Operators
from axifem.files import _checkpoint
from axifem.physics._element import Basis, element, shapes
from axifem.physics._problem import Problem
from axifem.physics._space import Space
from axifem.results._gather import Gatherer
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import anywhere, comm, on_root, together


def store(gatherer: Gatherer, solution: Solution, path: PathLike) -> None:
    store_all(gatherer, [solution], path, None)


def store_all(gatherer: Gatherer, solutions: list[Solution], path: PathLike, terms: _checkpoint.Terms | None) -> None:
    solution = solutions[0]
    problem, space = solution.problem, solution.problem.space
    gathered = gatherer.nodes(space.points, *(each.nodal(i) for each in solutions for i in range(len(solution.motion))))

    def write() -> None:
        assert gathered is not None
        frequency = math.nan if solution.frequency is None else solution.frequency
        facts = solution.kind, solution.time, frequency, problem.wavenumber, space.degree, space.basis.points
        _checkpoint.write(
            _checkpoint.Checkpoint(*facts, gatherer.cell_nodes, gathered[0], np.array(gathered[1:]), terms), path
        )

    on_root(write)


def stored_time(path: PathLike) -> float:
    return on_root(lambda: _checkpoint.read(path).time)


def restore(path: PathLike, operators: Operators) -> Solution:
    stored, motion = loaded(path, operators.problem, summed=False)
    return as_solution(stored, motion, operators)


def loaded(path: PathLike, problem: Problem, *, summed: bool) -> tuple[_checkpoint.Checkpoint, list[np.ndarray]]:
    """What the file tells, and its motion at this rank's nodes."""
    space = problem.space
    if any("E" in part.tables or (part.tables and problem.heating) for part in problem.parts):
        raise AxifemError("A checkpoint cannot be read into a model with a table of E or expansion. Solve it again.")
    originals = comm.gather(np.asarray(space.mesh.dolfinx.topology.original_cell_index, dtype=np.int64))
    shares = None
    with together():
        if originals is not None:
            whole = _checkpoint.read(path)
            if whole.terms is not None and not summed:
                raise AxifemError(f'{path} has a sum of wavenumbers, and the model only one. Use wavenumber="all".')
            for name, needed in (("degree", space.degree), ("wavenumber", problem.wavenumber))[: 1 if summed else 2]:
                if (given := getattr(whole, name)) != needed:
                    raise AxifemError(f"{path} has {name} {given}, and the model {needed}. Use {name}={given}.")
            if len(whole.cells) != sum(map(len, originals)):
                raise _other_mesh(path)
            own = [whole.cells[cells] for cells in originals]
            shares = [whole._replace(cells=n, points=whole.points[n], motion=whole.motion[:, n]) for n in own]
    stored = comm.scatter(shares)
    for part in problem.parts if stored.kind != "static" else ():
        part.need("density", f"A {stored.kind} state")
    basis = _basis(space, stored.reference, path)
    if anywhere(np.abs(space.cell_points(basis.points) - stored.points).max(initial=0) > 1e-9 * space.mesh.size):
        raise _other_mesh(path)
    return stored, [space.from_cells(shapes(basis, space.basis.points) @ values) for values in stored.motion]


def as_solution(stored: _checkpoint.Checkpoint, motion: list[np.ndarray], operators: Operators) -> Solution:
    problem = operators.problem
    return Solution(
        stored.kind,
        operators,
        tuple({block: block.share(values) for block in operators.blocks} for values in motion),
        np.zeros(len(problem.loads)) if stored.kind == "mode" else problem.factors(stored.time),
        stored.time,
        None if math.isnan(stored.frequency) else stored.frequency,
    )


def _basis(space: Space, reference: np.ndarray, path: PathLike) -> Basis:
    """The element that was stored: the model's own, or its twin with or without bubbles."""
    cell = space.mesh.dolfinx.basix_cell()
    for bubbles in (False, True) if cell.name == "triangle" and space.degree > 1 else (False,):
        basis = element(cell, space.degree, bubbles).basix_element
        if basis.points.shape == reference.shape and np.allclose(basis.points, reference):
            return basis
    raise _other_mesh(path)


def _other_mesh(path: PathLike) -> AxifemError:
    return AxifemError(
        f"{path} was written on another mesh. Read it with a model on the same section, with the same cells."
    )
