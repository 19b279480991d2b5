"""What a state tells of the contacts and bolts of an assembly."""

from typing import TYPE_CHECKING

from axifem.mesh._mesh import Names
from axifem.physics._problem import Problem
from axifem.physics._where import listed
from axifem.physics.joints._given import names_of
from axifem.results._solution import Solution
from axifem.runtime._errors import AxifemError

if TYPE_CHECKING:
    from axifem.results._contact import ContactResult


class Assembled:
    _solution: Solution

    def contact(self, a: Names, b: Names) -> "ContactResult":
        """A contact's ``.pressure(r, z)``, ``.gap(r, z)``, closed ``.area`` and ``.peak`` pressure.

        ``.force_z`` and ``.torque`` are what it puts on ``a``. ``.status`` is "closed", "slipping" or "open", and
        ``.profile`` has arrays along the joint.

        Args:
            a, b: The two sides that ``model.contact`` was given, in either order.

        >>> tube.name_region("pin", lambda r, z: r < 1.5)
        >>> tube.name_region("hub", lambda r, z: r > 1.5)
        >>> model.contact("pin", "hub", interference=1e-3)
        >>> fit = ax.static(model).contact("pin", "hub")
        >>> fit.status, round(fit.pressure(1.5, 0.5) / 1e6, 1), fit.gap(1.5, 0.5)
        ('closed', 22.7, 0.0)
        """
        from axifem.results._contact import ContactResult

        index, turned = self._joint("contact", a, b)
        closure = self._solution.contacts
        assert closure is not None
        contact = closure.joints.contacts[index]
        return ContactResult(
            self._solution, contact, closure.contacts[index], of_near=turned == contact.meeting.swapped
        )

    def bolts(self, head: Names, nut: Names) -> float:
        """The total tension in a ring of bolts. It is 0 if they are slack.

        Args:
            head, nut: The two boundaries that ``model.bolts`` was given.

        >>> model.bolts("top", "bottom", stiffness=1e10, preload=1e6)
        >>> model.temperature(10)  # the tube grows, and the bolts do not
        >>> ax.static(model).bolts("top", "bottom") > 2e6
        True
        """
        index, _ = self._joint("bolts", head, nut)
        assert self._solution.contacts is not None
        return float(self._solution.contacts.tensions[index])

    def _joint(self, kind: str, a: Names, b: Names) -> tuple[int, bool]:
        """Which of its kind it is, and whether the sides are asked for in the other order."""
        joints, asked = self._solution.problem.joints, [names_of(listed(each)) for each in (a, b)]  # type: ignore[arg-type]
        given = joints.of_kind(kind) if joints else []
        for index, joint in enumerate(given):
            if (sides := [side.names for side in joint.sides]) in (asked, asked[::-1]):
                return index, sides != asked
        known = ", ".join(joint.name for joint in given) or "none"
        raise AxifemError(f"There is no {kind}({a!r}, {b!r}). Name the sides as the model does; it has: {known}.")


def refuse_checkpoint(problem: Problem) -> None:
    for joint in problem.joints.nonlinear[:1] if problem.joints else ():
        raise AxifemError(
            f"A checkpoint cannot hold the forces and the slip of {joint.name}. Keep the fields with state.save, or "
            "solve the model again."
        )
