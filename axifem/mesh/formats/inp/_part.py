"""The nodes, elements, sets and surfaces of a part, an instance, or a deck that has neither."""

import copy
import re
from dataclasses import dataclass, field

import numpy as np

from axifem.mesh.formats.inp._cards import Card, real

MAX_MEMBERS = 20_000_000  # nodes, elements and members of sets, in one deck
_ROUND = re.compile(r"(?:D?CAX|CGAX)([3468])[A-Z]*")


@dataclass
class Budget:
    """A few lines can generate any amount, so all that is generated is counted first."""

    left: int = MAX_MEMBERS

    def spend(self, card: Card, count: int) -> None:
        self.left -= max(count, 0)
        if self.left < 0:
            raise card.error(f"the deck has more than {MAX_MEMBERS:,} nodes, elements and members. Check its ranges.")


@dataclass
class Part:
    """Names are in capitals, as solvers take no notice of case."""

    budget: Budget
    nodes: dict[int, list[float]] = field(default_factory=dict)
    elements: dict[int, list[int]] = field(default_factory=dict)
    others: dict[str, int] = field(default_factory=dict)  # how many lines there are of each other type of element
    sets: dict[str, dict[str, list[int]]] = field(default_factory=lambda: {"NSET": {}, "ELSET": {}})
    surfaces: dict[str, list[tuple[int, int]]] = field(default_factory=dict)  # elements and sides; 0 is any free side

    def copied(self, card: Card) -> "Part":
        members = sum(len(each) for sets in self.sets.values() for each in sets.values())
        self.budget.spend(card, len(self.nodes) + len(self.elements) + members)
        sets = {kind: {name: list(each) for name, each in sets.items()} for kind, sets in self.sets.items()}
        return Part(
            self.budget, dict(self.nodes), dict(self.elements), dict(self.others), sets, copy.copy(self.surfaces)
        )

    def add(self, card: Card, kind: str, numbers: list[int], name: str | None = None) -> None:
        """Add to the set that is named, or else to the one in the card's parameter ``kind``, if it has one."""
        if name := name or card.options.get(kind):
            self.budget.spend(card, len(numbers))
            self.sets[kind].setdefault(name.upper(), []).extend(numbers)

    def read_nodes(self, card: Card) -> None:
        if card.options.get("SYSTEM", "R").upper() != "R":
            raise card.error("only rectangular coordinates are read. Give r and z, and leave SYSTEM out.")
        nodes = {int(row[0]): [*map(real, row[1:4]), 0.0, 0.0, 0.0][:3] for row in card.fields()}
        self.nodes |= nodes
        self.add(card, "NSET", list(nodes))

    def read_elements(self, card: Card) -> None:
        kind = card.options.get("TYPE", "").upper()
        if not (found := _ROUND.fullmatch(kind)):
            self.others[kind] = self.others.get(kind, 0) + len(card.rows)
            self.add(card, "ELSET", [])
            return
        width, elements, row = int(found[1]), {}, []
        for values in card.fields():
            row += [int(value) for value in values if value]
            if len(row) > width + 1 and any(row[width + 1 :]):
                raise card.error(f"element {row[0]} does not have the {width} nodes of a {kind}. Check its line.")
            if len(row) > width:
                elements[row[0]], row = row[1 : width + 1], []
        if row:
            raise card.error(f"element {row[0]} has too few nodes. If the file ends early, save or copy it again.")
        for number in self.elements.keys() & elements.keys():
            raise card.error(f"there is already an element {number}. Give each its own number.")
        self.elements |= elements
        self.add(card, "ELSET", list(elements))

    def generate_nodes(self, card: Card) -> None:
        """*NGEN, along straight lines."""
        if card.options.get("LINE", "L").upper() != "L" or card.options.get("SYSTEM", "RC").upper() != "RC":
            raise card.error("only straight lines of nodes are generated. Write the nodes out with *Node.")
        for row in card.fields():
            first, last, step = int(row[0]), int(row[1]), int([*row, ""][2] or 1)
            self.add(card, "NSET", self._between(card, first, last, (last - first) // step, step, 1.0))

    def fill_nodes(self, card: Card) -> None:
        """*NFILL, between two sets."""
        if {"SINGULAR", "TWOSTEP"} & set(card.options):
            raise card.error("SINGULAR and TWO STEP are not read. Write the nodes out with *Node.")
        bias = real(card.options.get("BIAS", "1"))
        for row in card.fields():
            count, step = int(row[2]), int([*row, ""][3] or 1)
            for first, last in zip(*(sorted(set(self.sets["NSET"][name.upper()])) for name in row[:2]), strict=False):
                self.add(card, "NSET", self._between(card, first, last, count, step, bias))

    def generate_elements(self, card: Card) -> None:
        """*ELGEN: rows and layers of copies of one element."""
        for row in card.fields():
            master, *numbers = (int(value or 1) for value in [*row, *[""] * 7][:7])
            (across, node_step, step), (up, node_rise, rise) = numbers[:3], numbers[3:]
            if master not in self.elements and self.others:
                continue
            self.budget.spend(card, across * up)
            nodes = self.elements[master]
            made = {
                master + i * step + j * rise: [node + i * node_step + j * node_rise for node in nodes]
                for j in range(up)
                for i in range(across)
            }
            self.elements |= made
            self.add(card, "ELSET", list(made))

    def _between(self, card: Card, first: int, last: int, count: int, step: int, bias: float) -> list[int]:
        self.budget.spend(card, count)
        if count < 1:
            raise card.error(f"there are no steps from node {first} to node {last}. Check the increment.")
        start, end, ends = np.array(self.nodes[first]), np.array(self.nodes[last]), np.cumsum(bias ** -np.arange(count))
        numbers = [first + i * step for i in range(1, count)]
        self.nodes |= dict(zip(numbers, (start + np.outer(ends[:-1] / ends[-1], end - start)).tolist(), strict=True))
        return [first, *numbers, last]

    def place(self, card: Card) -> None:
        """Move an instance as its lines say: a translation, and then a rotation about a line, in degrees."""
        rows = [np.array([*map(real, row), *[0.0] * 7]) for row in card.fields()]
        if not rows or not self.nodes:
            return
        points = np.array(list(self.nodes.values())) + rows[0][:3]
        if len(rows) > 1 and rows[1][6]:
            origin, axis, angle = rows[1][:3], rows[1][3:6] - rows[1][:3], np.radians(rows[1][6])
            axis, arms = axis / np.linalg.norm(axis), points - origin
            along = np.outer(arms @ axis, axis)
            points = origin + along + (arms - along) * np.cos(angle) + np.cross(axis, arms) * np.sin(angle)
        self.nodes = dict(zip(self.nodes, points.tolist(), strict=True))
