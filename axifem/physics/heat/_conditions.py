"""What a model of heat remembers of each call, and the law of a surface."""

from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, Self

import numpy as np
from ufl.classes import Expr

from axifem.physics.heat._entry import Entry
from axifem.runtime._dimensions import System
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import together

type Kind = Literal["fix", "convection", "flux", "source", "radiation"]

SURFACE = ("q", "h", "emissivity", "ambient")  # the arguments of ``inflow`` that a condition gives
_STEFAN_BOLTZMANN = 5.670374419e-8  # W/(m² K⁴)


class Scale(NamedTuple):
    """What radiation needs to know of the units."""

    zero: float = -np.inf  # absolute zero
    sigma: float = 0.0

    @classmethod
    def of(cls, system: System) -> Self:
        return cls(-system.zero / system.degree, _STEFAN_BOLTZMANN * system.degree**4 * system.length / system.force)

    @property
    def numbers(self) -> tuple[float, float]:
        """The last arguments of ``inflow`` and ``film``."""
        return (self.zero, self.sigma) if self.sigma else (0.0, 0.0)


def inflow(temperature: Expr, q: Expr, h: Expr, emissivity: Expr, ambient: Expr, zero: Expr, sigma: Expr) -> Expr:
    """The heat that enters a unit of surface, in UFL or numpy. It falls with temperature even below absolute zero."""
    absolute = temperature - zero
    radiated = sigma * emissivity * ((ambient - zero) ** 4 - abs(absolute) ** 3 * absolute)
    return q + h * (ambient - temperature) + radiated


def film(temperature: Expr, h: Expr, emissivity: Expr, zero: Expr, sigma: Expr) -> Expr:
    """−∂ inflow/∂T."""
    return h + 4 * sigma * emissivity * abs(temperature - zero) ** 3


@dataclass(frozen=True, eq=False)
class Condition:
    """``entries`` has the arguments of the call that made it, by keyword."""

    kind: Kind
    name: str  # the call, for messages
    entries: dict[str, Entry]
    where: np.ndarray  # the cells of a source, or else facets

    @property
    def varies(self) -> bool:
        return any(entry.varies for entry in self.entries.values())

    def frozen(self) -> Self:
        return replace(self, entries={key: entry.frozen() for key, entry in self.entries.items()})

    def at(self, points: np.ndarray, t: float | np.ndarray) -> list[np.ndarray | float]:
        """The values of ``SURFACE``."""
        return [self.entries[key].at(points, t) if key in self.entries else 0.0 for key in SURFACE]

    def check(self, points: np.ndarray, t: float, scale: Scale) -> None:
        """Refuse values that make no sense."""
        cold = (
            scale.zero - 1e-9,
            np.inf,
            f"That is below absolute zero, {scale.zero:.5g}. Check the sign and the units.",
        )
        bounds = {
            "h": (0, np.inf, "It cannot be negative: heat enters where ambient is the hotter."),
            "emissivity": (0, 1, "It must lie between 0 and 1."),
            "q": (-np.inf, np.inf, ""),
        }
        with together():
            for key, entry in self.entries.items():
                values, (low, high, cure) = entry.at(points, t), bounds.get(key, cold)
                if (bad := ~(np.isfinite(values) & (low <= values) & (values <= high))).any():
                    value, (r, z) = values[bad][0], points[bad][0]
                    place = f" at (r, z) = ({r:g}, {z:g})" * entry.value.in_space + f" at t = {t:g}" * entry.varies
                    cure = cure if np.isfinite(value) else "Look for a division by zero, or an overflow."
                    raise AxifemError(f"{entry.name} is {value:g}{place}. {cure}")
