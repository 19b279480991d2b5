"""The plot of time against size."""

from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure
from measure import Measured

COLOURS = {"axifem": "#0b6fb8", "NGSolve": "#d9730d"}


def plot_sizes(curves: Mapping[int, Mapping[str, Measured]], path: Path) -> None:
    """``curves`` has the runs of the cylinder by their count of cells along r."""
    figure = Figure(figsize=(7, 4.4), layout="constrained")
    axes, counts = figure.subplots(), sorted(curves)
    unknowns = [3 * (2 * nr + 1) * (4 * nr + 1) for nr in counts]
    for name in curves[counts[0]]:
        code, cores = name.split(", ")
        seconds = [curves[nr][name].seconds for nr in counts]
        axes.loglog(unknowns, seconds, "o-" if cores[0] == "2" else "o--", color=COLOURS[code], ms=4, label=name)
    axes.set(xlabel="Unknowns", ylabel="Seconds for the whole process", title="The forced cylinder, 628 steps")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.grid(which="both", alpha=0.25)
    axes.legend(frameon=False)
    figure.savefig(path, dpi=110)
