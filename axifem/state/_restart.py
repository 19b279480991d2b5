"""A state from a checkpoint."""

from axifem.algebra._operators import Operators
from axifem.files._storing import restore
from axifem.physics._model import Model, problem_of
from axifem.results._reader import Reader
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, as_path
from axifem.state._assembled import refuse_checkpoint
from axifem.state._mode import Mode
from axifem.state._state import State


def read_checkpoint(path: PathLike, model: Model) -> State:
    """The state that ``state.checkpoint`` stored, on any number of ranks. Give it to ``transient`` as ``start``.

    Args:
        path: The file.
        model: A model with the same mesh, degree and wavenumber.

    >>> state.checkpoint("tube.npz")
    >>> released = ax.transient(model, dt=1e-4, steps=5, start=ax.read_checkpoint("tube.npz", model))
    """
    if not isinstance(model, Model):
        raise AxifemError(f"read_checkpoint takes a path and then a Model, not {model!r}.")
    operators = Operators(problem_of(model))
    refuse_checkpoint(operators.problem)
    solution = restore(as_path("file", path, named=True), operators)
    return (Mode if solution.kind == "mode" else State)(solution, Reader(operators))
