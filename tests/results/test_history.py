import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from axifem.report._wording import numeral
from axifem.results._history import Column, History


@pytest.mark.parametrize(("high", "low"), [(0, 9000), (9000, 0), (4502, 4503), (4505, 4504), (17, 17)])
def test_a_thinned_history_keeps_its_spikes(high, low):
    """At both ends, within one batch of five rows, across two batches, and on one row."""
    values = np.sin(np.arange(9001) / 100)
    values[high] += 10
    values[low] -= 5
    history = History([Column("time"), Column("x")], len(values), thin=True)
    for row in enumerate(values):
        history.add(row)
    curve = history.curve(Column("x"))
    assert (curve.min(), curve.max(), len(curve) <= 4000) == (values.min(), values.max(), True)
    assert history.at_peak_of(Column("x"))[Column("time")] == high


@given(st.floats(-1e300, 1e300, allow_subnormal=False))
def test_a_numeral_reads_back_to_five_digits(value):
    assert float(numeral(value)) == float(f"{value:.5g}")


def test_memory_does_not_grow_with_the_square_of_the_columns():
    """Each column peaks at a step of its own. Those rows alone would take 72 MB."""
    size = 3000
    tracemalloc.start()
    history = History([Column(str(i)) for i in range(size)], 10_000_000, thin=True)
    for step in range(size):
        history.add(np.r_[step, np.arange(1, size) == step])
    moments = [history.at_peak_of(column)[history.columns[0]] for column in history.columns[1:]]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert moments == list(range(1, size))
    assert peak < 12e6
