"""Holding back Ctrl-C, a hang-up or a scheduler's request to stop, until a step is whole."""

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
        if received and comm.size == 1 and number != signal.SIGHUP:  # a closing terminal sends two
            raise KeyboardInterrupt
        received.append(number)

    numbers = [signal.SIGINT, signal.SIGTERM] + [signal.SIGHUP] * (signal.getsignal(signal.SIGHUP) != signal.SIG_IGN)
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    before = {number: signal.signal(number, note) for number in numbers}
    try:
        yield received
    finally:
        for number, handler in before.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)
