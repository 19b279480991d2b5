"""Fields at several times, which are interpolated linearly between them."""

import bisect
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence

from axifem.physics.heat._temperatures import HasTemperatures, Temperatures, temperatures_of
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import anywhere


class History:
    """``first`` is the earliest field, and ``end`` the time of the last. One field alone holds at every time."""

    first: Temperatures
    end: float

    def at(self, t: float) -> Temperatures:
        """Collective."""
        return self.first if self.end == self.first.time else self._within(self.covered(t))

    def covered(self, t: float) -> float:
        """``t`` without the round-off that may put it beyond an end."""
        began, slack = self.first.time, 1e-9 * max(abs(self.first.time), abs(self.end))
        if began < self.end and not began - slack <= t <= self.end + slack:
            raise AxifemError(
                f"The fields of temperature run from t = {began:g} to {self.end:g}, so there is none at t = {t:g}. "
                "Choose times within them, or solve the heat for longer."
            )
        return min(max(t, began), self.end)

    def _within(self, t: float) -> Temperatures:
        raise NotImplementedError


class Listed(History):
    def __init__(self, fields: Sequence[object]) -> None:
        if not fields:
            raise AxifemError("There are no fields. A run can be read only once: start another, or keep a list.")
        self._all = list(_checked(fields))
        self._times = [each.time for each in self._all]
        self.first, self.end = self._all[0], self._times[-1]

    def _within(self, t: float) -> Temperatures:
        after = max(bisect.bisect_left(self._times, t), 1)
        return _between(self._all[after - 1], self._all[after], t)


class Streamed(History):
    """For a history too long to keep. ``run`` starts it, and is called again only if an earlier time is wanted.

    It holds two fields, and the temperatures that it has given for as long as someone else holds them.
    """

    def __init__(self, run: Callable[[], Iterable[HasTemperatures]], end: float) -> None:
        self._run, self.end = run, end
        self._given: weakref.WeakValueDictionary[float, Temperatures] = weakref.WeakValueDictionary()
        self._begin()

    def _begin(self) -> None:
        self._rest = _checked(self._run())
        self.first = self._before = self._after = next(self._rest)

    def _within(self, t: float) -> Temperatures:
        known = self._given.get(t)
        if not anywhere(known is None) and known is not None:  # ranks may collect garbage at different times
            return known
        if t < self._before.time:
            self._begin()
        while self._after.time < t - 1e-9 * (self._after.time - self._before.time):
            if (following := next(self._rest, None)) is None:
                raise AxifemError(f"The fields of temperature end at t = {self._after.time:g}, before {t:g}.")
            self._before, self._after = self._after, following
        return self._given.setdefault(t, _between(self._before, self._after, t))


def _between(before: Temperatures, after: Temperatures, t: float) -> Temperatures:
    if t >= after.time:
        return after
    share = (t - before.time) / (after.time - before.time)
    return Temperatures(after.space, before.values + share * (after.values - before.values), t)


def _checked(fields: Iterable[object]) -> Iterator[Temperatures]:
    last = None
    for field in fields:
        if not isinstance(field, HasTemperatures):
            raise AxifemError(f"A list of temperatures must hold fields from steady or unsteady, not {field!r}.")
        now = temperatures_of(field)
        if last and now.space is not last.space:
            raise AxifemError("The fields of one list must share a section and a degree.")
        if last and now.time <= last.time:
            raise AxifemError(
                f"The times of the fields must increase, but t = {now.time:g} follows {last.time:g}. Where a run goes "
                "on from another, leave out its first field; for steady fields, give steady a time=."
            )
        yield (last := now)
