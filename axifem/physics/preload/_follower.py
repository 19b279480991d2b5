"""The stiffness of a pressure that follows the surface, and that belongs to the place as a liquid's does:

    Kp(u, w) = c ∫ [p (tr G(u) N·w − N·G(u) w) + (∇p·u) N·w] r ds

Slopes across the surface cancel, so the edges alone give it. It is symmetric but for a term at each point where p
ends or jumps. Every rank knows all of the loaded edges.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import ufl

from axifem.physics._loads import Action
from axifem.physics._space import Space
from axifem.physics._value import Value
from axifem.physics.joints._edges import Edges
from axifem.physics.preload._prestress import Prestress
from axifem.runtime._errors import AxifemError


class Entries(NamedTuple):
    """3 × 3 blocks between global nodes, which add up."""

    rows: np.ndarray
    columns: np.ndarray
    blocks: np.ndarray  # (entries, 3, 3, 3): the part for n = 0, and for n ≥ 1 the constant and the factor of n


class End(NamedTuple):
    """Where Kp is not symmetric: Kp(u, w) − Kp(w, u) = c ``jump`` (u_z w_r − u_r w_z)."""

    node: int
    point: complex
    jump: float
    name: str


class Follower:
    """``entries`` has the symmetric part of Kp / c, and ``ends`` the rest."""

    def __init__(self, prestress: Prestress, space: Space) -> None:
        self.entries: list[Entries] = []
        self.capped = False  # whether a cover that is not drawn closes the surface
        ends: list[End] = []
        for factor, load in prestress.acting("pressure", "traction"):
            if load.kind == "pressure" or load.name.startswith("end_cap("):
                assert load.facets is not None
                edges = Edges(space, load.facets)
                add = self._pressure if load.kind == "pressure" else self._cover
                ends += add(edges, load, factor, prestress.time)
        nodes, first, slots = np.unique([end.node for end in ends], return_index=True, return_inverse=True)
        jumps = np.bincount(slots.astype(int), [end.jump for end in ends], len(nodes))
        least = 1e-4 * max((abs(end.jump) for end in ends), default=0.0)
        self.ends = [ends[i]._replace(jump=jump) for i, jump in zip(first, jumps, strict=True) if abs(jump) > least]

    def _pressure(self, edges: Edges, load: Action, factor: float, time: float) -> Iterator[End]:
        value = load.values["p"]
        if value.on_normal:
            raise AxifemError(
                f"{load.name} depends on the surface's normal, so it is not known how it changes as the surface turns. "
                "Write it in model.r and model.z, or give it as a traction, which keeps its direction."
            )

        def at(each: Value, places: np.ndarray) -> np.ndarray:
            return factor * each.at(np.column_stack([places.real, places.imag]), time)

        spots, lengths = edges.gauss()
        places, normals = edges.positions(spots), edges.normals(spots)
        r, p, normal = places.real, at(value, places), np.column_stack([normals.real, normals.imag, 0 * lengths])
        phi, knots = edges.shapes(spots.along), len(edges.knots)
        powers = np.vander(spots.along, knots - 1) * np.arange(knots - 1, 0, -1)
        slopes = powers @ np.linalg.inv(np.vander(edges.knots))[:-1] / np.abs(edges.tangents(spots))[:, None]
        plain, sloped = np.zeros((2, len(p), 3, 3, 3))  # the factors of w u, and of w ∂u/∂s
        plain[:, :2, :, 0] = (p[:, None] * normal)[:, None]
        plain[:, :2, 2, 2] = (p * normal[:, 0])[:, None]
        plain[:, 2, :, 2] = plain[:, 2, 2, :] = p[:, None] * normal
        for axis, slope in enumerate(_gradient(value)):
            plain[:, :2, :, axis] += ((at(slope, places) * r)[:, None] * normal)[:, None]
        sloped[:, :2, 0, 1], sloped[:, :2, 1, 0] = (p * r)[:, None], -(p * r)[:, None]
        blocks = np.zeros((len(edges), knots, knots, 27))
        for trial, factors in ((phi, plain), (slopes, sloped)):
            terms = np.einsum("s,si,sj,sk->sijk", lengths, phi, trial, factors.reshape(-1, 27))
            blocks += terms.reshape(len(edges), -1, knots, knots, 27).sum(axis=1)
        self._add(edges.nodes.repeat(knots, axis=1), np.tile(edges.nodes, knots), blocks)
        for column, along, sign in ((0, 1e-9, -1), (-1, 1 - 1e-9, 1)):
            points = edges.points[:, column]
            jumps = sign * points.real * at(value, edges.positions(edges.everywhere(along)))
            yield from (End(*each, load.name) for each in zip(edges.nodes[:, column], points, jumps, strict=True))

    def _cover(self, edges: Edges, load: Action, factor: float, time: float) -> Iterator[End]:
        """The pressure on a flat cover that moves with the bore. Its thrust grows with its area, and tilts with it."""
        inner = np.unravel_index(edges.points.real.argmin(), edges.nodes.shape)
        node, point = edges.nodes[inner], edges.points[inner]
        thrust = factor * load.values["z"].now(time) * np.ptp(edges.points.real**2, axis=1).sum() / point.real  # ± p a
        block = np.zeros((3, 3, 3))
        block[0, 1, 0], block[1, 0, 1] = -thrust, thrust
        self._add(np.array([node]), np.array([node]), block)
        self.capped = True
        yield End(node, point, thrust, load.name)

    def _add(self, rows: np.ndarray, columns: np.ndarray, blocks: np.ndarray) -> None:
        half = blocks.reshape(-1, 3, 3, 3) / 2
        self.entries += [
            Entries(rows.ravel(), columns.ravel(), half),
            Entries(columns.ravel(), rows.ravel(), half.swapaxes(2, 3)),
        ]


def _gradient(value: Value) -> list[Value]:
    if not value.in_space:
        return []
    slopes = ufl.grad(value.expression)
    return [Value(value.mesh, f"The slope of {value.name}", slopes[axis]) for axis in range(2)]
