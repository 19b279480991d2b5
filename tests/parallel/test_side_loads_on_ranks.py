"""Sums of wavenumbers on several ranks, some of which own no cell."""

from ranks import rerun


def test_side_loads_on_four_ranks():
    chosen = (
        "spot or steel or moved or springs or water or separate or turning or harmonic or separate_models or continues"
    )
    rerun(
        "around/test_side_loads.py", "around/test_side_motion.py", "around/test_side_modes.py", ranks=4, select=chosen
    )
