"""Keeping ranks in step: an error on one of them reaches all, and nothing hangs."""

import contextlib
import os
import sys
import time
import warnings
from collections.abc import Callable, Iterator
from types import TracebackType
from typing import TextIO

import numpy as np
from mpi4py import MPI

from axifem.runtime._errors import AxifemError, AxifemWarning
from axifem.runtime._launcher import launched_ranks
from axifem.runtime._signals import unless_closed

comm = MPI.COMM_WORLD


def echo(*words: object, file: TextIO | None = None) -> None:
    """Print once, however many ranks run.

    Args:
        words: What to print, as for ``print``.
        file: Where to; by default standard output.

    >>> ax.echo("Mass:", 12.5)
    Mass: 12.5
    """
    if comm.rank == 0:
        with unless_closed(file or sys.stdout):
            print(*words, file=file, flush=True)


@contextlib.contextmanager
def alone() -> Iterator[None]:
    """Let each rank work as if it were the only one. What is made in the block must not be used after it.

    Modules hold ``comm`` by name, and DOLFINx and PETSc need a true communicator and no stand-in. So the name is
    bound anew in each module of the package, and on the way out also in those that the block has loaded.
    """

    def bind(new: MPI.Intracomm) -> None:
        old = comm
        for name, module in list(sys.modules.items()):
            if name.startswith("axifem.") and vars(module).get("comm") is old:
                vars(module)["comm"] = new

    shared = comm
    bind(MPI.COMM_SELF if shared.size > 1 else shared)
    try:
        yield
    finally:
        bind(shared)


@contextlib.contextmanager
def together(*, patient: bool = False) -> Iterator[None]:
    """Raise on every rank whatever the block raises on any. The block must make no collective call.

    ``patient`` ranks sleep through a long wait, and so leave their cores to the one that works.
    """
    if comm.size == 1:
        yield
        return
    error = None
    try:
        yield
    except Exception as caught:
        error = caught
    first = np.array([comm.size if error is None else comm.rank], dtype=np.int32)
    if patient:
        request, began = comm.Iallreduce(MPI.IN_PLACE, first, op=MPI.MIN), time.monotonic()
        while not request.Test():
            time.sleep(min((time.monotonic() - began) / 20, 0.01))
    else:
        comm.Allreduce(MPI.IN_PLACE, first, op=MPI.MIN)
    if first[0] < comm.size:
        shared = comm.bcast(_portable(error), root=int(first[0]))
        raise error if error is not None and comm.rank == first[0] else shared


def _portable(error: Exception | None) -> Exception | None:
    """The error in a form that surely survives the trip to another rank."""
    if error is None or isinstance(error, AxifemError) or (isinstance(error, OSError) and error.errno):
        return error
    return RuntimeError(f"Rank {comm.rank} failed with {type(error).__name__}: {error}")


def on_root[T](work: Callable[[], T]) -> T:
    """Do ``work`` on rank 0, and give its result, or its error, to every rank."""
    result = None
    with together(patient=True):
        if comm.rank == 0:
            result = work()
    return comm.bcast(result) if comm.size > 1 else result  # type: ignore[return-value]


def total(values: np.typing.ArrayLike, op: MPI.Op = MPI.SUM) -> np.ndarray:
    """Reduce an array over all ranks."""
    result = np.array(values, order="C")
    comm.Allreduce(MPI.IN_PLACE, result, op=op)
    return result


def largest(values: np.ndarray) -> float:
    """The largest magnitude on any rank."""
    return float(total(np.abs(values).max(initial=0.0), MPI.MAX))


def anywhere(flag: object) -> bool:
    """Whether ``flag`` is true on any rank."""
    return bool(total(int(bool(flag))))


def _refuse_foreign_launcher() -> None:
    if comm.size == 1 and launched_ranks() > 1:
        raise AxifemError(
            f"The launcher started {launched_ranks()} copies that cannot see each other: it belongs to another MPI "
            f"than the {MPI.get_vendor()[0]} that axifem runs on. Use this environment's own launcher, "
            f"{os.path.join(os.path.dirname(sys.executable), 'mpirun')}, or activate the environment first."
        )


def _end_all_ranks_on_error() -> None:
    """Make an uncaught error end the whole job. One that all ranks share is printed once."""
    report, farewell = sys.excepthook, comm.Dup()

    def hook(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        everyone, deadline = farewell.Ibarrier(), time.monotonic() + 2
        while not (shared := everyone.Test()) and time.monotonic() < deadline:
            time.sleep(0.01)
        if not shared or comm.rank == 0 or not issubclass(kind, AxifemError):
            report(kind, error, trace)
        if not shared:
            sys.stdout.flush()
            sys.stderr.flush()
            time.sleep(0.2)  # the launcher drops output that it has not yet forwarded
            comm.Abort(1)

    sys.excepthook = hook


_refuse_foreign_launcher()
if comm.size > 1:
    _end_all_ranks_on_error()
if comm.rank > 0:  # rank 0 speaks for all; appended, so that a user's own filters still hold everywhere
    warnings.filterwarnings("ignore", category=AxifemWarning, append=True)
