import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from axifem.results._history import Column, History
from axifem.report._wording import numeral


@given(st.integers(0, 9000), st.integers(0, 9000))
def test_a_thinned_history_keeps_its_spikes(high, low):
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
