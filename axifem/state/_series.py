"""Many states in one file: a time series for ParaView, or an animation."""

from collections.abc import Iterable, Iterator
from typing import Self

from axifem.files._paraview_series import Series
from axifem.pictures._request import MOVING, check_path, check_revolve, check_scale
from axifem.pictures._thinning import thinned
from axifem.results._fields import Fields
from axifem.results._quantities import check_field
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._files import PathLike, with_suffix
from axifem.runtime._ranks import on_root
from axifem.state._field import Field, arrays_of
from axifem.state._state import State, fields_of


class Recorder:
    """Writes a series for ParaView: NAME.pvd, and a file for each state in the folder NAME. It opens after any stop.

    Args:
        path: NAME.pvd.
        resume: A time, up to which an earlier series is kept and then added to.

    >>> with ax.Recorder("run.pvd") as series:
    ...     series.write(state)
    """

    def __init__(self, path: PathLike, *, resume: float | None = None) -> None:
        self._series = Series(with_suffix(path, ".pvd"), None if resume is None else number("resume", resume))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Nothing is left to do: the series is whole after each state."""

    def write(self, state: State | Field) -> None:
        """Add a state, under its time or its frequency.

        Args:
            state: Any state, or a field of temperature.

        >>> with ax.Recorder("run.pvd") as series:
        ...     series.write(state)
        """
        fields = _arrays(_checked(state))
        on_root(lambda: self._series.add(fields))


def animate(
    states: Iterable[State | Field] | State | Field,
    field: str,
    path: PathLike,
    *,
    scale: float | str = "auto",
    revolve: bool = False,
) -> None:
    """Write a GIF of at most 100 evenly spaced states. A single mode or harmonic state runs through one cycle.

    Args:
        states: A run, a list of states, or one state. Fields of temperature serve as states.
        field: As for ``state.plot``.
        path: A .gif file.
        scale: The factor on the displacement: 1 for the true shape, 0 for none, or "auto".
        revolve: Whether to draw the body in 3D, with a quarter cut away.

    >>> ax.animate(ax.transient(model, dt=1e-4, steps=2, start=state), "u_r", "ring.gif")
    """
    check_field(field)
    check_path(path, MOVING)
    check_scale(scale)
    check_revolve(revolve)
    frames = [_arrays(state) for state in thinned(_each(states))]

    def draw() -> None:
        from axifem.pictures._draw import animate

        animate(
            frames, field, path, scale=0 if any(each.flux is not None for each in frames) else scale, revolve=revolve
        )

    on_root(draw)


def _arrays(state: State | Field) -> Fields:
    return arrays_of(state) if isinstance(state, Field) else fields_of(state)


def _each(states: Iterable[State | Field] | State | Field) -> Iterator[State | Field]:
    return map(_checked, states if isinstance(states, Iterable) else [states])


def _checked(state: object) -> State | Field:
    if not isinstance(state, State | Field):
        raise AxifemError(f"Give a state from an analysis, not {state!r}.")
    return state
