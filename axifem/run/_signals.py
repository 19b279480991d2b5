"""Holding back Ctrl-C, or a scheduler's request to stop, until a step is whole."""

import contextlib
import signal
import threading
from collections.abc import Iterator

from axifem.runtime._ranks import comm


@contextlib.contextmanager
def held_back() -> Iterator[list[int]]:
    """Gives the list of signals that have come. A second one stops at once; under MPI the launcher sees to that."""
    received: list[int] = []

    def note(number: int, frame: object) -> None:
        if received and comm.size == 1:
            raise KeyboardInterrupt
        received.append(number)

    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, note) for number in numbers}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
