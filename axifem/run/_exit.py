"""How a command ends: its exit status and its last message, on any number of ranks."""

import sys
import time
import traceback
from collections.abc import Callable

from axifem.case._advice import in_case_terms
from axifem.report._terminal import say
from axifem.runtime._errors import AxifemError
from axifem.runtime._root import world

_PATIENCE = 5.0  # seconds that a failed rank waits for the others to fail too


def status_of(command: Callable[[], object]) -> int:
    """Run a command: 0 if it succeeds, 2 for a mistake in its input, 1 for anything else."""
    farewell = None if (comm := world()) is None else comm.Dup()
    try:
        command()
        return 0
    except (Exception, KeyboardInterrupt) as error:
        status, message = _verdict(error)
    if farewell is None:
        say(message, error=True, any_rank=True)
        return status
    everyone, deadline = farewell.Ibarrier(), time.monotonic() + _PATIENCE
    while not (shared := everyone.Test()) and time.monotonic() < deadline:
        time.sleep(0.01)
    say(message, error=True, any_rank=not shared)
    if not shared:  # the others wait for this rank in some collective call
        sys.stdout.flush()
        time.sleep(0.2)  # the launcher drops output that it has not yet forwarded
        farewell.Abort(status)
    return status


def _verdict(error: BaseException) -> tuple[int, str]:
    notes = "".join(f"\n{note}" for note in getattr(error, "__notes__", ()))
    match error:
        case AxifemError():
            return 2, f"error: {in_case_terms(str(error))}{notes}"
        case KeyboardInterrupt():
            return 1, f"Stopped.{notes}"
        case OSError(strerror=str(reason)):
            return 1, f"error: {reason}" + (f": {error.filename}" if error.filename else "") + notes
        case MemoryError():
            return 1, f"error: Out of memory. Use a coarser mesh or a lower degree.{notes}"
    return 1, "".join(traceback.format_exception(error)).rstrip()
