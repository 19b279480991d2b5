"""What a model remembers of each load and support."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from axifem.physics._amplitude import Amplitude
from axifem.physics._value import Value

COMPONENTS = ("r", "z", "theta")

type Point = tuple[float, float]
type Kind = Literal["traction", "pressure", "force", "body_force", "gravity", "spin", "temperature", "fix"]


@dataclass(frozen=True, eq=False)
class Action:
    """A load or a support. ``values`` has the arguments of the call that made it, by keyword."""

    kind: Kind
    name: str  # the call, for messages
    values: dict[str, Value]
    amplitude: Amplitude
    facets: np.ndarray | None = None
    cells: np.ndarray | None = None
    point: Point | None = None
    reference: float | None = None  # of a temperature: what has been subtracted from its rise
    sources: tuple["Action", ...] = ()  # the model's own calls, where this stands for several
    angle: float | None = None  # at which alone a force acts
    forces: Callable[[float], np.ndarray] | None = None  # at the local nodes at a time, where its kind does not tell

    @property
    def in_time(self) -> bool:
        """Whether its values, apart from the amplitude, depend on time."""
        return any(value.in_time for value in self.values.values())

    @property
    def is_zero(self) -> bool:
        return all(value.is_zero for value in self.values.values())

    def frozen(self) -> Self:
        values = {key: value.frozen() for key, value in self.values.items()}
        return replace(self, values=values, amplitude=self.amplitude.frozen())
