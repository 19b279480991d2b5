"""The temperature at one time, as an analysis of heat hands it to a model."""

from dataclasses import dataclass

import numpy as np

from axifem.physics._space import Space


@dataclass(frozen=True, eq=False)
class Temperatures:
    space: Space
    values: np.ndarray  # at the local nodes
    time: float


class HasTemperatures:
    """What a model needs to know of a field."""

    _temperatures: Temperatures


def temperatures_of(field: HasTemperatures) -> Temperatures:
    return field._temperatures  # noqa: SLF001
