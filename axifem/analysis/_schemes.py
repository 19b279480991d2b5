"""The parameters of the time-stepping schemes."""

from dataclasses import dataclass
from typing import NamedTuple

from axifem.runtime._errors import AxifemError, number, unknown


class Weights(NamedTuple):
    beta: float
    gamma: float
    alpha_m: float = 0.0
    alpha_f: float = 0.0


@dataclass(frozen=True)
class Newmark:
    """Newmark's scheme: u' = u + dt v + dt² ((½ − β) a + β a'),  v' = v + dt ((1 − γ) a + γ a').

    Args:
        beta: β. The default keeps the energy, at any dt. 0 gives central differences, which need a short step.
        gamma: γ, at least ½. A larger one damps, and is of first order.
        support_rates: On a moving support, v and a are the derivatives of its motion with "exact". With "update" they
            are what the two formulas give, as in oomph-lib.

    >>> run = ax.transient(model, dt=1e-6, steps=10, scheme=ax.Newmark(beta=0))
    """

    beta: float = 0.25
    gamma: float = 0.5
    support_rates: str = "exact"

    def __post_init__(self) -> None:
        number("beta", self.beta, at_least=0)
        if number("gamma", self.gamma) < 0.5:
            raise AxifemError(f"gamma = {self.gamma:g} makes every vibration grow, at any dt. Use 0.5 or more.")
        if self.support_rates not in ("exact", "update"):
            raise unknown("rule for support_rates", self.support_rates, ("exact", "update"))


@dataclass(frozen=True)
class GeneralizedAlpha:
    """Chung and Hulbert's scheme, which is of second order and stable at any dt.

    Args:
        rho_inf: A vibration far too fast for the step shrinks by this factor in each: 1 keeps it, and 0 removes it.

    >>> run = ax.transient(model, dt=1e-4, steps=10, scheme=ax.GeneralizedAlpha(rho_inf=0.8))
    """

    rho_inf: float

    def __post_init__(self) -> None:
        if not 0 <= number("rho_inf", self.rho_inf) <= 1:
            raise AxifemError(f"rho_inf must be from 0 to 1, not {self.rho_inf:g}. Try 0.8.")


type Scheme = Newmark | GeneralizedAlpha


def weights_of(scheme: Scheme) -> Weights:
    if isinstance(scheme, Newmark):
        return Weights(float(scheme.beta), float(scheme.gamma))
    rho = float(scheme.rho_inf)
    alpha_m, alpha_f = (2 * rho - 1) / (rho + 1), rho / (rho + 1)
    gamma = 0.5 + alpha_f - alpha_m
    return Weights((gamma + 0.5) ** 2 / 4, gamma, alpha_m, alpha_f)
