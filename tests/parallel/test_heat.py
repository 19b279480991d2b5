"""Heat and thermal stress on several ranks, one of which may own no cell."""

from ranks import rerun


def test_heat_on_two_ranks():
    chosen = (
        "layers or meet or kirchhoff or stores or stored or free_body or region or history_is or streamed or tables"
    )
    rerun("heat/test_conduction.py", "heat/test_thermal_stress.py", ranks=2, select=chosen)
