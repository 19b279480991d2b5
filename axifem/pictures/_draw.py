"""Pictures of gathered fields. These run on one rank."""

from collections.abc import Iterable

import numpy as np

from axifem.pictures._captions import NO_LABELS, Labels
from axifem.pictures._comparison import comparison
from axifem.pictures._contours import Contours
from axifem.pictures._gif import write_gif
from axifem.pictures._request import MOVING, STILL, check_path, check_revolve, check_scale
from axifem.pictures._thinning import thinned
from axifem.results._fields import Fields
from axifem.results._instant import Instant, source
from axifem.results._quantities import Quantity, check_field
from axifem.results.around._scan import ceiling_of, crests, highest, ranking
from axifem.runtime._errors import AxifemError
from axifem.runtime._files import PathLike, replacing

_PHASES = np.linspace(0, 2 * np.pi, 24, endpoint=False)


def plot(
    fields: Fields,
    field: str,
    path: PathLike | None,
    *,
    scale: float | str = "auto",
    revolve: bool = False,
    labels: Labels = NO_LABELS,
    angle: float | None = None,
) -> None:
    """Draw contours on the deformed section, or on the revolved body. With no path, open a window."""
    quantity = check_field(field)
    kind = None if path is None else check_path(path, STILL)
    instant = Instant.at_peak(facing([_finite(fields)], quantity, angle)[0], quantity)
    picture = Contours([instant], quantity, check_scale(scale), check_revolve(revolve), labels)
    if path is None:
        picture.show(field)
        return
    with picture.painter() as paint, replacing(path) as file:
        paint(instant).save(file, kind, quality=92)


def animate(
    frames: Iterable[Fields],
    field: str,
    path: PathLike,
    *,
    scale: float | str = "auto",
    revolve: bool = False,
    labels: Labels = NO_LABELS,
) -> None:
    """Write a looping GIF of at most 100 evenly spaced frames. A single mode or harmonic state runs through a cycle."""
    quantity, magnification, revolve = check_field(field), check_scale(scale), check_revolve(revolve)
    check_path(path, MOVING)
    kept = [_finite(fields) for fields in thinned([frames] if isinstance(frames, Fields) else frames)]
    if not kept:
        raise AxifemError("There are no states to animate. A run can be read only once: start another, or keep a list.")
    first = kept[0]
    if any(f.wavenumber != first.wavenumber or not np.array_equal(f.grid.points, first.grid.points) for f in kept):
        raise AxifemError("The states of an animation must share a section, a degree and a wavenumber.")
    if any((f.around is None) != (first.around is None) for f in kept):
        raise AxifemError("The states of an animation must all be sums of wavenumbers, or none of them.")
    first, *_ = kept = facing(kept, quantity)
    cycle = len(kept) == 1 and first.frequency is not None
    instants = [Instant(first, phase) for phase in _PHASES] if cycle else [Instant.at_peak(f, quantity) for f in kept]
    picture = Contours(instants, quantity, magnification, revolve, labels)
    with picture.painter() as paint, replacing(path) as file:
        write_gif(file, instants, paint, cycle=cycle)


def compare(fields: Fields, exact: np.ndarray, field: str, path: PathLike) -> None:
    """Draw a component of the exact displacement (points, 3) and of the computed one, and their difference."""
    quantity, kind = check_field(field), check_path(path, STILL)
    if quantity.source != "displacement" or quantity.component is None:
        raise AxifemError(f"Only 'u_r', 'u_z' and 'u_theta' can be compared with an exact solution, not {field!r}.")
    if np.iscomplexobj(fields.displacement) or np.iscomplexobj(exact):
        raise AxifemError("A harmonic state is complex, and cannot be drawn beside an exact solution. Compare probes.")
    if not np.isfinite(exact).all():
        raise AxifemError("The exact solution is not finite at every node. Look for a division by r on the axis.")
    column = quantity.component
    image = comparison(fields, exact[:, column], _finite(fields).displacement[:, column], quantity)
    with replacing(path) as file:
        image.save(file, kind, quality=92)


def facing(frames: list[Fields], quantity: Quantity, angle: float | None = None) -> list[Fields]:
    """The frames cut at an angle. By default sums are cut through their peak, and others stay as they are."""
    if angle is None and frames[0].around is None:
        return frames
    if angle is None and quantity.source != "region":
        source(frames[0], quantity)  # which refuses what they lack
        size, ceiling = ranking(quantity), ceiling_of(quantity)
        wholes = [fields.around for fields in frames if fields.around is not None]
        angle = highest([c for a in wholes for c in crests(a.waves, a.tables[quantity.source], size, ceiling)]).angle
    return [fields.whole(angle or 0.0) for fields in frames]


def _finite(fields: Fields) -> Fields:
    arrays = (fields.displacement, fields.velocity, fields.acceleration, fields.stress, fields.strain)
    if not all(np.isfinite(array).all() for array in arrays if array is not None):
        raise AxifemError("This state is not finite everywhere, so it cannot be drawn. Check its loads and materials.")
    return fields
