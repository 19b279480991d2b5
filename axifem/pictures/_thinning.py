"""Keeping an evenly spaced few of a stream of unknown length."""

from collections.abc import Iterable

from axifem.runtime._errors import whole


def thinned[T](items: Iterable[T], most: int = 100) -> list[T]:
    """Every item, or every 2nd, 4th, 8th ... from the first: the densest choice that keeps ``most`` or fewer.

    ``items`` is read once, and no more than ``most`` of them are kept at any time.
    """
    most = whole("most", most, at_least=1)
    kept: list[T] = []
    stride = 1
    for index, item in enumerate(items):
        if index % stride == 0 and len(kept) == most:
            del kept[1::2]
            stride *= 2
        if index % stride == 0:
            kept.append(item)
    return kept
