"""Telling someone at a terminal how far a long run has come."""

import contextlib
import datetime
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from axifem.runtime._ranks import comm

_PAUSE = 5.0  # seconds between lines
_muted: list[bool] = []


class Progress:
    """Writes whole lines, which do not tangle with what the user's own loop prints."""

    def __init__(self, count: int, unit: str) -> None:
        self._count, self._unit = count, unit
        self._shown = comm.rank == 0 and not _muted and _at_terminal()
        self._began = self._last = time.monotonic()

    def reached(self, done: int) -> None:
        if self._shown and done < self._count and (now := time.monotonic()) - self._last >= _PAUSE:
            left = datetime.timedelta(seconds=round((now - self._began) * (self._count - done) / done))
            print(f"{self._unit} {done} of {self._count} ({done / self._count:.0%}), {left} left", file=sys.stderr)
            self._last = now


@contextlib.contextmanager
def unreported() -> Iterator[None]:
    """Runs that begin in the block are parts of a larger one, and tell nothing."""
    _muted.append(True)
    try:
        yield
    finally:
        _muted.pop()


def _at_terminal() -> bool:
    """Whether the error stream reaches a terminal, directly or through MPICH's launcher."""
    if sys.stderr is None or sys.stderr.isatty():
        return sys.stderr is not None
    with contextlib.suppress(OSError, ValueError):
        proxy = Path(f"/proc/{os.getppid()}")
        if sys.stderr is sys.__stderr__ and (proxy / "comm").read_text().startswith("hydra"):
            launcher = (proxy / "stat").read_text().rpartition(")")[2].split()[1]
            return os.readlink(f"/proc/{launcher}/fd/2").startswith(("/dev/pts/", "/dev/tty"))
    return False
