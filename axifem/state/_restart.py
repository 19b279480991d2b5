"""A state from a checkpoint."""

from axifem.algebra._operators import Operators
from axifem.files._storing import restore
from axifem.physics._model import Model, as_written, problem_of, summed_in
from axifem.physics.around._given import Wanted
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
    if wanted := summed_in(model):
        return _read_sum(as_path("file", path, named=True), model, wanted)
    operators = Operators(problem_of(model))
    refuse_checkpoint(operators.problem)
    solution = restore(as_path("file", path, named=True), operators)
    return (Mode if solution.kind == "mode" else State)(solution, Reader(operators))


def _read_sum(path: PathLike, model: Model, wanted: Wanted) -> State:
    from axifem.files._storing_sums import restore_sum
    from axifem.results.around._reader import SumReader
    from axifem.state._summed import Summed

    refuse_checkpoint(body := problem_of(as_written(model)))
    summed = restore_sum(path, body, wanted)
    return Summed(summed, SumReader(summed.expansion, body))
