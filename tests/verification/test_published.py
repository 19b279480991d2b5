"""Every published problem and closed form of the files published*.py, and the table that lists them."""

import pytest
from launch import ROOT
from problems import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS, ids=lambda problem: problem.__name__)
def test_published(problem):
    rows = list(problem())
    assert rows
    assert [row for row in rows if not row.error <= row.tolerance] == []
    page = (ROOT / "docs" / "verification.md").read_text(encoding="utf-8")
    assert problem.__doc__ in page
    assert all(f"| {row.quantity} | {row.target:.8g} |" in page for row in rows), "run: make verification"
