"""A Campbell diagram and its modes, as ``campbell`` returns them."""

import functools
import math
from collections.abc import Iterable, Sequence
from typing import NoReturn, overload

import numpy as np

from axifem.algebra.preload._operators import Preloaded
from axifem.algebra.preload._whirl import Waves, Whirl
from axifem.physics._where import Where
from axifem.results._branches import Branch, followed
from axifem.results._preloaded import PreloadedReader, ReactionsOf
from axifem.results._reactions import Reaction
from axifem.results._reader import Reader
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError, number
from axifem.runtime._files import PathLike
from axifem.runtime._ranks import on_root, total
from axifem.state._mode import Mode

MAX_ORDER, MAX_ORDERS = 1000, 20


class WhirlMode(Mode):
    """A wave on a spinning body, at t = 0 and with unit mass. Its ``frequency`` is what a fixed observer sees."""

    def __init__(self, solution: Solution, reader: Reader, whirl: Whirl, speed: float, own: float, seen: float) -> None:
        super().__init__(solution, reader)
        self._whirl, self._speed, self._own, self._seen = whirl, speed, own, seen

    def __repr__(self) -> str:
        way = ", forward" if self.forward else ", backward" if self._seen < 0 else ""
        return f"<Mode at {self.frequency:g} Hz{way}, at {self._speed:g} rad/s>"

    @property
    def forward(self) -> bool:
        """Whether a fixed observer sees it run with the spin. Nothing runs at 0 Hz or for wavenumber 0."""
        return self._solution.problem.wavenumber > 0 and self._seen > 0

    @property
    def rotating_frequency(self) -> float:
        """The frequency that the body feels, in Hz."""
        return abs(self._seen - self._solution.problem.wavenumber * self._speed) / math.tau

    @property
    def error(self) -> NoReturn:  # type: ignore[override]
        """Refused."""
        raise AxifemError(
            "A wave on a spinning body has no estimate of its error. The modes of modal give that at rest."
        )

    def reaction(self, where: Where) -> Reaction:
        """What supports put on the body at t = 0.

        Args:
            where: The name of a held boundary, a list of names, or a held point (r, z).
        """
        residual = self._whirl.forces(self._speed, self._own, self._solution.vectors(0)[self._whirl.block])
        return ReactionsOf(self._solution.operators, residual)(self._solution, where)


class Diagram:
    """The waves of a body at several speeds. It never changes."""

    def __init__(
        self, operators: Preloaded, whirl: Whirl, speeds: list[float], waves: list[Waves], upright: np.ndarray
    ) -> None:
        self._operators, self._whirl, self._speeds, self._waves = operators, whirl, speeds, waves
        self._upright = total(whirl.basis @ upright)  # a shape's sign is that of its product with this
        self._critical: dict[float, list[float]] = {}

    def __repr__(self) -> str:
        return f"<Campbell diagram of {len(self._speeds)} speeds, up to {max(self._speeds):g} rad/s>"

    @property
    def speeds(self) -> list[float]:
        """In rad/s, as they were given."""
        return list(self._speeds)

    @property
    def modes(self) -> Sequence[list[WhirlMode]]:
        """For each speed, a list of the modes from low to high. Their shapes are made when that list is read."""
        return _Modes(self)

    def critical_speeds(self, order: float = 1) -> list[float]:
        """The speeds in rad/s, from 0 to the diagram's highest, at which any wave meets a multiple of the speed.

        They are solved for, so they depend neither on the steps between the speeds nor on ``count``.

        Args:
            order: What a fixed observer sees, in turns of the body: 1 for unbalance, −1 for backward whirl, and 0 for
                a wave that stands still. It is positive for forward waves.
        """
        order = _checked(order)
        order = order if self._operators.problem.wavenumber else abs(order)
        if order not in self._critical:
            top = max(self._speeds)
            self._critical[order] = self._whirl.critical(order, top) if top else []
        return list(self._critical[order])

    def plot(self, path: PathLike, *, orders: Iterable[float] = (1,)) -> None:
        """Draw the frequencies against rpm, with the lines of the engine orders and the critical speeds on them.

        Args:
            path: A .png, .jpg or .svg file.
            orders: Up to 20 multiples of the speed.
        """
        if len(set(self._speeds)) < 2:
            raise AxifemError("A diagram needs at least two speeds to be drawn. Give campbell more, such as 50.")
        many = isinstance(orders, Iterable) and not isinstance(orders, str)
        lines = sorted({abs(_checked(order)) for order in (orders if many else [orders])} - {0.0})  # type: ignore[list-item]
        if len(lines) > MAX_ORDERS:
            raise AxifemError(f"A diagram can show {MAX_ORDERS} orders, not {len(lines)}. Choose fewer.")
        branches, n = branches_of(self), self._operators.problem.wavenumber
        marked = [*lines, *(-order for order in lines if n), *([0.0] if n > 1 else [])]
        critical = [(speed, order) for order in marked for speed in self.critical_speeds(order)]

        def draw() -> None:
            from axifem.pictures._campbell import draw_diagram

            draw_diagram(path, branches, n, lines, critical)

        on_root(draw)

    @functools.cached_property
    def _reader(self) -> Reader:
        return PreloadedReader(self._operators)

    def _modes_at(self, index: int) -> list[WhirlMode]:
        speed, waves, whirl, modes = self._speeds[index], self._waves[index], self._whirl, []
        signs = np.where(waves.shapes @ self._upright[: waves.shapes.shape[1]] < 0, -1.0, 1.0)
        shapes = whirl.shape(signs[:, None] * waves.shapes)
        for own, seen, shape in zip(waves.own.tolist(), waves.seen.tolist(), shapes, strict=True):
            solution = Solution(
                "mode", self._operators, ({whirl.block: shape},), np.zeros(0), 0.0, abs(seen) / math.tau
            )
            modes.append(WhirlMode(solution, self._reader, whirl, speed, own, seen))
        return modes


class _Modes(Sequence[list[WhirlMode]]):
    def __init__(self, diagram: Diagram) -> None:
        self._at, self._places = diagram._modes_at, range(len(diagram.speeds))  # noqa: SLF001

    def __len__(self) -> int:
        return len(self._places)

    def __repr__(self) -> str:
        return repr(self[:])

    @overload
    def __getitem__(self, index: int) -> list[WhirlMode]: ...

    @overload
    def __getitem__(self, index: slice) -> list[list[WhirlMode]]: ...

    def __getitem__(self, index: int | slice) -> list[WhirlMode] | list[list[WhirlMode]]:
        return [self._at(i) for i in self._places[index]] if isinstance(index, slice) else self._at(self._places[index])


def branches_of(diagram: Diagram) -> list[Branch]:
    """Each wave, followed by its shape through the speeds at which it is among the modes."""
    return followed(diagram.speeds, diagram._waves)  # noqa: SLF001


def _checked(order: object) -> float:
    if abs(checked := number("order", order)) > MAX_ORDER:
        raise AxifemError(f"An order is a multiple of the speed, from −{MAX_ORDER} to {MAX_ORDER}, not {checked:g}.")
    return checked
