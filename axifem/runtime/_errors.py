"""The error and the warning that users see, and the checks of plain arguments that raise them."""

import difflib
import math
import numbers
import os
import warnings
from collections.abc import Iterable


class AxifemError(Exception):
    """A mistake that the user can mend. It is raised on every rank, and its message gives the cure."""


class AxifemWarning(UserWarning):
    """A result that may not mean what the user expects."""


def warn(message: str) -> None:
    """Warn, pointing at the user's own line."""
    warnings.warn(message, AxifemWarning, skip_file_prefixes=(os.path.dirname(os.path.dirname(__file__)) + os.sep,))


def number(name: str, value: object, *, above: float | None = None, at_least: float | None = None) -> float:
    """Return ``value`` as a finite float within the given bound."""
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise AxifemError(f"{name} must be a real number, not {value!r}.")
    try:
        result = float(value)
    except OverflowError:
        result = math.inf
    if not math.isfinite(result):
        raise AxifemError(f"{name} must be finite, not {result}. Check the arithmetic that gave it.")
    if above is not None and result <= above:
        bound = "positive" if above == 0 else f"greater than {above:g}"
        raise AxifemError(f"{name} must be {bound}, not {result:g}.")
    if at_least is not None and result < at_least:
        raise AxifemError(f"{name} must be {at_least:g} or more, not {result:g}.")
    return result


def whole(name: str, value: object, *, at_least: int, at_most: int | None = None) -> int:
    """Return ``value`` as an int within the given bounds."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise AxifemError(f"{name} must be a whole number, not {value!r}.")
    result = int(value)
    if result < at_least or (at_most is not None and result > at_most):
        bounds = f"{at_least} or more" if at_most is None else f"from {at_least} to {at_most}"
        raise AxifemError(f"{name} must be {bounds}, not {result}.")
    return result


def pair(name: str, value: object) -> tuple[float, float]:
    """Return ``value`` as two finite floats."""
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else []
    if len(items) != 2:
        raise AxifemError(f"{name} must be a pair of numbers, such as (1.0, 2.0), not {value!r}.")
    return number(name, items[0]), number(name, items[1])


def unknown(kind: str, name: object, known: Iterable[str]) -> AxifemError:
    """The error for a name that is not among ``known``, with the nearest one that is."""
    names = list(known)
    folded = {word.casefold(): word for word in names}
    close = difflib.get_close_matches(str(name).casefold(), folded, n=1)
    hint = f" Did you mean {folded[close[0]]!r}?" if close else ""
    choices = f" Choose from {', '.join(map(repr, names))}." if names else ""
    return AxifemError(f"There is no {kind} {name!r}.{hint}{choices}")
