"""Every published problem of published_side_loads.py."""

import pytest
from published_side_loads import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.__name__)
def test_published_side_loads(problem):
    rows = list(problem())
    assert rows
    assert [row for row in rows if not row.error <= row.tolerance] == []
