"""The columns of probes.csv that tell of heat."""

import numpy as np

from axifem.physics.heat._entry import span
from axifem.physics.heat._temperatures import Temperatures
from axifem.report._content import BALANCE, COLDEST, HOTTEST
from axifem.results._history import Column, Row
from axifem.results._peaks import position_of
from axifem.runtime._ranks import comm
from axifem.state._field import Field, balance_of


def extreme_cells(now: Temperatures) -> Row:
    """Among equals the innermost node wins, and then the lowest, on any number of ranks."""
    (low, high), space, row = span(now.values), now.space, dict[Column, float]()
    for column, value in ((HOTTEST, high), (COLDEST, low)):
        tied = space.points[np.abs(now.values - value) <= 1e-9 * max(abs(low), abs(high))]
        keys = np.round(tied / space.mesh.size, 9)
        offers = [(*keys[i].tolist(), *tied[i].tolist()) for i in np.lexsort(keys.T[::-1])[:1]]
        place = min(offer for share in comm.allgather(offers) for offer in share)[2:]
        row |= dict(zip((column, *position_of(column)), (value, *place), strict=True))
    return row


def flow_cells(field: Field, boundaries: list[str]) -> Row:
    balance = balance_of(field)
    totals = sum(balance.flows.values()), balance.source, balance.stored, balance.imbalance
    row = {Column("flow", "flows", name): field.flow(name) for name in boundaries}
    return row | dict(zip(BALANCE, map(float, totals), strict=True))
