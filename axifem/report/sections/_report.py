"""What each section of a report is given."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from axifem.case._case import Case
from axifem.report._content import Content, Summary
from axifem.report._html import Markup, tag
from axifem.results._fields import Fields


@dataclass(frozen=True)
class Report:
    content: Content
    summary: Summary
    level: str = "h2"  # of its headings

    @property
    def case(self) -> Case:
        return self.content.case

    @property
    def when(self) -> str:
        """Which state the pictures show, to follow the name of a field."""
        if self.content.shapes:
            number = next(number for number, fields in self.content.shapes.items() if fields is self.content.main)
            size = "a largest component of 1" if "factors" in self.summary else "unit mass"
            return f" in mode {number}, scaled to {size}"
        if self.content.history.seen == 1:
            return ""
        if self.case.of_heat:
            return " at the end"
        return f" at the {self.content.history.columns[0].quantity} of the peak stress"

    @property
    def is_stressed(self) -> bool:
        """Whether the state that is shown has more than round-off."""
        if "round_off" not in self.summary:
            return bool(self.content.shapes) and self.case.kind == "modal"
        return bool(self.content.main.von_mises.max() > self.summary["round_off"])

    def at_angle(self, angle: float | None) -> Fields:
        """The main state on the section at that angle, if one is given."""
        return self.content.main if angle is None else self.content.main.whole(angle)

    def heading(self, words: str) -> Markup:
        return tag(self.level, words)


type Section = Callable[[Report], Iterator[Markup]]  # yields nothing where it does not apply
