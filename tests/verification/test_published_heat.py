"""Every published problem of published_heat.py."""

import pytest
from published_heat import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.__name__)
def test_published_heat(problem):
    rows = list(problem())
    assert rows
    assert [row for row in rows if not row.error <= row.tolerance] == []
