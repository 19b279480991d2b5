"""What an analysis that can be resumed takes from its folder."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from axifem.case._case import Case
from axifem.run._study import Result


class Restored(NamedTuple):
    last: Result
    main: Result  # as the collector had it
    rest: Callable[[int], Iterator[Result]]  # so many states after the last


def depends_on_its_path(case: Case) -> bool:
    """No checkpoint holds the slip of a contact, or the length of a bolt."""
    return bool(case.tables.keys() & {"contact", "bolts"})
