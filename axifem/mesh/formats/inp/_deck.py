"""From the cards of a deck to its instances, each with its mesh and its share of every set."""

import re
from collections import Counter

from axifem.mesh.formats.inp._cards import Card
from axifem.mesh.formats.inp._part import Budget, Part

_CHANGE_THE_MESH = ("NCOPY", "NMAP", "ELCOPY", "IMPORT", "SYSTEM", "SYMMETRICMODELGENERATION")
_HARMLESS = re.compile(r"HEADING|PREPRINT|ASSEMBLY|END.*|RESTART|.*(OUTPUT|PRINT|FILE)|")


class Deck:
    """What is outside every part is an instance with no name."""

    def __init__(self, cards: list[Card]) -> None:
        self._budget = Budget()
        self._parts: dict[str, Part] = {}
        self._scope = self._top = Part(self._budget)
        self._placing: Card | None = None
        self.instances = {"": self._top}
        self.spelling: dict[str, str] = {}  # each name as it was first written
        self.shared: set[str] = set()  # names that the assembly gave, across instances
        self.helpers: set[str] = set()  # sets of elements that only serve a surface
        self.unread: Counter[str] = Counter()
        for card in cards:
            for key in ("NAME", "NSET", "ELSET"):
                if name := card.options.get(key):
                    self.spelling.setdefault(name.upper(), name)
            try:
                self._read(card)
            except KeyError as error:
                raise card.error(f"{error.args[0]} has not been defined. Check its name or number.") from None
            except (ValueError, IndexError, ArithmeticError) as error:
                value = str(error).rpartition(": ")[2] if isinstance(error, ValueError) else "a line"
                raise card.error(f"{value} cannot be read. Give plain numbers, with commas between.") from None
        if self._scope is not self._top:
            raise cards[-1].error("the file ends early, within a part or an instance. Save or copy it again.")
        if len(self.instances) == 1:
            self.instances |= self._parts

    def _read(self, card: Card) -> None:
        scope, name = self._scope, card.options.get("NAME", "").upper()
        match card.keyword:
            case "PART":
                self._scope = self._parts[name] = Part(self._budget)
            case "INSTANCE":
                self._scope = self.instances[name] = self._parts[card.options["PART"].upper()].copied(card)
                self._placing = card
            case "ENDPART" | "ENDINSTANCE":
                if self._placing:
                    scope.place(self._placing)
                self._scope, self._placing = self._top, None
            case "NODE":
                scope.read_nodes(card)
            case "ELEMENT":
                scope.read_elements(card)
            case "NGEN":
                scope.generate_nodes(card)
            case "NFILL":
                scope.fill_nodes(card)
            case "ELGEN":
                scope.generate_elements(card)
            case "NSET" | "ELSET":
                self._read_set(card)
            case "SURFACE" if card.options.get("TYPE", "ELEMENT").upper() in ("ELEMENT", "NODE"):
                self._read_surface(card, name)
            case keyword if keyword in _CHANGE_THE_MESH and card.rows:
                raise card.error("this keyword moves or copies the mesh, and is not read. Write the mesh out in full.")
            case keyword if not _HARMLESS.fullmatch(keyword):
                self.unread[f"*{' '.join(card.written.upper().split())}"] += 1

    def _read_set(self, card: Card) -> None:
        kind, name = card.keyword, card.options[card.keyword].upper()
        home = self._home(card, name)
        home.sets[kind].setdefault(name, [])
        if kind == "NSET" and "ELSET" in card.options:
            for part, elements in self._members(home, "ELSET", card.options["ELSET"]):
                part.add(card, kind, [node for each in elements for node in part.elements.get(each, ())])
        for row in card.fields():
            if any(key.startswith("GEN") for key in card.options):
                numbers = range(int(row[0]), int(row[1]) + 1, int([*row, ""][2] or 1))
                self._budget.spend(card, len(numbers))
                home.sets[kind][name] += numbers
            elif all(map(str.isdigit, row)):
                home.add(card, kind, list(map(int, row)))
            else:
                for part, members in [each for value in row if value for each in self._members(home, kind, value)]:
                    part.add(card, kind, list(members))

    def _read_surface(self, card: Card, name: str) -> None:
        home, of_nodes = self._home(card, name), card.options.get("TYPE", "").upper() == "NODE"
        if "COMBINE" in card.options or "CROP" in card.options:
            self.unread["*SURFACE with COMBINE or CROP"] += 1
            return
        for value, label, *_ in ([*row, ""] for row in card.fields()):
            if value.startswith("_"):
                self.helpers.add(value.upper())
            for part, members in self._members(home, "NSET" if of_nodes else "ELSET", value):
                if of_nodes:
                    part.add(card, "NSET", list(members), name)
                elif re.fullmatch(r"S\d|", label.upper()):
                    self._budget.spend(card, len(members))
                    sides = [(element, int(label[1:] or 0)) for element in members]
                    part.surfaces[name] = part.surfaces.get(name, []) + sides

    def _home(self, card: Card, name: str) -> Part:
        """The part whose numbers a set or a surface lists."""
        if self._scope is not self._top:
            return self._scope
        self.shared.add(name)
        if "INSTANCE" in card.options:
            return self.instances[card.options["INSTANCE"].upper()]
        if not self._top.elements and len(self.instances) == 1 and len(self._parts) == 1:
            return next(iter(self._parts.values()))
        return self._top

    def _members(self, home: Part, kind: str, value: str) -> list[tuple[Part, list[int]]]:
        """What a number or a set's name stands for. In the assembly, either may follow an instance's name and a dot."""
        name, everyone = value.upper(), self.instances if len(self.instances) > 1 else self.instances | self._parts
        if name.isdigit():
            return [(home, [int(name)])]
        parts = list(everyone.values()) if home is self._top else [home]
        if found := [(part, part.sets[kind][name]) for part in parts if name in part.sets[kind]]:
            return found
        owner, _, rest = name.removeprefix("ASSEMBLY.").partition(".")
        if rest and owner in everyone:
            return self._members(everyone[owner], kind, rest)
        raise KeyError(value)
