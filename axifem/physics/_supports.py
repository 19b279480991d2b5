"""Which displacements are prescribed, and their motion.

Every rank knows all held nodes, which are few. So each finds the same faults, and a step needs no messages.
"""

import functools
from dataclasses import dataclass, replace

import numpy as np

from axifem.physics._loads import COMPONENTS, Action
from axifem.physics._rates import of_formula
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.physics._where import nearest_node
from axifem.runtime._errors import AxifemError
from axifem.runtime._ranks import comm

type Held = tuple[np.ndarray, np.ndarray]  # the nodes of one support, and their points


@dataclass(frozen=True)
class _Entry:
    """One component of one support, or of the axis, which has no action and holds at zero."""

    nodes: np.ndarray
    points: np.ndarray
    component: int
    action: Action | None = None
    value: Value | None = None
    sign: float = 1.0


class Supports:
    """``nodes`` and ``components`` list the held unknowns. At the ``tied`` nodes, u_θ = −u_r. Numbers are global."""

    def __init__(self, space: Space, wavenumber: int, actions: list[Action], held: list[Held] | None = None) -> None:
        self._space, self._wavenumber, self.actions = space, wavenumber, actions
        self._held = [held_nodes(space, action) for action in actions] if held is None else held
        axis, on_axis = _everywhere(space, np.flatnonzero(space.points[: space.owned, 0] == 0))
        self._entries = [_Entry(axis, on_axis, c) for c in {0: (0, 2), 1: (1,)}.get(wavenumber, (0, 1, 2))]
        for action, (nodes, points) in zip(actions, self._held, strict=True):
            for key, value in action.values.items():
                component = COMPONENTS.index(key)
                self._entries.append(_Entry(nodes, points, component, action, value))
                if wavenumber == 1 and key != "z":
                    on = points[:, 0] == 0
                    self._entries.append(_Entry(nodes[on], points[on], 2 - component, action, value, -1.0))
        keys = np.concatenate([3 * entry.nodes + entry.component for entry in self._entries])
        unique, self._first, self._twin = np.unique(keys, return_index=True, return_inverse=True)
        self.nodes, self.components = np.divmod(unique, 3)
        self.tied = np.setdiff1d(axis, self.nodes[self.components == 0]) if wavenumber == 1 else axis[:0]

    def at_rest(self, wavenumber: int) -> "Supports":
        """The same for another wavenumber, each at zero."""
        zero = Value(self._space.mesh, "A support", 0.0)
        still = [replace(each, values=dict.fromkeys(each.values, zero)) for each in self.actions]
        return Supports(self._space, wavenumber, still, self._held)

    def unknowns(self, components: tuple[int, ...]) -> int:
        """How many unknowns of these components are free."""
        return self._space.count * len(components) - int(np.isin(self.components, components).sum()) - len(self.tied)

    def moved(self, components: tuple[int, ...]) -> bool:
        """Whether any of these components is prescribed as other than zero."""
        return any(e.component in components and e.value and not e.value.is_zero for e in self._entries)

    @property
    def moving(self) -> bool:
        return any((action.in_time or action.amplitude.given) and not action.is_zero for action in self.actions)

    def displacement(self, t: float) -> np.ndarray:
        """The prescribed value of each held unknown."""
        shapes = [self._shape(i, t) for i in range(len(self._entries))]
        factors = [entry.action.amplitude(t) if entry.action else 0.0 for entry in self._entries]
        values = np.concatenate([factor * shape for factor, shape in zip(factors, shapes, strict=True)])
        gaps = np.abs(values - values[self._first][self._twin])
        if gaps.max(initial=0) > 1e-9 * np.abs(values).max(initial=0) + 1e-15 * self._space.mesh.size:
            raise self._conflict(int(gaps.argmax()), values, t)
        return values[self._first]

    def rates(self, t: float, dt: float, *, starting: bool = False) -> np.ndarray:
        """The velocity and acceleration of each held unknown: (2, held)."""
        amplitudes = {a: (a.amplitude(t), *a.amplitude.rates(t, dt, starting)) for a in self.actions}
        rates = []
        for i, entry in enumerate(self._entries):
            f, df, ddf = amplitudes[entry.action] if entry.action else (0.0, 0.0, 0.0)
            rate = np.outer([df, ddf], self._shape(i, t))
            if entry.value and entry.value.in_time:
                dg, ddg = entry.sign * of_formula(entry.value, entry.points, t, dt, starting)
                rate += [f * dg, 2 * df * dg + f * ddg]
            rates.append(rate)
        return np.hstack(rates)[:, self._first]

    def _shape(self, index: int, t: float) -> np.ndarray:
        entry = self._entries[index]
        return (
            entry.sign * entry.value.at(entry.points, t) if entry.value and entry.value.in_time else self._still[index]
        )

    @functools.cached_property
    def _still(self) -> list[np.ndarray]:
        return [
            e.sign * e.value.at(e.points) if e.value and not e.value.in_time else np.zeros(len(e.nodes))
            for e in self._entries
        ]

    def _conflict(self, second: int, values: np.ndarray, t: float) -> AxifemError:
        first = self._first[self._twin[second]]
        owners = np.repeat(np.arange(len(self._entries)), [len(entry.nodes) for entry in self._entries])
        one, other = self._entries[owners[first]], self._entries[owners[second]]
        r, z = np.concatenate([entry.points for entry in self._entries])[second]
        where = f"(r, z) = ({r:g}, {z:g})" + (f" at t = {t:g}" if self.moving else "")
        u, name = f"u_{COMPONENTS[other.component]}", other.action and other.action.name
        if one.action is None:
            return AxifemError(
                f"{name} prescribes {u} = {values[second]:g} at {where}, but on the axis it must be 0. Use a value "
                "that vanishes there, such as a multiple of model.r; theta= is a length, not an angle."
            )
        if one.sign != other.sign:
            return AxifemError(
                f"For wavenumber 1, u_theta must be −u_r on the axis, and {name} breaks that at {where}. "
                "A side shift by d is r=d, theta=-d."
            )
        return AxifemError(
            f"Two supports prescribe different values of {u} on the node at {where}: {values[first]:g} by "
            f"{one.action.name} and {values[second]:g} by {name}. Make them agree there, or hold it in only one."
        )


def held_nodes(space: Space, action: Action) -> tuple[np.ndarray, np.ndarray]:
    """The global numbers and the positions of a support's nodes."""
    if action.point is not None:
        node, point = nearest_node(space, action.point, action.name)
        return np.array([node]), np.array([point])
    assert action.facets is not None
    return _everywhere(space, space.edge_nodes(action.facets).ravel())


def _everywhere(space: Space, local: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    numbers, points = map(
        np.concatenate, zip(*comm.allgather((space.numbers[local], space.points[local])), strict=True)
    )
    unique, first = np.unique(numbers, return_index=True)
    return unique, points[first]
