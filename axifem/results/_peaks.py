"""The largest stress and displacement in a state's fields, and where they are."""

import numpy as np

from axifem.results._fields import Fields
from axifem.results._history import TIE, Column, Row
from axifem.results._instant import Instant
from axifem.results._quantities import QUANTITIES

STRESS, MOTION = Column("max_von_mises"), Column("max_displacement")


def peaks(fields: Fields) -> Row:
    """Over the nodes, and over angle and phase. With several regions, the stress in each too."""
    grid = fields.grid
    row: Row = {}

    def note(column: Column, values: np.ndarray, points: np.ndarray) -> None:
        place = points[np.argmax(values * TIE >= values.max())]
        row.update(zip((column, *position_of(column)), map(float, (values.max(), *place)), strict=True))

    whole_cycle = Instant(fields, envelope=np.iscomplexobj(fields.displacement))
    note(STRESS, fields.von_mises, grid.points)
    note(MOTION, whole_cycle.on_section(QUANTITIES["displacement"]), grid.points)
    for index, name in enumerate(grid.region_names if len(grid.region_names) > 1 else ()):
        if len(nodes := grid.cells[grid.region == index].ravel()) and name:
            note(STRESS._replace(group="regions", name=name), fields.von_mises[nodes], grid.points[nodes])
    return row


def position_of(peak: Column) -> tuple[Column, Column]:
    return peak.beside("r"), peak.beside("z")
