"""Acting once for all ranks, without the cost of starting MPI where there is only one."""

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING

from axifem.runtime._launcher import launched_ranks

if TYPE_CHECKING:
    from mpi4py import MPI


def world() -> "MPI.Intracomm | None":
    """MPI's communicator if there are several ranks, else None."""
    if launched_ranks() == 1 and "axifem.runtime._ranks" not in sys.modules:
        return None
    from axifem.runtime._ranks import comm

    return comm if comm.size > 1 else None


def is_root() -> bool:
    return (comm := world()) is None or comm.rank == 0


def once[T](work: Callable[[], T]) -> T:
    """Do ``work`` on rank 0, and give its result, or its error, to every rank."""
    if world() is None:
        return work()
    from axifem.runtime._ranks import on_root

    return on_root(work)
