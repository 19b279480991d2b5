"""The values that a case's loads have at given times."""

from pathlib import Path

import numpy as np

from axifem.case._build import values
from axifem.case._case import Case, conditions
from axifem.case.formulas._meaning import sample
from axifem.case.formulas._terms import Formula, depends_on
from axifem.case.schema._values import Block, block
from axifem.report._content import Summary
from axifem.report._wording import condition_words


def changing_loads(case: Case, times: list[float]) -> list[Summary]:
    """Each amplitude, and each formula in t alone, that differs between these times."""
    found = []
    for kind, entry in conditions(case.tables):
        for key, item in entry.items():
            if isinstance(item, Formula) and not depends_on(item, "r", "z", "theta"):
                numbers, unit = sample(item, {"t": np.array(times)}).tolist(), item.unit
            elif key == "amplitude" and isinstance(item, Block | Path):
                numbers, unit = list(map(values(block(entry.place, [(key, item)]))[key], times)), ""
            else:
                continue
            if len(set(numbers)) > 1:
                where = condition_words(kind, entry)[1]
                found.append({"load": kind, "where": where, "key": key, "values": numbers, "unit": unit})
    return found
