"""A grid from a deck. Sets of elements become regions; surfaces, and sets of nodes along edges, boundaries."""

from collections import Counter, defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from axifem.mesh._elements import Kind
from axifem.mesh._grid import Grid
from axifem.mesh.formats.inp._cards import read_cards
from axifem.mesh.formats.inp._deck import Deck
from axifem.mesh.formats.inp._part import Part
from axifem.mesh.formats.msh._convert import to_grid
from axifem.mesh.formats.msh._stream import Block, Content
from axifem.runtime._errors import AxifemError

_KINDS = {3: Kind(3, 1), 4: Kind(4, 1), 6: Kind(3, 2), 8: Kind(4, 2, False)}  # whose nodes gmsh orders alike


def read_inp(path: Path, axis: str | None, scale: float) -> tuple[Grid, list[str]]:
    """The CAX and CGAX cells of every instance, and warnings."""
    deck = Deck(read_cards(path))
    others = sum((Counter(part.others) for part in deck.instances.values()), Counter())
    meshed = {name: part for name, part in deck.instances.items() if part.elements}
    if not meshed:
        raise AxifemError(
            f"It has no axisymmetric cells, but only {', '.join(others)}. If it is the half section of a body of "
            "revolution, change their type to CAX3, CAX4, CAX6 or CAX8."
            if others
            else "It has no *Element. Give an Abaqus or CalculiX deck that holds or includes its mesh."
        )
    blocks: list[Block] = []
    groups: dict[tuple[int, str], int] = {}
    points: list[list[float]] = []
    owners = Counter(
        name for part in meshed.values() for name in {*part.sets["NSET"], *part.sets["ELSET"], *part.surfaces}
    )
    for number, (instance, part) in enumerate(meshed.items(), start=1):
        cells = _Cells(part, len(points), number)
        points += part.nodes.values()
        blocks += cells.blocks(None, ())
        regions = {name: members for name, members in part.sets["ELSET"].items() if name not in deck.helpers}
        named = [(2, name, np.array(each)) for name, each in ({instance: list(part.elements)} | regions).items()]
        edges = {name: cells.along(nodes) for name, nodes in part.sets["NSET"].items() if name not in part.surfaces}
        edges |= {name: cells.sides(members) for name, members in part.surfaces.items()}
        for dimension, name, members in [*named, *((1, name, ends) for name, ends in edges.items())]:
            if not name or not len(members):
                continue
            titles = [deck.spelling[name]]
            if owners[name] > 1 and instance and name not in deck.shared:
                titles.append(f"{deck.spelling[instance]}.{titles[0]}")
            tags = tuple(groups.setdefault((dimension, title), len(groups) + 1) for title in titles)
            lines = [Block(Kind(2, 1), members, tags, np.zeros(len(members), dtype=int))]
            blocks += cells.blocks(members, tags) if dimension == 2 else lines
    content = Content(np.arange(len(points)), np.array(points), blocks)
    content.names = {(dimension, tag): title for (dimension, title), tag in groups.items()}
    grid = to_grid(content, axis, scale)
    boundaries = {name: ends[grid.find_edges(ends) >= 0] for name, ends in grid.boundaries.items()}  # not if collapsed
    grid = replace(grid, boundaries={name: ends for name, ends in boundaries.items() if len(ends)})
    return replace(grid, regions={}, numbered=False) if grid.numbered else grid, content.warnings + _unread(
        deck, others
    )


def _unread(deck: Deck, others: Counter[str]) -> list[str]:
    warnings = []
    if others:
        warnings.append(f"Its {', '.join(others)} elements are left out: only CAX and CGAX cells are read.")
    if deck.unread:
        listed = ", ".join(f"{name} ({count})" if count > 1 else name for name, count in deck.unread.most_common(40))
        warnings.append(
            f"Only its mesh and its sets were read, and not its steps, loads, supports or materials: {listed}. Give "
            "those to the model."
        )
    return warnings


class _Cells:
    """The elements of one instance, in arrays, with nodes numbered from ``offset``."""

    def __init__(self, part: Part, offset: int, entity: int) -> None:
        self._rows, self._entity = {node: offset + i for i, node in enumerate(part.nodes)}, entity
        by_width: dict[int, list[list[int]]] = defaultdict(list)
        for number, nodes in part.elements.items():
            try:
                by_width[len(nodes)].append([number, *(self._rows[node] for node in nodes)])
            except KeyError as error:
                raise AxifemError(f"Element {number} uses node {error}, which is not in it. Check the deck.") from None
        self._tables = {_KINDS[width]: np.array(rows) for width, rows in by_width.items()}
        # A row for each side: its element, its number from 1, its ends, and its middle node or its first again.
        self._sides = np.vstack(
            [
                np.column_stack([table[:, 0], np.full(len(table), i + 1), table[:, 1:][:, nodes]])
                for kind, table in self._tables.items()
                for i in range(kind.corners)
                for nodes in [[i, (i + 1) % kind.corners, i + kind.corners * (kind.order - 1)]]
            ]
        )
        keys = np.sort(self._sides[:, 2:4], axis=1) @ [offset + len(part.nodes), 1]
        _, edges, counts = np.unique(keys, return_inverse=True, return_counts=True)
        self._free = counts[edges] == 1

    def blocks(self, members: np.ndarray | None, groups: tuple[int, ...]) -> list[Block]:
        """Those elements, or all."""
        chosen = {k: t if members is None else t[np.isin(t[:, 0], members)] for k, t in self._tables.items()}
        return [Block(k, t[:, 1:], groups, np.full(len(t), self._entity)) for k, t in chosen.items() if len(t)]

    def sides(self, members: list[tuple[int, int]]) -> np.ndarray:
        """The ends of a surface's edges."""
        wanted, elements = np.reshape(members, (-1, 2)) @ [10, 1], 10 * self._sides[:, 0]
        return self._sides[
            np.isin(elements + self._sides[:, 1], wanted) | (np.isin(elements, wanted) & self._free), 2:4
        ]

    def along(self, members: list[int]) -> np.ndarray:
        """The ends of the edges that a set of nodes runs along. One that fills cells is an area, and has none."""
        nodes = np.intersect1d([self._rows[node] for node in members if node in self._rows], self._sides[:, 2:])
        filled = [table[np.isin(table[:, 1:], nodes).all(axis=1), 1:].ravel() for table in self._tables.values()]
        if np.isin(nodes, np.concatenate(filled)).all():
            return np.empty((0, 2), dtype=int)
        held = np.isin(self._sides[:, 2:], nodes)
        has_middles = held[self._sides[:, 4] != self._sides[:, 2], 2].any()
        chosen = held[:, : 3 if has_middles else 2].all(axis=1)
        # An edge inside the body counts only if it leads to a node that no edge of the outline has.
        outer = self._sides[chosen & self._free, 2:4]
        return self._sides[chosen & (self._free | ~np.isin(self._sides[:, 2:4], outer).all(axis=1)), 2:4]
