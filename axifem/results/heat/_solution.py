"""The numbers of one field."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from axifem.algebra._conduction import Conduction
from axifem.physics.heat._forms import Levels


class Memory(NamedTuple):
    """What the time scheme needs in order to go on exactly."""

    began: float
    dt: float
    step: int
    before: np.ndarray  # the temperature one step earlier


@dataclass(frozen=True, eq=False)
class HeatSolution:
    conduction: Conduction
    values: np.ndarray  # at the local nodes
    time: float
    steady: bool = False
    levels: Levels = ()  # those of its rate of storage, its own first; a start has none
    memory: Memory | None = None
