"""One edge of an outline, as the user gives it."""

from dataclasses import KW_ONLY, dataclass

from axifem.runtime._errors import AxifemError, number, pair


@dataclass(frozen=True)
class Edge:
    """An edge of an ``outline``, from where the one before it ends: a line, or an arc of a circle or an ellipse.

    Args:
        to: The (r, z) at which it ends.
        name: The boundary that it belongs to. Edges may share a name.
        centre: The (r, z) of a centre, which makes it the shorter arc round that point.
        semi_axes: With ``centre``, the half widths of an ellipse along r and along z.
        fillet: The radius that rounds the corner at its end.
        chamfer: How far from the corner at its end a straight cut meets each of the two edges.
        corner: The boundary that the fillet or the chamfer belongs to. If the edges on both sides share a name, it
            belongs to that one too.
        size: The cell size along it.

    >>> dome = ax.outline([(0, 0), (2, 0), ax.Edge(to=(0, 1), centre=(0, 0), semi_axes=(2, 1), name="cap")])
    >>> dome.boundaries
    ('cap',)
    """

    to: tuple[float, float]
    _: KW_ONLY
    name: str | None = None
    centre: tuple[float, float] | None = None
    semi_axes: tuple[float, float] | None = None
    fillet: float | None = None
    chamfer: float | None = None
    corner: str | None = None
    size: float | None = None

    def __post_init__(self) -> None:
        for key in ("to", "centre", "semi_axes"):
            if key == "to" or getattr(self, key) is not None:
                object.__setattr__(self, key, pair(key, getattr(self, key)))
        for key, bound in (("fillet", {"at_least": 0}), ("chamfer", {"at_least": 0}), ("size", {"above": 0})):
            if getattr(self, key) is not None:
                object.__setattr__(self, key, number(key, getattr(self, key), **bound))
        for key, name in (("name", self.name), ("corner", self.corner)):
            if name is not None and not (isinstance(name, str) and name):
                raise AxifemError(f"{key} must be text, not {name!r}.")
        for length in self.semi_axes or ():
            number("Each of semi_axes", length, above=0)
        if self.semi_axes and self.centre is None:
            raise AxifemError("semi_axes needs the centre of the ellipse. Give centre too.")
        if self.fillet and self.chamfer:
            raise AxifemError("A corner takes a fillet or a chamfer, not both. Leave one out.")
        if self.corner and self.fillet is None and self.chamfer is None:
            raise AxifemError(
                f"corner names a fillet or a chamfer, and this edge has none. Add one, or leave {self.corner!r} out."
            )
