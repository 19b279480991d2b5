"""Huge pages for a factor that is swept many times, which spare the processor most look-ups of addresses.

PETSc takes its memory from malloc, which does not ask for them. Linux 6.1 and later can merge the pages afterwards.
"""

import contextlib
import ctypes
from collections.abc import Iterator

_MADV_COLLAPSE = 25
_LARGE = 4 << 20  # bytes


@contextlib.contextmanager
def on_huge_pages() -> Iterator[None]:
    """Advise them for the large pieces of memory that the block takes and keeps. Elsewhere it does nothing."""
    before = _large_pieces()
    yield
    for low, high in _large_pieces() - before:
        ctypes.CDLL(None).madvise(ctypes.c_void_p(low), ctypes.c_size_t(high - low), _MADV_COLLAPSE)


def _large_pieces() -> set[tuple[int, int]]:
    pieces = set()
    with contextlib.suppress(OSError), open("/proc/self/maps") as maps:
        for span, access, _, _, _, *name in map(str.split, maps):
            low, high = (int(end, 16) for end in span.split("-"))
            if access == "rw-p" and name in ([], ["[heap]"]) and high - low >= _LARGE:
                pieces.add((low, high))
    return pieces
