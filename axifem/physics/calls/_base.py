"""What the calls of a model share: the things that they add to, and a record of themselves."""

import functools
from collections.abc import Callable, Iterator
from typing import Concatenate, NamedTuple, cast

import numpy as np
from ufl.classes import Expr

from axifem.mesh._mesh import Mesh
from axifem.physics._amplitude import Amplitude, Factor
from axifem.physics._loads import Action, Kind, Point
from axifem.physics._parts import Part
from axifem.physics._space import Space
from axifem.physics._value import Given, Value
from axifem.physics._where import Where, describe, listed
from axifem.physics.around._given import Wanted, refuse_part_of_circle
from axifem.physics.joints._given import Joint
from axifem.runtime._errors import AxifemError


class Call(NamedTuple):
    method: str
    arguments: tuple[object, ...]
    keywords: dict[str, object]


class Calls:
    _mesh: Mesh
    _space: Space
    _wavenumber: int  # 0 in a sum
    _summed: Wanted | None
    _theta: Expr
    _parts: list[Part]
    _actions: list[Action]
    _joints: list[Joint]
    _calls: list[Call]

    def _add(
        self,
        kind: Kind,
        call: str,
        given: dict[str, Given],
        amplitude: Factor,
        of: str = "xt",
        *,
        facets: np.ndarray | None = None,
        cells: np.ndarray | None = None,
        point: Point | None = None,
        angle: float | None = None,
    ) -> None:
        of += "a" if self._summed and kind in ("traction", "pressure", "body_force", "fix") else ""
        values = {
            key: Value(self._mesh, f"{key} in {call}", value, of) for key, value in given.items() if value is not None
        }
        if not values:
            raise AxifemError(f"{call} has no value. Give {' or '.join(f'{key}=' for key in given)}.")
        factor = Amplitude(self._mesh, call, amplitude)
        self._actions.append(Action(kind, call, values, factor, facets, cells, point, angle=angle))


def recorded[M: Calls, **P](method: Callable[Concatenate[M, P], None]) -> Callable[Concatenate[M, P], None]:
    """Note each call that succeeds, so that the model can be built again on a finer section.

    A recorded call must not make another.
    """

    def kept[T](given: T) -> T:
        return cast(T, list(given)) if isinstance(given, Iterator | list) else given

    @functools.wraps(method)
    def call(self: M, /, *arguments: P.args, **keywords: P.kwargs) -> None:
        noted = Call(method.__name__, tuple(map(kept, arguments)), {key: kept(each) for key, each in keywords.items()})
        refuse_part_of_circle(noted.method, keywords)
        method(self, *noted.arguments, **noted.keywords)  # type: ignore[arg-type]
        self._calls.append(noted)

    return call


def named_call(method: str, where: Where) -> tuple[str, Where]:
    """The call as messages name it, and its ``where``."""
    where = listed(where)
    return f"{method}({describe(where)})", where
