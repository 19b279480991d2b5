"""Buckling, preload and spin on several ranks, some of which own no cell."""

from ranks import rerun


def test_preload_on_three_ranks():
    rerun("preload", ranks=3, select="keeps_its_direction or stiffened_ring or (shrunk and 0-2) or precesses")
