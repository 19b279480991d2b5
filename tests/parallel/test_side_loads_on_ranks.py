"""Sums of wavenumbers on several ranks, some of which own no cell."""

from ranks import rerun


def test_side_loads_on_four_ranks():
    files = (f"around/test_side_{name}.py" for name in ("loads", "motion", "modes"))
    rerun(*files, ranks=4, select="no_limit or moved or middle or harmonic_sum or continues or hoppe")
