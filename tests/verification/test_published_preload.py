"""Every published problem of published_preload.py."""

import pytest
from published_preload import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.__name__)
def test_published_preload(problem):
    rows = list(problem())
    assert rows
    assert [row for row in rows if not row.error <= row.tolerance] == []
