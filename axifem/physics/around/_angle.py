"""The symbol θ."""

import ufl
from ufl.classes import Expr
from ufl.corealg.traversal import unique_post_traversal

from axifem.runtime._errors import warn


class Angle(ufl.Constant):
    """It runs from −π to π. No form ever holds it: a value is split into wavenumbers first."""

    def evaluate(self, *_: object) -> None:
        """UFL would let ``math.cos`` take it for a number."""
        warn("model.theta is a symbol, not a number. Use ufl.cos for math.cos, and so on.")
        raise TypeError


def has_angle(expression: Expr) -> bool:
    return any(isinstance(node, Angle) for node in unique_post_traversal(expression))
