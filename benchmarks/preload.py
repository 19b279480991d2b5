"""Time a search for buckling beside one wavenumber's, and a Campbell diagram beside one modal. Also runs by itself."""

import argparse
import statistics
import sys
import time
from collections.abc import Callable, Iterator

import numpy as np

import axifem as ax

STEEL = ax.Material(E=210e9, nu=0.3, density=7850)


def ratio(many: Callable[[], object], one: Callable[[], object], repeats: int) -> tuple[str, str]:
    """Of the medians. The two take turns in one process, after a first run that compiles the forms."""

    def seconds(work: Callable[[], object]) -> float:
        began = time.perf_counter()
        work()
        return time.perf_counter() - began

    pairs = [(seconds(many), seconds(one)) for _ in range(repeats + 1)][1:]
    slow, quick = map(statistics.median, zip(*pairs, strict=True))
    return f"{slow / quick:.1f}", f"{slow:.2f} s and {quick:.2f} s"


def preload(args: argparse.Namespace) -> Iterator[tuple[str, str, str]]:
    """Each model has about 20,000 unknowns."""
    vessel = ax.Model(ax.rectangle(r=(0.998, 1.002), z=(0, 1), cells=(2, 667)), STEEL)
    vessel.fix(["bottom", "top"])
    vessel.pressure("outer", 1e5)
    lowest = ax.buckling(vessel)[0].wavenumber
    yield (
        "Buckling over 60 wavenumbers: time over that of one",
        *ratio(
            lambda: ax.buckling(vessel, wavenumbers=range(60)),
            lambda: ax.buckling(vessel, wavenumbers=lowest),
            args.repeats,
        ),
    )

    rotor = ax.Model(ax.rectangle(r=(0, 0.05), z=(0, 1), cells=(9, 175)), STEEL, wavenumber=1)
    rotor.bearing("bottom", side=2e8)
    rotor.bearing("top", side=2e8)
    disc = ax.Model(ax.rectangle(r=(0.05, 0.4), z=(0, 0.004), cells=(370, 4)), STEEL, wavenumber=2)
    disc.fix("inner")
    for name, model, top in (("a rotor", rotor, 3000), ("a disc", disc, 1000)):
        speeds = np.linspace(0, top, 50)
        yield (
            f"A Campbell diagram of {name} at 50 speeds: time over that of one modal",
            *ratio(
                lambda model=model, speeds=speeds: ax.campbell(model, speeds, count=10),
                lambda model=model: ax.modal(model, count=10),
                args.repeats,
            ),
        )


if __name__ == "__main__":
    for row in preload(argparse.Namespace(repeats=int(sys.argv[1]) if len(sys.argv) > 1 else 1)):
        print(*row, sep="; ")
