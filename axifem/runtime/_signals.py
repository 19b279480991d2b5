"""A closed pipe and a hang-up are no crashes. Imports nothing heavy."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from typing import TextIO

_OPTION = "-no_signal_handler"


def keep_signals_from_petsc() -> None:
    """PETSc would answer these with a crash dump and an abort, even under nohup."""
    if "petsc4py.PETSc" not in sys.modules:
        if _OPTION not in (options := os.environ.get("PETSC_OPTIONS", "")):
            os.environ["PETSC_OPTIONS"] = f"{options} {_OPTION}".strip()
    elif threading.current_thread() is threading.main_thread():
        for number in (signal.SIGPIPE, signal.SIGHUP, signal.SIGQUIT, signal.SIGTERM):
            if (handler := signal.getsignal(number)) is not None:  # what Python set, and PETSc has replaced
                signal.signal(number, handler)


@contextlib.contextmanager
def unless_closed(stream: TextIO) -> Iterator[None]:
    """Write to a stream, and drop all output to it once nobody reads it. A closed pipe must not end a run."""
    try:
        yield
    except BrokenPipeError:
        with contextlib.suppress(OSError, ValueError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())  # or the flush at exit fails too
